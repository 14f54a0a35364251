#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "twise/model/describe.hpp"  // for the rules that these calls return
#include "twise/model/feature_model.hpp"
#include "twise/sat/cdcl.hpp"
#include "twise/sat/solver.hpp"

namespace twise {
namespace detail {

inline bool apply(Formula::Kind kind, std::span<const std::uint8_t> operands) {
  using Kind = Formula::Kind;
  const auto true_ones = static_cast<std::size_t>(std::count(operands.begin(), operands.end(), 1));
  if (kind == Kind::negation) return true_ones == 0;
  if (kind == Kind::conjunction) return true_ones == operands.size();
  if (kind == Kind::disjunction) return true_ones > 0;
  if (kind == Kind::implication) return operands[0] <= operands[1];
  if (kind == Kind::equivalence) return true_ones != 1;
  return true_ones <= 1;
}

inline bool obeys(const Formula& formula, const Product& product) {
  std::vector<std::uint8_t> stack(formula.nodes().size());
  std::size_t height = 0;
  for (const Formula::Node node : formula.nodes()) {
    height -= node.operands();
    const bool value = node.kind == Formula::Kind::feature
                           ? product.has(Feature(node.value))
                           : detail::apply(node.kind, std::span(stack).subspan(height, node.value));
    stack[height++] = value ? 1 : 0;
  }
  return stack.front() != 0;
}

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
  if (rule.kind == Rule::Kind::constraint) return obeys(model.constraints[rule.index].formula, product);
  if (rule.kind == Rule::Kind::group) return obeys(model.groups[rule.index], product);
  const bool selected = product.has(Feature(rule.index));
  if (rule.kind == Rule::Kind::root) return selected;
  const bool parent = product.has(model.nodes[rule.index].parent);
  return rule.kind == Rule::Kind::parent ? parent || !selected : selected || !parent;
}

inline std::optional<Rule> first_disobeyed(const FeatureModel& model, const Product& product) {
  require_product(model, product);
  std::optional<Rule> broken;
  for_each_rule(structure_of(model), [&](Rule rule) {
    if (!broken && !obeys(structure_of(model), rule, product)) broken = rule;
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

}  // namespace detail

/// Whether the product makes the formula true. Throws `InputError` for a feature that it does not have.
[[nodiscard]] inline bool satisfies(const Product& product, const Formula& formula) {
  return detail::obeys(formula, product);
}

/// Whether the product obeys every rule. Takes time in proportion to the model; only CNF with auxiliary
/// variables needs the solver. Throws `InputError` if the product has another number of features.
template <Solver S = CdclSolver>
[[nodiscard]] bool is_valid(const FeatureModel& model, const Product& product) {
  return !detail::first_disobeyed(model, product) &&
         detail::auxiliaries_fit<S>(model.given_clauses(), model.given_clauses().size(), product);
}

/// The first rule that the product breaks, or nothing if it is valid. Where only auxiliary variables
/// stand in its way, that is the first clause that cannot hold together with those before it.
template <Solver S = CdclSolver>
[[nodiscard]] std::optional<Rule> broken_rule(const FeatureModel& model, const Product& product) {
  if (const auto broken = detail::first_disobeyed(model, product)) return broken;
  std::size_t fitting = 0;
  std::size_t too_many = model.given_clauses().size();
  if (detail::auxiliaries_fit<S>(model.given_clauses(), too_many, product)) return std::nullopt;
  while (fitting + 1 < too_many) {
    const std::size_t middle = (fitting + too_many) / 2;
    (detail::auxiliaries_fit<S>(model.given_clauses(), middle, product) ? fitting : too_many) = middle;
  }
  return Rule{Rule::Kind::clause, fitting};
}

}  // namespace twise
