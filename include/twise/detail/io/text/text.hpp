#pragma once

#include <algorithm>
#include <charconv>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>

#include "twise/detail/support/files/path.hpp"
#include "twise/detail/support/messages/message.hpp"

// Small tools with which the readers of files classify characters, cut text into lines and words, and parse
// numbers. They stand in for `<cctype>` and streams, whose results depend on the locale: a file must read the
// same everywhere. A function named `take_...` removes what it returns from the front of the view that it is
// given.

namespace twise::detail {

/// A space, a tab, a line break, a vertical tab or a form feed.
constexpr bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }
constexpr bool has_any(std::string_view text, std::string_view characters) {
  // A search for each of the few characters is faster than one among them for each of the text's.
  for (const char c : characters) {
    if (text.find(c) != std::string_view::npos) return true;
  }
  return false;
}

/// Whether the text has a control character other than a tab.
inline bool has_controls(std::string_view text) {
  for (const char c : text) {
    if (c != '\t' && is_control(c)) return true;
  }
  return false;
}

/// Whether the text is a letter and then letters, digits and `_`, all of ASCII.
inline bool is_identifier(std::string_view text) {
  return !text.empty() && is_letter(text[0]) && std::all_of(text.begin(), text.end(), [](char c) {
    return is_letter(c) || is_digit(c) || c == '_';
  });
}

inline std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

/// Changes only the letters of ASCII.
inline std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return result;
}

/// Removes and returns all before the first `end`, which is dropped. If there is no `end`, it takes the whole
/// text.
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

/// The number of line breaks.
inline std::size_t count_line_breaks(std::string_view text) {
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

/// The path's extension in lower case, with its dot.
inline std::string suffix_of(const std::filesystem::path& path) {
  return lower_case(to_utf8(path.extension()));
}

}  // namespace twise::detail
