#pragma once

#include <cstddef>
#include <optional>
#include <ostream>
#include <string>
#include <string_view>

#include "twise/detail/io/samples/product_stream.hpp"
#include "twise/detail/io/samples/sample_rows.hpp"
#include "twise/detail/io/text/text.hpp"
#include "twise/detail/io/text/text_input.hpp"
#include "twise/detail/support/files/file_output.hpp"
#include "twise/detail/support/messages/refuse.hpp"
#include "twise/model/choices.hpp"

// Recognises, reads and writes a sample in the output format of CASA, a covering-array generator. The first
// line has the number of products, and each further line is a product, with one number for each feature in
// the model's order: 2i if feature i is selected, and 2i + 1 if it is not. The file has no names, so it fits
// only the model from which `write_casa` made CASA's input.

namespace twise::detail {

/// Whether `start`, the beginning of a file, is a count alone on its line and then rows whose second number
/// is 2 or 3. With one feature, a first line of 0 or 1 may also be a row of a plain table. It is taken for
/// such a row if a space follows it, and otherwise this throws `InputError`.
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
  // CASA's input may have had a factor for each auxiliary variable too, after the features.
  if (factor != selected.size() && factor != result.model.cnf().variables()) {
    input.fail(input.line(),
               {"the row has ", factor, " values for the model's ", selected.size(), " features"});
  }
}

/// Gives the rows of CASA's output, each of which the caller adds to the result, and checks their number.
class CasaRows {
 public:
  CasaRows(TextInput& input, SampleRows& result) : input_(input), result_(result) {
    input.peek_past_blank_lines();
    const auto count = to_number(trimmed(input.next_line().value_or("")));
    first_line_ = input.line();
    if (!count) input.fail(first_line_, {"CASA's output begins with the number of rows"});
    count_ = *count;
    result.mentioned.set();
  }

  [[nodiscard]] std::optional<std::string_view> next() const {
    while (const auto line = input_.next_line()) {
      if (!trimmed(*line).empty()) return line;
    }
    if (result_.rows.size() != count_)
      input_.fail(first_line_, {"CASA's output promises ", count_, " rows, but has ", result_.rows.size()});
    return std::nullopt;
  }

 private:
  TextInput& input_;
  const SampleRows& result_;
  std::size_t first_line_ = 0;
  std::size_t count_ = 0;
};

inline void read_casa_sample(TextInput& input, SampleRows& result) {
  const CasaRows rows(input, result);
  while (const auto line = rows.next()) read_casa_row(*line, input, result);
}

inline void write_casa_sample(std::ostream& out, ProductStream& products) {
  if (products.names().size() == 0) refuse_output({"CASA cannot hold a sample without features"});
  const Sample& sample = products.all("CASA's format");
  put(out, {sample.size(), "\n"});
  for (const Product& product : sample) {
    std::string row;
    // The library numbers literals as CASA numbers values: 2i for selected, and 2i + 1 for not selected.
    for (const Choice choice : choices_of(product))
      row.append(std::to_string(choice.literal().index())) += ' ';
    row.back() = '\n';
    put(out, row);
  }
}

}  // namespace twise::detail
