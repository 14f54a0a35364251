#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "twise/detail/io/text/text.hpp"
#include "twise/detail/io/text/unicode.hpp"
#include "twise/detail/support/messages/message.hpp"

// The syntax of delimited text such as CSV: splitting a record (a row of the table) into cells, and quoting a
// name as a cell. The readers and writers of samples use it, and so do the files of experiments. A cell in
// double quotes may hold separators and line breaks, and a doubled quote stands for one. Reading is lenient,
// since people edit these files: spaces may precede the opening quote, and text after the closing one is
// kept, trimmed.

namespace twise::detail {

/// The text without blanks, no-break spaces, zero-width spaces and byte-order marks at its ends.
inline std::string_view without_padding(std::string_view text) {
  constexpr std::string_view no_break_space = "\xC2\xA0";
  constexpr std::string_view zero_width_space = "\xE2\x80\x8B";
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    text = trimmed(text);
    if (text.empty() || (is_ascii(text.front()) && is_ascii(text.back()))) break;
    for (const std::string_view invisible : {no_break_space, byte_order_mark, zero_width_space}) {
      if (text.starts_with(invisible)) text.remove_prefix(invisible.size());
      if (text.ends_with(invisible)) text.remove_suffix(invisible.size());
    }
  }
  return text;
}

/// Walks the cells of a record. A space as the separator stands for any run of blanks.
class Cells {
 public:
  Cells(std::string_view record, char separator)
      : rest_(separator == ' ' ? trimmed(record) : record), separator_(separator) {}

  /// The next cell without its quotes. It lasts until the next call.
  std::optional<std::string_view> next() {
    if (done_) return std::nullopt;
    const std::size_t first = rest_.find_first_not_of(' ');
    const bool quoted = first != std::string_view::npos && rest_[first] == '"';
    if (quoted) unquote(first + 1);
    std::size_t length = 0;
    while (length < rest_.size() && !separates(rest_[length])) ++length;
    const std::string_view bare = rest_.substr(0, length);
    done_ = length == rest_.size();
    rest_.remove_prefix(done_ ? length : length + 1);
    if (separator_ == ' ') rest_ = trimmed(rest_);
    return quoted ? std::string_view(unquoted_ += trimmed(bare)) : bare;
  }

  /// What follows the cells taken so far.
  [[nodiscard]] std::string_view rest() const { return rest_; }

 private:
  [[nodiscard]] bool separates(char c) const { return c == separator_ || (separator_ == ' ' && c == '\t'); }

  /// Moves the quoted text that starts at `from` to `unquoted_`, and takes the closing quote.
  void unquote(std::size_t from) {
    rest_.remove_prefix(from);
    unquoted_ = take_until(rest_, '"');
    while (rest_.starts_with('"')) {
      rest_.remove_prefix(1);
      unquoted_.append(1, '"').append(take_until(rest_, '"'));
    }
  }

  std::string_view rest_;
  char separator_;
  bool done_ = false;
  std::string unquoted_;
};

/// Whether a quoted cell is open at the end of a line, given whether one was at its start.
inline bool ends_in_quotes(std::string_view line, std::string_view separators, bool inside = false) {
  if (line.find('"') == std::string_view::npos) return inside;
  bool may_open = true;  // a quote opens only at the start of a cell
  for (const char c : line) {
    if (c == '"' && (inside || may_open)) {
      inside = !inside;
      may_open = true;  // a doubled quote closes and opens again
    } else if (!inside) {
      may_open = separators.find(c) != std::string_view::npos || (may_open && c == ' ');
    }
  }
  return inside;
}

/// Whether the text, after any apostrophes and blanks, starts as a spreadsheet's formula does. The writer
/// puts an apostrophe before such a name, and the reader removes one. Since apostrophes are skipped here,
/// that also restores a name that starts with one of its own.
inline bool looks_like_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of("' \t\n");
  return first != std::string_view::npos && has_any(text.substr(first, 1), "=+-@");
}

/// A name as a CSV cell. An apostrophe keeps a spreadsheet from running it.
inline std::string csv_cell(std::string_view name) {
  const auto is_plain = [](char c) {
    return c == '_' || (c >= '0' && c <= '9') || ((c | ' ') >= 'a' && (c | ' ') <= 'z');
  };
  if (std::all_of(name.begin(), name.end(), is_plain)) return std::string(name);
  std::string cell = looks_like_formula(name) ? "'" : "";
  for (const char c : name) cell.append(c == '"' ? 2 : 1, c);
  const bool quoted = has_any(name, ",;|\t\n\"") || trimmed(name) != name || name.starts_with('#');
  return quoted ? concat({"\"", cell, "\""}) : cell;
}

}  // namespace twise::detail
