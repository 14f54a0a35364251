#pragma once

#include <cstddef>
#include <initializer_list>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "twise/detail/model/values/number_key.hpp"
#include "twise/detail/model/values/parameter_tree.hpp"
#include "twise/detail/model/values/value_term.hpp"
#include "twise/detail/support/messages/refuse.hpp"
#include "twise/model/parameter_builder.hpp"

// The definitions of model/parameter_builder.hpp. The builder checks what it is given and collects it in a
// `ParameterTable`; values/parameter_tree.hpp makes the model. Comparisons are compiled as those in files
// are, each in a circuit of its own.

namespace twise {
namespace detail {

inline bool is_numeric(const Parameter& parameter) {
  for (const Parameter::Value& value : parameter.values) {
    if (number_key(value.name).empty()) return false;
  }
  return true;
}

/// What the text is compared by.
inline std::string comparison_key(const std::string& text, bool as_number) {
  return as_number ? number_key(text) : text;
}

inline ValueTerm term_of(const Parameter& parameter, bool as_number, Circuit& circuit) {
  ValueTerm term;
  for (const Parameter::Value& value : parameter.values) {
    const Signal selected = circuit.selected(value.choice.feature);
    term.cases.push_back(
        {value.choice.selected ? selected : ~selected, comparison_key(value.name, as_number)});
  }
  sort_cases(term, circuit);
  return term;
}

inline Formula compare_with_bound(const Parameter& parameter, Comparison comparison, const ValueName& bound) {
  const bool as_number = is_numeric(parameter);
  if (as_number ? number_key(bound.text()).empty() : bound.is_number()) {
    refuse_input({cite(parameter.name), " cannot be compared with ", cite(bound.text()),
                  ": only one of them is a number"});
  }
  Circuit circuit((std::numeric_limits<std::size_t>::max)());
  const ValueTerm constant{{{constant_true, comparison_key(bound.text(), as_number)}}};
  const ValueTerm term = term_of(parameter, as_number, circuit);
  return plain_formula_of(compare_terms(term, comparison, constant, circuit), circuit);
}

inline Formula compare_parameters(const Parameter& a, Comparison comparison, const Parameter& b) {
  const bool as_number = is_numeric(a);
  if (as_number != is_numeric(b))
    refuse_input({cite(a.name), " cannot be compared with ", cite(b.name), ": only one of them is a number"});
  Circuit circuit((std::numeric_limits<std::size_t>::max)());
  const ValueTerm left = term_of(a, as_number, circuit);
  return plain_formula_of(compare_terms(left, comparison, term_of(b, as_number, circuit), circuit), circuit);
}

inline void require_sound_values(const Parameter& parameter) {
  NameTable seen{std::vector<std::string>()};
  bool has_positive = false;
  for (const Parameter::Value& value : parameter.values) {
    std::string key = concat({"=", marked_name(value)});
    if (seen.find(key)) refuse_input({cite(parameter.name), " has the value ", cite(value.name), " twice"});
    seen.add(std::move(key));
    if (value.weight == 0)
      refuse_input({"the value ", cite(value.name), " of ", cite(parameter.name), " has the weight 0"});
    has_positive = has_positive || !value.negative;
  }
  if (!has_positive)
    refuse_input(
        {cite(parameter.name), " has no value", parameter.values.empty() ? "" : " that is not negative"});
}

}  // namespace detail

TWISE_INLINE Parameter ParameterBuilder::add(std::string name, const ValueNames& values) {
  Parameter parameter{std::move(name)};
  for (const ValueName& value : values) parameter.values.push_back({value.text()});
  return add(std::move(parameter));
}

TWISE_INLINE Parameter ParameterBuilder::add(Parameter parameter) {
  if (parameter.name.empty()) detail::refuse_input({"a parameter has an empty name"});
  if (names_.find(parameter.name))
    detail::refuse_input({"parameter ", detail::cite(parameter.name), " is declared twice"});
  if (parameter.strength == std::size_t{0})
    detail::refuse_input({detail::cite(parameter.name), " has the strength 0"});
  detail::require_sound_values(parameter);
  names_.add(parameter.name);
  return detail::append_parameter(table_, std::move(parameter));
}

TWISE_INLINE Parameter ParameterBuilder::operator[](std::string_view name) const {
  return detail::parameter_named(table_.parameters, name);
}

TWISE_INLINE ParameterBuilder& ParameterBuilder::constraint(Formula formula, Location source) {
  constraints_.push_back({std::move(formula), std::move(source)});
  return *this;
}

TWISE_INLINE ParameterBuilder& ParameterBuilder::relation(std::initializer_list<std::string_view> parameters,
                                                          std::size_t strength) {
  ParameterSet set{.strength = strength};
  for (const std::string_view name : parameters) {
    const Parameter& parameter = detail::parameter_named(table_.parameters, name);
    set.parameters.push_back(static_cast<std::size_t>(&parameter - table_.parameters.begin()));
  }
  return parameter_set(std::move(set));
}

TWISE_INLINE ParameterBuilder& ParameterBuilder::parameter_set(ParameterSet set) {
  std::vector<std::size_t> uses(table_.parameters.size());
  for (const std::size_t place : set.parameters) {
    if (place >= uses.size())
      detail::refuse_input({"there is no parameter number ", place, " among the model's ", uses.size()});
    if (++uses[place] > 1)
      detail::refuse_input(
          {"a set of parameters has ", detail::cite(table_.parameters[place].name), " twice"});
  }
  const std::size_t strength = set.strength.value_or(1);
  if (strength == 0 || strength > set.parameters.size())
    detail::refuse_input(
        {"a set of ", set.parameters.size(), " parameters cannot have the strength ", strength});
  table_.sets.push_back(std::move(set));
  return *this;
}

TWISE_INLINE ParameterBuilder& ParameterBuilder::seed_row(PartialProduct row) {
  for (const Choice choice : row) detail::require_feature(choice.feature, detail::feature_count(table_));
  table_.seed_rows.push_back(std::move(row));
  return *this;
}

TWISE_INLINE FeatureModel ParameterBuilder::build() const {
  if (table_.parameters.empty()) detail::refuse_input({"the model has no parameter"});
  return detail::ParameterTree(detail::ParameterTable(table_)).build(name_, std::vector(constraints_));
}

TWISE_INLINE Formula operator==(const Parameter& parameter, const ValueName& value) {
  return is_in(parameter, {value});
}

TWISE_INLINE Formula operator!=(const Parameter& parameter, const ValueName& value) {
  return !is_in(parameter, {value});
}

TWISE_INLINE Formula is_in(const Parameter& parameter, const ValueNames& values) {
  const bool as_number = detail::is_numeric(parameter);
  detail::Circuit circuit((std::numeric_limits<std::size_t>::max)());
  const detail::ValueTerm term = detail::term_of(parameter, as_number, circuit);
  detail::TermRanges ranges(term, circuit);
  detail::Signal any = detail::constant_false;
  for (const ValueName& value : values) {
    const auto named = [&](const std::string& name) {
      return ranges.compared_with(detail::Comparison::equal, detail::comparison_key(name, as_number));
    };
    const detail::Signal same = named(value.text());
    // Otherwise it is an alias, or the lookup throws.
    any = circuit.either(any, same != detail::constant_false ? same : named(parameter[value.text()].name));
  }
  return detail::plain_formula_of(any, circuit);
}

TWISE_INLINE Formula operator<(const Parameter& parameter, const ValueName& bound) {
  return detail::compare_with_bound(parameter, detail::Comparison::less, bound);
}

TWISE_INLINE Formula operator<=(const Parameter& parameter, const ValueName& bound) {
  return detail::compare_with_bound(parameter, detail::Comparison::at_most, bound);
}

TWISE_INLINE Formula operator>(const Parameter& parameter, const ValueName& bound) {
  return detail::compare_with_bound(parameter, detail::Comparison::greater, bound);
}

TWISE_INLINE Formula operator>=(const Parameter& parameter, const ValueName& bound) {
  return detail::compare_with_bound(parameter, detail::Comparison::at_least, bound);
}

TWISE_INLINE Formula operator==(const Parameter& a, const Parameter& b) {
  return detail::compare_parameters(a, detail::Comparison::equal, b);
}

TWISE_INLINE Formula operator!=(const Parameter& a, const Parameter& b) {
  return detail::compare_parameters(a, detail::Comparison::unequal, b);
}

TWISE_INLINE Formula operator<(const Parameter& a, const Parameter& b) {
  return detail::compare_parameters(a, detail::Comparison::less, b);
}

TWISE_INLINE Formula operator<=(const Parameter& a, const Parameter& b) {
  return detail::compare_parameters(a, detail::Comparison::at_most, b);
}

TWISE_INLINE Formula operator>(const Parameter& a, const Parameter& b) {
  return detail::compare_parameters(a, detail::Comparison::greater, b);
}

TWISE_INLINE Formula operator>=(const Parameter& a, const Parameter& b) {
  return detail::compare_parameters(a, detail::Comparison::at_least, b);
}

}  // namespace twise
