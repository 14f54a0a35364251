#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "twise/detail/io/text/text_input.hpp"
#include "twise/detail/io/values/letter_case.hpp"
#include "twise/detail/io/values/spelling_index.hpp"
#include "twise/detail/model/values/parameter_tree.hpp"

// A model with parameters while it is being read, in any of the four languages. The draft applies the limits
// on input, finds parameters by name, and refuses what no language allows, with the file and line.

namespace twise::detail {

/// What the case of letters means in names and values.
enum class LetterCase : std::uint8_t {
  ignored,
  significant,
  forgiven,  ///< it tells names apart, but one that fits no name exactly may differ in case from one
};

class ParameterDraft {
 public:
  ParameterDraft(TextInput& input, LetterCase letter_case) : input_(input), letter_case_(letter_case) {}

  [[nodiscard]] TextInput& input() const { return input_; }
  [[nodiscard]] LetterCase letter_case() const { return letter_case_; }
  [[nodiscard]] ParameterTable& table() { return table_; }
  [[nodiscard]] std::size_t size() const { return table_.parameters.size(); }
  [[nodiscard]] const Parameter& operator[](std::size_t place) const { return table_.parameters[place]; }

  /// Begins a parameter, which is complete after its values and `close`.
  [[gnu::cold]] void open(std::string_view name, std::size_t line) {
    const bool is_ignored = letter_case_ == LetterCase::ignored;
    if (is_ignored ? capitals_.find(in_capitals(name)) : exact_.find(std::string(name))) {
      input_.fail(line, {"parameter ", cite(name), " is declared twice",
                         is_ignored ? ", whatever the case" : "", "; rename or remove one"});
    }
    open_.name = name;
    open_values_ = SpellingIndex();
    line_ = line;
    ++features_;
  }

  [[nodiscard]] Parameter& opened() { return open_; }

  /// Throws `LimitError` unless the model may have so many more values.
  [[gnu::cold]] void require_room(std::uint64_t values) const {
    const std::size_t limit = input_.limits().features;
    if (features_ > limit || values > limit - features_)
      input_.exceed(line_, limit, "parameters and values", "features");
  }

  /// A value that is there already only adds its weight and its aliases, since no table could tell the two
  /// apart.
  [[gnu::cold]] void add_value(const Parameter::Value& value) {
    require_room(1);
    ++features_;
    name_bytes_ += open_.name.size() + value.name.size();
    for (const std::string& alias : value.aliases) name_bytes_ += sizeof(std::string) + alias.size();
    if (name_bytes_ > input_.limits().model_bytes)
      input_.exceed(line_, input_.limits().model_bytes, "bytes in the names of values", "model-bytes");
    std::string key = concat({value.negative ? "-" : "+", value.name});
    if (const auto place = open_values_.find(key)) return merge(open_.values[*place], value);
    open_values_.add(std::move(key), open_.values.size());
    open_.values.push_back(value);
  }

  void add_value(std::string_view name) { add_value(Parameter::Value{std::string(name)}); }

  [[gnu::cold]] void close() {
    bool has_positive = false;
    for (const Parameter::Value& value : open_.values) has_positive = has_positive || !value.negative;
    if (!has_positive) {
      input_.fail(line_,
                  {cite(open_.name), open_.values.empty() ? " has no value" : " has only negative values",
                   "; give it a valid one"});
    }
    exact_.add(open_.name, size());
    if (letter_case_ != LetterCase::significant) capitals_.add(in_capitals(open_.name), size());
    append_parameter(table_, std::exchange(open_, Parameter()));
  }

  [[nodiscard, gnu::cold]] std::optional<std::size_t> find_exactly(std::string_view name) const {
    return exact_.find(std::string(name));
  }

  [[nodiscard, gnu::cold]] std::optional<std::size_t> find(std::string_view name) const {
    const auto place = find_exactly(name);
    return place ? place : capitals_.find(in_capitals(name));
  }

  [[noreturn]] void refuse_unknown(std::string_view name, std::size_t line) const {
    input_.fail(line, {no_such_parameter(table_.parameters, name), "; correct the name, or declare it"});
  }

  /// Fails if there is no such parameter.
  [[nodiscard, gnu::cold]] std::size_t place_of(std::string_view name, std::size_t line) const {
    const auto place = find(name);
    if (!place) refuse_unknown(name, line);
    return *place;
  }

  /// A parameter that the set has twice counts once.
  [[gnu::cold]] void add_set(ParameterSet&& set, std::size_t line) {
    std::vector<std::size_t> distinct;
    FeatureSet seen(size());
    for (const std::size_t place : set.parameters) {
      if (seen.test_set(place)) {
        input_.warn(line, {cite((*this)[place].name), " is listed twice, and counts once"});
      } else {
        distinct.push_back(place);
      }
    }
    if (set.strength > distinct.size()) {
      input_.warn(line, {"the strength is lowered to ", distinct.size(), ", the number of these parameters"});
      set.strength = distinct.size();
    }
    set.parameters.swap(distinct);
    set.source = input_.at(line);
    table_.sets.push_back(std::move(set));
  }

  [[gnu::cold]] void add_constraint(Formula&& formula, std::string&& text, Location&& source) {
    constraints_.push_back({std::move(formula), std::move(source)});
    table_.texts.push_back(std::move(text));
  }

  /// The name becomes that of the root.
  [[gnu::cold]] FeatureModel finish(const std::string& name) {
    if (size() == 0) input_.fail(0, {"the model has no parameter"});
    return ParameterTree(std::move(table_)).build(name, std::move(constraints_));
  }

 private:
  [[gnu::cold]] void merge(Parameter::Value& known, const Parameter::Value& again) {
    input_.warn(line_, {cite(open_.name), " has the value ", cite(again.name), " twice; it counts once"});
    known.weight += (std::min)(again.weight, ~known.weight);
    known.base = known.base || again.base;
    if (known.aliases == again.aliases) return;
    for (const std::string& alias : again.aliases) known.aliases.push_back(alias);
  }

  TextInput& input_;
  LetterCase letter_case_;
  ParameterTable table_;
  std::vector<Constraint> constraints_;
  SpellingIndex exact_;
  SpellingIndex capitals_;
  Parameter open_;
  SpellingIndex open_values_;
  std::size_t line_ = 0;      // of the open parameter
  std::size_t features_ = 1;  // so far, with values that were repeated
  std::uint64_t name_bytes_ = 0;
};

}  // namespace twise::detail
