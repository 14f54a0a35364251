#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <ostream>
#include <string>
#include <string_view>

#include "twise/io/atomic_file.hpp"
#include "twise/io/projection.hpp"
#include "twise/io/sample_rows.hpp"

// In CASA's files feature i is factor i, whose value 2i means selected and 2i + 1 not: a literal's index.
namespace twise {

/// Writes the two files that CASA takes, often called `.citmodel` and `.constraints`. `read_sample` reads
/// its output. Auxiliary variables are resolved away; where that would be too large they become further
/// factors, with a warning. Throws `OutputError` if a stream fails.
inline void write_casa(std::ostream& factors, std::ostream& constraints, const FeatureModel& model,
                       std::size_t strength = 2, const WarningHandler& on_warning = {}) {
  if (model.size() == 0) detail::refuse_output({"CASA cannot hold a model without features"});
  std::int64_t steps = detail::Projection::spare_steps;
  const std::optional<Cnf> projected = detail::Projection::of(model.cnf(), model.size(), steps);
  const Cnf& cnf = projected ? *projected : model.cnf();
  if (!projected) {
    detail::Reporter("", on_warning)
        .warn(0, {cnf.variables() - model.size(),
                  " auxiliary variables became factors after the features; CASA "
                  "will cover them too, and its sample may be larger"});
  }
  detail::put(factors, {strength, "\n", cnf.variables(), "\n"});
  for (std::size_t i = 0; i < cnf.variables(); ++i)
    detail::put(factors, i + 1 < cnf.variables() ? "2 " : "2\n");
  detail::finish(factors);

  std::string text;
  std::size_t count = 0;
  for (const Clause clause : cnf) {
    // An empty clause is written as two that contradict each other.
    count += clause.empty() ? 2U : 1U;
    text += clause.empty() ? "1\n+ 0\n1\n- 0 " : detail::concat({clause.size(), "\n"});
    for (const Literal literal : clause)
      text += detail::concat({literal.value() ? "+ " : "- ", 2 * literal.variable(), " "});
    text.back() = '\n';
  }
  detail::put(constraints, {count, "\n", text});
  detail::finish(constraints);
}

namespace detail {

/// A count alone on its line, and then rows whose second number is 2 or 3.
inline bool looks_like_casa(std::string_view start, const FeatureModel& model, const TextInput& input) {
  const std::string_view first = take_until(start, '\n');
  const auto count = to_number(trimmed(first));
  if (!count) return false;
  if (model.size() == 1) {
    if (model.names().find(trimmed(first)) || (*count < 2 && first.ends_with(' '))) return false;
    if (*count > 1) return true;
    input.fail(input.line() + 1,
               {"with one feature this could be plain rows or CASA's output; name the format"});
  }
  const std::string_view row = trimmed(start);
  std::string_view words = row.substr(0, row.find('\n'));
  take_word(words);
  const std::string_view second = take_word(words);
  return row.empty() || second == "2" || second == "3";
}

inline void read_casa_row(std::string_view text, TextInput& input, SampleRows& result) {
  FeatureSet& selected = result.add(input, input.line()).selected;
  std::size_t factor = 0;
  for (std::string_view word = take_word(text); !word.empty(); word = take_word(text), ++factor) {
    const auto value = to_number(word);
    if (!value || *value / 2 != factor) {
      input.fail(input.line(), {"expected ", 2 * factor, " or ", 2 * factor + 1,
                                " in this row of CASA's, found ", cite(word)});
    }
    if (factor < selected.size()) selected[factor] = *value % 2 == 0;
  }
  if (factor != selected.size() && factor != result.model.cnf().variables()) {
    input.fail(input.line(),
               {"the row has ", factor, " values for the model's ", selected.size(), " features"});
  }
}

inline void read_casa(TextInput& input, SampleRows& result) {
  input.peek_past_blank_lines();
  const auto count = to_number(trimmed(input.next_line().value_or("")));
  const std::size_t first_line = input.line();
  if (!count) input.fail(first_line, {"CASA's output begins with the number of rows"});
  result.mentioned.set();
  while (const auto line = input.next_line()) {
    if (!trimmed(*line).empty()) read_casa_row(*line, input, result);
  }
  if (result.rows.size() != *count) {
    input.fail(first_line, {"CASA's output promises ", *count, " rows, but has ", result.rows.size()});
  }
}

inline void write_casa_sample(std::ostream& out, const Sample& sample) {
  if (sample.names().size() == 0) refuse_output({"CASA cannot hold a sample without features"});
  put(out, {sample.size(), "\n"});
  for (const Product& product : sample) {
    std::string row;
    for (const Choice choice : choices_of(product))
      row.append(std::to_string(choice.literal().index())) += ' ';
    row.back() = '\n';
    put(out, row);
  }
}

}  // namespace detail
}  // namespace twise
