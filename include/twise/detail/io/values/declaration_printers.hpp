#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "twise/detail/io/values/language_names.hpp"
#include "twise/detail/io/values/pict_syntax.hpp"
#include "twise/detail/io/values/rule_printer.hpp"

// Writes all of a model in PICT, ACTS or CTWedge but the text of its constraints, which each function is
// given. The names fit the language already: see language_names.hpp.

namespace twise::detail {

inline std::string listed_parameters(const ParameterTable& table, const ParameterSet& set) {
  std::string text;
  for (const std::size_t place : set.parameters)
    text += concat({text.empty() ? "" : ", ", table.parameters[place].name});
  return text;
}

inline std::string pict_value(const Parameter::Value& value) {
  std::string text = concat({value.negative ? "~" : "", value.name});
  for (const std::string& alias : value.aliases) text += concat({" | ", alias});
  // A weight keeps the end of a name from being read as one, and `<Name>` from being a parameter's values.
  std::string_view rest = text;
  const bool needs_weight =
      value.weight != 1 || take_pict_weight(rest) || (text.starts_with('<') && text.ends_with('>'));
  return needs_weight ? concat({text, " (", value.weight, ")"}) : text;
}

/// Whether PICT's braces can list the parameters of the set.
inline bool fits_pict(const ParameterTable& table, const ParameterSet& set) {
  for (const std::size_t place : set.parameters) {
    if (table.parameters[place].name.empty() || has_any(table.parameters[place].name, ",}")) return false;
  }
  return set.kind == ParameterSet::Kind::sub_model;
}

inline std::string print_pict(const ParameterTable& table, const std::string& constraints) {
  std::string text;
  for (const Parameter& parameter : table.parameters) {
    text += concat({parameter.name, parameter.strength ? concat({" @ ", *parameter.strength}) : ""});
    const char* before = ": ";
    for (const Parameter::Value& value : parameter.values)
      text += concat({std::exchange(before, ", "), pict_value(value)});
    text += '\n';
  }
  const char* before = "\n";
  for (const ParameterSet& set : table.sets) {
    if (!fits_pict(table, set)) continue;
    text += concat({std::exchange(before, ""), "{ ", listed_parameters(table, set), " }",
                    set.strength ? concat({" @ ", *set.strength}) : "", "\n"});
  }
  return concat({text, constraints.empty() ? "" : "\n", constraints});
}

inline std::string acts_parameter(const Parameter& parameter) {
  const char* const type = has_plain_integers(parameter) ? "int" : "enum";
  std::string text = concat({parameter.name, " (", is_boolean(parameter) ? "boolean" : type, ")"});
  for (const bool negative : {false, true}) {
    const char* before = negative ? "; " : " : ";
    for (const Parameter::Value& value : parameter.values) {
      if (value.negative == negative)
        text +=
            concat({std::exchange(before, ", "), value.base ? "[" : "", value.name, value.base ? "]" : ""});
    }
  }
  return text + '\n';
}

/// Only the values that a row takes are written.
inline std::string acts_test_set(const ParameterTable& table) {
  std::string text = "\n[Test Set]\n";
  for (const Parameter& parameter : table.parameters) text += concat({parameter.name, ","});
  text.back() = '\n';
  for (const PartialProduct& row : table.seed_rows) {
    FeatureSet taken(feature_count(table));
    for (const Choice choice : row) taken[choice.feature.index()] = choice.selected;
    for (const Parameter& parameter : table.parameters) {
      const std::size_t place = taken.find_next(parameter.feature.index()) - parameter.feature.index() - 1;
      text += concat({place < parameter.values.size() ? parameter.values[place].name : "*", ","});
    }
    text.back() = '\n';
  }
  return text;
}

inline std::string print_acts(const ParameterTable& table, std::string_view name,
                              const std::string& constraints) {
  std::string text = concat({"[System]\nName: ", name, "\n\n[Parameter]\n"});
  for (const Parameter& parameter : table.parameters) text += acts_parameter(parameter);
  std::size_t relations = 0;
  for (const ParameterSet& set : table.sets) {
    if (!set.strength) continue;
    ++relations;
    text += concat({relations == 1 ? "\n[Relation]\nR" : "R", relations, " : (",
                    listed_parameters(table, set), ", ", *set.strength, ")\n"});
  }
  if (!constraints.empty()) text += concat({"\n[Constraint]\n", constraints});
  return table.seed_rows.empty() ? text : text + acts_test_set(table);
}

inline std::string ctwedge_type(const Parameter& parameter) {
  constexpr std::size_t shortest_range = 3;
  if (is_boolean(parameter)) return "Boolean";
  const std::vector<Parameter::Value>& values = parameter.values;
  if (values.size() >= shortest_range && has_plain_integers(parameter)) {
    const auto number = [&](std::size_t i) { return whole_number(values[i].name).value_or(0); };
    const std::int64_t step = number(1) - number(0);
    bool is_range = step > 0;
    for (std::size_t i = 1; i < values.size(); ++i) is_range = is_range && number(i) - number(i - 1) == step;
    if (is_range) {
      return concat({"[", values[0].name, " .. ", values.back().name, "]", step == 1 ? "" : " step ",
                     step == 1 ? "" : integer_text(step)});
    }
  }
  std::string text;
  for (const Parameter::Value& value : values) {
    const char* const quote = is_free_identifier(value.name) || is_plain_integer(value.name) ? "" : "\"";
    text += concat({text.empty() ? "{ " : ", ", quote, value.name, quote});
  }
  return text + " }";
}

inline std::string print_ctwedge(const ParameterTable& table, std::string_view name,
                                 const std::string& constraints) {
  std::string text = concat({"Model ", name, "\n\nParameters:\n"});
  for (const Parameter& parameter : table.parameters)
    text += concat({"  ", parameter.name, " : ", ctwedge_type(parameter), "\n"});
  return concat({text, constraints.empty() ? "" : "\nConstraints:\n", constraints});
}

}  // namespace twise::detail
