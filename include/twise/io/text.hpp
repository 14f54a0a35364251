#pragma once

#include <algorithm>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>

#include "twise/io/options.hpp"
#include "twise/support/error.hpp"

// Text handling that no locale can change, and the messages of readers and writers.
namespace twise::detail {

constexpr bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }
constexpr bool is_control(char c) { return static_cast<unsigned char>(c) < ' ' || c == '\x7F'; }
constexpr bool has_any(std::string_view text, std::string_view characters) {
  return text.find_first_of(characters) != std::string_view::npos;
}

inline std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

inline std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return result;
}

/// Removes and returns all before the first `end`, which is dropped.
inline std::string_view take_until(std::string_view& text, char end) {
  const std::string_view taken = text.substr(0, text.find(end));
  text.remove_prefix((std::min)(taken.size() + 1, text.size()));
  return taken;
}

/// Removes and returns the first word. It is empty when only blanks were left.
inline std::string_view take_word(std::string_view& text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  std::size_t length = 0;
  while (length < text.size() && !is_blank(text[length])) ++length;
  const std::string_view word = text.substr(0, length);
  text.remove_prefix(length);
  return word;
}

inline std::size_t count_lines(std::string_view text) {
  return static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n'));
}

/// The column at which a line's text starts. A tab advances to a multiple of 8.
inline std::size_t indentation(std::string_view line) {
  constexpr std::size_t tab = 8;
  std::size_t column = 0;
  for (const char c : line) {
    if (c != ' ' && c != '\t') break;
    column = c == ' ' ? column + 1 : (column / tab + 1) * tab;
  }
  return column;
}

/// Empty unless the text is all digits. A number too large to hold becomes the largest that can be held.
inline std::optional<std::size_t> to_number(std::string_view text, int base = 10) {
  if (text.empty()) return std::nullopt;
  std::size_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number, base);
  if (end != text.data() + text.size()) return std::nullopt;
  return error == std::errc() ? number : ~std::size_t{0};
}

inline std::string to_utf8(const std::filesystem::path& path) {
  const std::u8string text = path.u8string();
  return {text.begin(), text.end()};
}

inline std::string suffix_of(const std::filesystem::path& path) {
  return lower_case(to_utf8(path.extension()));
}

/// A piece of a message: text or a number. It owns nothing, so a message costs next to no code where it
/// is raised, and that is much of the readers' compile time.
class Piece {
 public:
  // NOLINTBEGIN(google-explicit-constructor): messages are written as lists of pieces.
  Piece(const char* text) : Piece(std::string_view(text)) {}
  Piece(const std::string& text) : Piece(std::string_view(text)) {}
  Piece(std::string_view text, bool cited = false)
      : text_(text.data()), number_(text.size()), cited_(cited) {}
  Piece(std::uint64_t number) : number_(number), is_number_(true) {}
  // NOLINTEND(google-explicit-constructor)

  void append_to(std::string& text) const {
    if (is_number_) {
      text += std::to_string(number_);
      return;
    }
    const std::string_view own(text_, static_cast<std::size_t>(number_));
    cited_ ? append_cited(own, text) : static_cast<void>(text += own);
  }

 private:
  static void append_cited(std::string_view own, std::string& text) {
    constexpr std::size_t longest = 200;
    constexpr std::string_view hex = "0123456789ABCDEF";
    std::size_t shown = (std::min)(own.size(), longest);
    while (shown > 0 && shown < own.size() && (static_cast<unsigned char>(own[shown]) & 0xC0U) == 0x80)
      --shown;
    text += '\'';
    for (const char c : own.substr(0, shown)) {
      const auto byte = static_cast<unsigned char>(c);
      is_control(c) ? text += {'\\', 'x', hex[byte / 16U], hex[byte % 16U]} : text += c;
    }
    text += shown < own.size() ? "...'" : "'";
  }

  const char* text_ = nullptr;
  std::uint64_t number_;  // or the text's length
  bool cited_ = false;
  bool is_number_ = false;
};
using Pieces = std::initializer_list<Piece>;

inline std::string concat(Pieces pieces) {
  std::string text;
  for (const Piece& piece : pieces) piece.append_to(text);
  return text;
}

/// The user's text in quotes for a message: shortened, and with nothing that a terminal would act on.
inline Piece cite(std::string_view text) { return {text, true}; }

/// Raises errors and warnings about one file.
class Reporter {
 public:
  Reporter(std::string file, WarningHandler on_warning)
      : file_(std::move(file)), on_warning_(std::move(on_warning)) {}

  [[nodiscard]] Location at(std::size_t line) const { return {file_, line}; }

  [[noreturn]] void fail(std::size_t line, Pieces cause) const { throw InputError(at(line), concat(cause)); }

  /// `setting` is the member of `ReadLimits`, spelt as the command spells it.
  [[noreturn]] void exceed(std::size_t line, std::uint64_t limit, const char* what,
                           const char* setting) const {
    throw LimitError(at(line).prefix(
        concat({"more than ", limit, " ", what, "; if that is meant, raise the limit '", setting, "'"})));
  }

  /// A file that is wrong on every line does not flood the caller.
  void warn(std::size_t line, Pieces cause) {
    constexpr std::size_t most_warnings = 20;
    if (!on_warning_ || ++warnings_ > most_warnings + 1) return;
    on_warning_(warnings_ > most_warnings ? at(0).prefix("further warnings are left out")
                                          : at(line).prefix(concat(cause)));
  }

  void warn_always(Pieces cause) const {
    if (on_warning_) on_warning_(at(0).prefix(concat(cause)));
  }

 private:
  std::string file_;
  WarningHandler on_warning_;
  std::size_t warnings_ = 0;
};

[[noreturn]] inline void refuse_output(Pieces cause) { throw OutputError(concat(cause)); }

}  // namespace twise::detail
