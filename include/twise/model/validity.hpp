#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "twise/model/feature_model.hpp"
#include "twise/sat/cdcl.hpp"
#include "twise/sat/solver.hpp"
#include "twise/support/error.hpp"

namespace twise {
namespace detail {

inline bool obeys(const Group& group, const Product& product) {
  const auto selected = static_cast<std::size_t>(std::count_if(
      group.members.begin(), group.members.end(), [&](Feature member) { return product.has(member); }));
  return selected <= group.most && (selected >= group.least || !product.has(group.parent));
}

/// A clause with an auxiliary variable passes: it cannot be judged alone.
inline bool obeys(Clause clause, const Product& product) {
  return std::any_of(clause.begin(), clause.end(), [&](Literal literal) {
    return literal.variable() >= product.size() ||
           product.has(Feature(literal.variable())) == literal.value();
  });
}

inline bool obeys(const Structure& model, Rule rule, const Product& product) {
  if (rule.kind == Rule::Kind::clause) return obeys(model.clauses[rule.index], product);
  if (rule.kind == Rule::Kind::constraint) return model.constraints[rule.index].formula.holds(product);
  if (rule.kind == Rule::Kind::group) return obeys(model.groups[rule.index], product);
  const bool selected = product.has(Feature(rule.index));
  if (rule.kind == Rule::Kind::root) return selected;
  const bool parent = product.has(model.nodes[rule.index].parent);
  return rule.kind == Rule::Kind::parent ? parent || !selected : selected || !parent;
}

inline std::optional<Rule> first_disobeyed(const FeatureModel& model, const Product& product) {
  if (product.size() != model.size()) {
    throw InputError("a product of " + std::to_string(product.size()) + " features does not fit a model of " +
                     std::to_string(model.size()));
  }
  std::optional<Rule> broken;
  for_each_rule(model.structure(), [&](Rule rule) {
    if (!broken && !obeys(model.structure(), rule, product)) broken = rule;
  });
  return broken;
}

/// Whether some values of the auxiliary variables make the product satisfy the first `count` clauses.
template <Solver S>
bool auxiliaries_fit(const Cnf& clauses, std::size_t count, const Product& product) {
  if (clauses.variables() <= product.size()) return true;
  Cnf rest;
  std::vector<Literal> open;
  for (std::size_t i = 0; i < count; ++i) {
    open.clear();
    bool satisfied = false;
    for (const Literal literal : clauses[i]) {
      if (literal.variable() >= product.size()) {
        open.emplace_back(literal.variable() - product.size(), literal.value());
      } else if (product.has(Feature(literal.variable())) == literal.value()) {
        satisfied = true;
      }
    }
    if (!satisfied) rest.add(open);
  }
  return S(rest).solve({}) == Answer::satisfiable;
}

inline std::string describe_group(const Group& group, const FeatureNames& names) {
  constexpr std::size_t most_listed = 12;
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
  const std::size_t listed = (std::min)(group.members.size(), most_listed);
  for (std::size_t i = 0; i < listed; ++i) text += (i == 0 ? " of '" : ", '") + names[group.members[i]] + "'";
  if (listed < group.members.size())
    text += " and " + std::to_string(group.members.size() - listed) + " more";
  return text;
}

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

}  // namespace detail

/// Whether the product obeys every rule. Takes time in proportion to the model; only CNF with auxiliary
/// variables needs the solver. Throws `InputError` if the product has another number of features.
template <Solver S = CdclSolver>
[[nodiscard]] bool is_valid(const FeatureModel& model, const Product& product) {
  return !detail::first_disobeyed(model, product) &&
         detail::auxiliaries_fit<S>(model.clauses(), model.clauses().size(), product);
}

/// The first rule that the product breaks, or nothing if it is valid. Where only auxiliary variables
/// stand in its way, that is the first clause that cannot hold together with those before it.
template <Solver S = CdclSolver>
[[nodiscard]] std::optional<Rule> broken_rule(const FeatureModel& model, const Product& product) {
  if (const auto broken = detail::first_disobeyed(model, product)) return broken;
  std::size_t fitting = 0;
  std::size_t too_many = model.clauses().size();
  if (detail::auxiliaries_fit<S>(model.clauses(), too_many, product)) return std::nullopt;
  while (fitting + 1 < too_many) {
    const std::size_t middle = (fitting + too_many) / 2;
    (detail::auxiliaries_fit<S>(model.clauses(), middle, product) ? fitting : too_many) = middle;
  }
  return Rule{Rule::Kind::clause, fitting};
}

/// The rule for a person to read, such as `car.uvl:14: constraint Radio => Battery`. Throws `InputError`
/// if the model has no such rule.
[[nodiscard]] inline std::string describe(const FeatureModel& model, Rule rule) {
  const auto require = [](bool exists) {
    if (!exists) throw InputError("the rule belongs to another model");
  };
  if (rule.kind == Rule::Kind::group) {
    require(rule.index < model.groups().size());
    return detail::describe_group(model.groups()[rule.index], model.names());
  }
  if (rule.kind == Rule::Kind::constraint) {
    require(rule.index < model.constraints().size());
    const Constraint& constraint = model.constraints()[rule.index];
    return constraint.source.prefix("constraint " + to_string(constraint.formula, model.names()));
  }
  if (rule.kind == Rule::Kind::clause) {
    require(rule.index < model.clauses().size());
    return "clause " + std::to_string(rule.index + 1) + ": " +
           detail::describe_clause(model.clauses()[rule.index], model.names());
  }
  const std::string feature = "'" + model.name(Feature(rule.index)) + "'";
  if (rule.kind == Rule::Kind::root) return "the root " + feature + " is always selected";
  require(model.parent(Feature(rule.index)).has_value());
  const std::string parent = "'" + model.name(model.structure().nodes[rule.index].parent) + "'";
  return feature + (rule.kind == Rule::Kind::parent ? " needs its parent " : " is mandatory under ") + parent;
}

}  // namespace twise
