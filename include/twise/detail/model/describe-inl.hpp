#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>

#include "twise/detail/model/structure/infix_printer.hpp"
#include "twise/detail/model/values/parameter_table.hpp"
#include "twise/detail/support/messages/refuse.hpp"
#include "twise/model/describe.hpp"

// The definitions of model/describe.hpp: the wording of each kind of rule of a feature model, as explanations
// and the reports of invalid products show it to a person.

namespace twise {

namespace detail {

inline constexpr std::size_t most_members_listed = 12;

/// `'Screen' takes exactly 1 of 'Basic', 'HD'`.
inline std::string describe_group(const Group& group, const FeatureNames& names) {
  const std::string least = std::to_string(group.least);
  const std::string most = std::to_string(group.most);
  std::string text = "'" + names[group.parent] + "' takes ";
  if (group.least == group.most) {
    text += "exactly " + least;
  } else if (group.most >= group.members.size()) {
    text += "at least " + least;
  } else {
    text += group.least == 0 ? "at most " + most : least + " to " + most;
  }
  const std::size_t listed = (std::min)(group.members.size(), most_members_listed);
  for (std::size_t i = 0; i < listed; ++i) text += (i == 0 ? " of '" : ", '") + names[group.members[i]] + "'";
  if (listed < group.members.size())
    text += " and " + std::to_string(group.members.size() - listed) + " more";
  return text;
}

/// `A | !B | (auxiliary 1)`.
inline std::string describe_clause(Clause clause, const FeatureNames& names) {
  std::string text;
  for (const Literal literal : clause) {
    const std::size_t variable = literal.variable();
    text.append(text.empty() ? "" : " | ").append(literal.value() ? "" : "!");
    text += variable < names.size() ? names[Feature(variable)]
                                    : "(auxiliary " + std::to_string(variable - names.size() + 1) + ")";
  }
  return clause.empty() ? "false" : text;
}

/// `fan.uvl:11: constraint Quiet => Speed < 4, taken together with fan.uvl:12: Turbo => Speed > 6`.
inline std::string describe_written(std::span<const WrittenConstraint> constraints) {
  std::string text = located(constraints[0].source, concat({"constraint ", constraints[0].text}));
  for (std::size_t i = 1; i < constraints.size(); ++i) {
    text += concat(
        {i == 1 ? ", taken together with " : ", and ", located(constraints[i].source, constraints[i].text)});
  }
  return text;
}

/// `'OS' takes one of the values 'Linux', 'Windows'`.
[[gnu::cold]] inline std::string describe_parameter(const Parameter& parameter) {
  std::string text = concat({cite(parameter.name), " takes one of the values "});
  const std::size_t listed = (std::min)(parameter.values.size(), most_members_listed);
  for (std::size_t i = 0; i < listed; ++i)
    text += concat({i == 0 ? "" : ", ", cite(parameter.values[i].name)});
  if (listed < parameter.values.size()) text += concat({" and ", parameter.values.size() - listed, " more"});
  return text;
}

}  // namespace detail

TWISE_INLINE std::string to_string(const Formula& formula, const FeatureNames& names) {
  return detail::InfixPrinter(formula, names).print();
}

TWISE_INLINE std::string describe(const FeatureModel& model, Rule rule) {
  const auto require = [](bool exists) {
    if (!exists) throw InputError("the rule belongs to another model");
  };
  const detail::ParameterTable* const table = detail::structure_of(model).parameters.get();
  if (rule.kind == Rule::Kind::group) {
    require(rule.index < model.groups().size());
    if (table != nullptr) return detail::describe_parameter(table->parameters[rule.index]);
    return detail::describe_group(model.groups()[rule.index], model.names());
  }
  if (rule.kind == Rule::Kind::constraint) {
    require(rule.index < model.constraints().size());
    const auto written = detail::written_constraints(detail::structure_of(model), rule.index);
    if (!written.empty()) return detail::describe_written(written);
    const Constraint& constraint = model.constraints()[rule.index];
    if (table != nullptr && table->negative_rule == rule.index) return "a row has at most one negative value";
    if (table != nullptr && rule.index < table->texts.size())
      return detail::located(constraint.source, detail::concat({"constraint ", table->texts[rule.index]}));
    return detail::located(constraint.source, "constraint " + to_string(constraint.formula, model.names()));
  }
  if (rule.kind == Rule::Kind::clause) {
    require(rule.index < model.given_clauses().size());
    const Clause clause = model.given_clauses()[rule.index];
    // Of the variables of a DIMACS file, only FeatureIDE's root is abstract. The reader adds its clause.
    if (clause.size() == 1 && clause[0].value() && clause[0].variable() < model.size() &&
        model.is_abstract(Feature(clause[0].variable())))
      return "the root '" + model.name(Feature(clause[0].variable())) + "' is always selected";
    return "clause " + std::to_string(rule.index + 1) + ": " + detail::describe_clause(clause, model.names());
  }
  const std::string feature = "'" + model.name(Feature(rule.index)) + "'";
  if (rule.kind == Rule::Kind::root) return "the root " + feature + " is always selected";
  require(model.parent(Feature(rule.index)).has_value());
  const std::string parent = "'" + model.name(detail::structure_of(model).nodes[rule.index].parent) + "'";
  return feature + (rule.kind == Rule::Kind::parent ? " needs its parent " : " is mandatory under ") + parent;
}

}  // namespace twise
