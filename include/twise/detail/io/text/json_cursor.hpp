#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

#include "twise/detail/io/text/text.hpp"
#include "twise/detail/io/text/text_input.hpp"
#include "twise/detail/io/text/unicode.hpp"

// Walks through JSON (RFC 8259) as it is read, for the reader of samples, which takes the arrays of names
// that it wants and skips the rest. No token of JSON spans lines, so only the current line is in memory.
//
// Boost.JSON came after the oldest Boost that the library supports. PropertyTree's `read_json` builds the
// whole document, at a hundred bytes for each name, keeps no lines for messages, and has no limit on nesting.

namespace twise::detail {

class JsonCursor {
 public:
  explicit JsonCursor(TextInput& input) : input_(input) {}

  /// The first character of the next token, or 0 at the end of the file.
  char peek() {
    for (;;) {
      while (!rest_.empty() && is_blank(rest_.front())) rest_.remove_prefix(1);
      if (!rest_.empty()) return rest_.front();
      const auto line = input_.next_line();
      if (!line) return '\0';
      rest_ = *line;
    }
  }

  [[noreturn]] void fail_to_find(std::string_view wanted) {
    constexpr std::size_t most_shown = 30;
    if (peek() == '\0')
      input_.fail(input_.line(), {"the JSON ends before ", wanted, "; is the file cut off?"});
    input_.fail(input_.line(),
                {"expected ", wanted, " in the JSON, found ", cite(rest_.substr(0, most_shown))});
  }

  /// Takes the `[` or `{` that opens an array or object.
  void open(char bracket) {
    if (!take(bracket)) fail_to_find(bracket == '[' ? "'['" : "'{'");
    const std::size_t limit = input_.limits().nesting;
    if (closers_.size() >= limit) input_.exceed(input_.line(), limit, "levels of nesting", "nesting");
    closers_ += bracket == '[' ? ']' : '}';
    at_start_ = true;
  }

  /// Whether the innermost array or object has another element. Takes the comma, or else the closing bracket.
  /// A comma after the last element, which is easily left by an edit, is allowed.
  bool more() {
    const bool may_follow = at_start_ || take(',');
    at_start_ = false;
    if (take(closers_.back())) {
      closers_.pop_back();
      return false;
    }
    if (!may_follow) fail_to_find(closers_.back() == ']' ? "',' or ']'" : "',' or '}'");
    return true;
  }

  /// Takes a string, and returns it decoded. It lasts until the next call.
  std::string_view string() {
    if (!take('"')) fail_to_find("a name in quotes");
    for (decoded_.clear();;) {
      const std::size_t end = rest_.find_first_of("\"\\");
      if (end == std::string_view::npos) input_.fail(input_.line(), {"a quote is never closed"});
      const bool closes = rest_[end] == '"';
      decoded_ += rest_.substr(0, end);
      rest_.remove_prefix(end + 1);
      if (closes) return decoded_;
      decode_escape();
    }
  }

  /// Takes a number, `true`, `false` or `null`, and returns it as it is spelt.
  std::string_view word() {
    peek();
    const std::string_view text = rest_.substr(0, rest_.find_first_of(" \t,]}"));
    const bool is_number =
        !text.empty() && text.find_first_not_of("0123456789+-.eE") == std::string_view::npos;
    if (!is_number && text != "true" && text != "false" && text != "null") fail_to_find("a value");
    rest_.remove_prefix(text.size());
    return text;
  }

  /// Takes the name of an object's member, and the colon.
  std::string key() {
    std::string name(string());
    if (!take(':')) fail_to_find("':'");
    return name;
  }

  /// Takes any value, without recursion.
  void skip_value() {
    const std::size_t depth = closers_.size();
    for (;;) {
      skip_token();
      while (closers_.size() > depth && !more()) {
      }
      if (closers_.size() == depth) return;
      if (closers_.back() == '}') key();
    }
  }

 private:
  bool take(char token) {
    if (peek() != token) return false;
    rest_.remove_prefix(1);
    return true;
  }

  /// Takes an opening bracket, a string, a number, `true`, `false` or `null`.
  void skip_token() {
    const char first = peek();
    if (first == '[' || first == '{') return open(first);
    if (first == '"') return static_cast<void>(string());
    word();
  }

  /// For what follows a backslash. A character beyond U+FFFF is written as its two halves in UTF-16.
  void decode_escape() {
    constexpr std::string_view letters = "\"\\/bfnrt";
    constexpr std::string_view meanings = "\"\\/\b\f\n\r\t";
    if (const std::size_t at = rest_.empty() ? std::string_view::npos : letters.find(rest_.front());
        at != std::string_view::npos) {
      decoded_ += meanings[at];
      rest_.remove_prefix(1);
      return;
    }
    std::string units;  // big-endian
    append_unit(units);
    if (append_from_utf16(decoded_, units, true) == units.size()) return;
    if (!rest_.starts_with('\\')) fail_on_escape();
    rest_.remove_prefix(1);
    append_unit(units);
    if (append_from_utf16(decoded_, units, true) != units.size()) fail_on_escape();
  }

  /// Takes `u` and four hexadecimal digits.
  void append_unit(std::string& units) {
    constexpr std::size_t length = 5;
    constexpr int hexadecimal = 16;
    constexpr std::size_t byte_values = 256;
    if (rest_.size() < length || !rest_.starts_with('u')) fail_on_escape();
    const auto unit = to_number(rest_.substr(1, length - 1), hexadecimal);
    if (!unit) fail_on_escape();
    rest_.remove_prefix(length);
    units += {static_cast<char>(*unit / byte_values), static_cast<char>(*unit % byte_values)};
  }

  [[noreturn]] void fail_on_escape() const {
    input_.fail(input_.line(), {"a backslash in the JSON starts no character; write two for a backslash"});
  }

  TextInput& input_;
  std::string_view rest_;  // of the current line
  std::string closers_;    // the bracket that ends each open array or object, the innermost last
  std::string decoded_;
  bool at_start_ = false;  // nothing has followed the last opening bracket
};

}  // namespace twise::detail
