#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>

#include "twise/detail/io/text/text.hpp"
#include "twise/detail/io/values/letter_case.hpp"
#include "twise/detail/io/values/pict_syntax.hpp"
#include "twise/detail/io/values/source_cursor.hpp"
#include "twise/detail/support/files/file_kinds.hpp"

// Recognises the four languages of parameters by the start of a file, for `detect_model_format`. PICT has no
// mark of its own, and a parameter may be called `features` or `c`, as UVL and DIMACS begin. So a file is
// surely PICT's only if all its first lines are, and otherwise only if no other format claims it.

namespace twise::detail {

/// Takes and returns the next line that is not blank and does not start with `comment`, trimmed.
[[gnu::cold]] inline std::string_view take_significant_line(std::string_view& text,
                                                            std::string_view comment) {
  return trimmed(kinds::take_line_past(text, comment));
}

[[gnu::cold]] inline bool looks_like_acts(std::string_view start) {
  const std::string_view line = take_significant_line(start, "--");
  const std::string_view title = line.starts_with('[') && line.ends_with(']') ? trimmed(line.substr(1)) : "";
  return starts_with_word(title, "SYSTEM") || starts_with_word(title, "PARAMETER");
}

[[gnu::cold]] inline bool looks_like_ctwedge(std::string_view start) {
  kinds::skip_uvl_comments(start);
  std::string_view line = take_until(start, '\n');
  const std::string_view word = take_word(line);
  if (!is_word(word.substr(0, word.find(pasted_space)), "MODEL")) return false;
  line = line.substr(0, (std::min)(line.find("//"), line.find("/*")));
  if (!has_any(line, ":,")) return true;
  return !has_any(take_word(line), ":,") && starts_with_word(take_word(line), "PARAMETERS");
}

/// Three numbers, of which the first is alone on its line, as is the second, or else all are on one.
[[gnu::cold]] inline bool looks_like_citmodel(std::string_view start) {
  const std::string_view first = take_significant_line(start, "\n");
  if (first.find_first_not_of("0123456789 \t") != std::string_view::npos) return false;
  if (!to_number(first))
    return trimmed(start).empty() && first.find_first_of("23456789") != std::string_view::npos;
  return to_number(take_significant_line(start, "\n")).has_value();
}

/// Whether the first line is a comment, or declares a parameter and is not the header of a table of 0 and
/// 1. With `surely`, so do all lines up to the sub-models and constraints.
[[gnu::cold]] inline bool looks_like_pict(std::string_view start, char separator, bool surely) {
  // So many lines that all start as the comments of DIMACS do are taken for those.
  constexpr std::size_t least_dimacs_comments = 200;
  const auto declares = [&](std::string_view line) {
    return has_any(line, ":") || line.find(separator) != std::string_view::npos;
  };
  if (!surely && trimmed(start).starts_with('#')) return true;
  std::string_view line = take_significant_line(start, "#");
  if (line.starts_with('<') || line.starts_with("//") || line.starts_with("/*") || line.starts_with('{') ||
      !declares(line))
    return false;
  std::string_view below = start;
  const std::string_view second = take_significant_line(below, "#");
  if (!has_any(line, ":") && !second.empty() &&
      second.find_first_not_of("01+-,; \t") == std::string_view::npos)
    return false;
  std::size_t comments = 0;
  for (; surely && !line.empty() && !is_pict_sub_model(line) && !starts_pict_constraint(line);
       line = take_significant_line(start, "#")) {
    if (!declares(line) || (line.starts_with("c ") && ++comments == least_dimacs_comments)) return false;
  }
  return true;
}

}  // namespace twise::detail
