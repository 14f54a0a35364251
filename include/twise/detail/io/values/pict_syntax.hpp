#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "twise/detail/io/text/text.hpp"
#include "twise/detail/io/text/unicode.hpp"
#include "twise/detail/io/values/letter_case.hpp"
#include "twise/detail/model/values/number_key.hpp"

// The small rules of PICT's language that its reader, its writer and the detection of formats share. The
// language has no sections: a line is a parameter, a sub-model or the start of the constraints by its look.

namespace twise::detail {

/// Here and below, the line is trimmed.
inline bool is_pict_sub_model(std::string_view line) { return line.starts_with('{') && has_any(line, "}"); }

/// A line that is only nearly a constraint counts as one too, so that it is refused and does not become a
/// parameter.
[[gnu::cold]] inline bool starts_pict_constraint(std::string_view line) {
  const bool has_if = starts_with_word(line, "IF");
  std::string_view rest = line.substr(has_if ? 2 : 0);
  if (has_if && !rest.empty() && is_blank(rest[0]) && line.ends_with(';')) return true;
  const std::size_t bracket = line.find('[');
  if ((has_if || line.starts_with('(')) && bracket < line.find(':') &&
      line.find(']', bracket) != std::string_view::npos)
    return true;
  for (rest = trimmed(rest); rest.starts_with('(') || starts_with_word(rest, "NOT");)
    rest = trimmed(rest.substr(rest.starts_with('(') ? 1 : 3));
  constexpr std::size_t function_length = 10;
  if (starts_with_word(rest, "ISNEGATIVE") || starts_with_word(rest, "ISPOSITIVE")) {
    rest = trimmed(rest.substr(function_length));
    return rest.empty() || rest.starts_with('(');
  }
  return rest.empty() || (rest.starts_with('[') && has_any(rest, "]"));
}

/// A weight or a strength: a number of at least 1, without its fraction. Empty for any other text.
[[gnu::cold]] inline std::optional<std::uint32_t> pict_count(std::string_view text) {
  constexpr std::int64_t most_digits = 9;
  constexpr std::uint32_t largest = 1'000'000'000;
  const std::optional<Decimal> number = DecimalScanner(trimmed(text)).scan();
  if (!number || number->negative || number->point < 1) return std::nullopt;
  return number->point > most_digits ? largest : static_cast<std::uint32_t>(whole_part(*number));
}

/// If the value ends in a weight such as `(3)`, removes and returns it.
[[gnu::cold]] inline std::optional<std::uint32_t> take_pict_weight(std::string_view& value) {
  const std::size_t open = value.rfind('(');
  if (open == std::string_view::npos || !value.ends_with(')')) return std::nullopt;
  const auto weight = pict_count(value.substr(open + 1, value.size() - open - 2));
  if (weight) value = trimmed(value.substr(0, open));
  return weight;
}

/// Whether the whole text fits a pattern of `LIKE`, in which `*` is any run and `?` one character. After a
/// mismatch only the last `*` takes more, which is enough, so the time is at most the product of the lengths.
[[gnu::cold]] inline bool fits_pattern(std::string_view text, std::string_view pattern) {
  std::string_view after_star;
  std::string_view retry;  // the text from where that star stopped
  bool has_star = false;
  while (!text.empty()) {
    if (pattern.starts_with('*')) {
      after_star = pattern = pattern.substr(1);
      retry = text;
      has_star = true;
    } else if (!pattern.empty() && (pattern[0] == '?' || pattern[0] == text[0])) {
      text.remove_prefix(pattern[0] == '?' ? utf8_length(text) : 1);
      pattern.remove_prefix(1);
    } else if (has_star) {
      text = retry = retry.substr(utf8_length(retry));
      pattern = after_star;
    } else {
      return false;
    }
  }
  return pattern.find_first_not_of('*') == std::string_view::npos;
}

}  // namespace twise::detail
