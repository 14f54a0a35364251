#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>

// Builds the text of errors and warnings from a list of pieces: `concat({"line ", 3, ": no feature ",
// cite(name)})`. The library has hundreds of messages, and chains of `std::string` additions would be
// compiled inline at each. A `Piece` only points to its text, and neither making nor joining them is ever
// inlined, which saves much compile time. So a piece must not outlive the expression that it is made in.
//
// Text that comes from a user goes through `cite`, since a file may hold anything.

namespace twise::detail {

/// Whether the byte is an ASCII control character.
constexpr bool is_control(char c) { return static_cast<unsigned char>(c) < ' ' || c == '\x7F'; }

/// A piece of a message: text or a number.
class Piece {
 public:
  // NOLINTBEGIN(google-explicit-constructor): messages are written as lists of pieces.
  [[gnu::noinline]] Piece(const char* text) : Piece(std::string_view(text)) {}
  [[gnu::noinline]] Piece(const std::string& text) : Piece(std::string_view(text)) {}
  [[gnu::noinline]] Piece(std::string_view text, bool cited = false)
      : text_(text.data()), size_or_number_(text.size()), cited_(cited) {}
  [[gnu::noinline]] Piece(std::uint64_t number) : size_or_number_(number), is_number_(true) {}
  // NOLINTEND(google-explicit-constructor)

  void append_to(std::string& text) const {
    if (is_number_) {
      append(std::to_string(size_or_number_), text);
      return;
    }
    const std::string_view own(text_, static_cast<std::size_t>(size_or_number_));
    if (cited_) {
      append_cited(own, text);
    } else {
      append(own, text);
    }
  }

 private:
  [[gnu::noinline]] static void append(std::string_view more, std::string& text) { text += more; }

  static bool continues_utf8_character(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U; }

  static void append_cited(std::string_view own, std::string& text) {
    constexpr std::size_t longest = 200;
    constexpr std::string_view hex = "0123456789ABCDEF";
    std::size_t shown = own.size() < longest ? own.size() : longest;
    while (shown > 0 && shown < own.size() && continues_utf8_character(own[shown])) --shown;
    append("'", text);
    for (std::size_t at = 0; at < shown; ++at) {
      const auto byte = static_cast<unsigned char>(own[at]);
      const std::array escape{'\\', 'x', hex[byte / 16U], hex[byte % 16U]};
      append(is_control(own[at]) ? std::string_view(escape.data(), escape.size())
                                 : std::string_view(&own[at], 1),
             text);
    }
    append(shown < own.size() ? "...'" : "'", text);
  }

  const char* text_ = nullptr;
  std::uint64_t size_or_number_;
  bool cited_ = false;
  bool is_number_ = false;
};
using Pieces = std::initializer_list<Piece>;

[[gnu::noinline]] inline std::string concat(Pieces pieces) {
  std::string text;
  for (const Piece& piece : pieces) piece.append_to(text);
  return text;
}

/// The user's text in quotes for a message: cut short between two characters if it is long, and with control
/// characters as `\xNN`, so that a terminal does not act on them.
[[gnu::noinline]] inline Piece cite(std::string_view text) { return {text, true}; }

/// `file:line: cause`, leaving out an empty file and line 0.
inline std::string located(const std::string& file, std::size_t line, const std::string& cause) {
  if (file.empty()) return line == 0 ? cause : concat({"line ", line, ": ", cause});
  return line == 0 ? concat({file, ": ", cause}) : concat({file, ":", line, ": ", cause});
}

}  // namespace twise::detail
