#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "twise/detail/io/samples/cells.hpp"
#include "twise/detail/io/samples/loose_spelling.hpp"
#include "twise/detail/io/values/letter_case.hpp"
#include "twise/detail/io/values/spelling_index.hpp"
#include "twise/detail/model/values/number_key.hpp"
#include "twise/detail/model/values/parameter_table.hpp"

// How a table spells parameters and values, and which one a cell stands for. The writer shows a value by its
// name or an alias, with the mark of a negative value before it. The reader tries just that first. Then it
// does without the mark, then without regard to case and padding, and last it compares numbers, since a
// spreadsheet saves `true` as `TRUE` and `2.50` as `2.5`. A spelling that two values share finds neither.

namespace twise::detail {

class ValueSpellings {
 public:
  /// The table must outlive it.
  [[gnu::cold]] explicit ValueSpellings(const ParameterTable& table)
      : table_(table), is_indexed_(table.parameters.size()) {
    for (std::size_t place = 0; place < table.parameters.size(); ++place) {
      parameters_.add(concat({"=", table.parameters[place].name}), place);
      parameters_.add(loosely(table.parameters[place].name), place);
    }
  }

  /// `name` is the value's, or one of its aliases.
  [[nodiscard, gnu::cold]] std::string label(const Parameter::Value& value, std::string_view name) const {
    return concat({std::string_view(&table_.negative_prefix, value.negative ? 1 : 0), name});
  }

  [[nodiscard, gnu::cold]] std::optional<std::size_t> find_parameter(std::string_view heading) const {
    const auto place = parameters_.find(concat({"=", heading}));
    if (place) return place;
    const auto unpadded = parameters_.find(concat({"=", without_padding(heading)}));
    return unpadded ? unpadded : parameters_.find(loosely(heading));
  }

  /// A place among the values of the parameter.
  [[gnu::cold]] std::optional<std::size_t> find_value(std::size_t parameter, std::string_view cell) {
    if (!is_indexed_.test_set(parameter)) index(parameter);
    if (const auto place = values_.find(concat({parameter, "=", cell}))) return place;
    if (const auto place = values_.find(concat({parameter, "|", cell}))) return place;
    cell = without_padding(cell);
    for (const bool as_is : {true, false}) {
      if (!as_is && cell.starts_with(table_.negative_prefix)) cell.remove_prefix(1);
      if (const auto place = values_.find(concat({parameter, loosely(cell)}))) return place;
      if (const auto place = values_.find(concat({parameter, "#", number_in(cell)}))) return place;
    }
    return std::nullopt;
  }

 private:
  [[gnu::cold]] static std::string loosely(std::string_view text) {
    return concat({"~", in_capitals(loose_spelling(without_padding(text)))});
  }

  /// The key of a number, which may have a decimal comma, unless that could also separate thousands.
  [[gnu::cold]] static std::string number_in(std::string_view cell) {
    constexpr std::size_t comma_and_thousands = 4;
    const std::size_t comma = cell.find(',');
    if (comma == std::string_view::npos || cell.size() - comma == comma_and_thousands)
      return number_key(cell);
    return number_key(concat({cell.substr(0, comma), ".", cell.substr(comma + 1)}));
  }

  [[gnu::cold]] void index(std::size_t parameter) {
    const std::vector<Parameter::Value>& values = table_.parameters[parameter].values;
    for (std::size_t place = 0; place < values.size(); ++place) {
      const Parameter::Value& value = values[place];
      for (std::size_t k = 0; k <= value.aliases.size(); ++k) {
        const std::string& name = k == 0 ? value.name : value.aliases[k - 1];
        values_.add(concat({parameter, k == 0 ? "=" : "|", label(value, name)}), place);
        values_.add(concat({parameter, loosely(name)}), place);
        const std::string number = number_key(name);
        if (!number.empty()) values_.add(concat({parameter, "#", number}), place);
      }
    }
  }

  const ParameterTable& table_;
  SpellingIndex parameters_;
  SpellingIndex values_;   // by the parameter's place, a sign for the kind of spelling, and the text
  FeatureSet is_indexed_;  // by parameter
};

}  // namespace twise::detail
