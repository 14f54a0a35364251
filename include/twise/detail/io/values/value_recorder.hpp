#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "twise/detail/io/samples/sample_rows.hpp"
#include "twise/detail/io/text/text_input.hpp"
#include "twise/detail/io/values/value_spellings.hpp"
#include "twise/detail/model/analyses/consequences.hpp"

// Records the cells of a table of values in `SampleRows`, whatever its format. A row starts with every value
// undecided, and a cell decides all values of its parameter. A value that the model lacks is noted as a lost
// name such as `OS=Amiga`, and leaves its parameter undecided, so that an old sample can be updated.

namespace twise::detail {

class ValueRecorder {
 public:
  /// The model has parameters.
  ValueRecorder(TextInput& input, SampleRows& result)
      : input_(input),
        result_(result),
        table_(*structure_of(result.model).parameters),
        spellings_(table_),
        structure_(abstract_features(result.model)),
        headings_(table_.parameters.size()) {}

  [[nodiscard]] const LeanVector<Parameter>& parameters() const { return table_.parameters; }

  /// By an old name, or else by its own.
  [[nodiscard]] std::optional<std::size_t> find_parameter(std::string_view heading) const {
    const std::string_view name = without_padding(heading);
    if (result_.names.renamings().find(name) == nullptr) return spellings_.find_parameter(heading);
    const Feature feature = result_.names.find_exactly(name).value_or(Feature(0));
    if (result_.model.relation(feature) != Relation::mandatory) return std::nullopt;
    return result_.model.group_of(result_.model.children(feature)[0]);
  }

  /// Notes that the file has this heading, and returns its parameter, if there is one.
  std::optional<std::size_t> add_column(std::string_view heading, std::size_t line) {
    const auto place = find_parameter(heading);
    if (place) {
      const Parameter& parameter = parameters()[*place];
      result_.mentioned.set(parameter.feature.index(), 1 + parameter.values.size(), true);
      result_.last_named = parameter.values.back().choice.feature;
      headings_[*place] = without_padding(heading);
    } else if (!without_padding(heading).empty()) {
      result_.note_unknown(without_padding(heading), input_, line);
    }
    return place;
  }

  /// Before the first column or row.
  void begin() {
    result_.has_values = true;
    result_.mentioned.set(0);
    result_.last_named = Feature(0);
  }

  void add_row(std::size_t line, SampleFormat format) {
    // Most rows decide everything, and need no memory for that.
    if (!result_.rows.empty() && result_.rows.back().undecided.none())
      result_.rows.back().undecided = FeatureSet();
    SampleRows::Row& row = result_.add(input_, line, format);
    row.selected = structure_;
    row.undecided = ~structure_;
  }

  /// The place of the value that the cell names, if any.
  std::optional<std::size_t> find_value(std::size_t place, std::string_view cell) {
    const Parameter& parameter = parameters()[place];
    if (result_.names.renamings().empty()) return spellings_.find_value(place, cell);
    std::string old_name = concat({headings_[place], "=", without_padding(cell)});
    if (result_.names.renamings().find(old_name) == nullptr)
      old_name = concat({parameter.name, "=", without_padding(cell)});
    if (result_.names.renamings().find(old_name) == nullptr) return spellings_.find_value(place, cell);
    const Feature feature = result_.names.find_exactly(old_name).value_or(Feature(0));
    if (result_.model.group_of(feature) != place)
      refuse_input(
          {"cannot rename ", cite(old_name), ": the new name is no value of ", cite(parameter.name)});
    return feature.index() - parameter.feature.index() - 1;
  }

  /// For the last row. A cell that is empty, `?` or `*` leaves the parameter open, unless it has such a
  /// value.
  void record(std::size_t place, std::string_view cell, std::size_t line) {
    if (const auto value = find_value(place, cell)) {
      const Parameter& parameter = parameters()[place];
      if (!parameter.values[*value].aliases.empty())
        result_.rows.back().settings.push_back({parameter.name, std::string(without_padding(cell))});
      return decide(place, *value);
    }
    cell = without_padding(cell);
    if (!cell.empty() && cell != "?" && cell != "*")
      result_.note_lost(concat({parameters()[place].name, "=", cell}), input_, line);
  }

  void decide(std::size_t place, std::size_t value) {
    const Parameter& parameter = parameters()[place];
    SampleRows::Row& row = result_.rows.back();
    if (!row.undecided[parameter.feature.index() + 1])
      input_.fail(input_.line(), {"the row has ", cite(parameter.name), " twice; remove one"});
    row.undecided.set(parameter.feature.index() + 1, parameter.values.size(), false);
    row.selected.set(parameter.values[value].choice.feature.index());
  }

 private:
  TextInput& input_;
  SampleRows& result_;
  const ParameterTable& table_;
  ValueSpellings spellings_;
  FeatureSet structure_;               // the root and the parameters, which every product has
  std::vector<std::string> headings_;  // by parameter: what the file calls it
};

}  // namespace twise::detail
