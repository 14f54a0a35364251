#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include "twise/detail/io/text/reporter.hpp"
#include "twise/detail/io/text/text.hpp"
#include "twise/detail/io/values/letter_case.hpp"

// Walks through the text of a model with parameters, for the readers of PICT, ACTS, CTWedge and CASA. It
// skips blanks and comments, counts lines, and records what it has passed on one line, so that a constraint
// can be quoted in the user's own words.

namespace twise::detail {

/// Text that was copied from a page may have it for a blank.
inline constexpr std::string_view pasted_space = "\xC2\xA0";

/// Whether it may be part of a bare name or number in ACTS and CTWedge.
constexpr bool is_word_character(char c) {
  return is_letter(c) || is_digit(c) || c == '_' || c == '.' || c == '$' || !is_ascii(c);
}

class SourceCursor {
 public:
  /// `line` is that of the text's start. The text must outlive the cursor.
  SourceCursor(const Reporter& file, std::string_view text, std::size_t line, bool has_c_comments = false)
      : file_(file), rest_(text), line_(line), last_line_(line), has_c_comments_(has_c_comments) {}

  /// What follows the next blanks and comments.
  [[gnu::noinline]] std::string_view ahead() {
    for (std::size_t length = gap(); length > 0; length = gap()) {
      pass(length);
      has_gap_ = true;
    }
    return rest_;
  }

  bool at_end() { return ahead().empty(); }
  /// That of what comes next, or at the end that of the last token.
  std::size_t line() { return at_end() ? last_line_ : line_; }
  /// That of the last token.
  [[nodiscard]] std::size_t last_line() const { return last_line_; }

  /// Takes so many bytes of what is `ahead`.
  [[gnu::noinline]] std::string_view take_bytes(std::size_t length) {
    const std::string_view token = ahead().substr(0, length);
    if (std::exchange(has_gap_, false) && !recorded_.empty()) recorded_ += ' ';
    for (const char c : token) recorded_ += c == '\n' ? ' ' : c;
    pass(token.size());
    last_line_ = line_;
    return token;
  }

  /// Takes the symbol or the word, which is given in capitals, if the text goes on so in any letter case.
  [[gnu::noinline]] bool take(std::string_view word) {
    const bool found = starts_with_word(ahead(), word);
    if (found) take_bytes(word.size());
    return found;
  }

  /// The same, or else fails.
  [[gnu::noinline]] void expect(std::string_view word, const char* purpose) {
    if (!take(word)) fail_to_find({cite(word), " ", purpose});
  }

  /// The bare name or number that comes next, if any.
  [[gnu::noinline]] std::string_view word_ahead() {
    const std::string_view text = ahead();
    std::size_t length = 0;
    while (length < text.size() && is_word_character(text[length])) ++length;
    return text.substr(0, (std::min)(length, text.substr(0, length).find(pasted_space)));
  }

  /// Takes text in quotes, which come next, and returns it without them.
  [[gnu::cold]] std::string_view take_quoted() {
    const std::string_view text = ahead();
    std::size_t end = 1;
    while (end < text.size() && text[end] != text[0] && text[end] != '\n') ++end;
    if (end == text.size() || text[end] != text[0]) file_.fail(line_, {"a quote is never closed"});
    return take_bytes(end + 1).substr(1, end - 1);
  }

  /// All that was taken since the last call.
  std::string recorded() { return std::exchange(recorded_, std::string()); }

  [[noreturn]] void fail_to_find(Pieces wanted, std::string_view remedy = {}) {
    constexpr std::size_t most_shown = 30;
    std::string_view found = ahead().substr(0, rest_.find('\n'));
    if (found.size() > most_shown) found = found.substr(0, found.find(' ', most_shown));
    file_.fail(line(), {"expected ", concat(wanted), found.empty() ? ", but nothing follows" : ", found ",
                        found.empty() ? Piece("") : cite(trimmed(found)), remedy});
  }

 private:
  void pass(std::size_t length) {
    for (const char c : rest_.substr(0, length)) line_ += c == '\n' ? 1 : 0;
    rest_.remove_prefix(length);
  }

  /// The length of the blank or comment that comes next, or 0.
  [[nodiscard]] std::size_t gap() const {
    if (rest_.empty()) return 0;
    if (is_blank(rest_[0])) return 1;
    if (rest_.starts_with(pasted_space)) return pasted_space.size();
    if (!has_c_comments_) return 0;
    if (rest_.starts_with("//")) return rest_.substr(0, rest_.find('\n')).size();
    if (!rest_.starts_with("/*")) return 0;
    const std::size_t end = rest_.find("*/", 2);
    if (end == std::string_view::npos) file_.fail(line_, {"a comment is never closed; end it with '*/'"});
    return end + 2;
  }

  const Reporter& file_;
  std::string_view rest_;
  std::size_t line_;  // of the start of `rest_`
  std::size_t last_line_;
  bool has_c_comments_;
  bool has_gap_ = false;  // since the last token
  std::string recorded_;
};

}  // namespace twise::detail
