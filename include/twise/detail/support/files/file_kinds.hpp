#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>

#include "twise/detail/support/files/file_start.hpp"
#include "twise/detail/support/messages/message.hpp"

// Tells models, samples and certificates apart by their first lines, for `file_kind`, so that a writer can
// refuse to replace one by another. It is no reader, and lies below them all: it accepts a file that is
// damaged further on, since that is worth keeping too.
//
// A sample's first line holds the names of features, which may be any words, those that open a model
// included. So no test goes by the first line alone. All take the text of a `FileStart`.

namespace twise::detail::kinds {

inline constexpr std::string_view blanks = " \t\n\v\f";
inline constexpr std::string_view digits = "0123456789";

/// Whether `word` is among the `words`, each of which has a space before and after it.
inline bool is_among(std::string_view word, std::string_view words) {
  return words.find(concat({" ", word, " "})) != std::string_view::npos;
}

inline void skip_any(std::string_view& text, std::string_view characters) {
  text.remove_prefix((std::min)(text.find_first_not_of(characters), text.size()));
}

/// Skips `separators`, and removes and returns what stands before the next of them.
inline std::string_view take_field(std::string_view& text, std::string_view separators) {
  skip_any(text, separators);
  const std::string_view field = text.substr(0, text.find_first_of(separators));
  text.remove_prefix(field.size());
  return field;
}

/// Removes and returns the next line that is not blank, without its indentation.
inline std::string_view take_line(std::string_view& text) {
  skip_any(text, blanks);
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(line.size());
  return line;
}

/// If the text starts with `opening`, removes all up to and including `closing`, or else all.
inline bool skip_enclosed(std::string_view& text, std::string_view opening, std::string_view closing) {
  if (!text.starts_with(opening)) return false;
  const std::size_t end = text.find(closing, opening.size());
  text.remove_prefix(end == std::string_view::npos ? text.size() : end + closing.size());
  return true;
}

inline bool is_number(std::string_view word) {
  return !word.empty() && word.find_first_not_of(digits) == std::string_view::npos;
}

/// Whether the line is a row of a table of products: cells such as `1` or `X`, perhaps after a label.
inline bool is_row(std::string_view line) {
  constexpr std::string_view separators = ",;|\" \t";
  constexpr std::string_view states = " 0 1 + - x ? * y n yes no on off true false selected unselected ";
  const bool has_label = !is_among(take_field(line, separators), states);
  std::size_t cells = 0;
  for (auto cell = take_field(line, separators); !cell.empty();
       cell = take_field(line, separators), ++cells) {
    if (!is_among(cell, states)) return false;
  }
  return !has_label || cells > 0;
}

inline std::string_view second_line(std::string_view text) {
  take_line(text);
  return take_line(text);
}

/// For a file whose start is all comments: it is a model, unless the first line is a table's header.
inline bool is_long_comment(const FileStart& start) {
  const std::string_view second = second_line(start.text);
  return start.is_cut && !second.empty() && (second.starts_with("c ") || !is_row(second));
}

/// Comments, and then `p cnf VARIABLES CLAUSES`.
inline bool is_dimacs(const FileStart& start) {
  std::string_view text = start.text;
  std::string_view line = take_line(text);
  // Comments that fill the whole start must look the part, since each line of Kconfig's starts with a c too.
  bool only_comments = line.starts_with('c');
  for (; line.starts_with('c'); line = take_line(text))
    only_comments = only_comments && (line.size() == 1 || line[1] < 'a' || line[1] > 'z');
  if (only_comments && text.empty() && is_long_comment(start)) return true;
  return take_field(line, blanks) == "p" && take_field(line, blanks) == "cnf" &&
         is_number(take_field(line, blanks)) && is_number(take_field(line, blanks));
}

inline void skip_uvl_comments(std::string_view& text) {
  do {
    skip_any(text, blanks);
  } while (skip_enclosed(text, "//", "\n") || skip_enclosed(text, "/*", "*/"));
}

/// Comments and perhaps a namespace, and then the keyword of a section, with an indented line below it.
inline bool is_uvl(const FileStart& start) {
  std::string_view text = start.text;
  skip_uvl_comments(text);
  if (text.empty()) return is_long_comment(start);
  if (skip_enclosed(text, "namespace", "\n")) skip_uvl_comments(text);
  while (!text.empty() && text[0] != '/' &&
         is_among(take_field(text, " \t\n/"), " include imports features constraints ")) {
    const std::string_view after_keyword = text;
    skip_uvl_comments(text);
    const std::string_view skipped = after_keyword.substr(0, after_keyword.size() - text.size());
    if (skipped.find('\n') == std::string_view::npos) return false;
    if (!skipped.ends_with('\n')) return true;
  }
  return false;
}

/// The text from the top element of XML on. It is empty if the text ends before that.
inline std::string_view past_xml_prolog(std::string_view text) {
  do {
    skip_any(text, blanks);
  } while (skip_enclosed(text, "<?", "?>") || skip_enclosed(text, "<!--", "-->") ||
           skip_enclosed(text, "<!", ">") || skip_enclosed(text, "]", ">"));
  return text;
}

inline bool has_top_element(std::string_view text, std::string_view names) {
  text = past_xml_prolog(text);
  return text.starts_with('<') && is_among(take_field(text, "</> \t\n"), names);
}

inline bool is_model(const FileStart& start) {
  if (is_dimacs(start) || is_uvl(start)) return true;
  if (past_xml_prolog(start.text).empty()) return is_long_comment(start);
  return has_top_element(start.text, " featuremodel extendedfeaturemodel feature_model ") &&
         !is_row(second_line(start.text));
}

/// Takes lines up to one that does not start with `comment`, and returns that.
inline std::string_view take_line_past(std::string_view& text, std::string_view comment) {
  std::string_view line = take_line(text);
  while (line.starts_with(comment)) line = take_line(text);
  return line;
}

/// Whether the line looks like PICT's `Name: one, two`.
inline bool is_parameter(std::string_view line) {
  const std::size_t colon = line.find_first_of(":,\"{");
  return colon != std::string_view::npos && line[colon] == ':';
}

/// ACTS, CTWedge or PICT. A table of values can look like the last, so the caller rules that out by its name.
inline bool has_parameters(const FileStart& start) {
  std::string_view text = start.text;
  const std::string_view section = take_line_past(text, "--");
  if (section.starts_with("[system]") || section.starts_with("[parameter]")) return true;
  text = start.text;
  skip_uvl_comments(text);
  if (take_field(text, blanks) == "model" && !take_field(text, blanks).empty()) {
    skip_uvl_comments(text);
    if (text.starts_with("parameters")) return true;
  }
  text = start.text;
  const std::string_view first = take_line_past(text, "#");
  const std::string_view second = take_line_past(text, "#");
  return is_parameter(first) && first.find(',') != std::string_view::npos &&
         (is_parameter(second) || second.starts_with("if") || second.starts_with('[') ||
          second.starts_with('{'));
}

inline bool is_certificate(std::string_view text) {
  return take_field(text, blanks) == "twise-certificate" && is_number(take_field(text, blanks)) &&
         take_field(text, blanks) == "strength";
}

/// A line of a Kconfig `.config` file.
inline bool is_setting(std::string_view line) {
  return line.ends_with("=y") || line.ends_with("=m") || line.ends_with(" is not set");
}

/// FeatureIDE's `.config` files are bare lists of names, and cannot be told.
inline bool is_sample(const FileStart& start) {
  constexpr std::size_t most_lines_above_table = 20;
  constexpr std::ptrdiff_t least_cells_of_long_header = 100;
  std::string_view text = start.text;
  if (has_top_element(text, " configuration ")) return true;
  skip_any(text, blanks);
  if (text.starts_with('{') &&
      (text.find("\"features\"") != std::string_view::npos ||
       text.find("\"parameters\"") != std::string_view::npos) &&
      (start.is_cut || text.find("\"products\"") != std::string_view::npos))
    return true;
  std::string_view line = take_line(text);
  if (is_number(line)) {
    // CASA's three kinds of file all start with a count. Only its output goes on with several numbers.
    line = take_line(text);
    return is_number(take_field(line, blanks)) && is_number(take_field(line, blanks));
  }
  const auto is_separator = [](char c) { return c == ',' || c == ';' || c == '\t'; };
  if (start.is_cut && text.empty())
    return std::count_if(line.begin(), line.end(), is_separator) >= least_cells_of_long_header ||
           is_row(line);
  for (std::size_t seen = 0; seen <= most_lines_above_table; ++seen, line = take_line(text)) {
    if (is_row(line) || is_setting(line)) return true;
  }
  return false;
}

}  // namespace twise::detail::kinds
