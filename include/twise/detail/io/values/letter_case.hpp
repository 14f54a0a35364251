#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "twise/detail/io/text/unicode.hpp"

// Comparing text without regard to letter case, as PICT does: both sides are put into capitals, which also
// decides their order. It knows the Latin, Greek and Cyrillic alphabets, and does not depend on the locale.

namespace twise::detail {

inline char32_t capital_of(char32_t code) {
  const auto within = [&](char32_t first, char32_t last) { return code >= first && code <= last; };
  constexpr char32_t division_sign = 0xF7;
  constexpr char32_t final_sigma = 0x3C2;
  if (code == final_sigma) return U'\u03A3';
  if (within('a', 'z') || (within(0xE0, 0xFE) && code != division_sign) || within(0x3B1, 0x3CB) ||
      within(0x430, 0x44F))
    return code - 0x20;
  if (within(0x450, 0x45F)) return code - 0x50;
  // In these blocks each capital is followed by its small letter.
  if (within(0x100, 0x12F) || within(0x132, 0x137) || within(0x14A, 0x177) || within(0x460, 0x481) ||
      within(0x48A, 0x4BF) || within(0x1E00, 0x1E95) || within(0x1EA0, 0x1EFF))
    return code - code % 2;
  return within(0x139, 0x148) || within(0x179, 0x17E) ? code - (code + 1) % 2 : code;
}

/// Bytes that are not UTF-8 stay as they are.
[[gnu::noinline]] inline std::string in_capitals(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const Utf8Character character = first_character(text);
    if (character.length == 0) {
      result += text[0];
    } else {
      append_utf8(result, capital_of(character.code));
    }
    text.remove_prefix(character.length == 0 ? 1 : character.length);
  }
  return result;
}

/// Whether the text starts with `word`, which is ASCII in capitals.
[[gnu::noinline]] inline bool starts_with_word(std::string_view text, std::string_view word) {
  for (std::size_t at = 0; at < word.size(); ++at) {
    if (at == text.size()) return false;
    if ((text[at] >= 'a' && text[at] <= 'z' ? text[at] - 'a' + 'A' : text[at]) != word[at]) return false;
  }
  return true;
}

/// Whether the text is `word`, which is ASCII in capitals.
inline bool is_word(std::string_view text, std::string_view word) {
  return text.size() == word.size() && starts_with_word(text, word);
}

}  // namespace twise::detail
