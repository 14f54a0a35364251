#pragma once

#include <cstddef>
#include <string_view>

#include "twise/detail/io/samples/casa_sample.hpp"
#include "twise/detail/io/samples/sample_rows.hpp"
#include "twise/detail/io/text/text.hpp"
#include "twise/detail/io/text/text_input.hpp"
#include "twise/detail/io/values/value_json_reader.hpp"
#include "twise/detail/io/values/value_recorder.hpp"
#include "twise/detail/io/values/value_table_reader.hpp"

// Reads a sample of a model with parameters if its file has values: a table, JSON, or CASA's numbers. Such a
// model is a feature model too, so a file that names its features is left to the readers of those.

namespace twise::detail {

/// CASA numbers the values from 0, through all parameters in their order.
inline void read_casa_values(std::string_view text, const TextInput& input, ValueRecorder& recorder) {
  recorder.add_row(input.line(), SampleFormat::csv);
  std::size_t first = 0;
  for (std::size_t place = 0; place < recorder.parameters().size(); ++place) {
    const Parameter& parameter = recorder.parameters()[place];
    const std::string_view word = take_word(text);
    const auto number = to_number(word);
    if (!number || *number < first || *number - first >= parameter.values.size()) {
      input.fail(input.line(), {"expected a number from ", first, " to ", first + parameter.values.size() - 1,
                                " for ", cite(parameter.name), " in this row of CASA's, found ",
                                word.empty() ? Piece("none") : cite(word)});
    }
    recorder.decide(place, *number - first);
    first += parameter.values.size();
  }
  if (!trimmed(text).empty())
    input.fail(input.line(),
               {"the row has more values than the model's ", recorder.parameters().size(), " parameters"});
}

/// Whether the text is JSON with a list of `features`, as a Boolean sample has.
inline bool lists_features(std::string_view text) {
  constexpr std::string_view key = "\"features\"";
  for (std::size_t at = text.find(key); at != std::string_view::npos; at = text.find(key, at + 1)) {
    const std::string_view rest = trimmed(text.substr(at + key.size()));
    if (rest.starts_with(':') && trimmed(rest.substr(1)).starts_with('[')) return true;
  }
  return false;
}

/// Returns false, having taken at most blank lines, if the file has no values.
inline bool read_value_sample(TextInput& input, SampleRows& result, SampleFormat format) {
  const bool is_open = format == SampleFormat::automatic;
  const std::string_view start = trimmed(input.peek_past_blank_lines());
  ValueRecorder recorder(input, result);
  const std::string_view second = trimmed(start.substr(start.empty() ? 0 : 1));
  const bool is_json = (start.starts_with('{') && second.starts_with('"')) ||
                       (start.starts_with('[') && has_any(second.substr(0, 1), "[{]"));
  if (format == SampleFormat::json || (is_open && is_json)) {
    if (lists_features(start)) return false;
    ValueJsonReader(input, recorder).read();
    return true;
  }
  const std::string_view first_line = trimmed(start.substr(0, start.find('\n')));
  if (format == SampleFormat::casa ||
      (is_open && to_number(first_line) && !recorder.find_parameter(first_line))) {
    recorder.begin();
    const CasaRows rows(input, result);
    while (const auto line = rows.next()) read_casa_values(*line, input, recorder);
    return true;
  }
  ValueTableReader table(input, result, recorder);
  if (!(is_open || format == SampleFormat::csv || format == SampleFormat::pict) || !table.find_header(format))
    return false;
  table.read();
  return true;
}

}  // namespace twise::detail
