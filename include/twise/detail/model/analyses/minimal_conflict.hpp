#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/model/encoding/choice_literals.hpp"
#include "twise/detail/model/encoding/encoding.hpp"
#include "twise/detail/sat/solving/interruptible_solver.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/run/limit_monitor.hpp"
#include "twise/model/feature_model.hpp"

// The algorithm behind `explain`. Given a feature model and some choices (features that are to be on or off)
// that no valid product has, it finds a minimal set of the model's rules, and of the choices, that contradict
// each other.
//
// That is a minimal unsatisfiable subset, found by deletion with clause-set refinement (see Marques-Silva and
// Lynce, "On improving MUS extraction algorithms", 2011). Each rule's clauses get a *selector*, a variable
// that switches them on when it is assumed. The *candidates*, which are selectors or choices, are left out
// one at a time. If the rest is satisfiable, the one left out is needed; if not, it goes, and so does every
// other candidate that the refutation did not use. The needed ones and the remaining candidates are
// unsatisfiable together throughout. Rules are minimised first and choices second, with at most one call to
// the solver for each candidate.

namespace twise::detail {

/// Some rules of a model as clauses, each rule in force only while its selector is true.
class SelectableRules {
 public:
  SelectableRules(const FeatureModel& model, std::vector<Rule> rules, LimitMonitor& monitor)
      : rules_(std::move(rules)), cnf_((std::max)(model.size(), model.given_clauses().variables())) {
    std::vector<Literal> guarded;
    for (const Rule rule : rules_) {
      selectors_.push_back(cnf_.add_variable());
      Cnf of_rule(cnf_.variables());
      encode_rule(structure_of(model), rule, of_rule);
      for (const Clause clause : of_rule) {
        guarded.assign(clause.begin(), clause.end());
        guarded.push_back(~selectors_.back());
        cnf_.add(guarded);
        monitor.poll_after(guarded.size());
      }
    }
  }

  [[nodiscard]] const Cnf& cnf() const { return cnf_; }
  /// One for each rule, in the rules' order. The list is also sorted.
  [[nodiscard]] const std::vector<Literal>& selectors() const { return selectors_; }

  /// The rules that some of the selectors stand for.
  [[nodiscard]] std::vector<Rule> rules_of(std::span<const Literal> some) const {
    TWISE_ASSERT(std::is_sorted(some.begin(), some.end()));
    std::vector<Rule> result;
    for (std::size_t i = 0; i < rules_.size(); ++i) {
      if (std::binary_search(some.begin(), some.end(), selectors_[i])) result.push_back(rules_[i]);
    }
    return result;
  }

 private:
  std::vector<Rule> rules_;
  std::vector<Literal> selectors_;
  Cnf cnf_;
};

/// Whether `assumed` and `candidates` together contradict the solver's formula. If they do, it drops the
/// candidates that the refutation did not use.
template <class S>
bool refute_and_refine(S& solver, std::vector<Literal> assumed, std::vector<Literal>& candidates) {
  assumed.insert(assumed.end(), candidates.begin(), candidates.end());
  if (solver.solve(assumed) == Answer::satisfiable) return false;
  std::erase_if(candidates, [&](Literal candidate) { return !solver.failed(candidate); });
  return true;
}

/// Given that `assumed` and `candidates` contradict the solver's formula, finds a minimal subset of the
/// candidates that still does, in their order. The solver is left with that subset as unit clauses.
template <class S>
std::vector<Literal> minimize_by_deletion(S& solver, const std::vector<Literal>& assumed,
                                          std::vector<Literal> candidates) {
  std::vector<Literal> needed;
  while (!candidates.empty()) {
    const Literal left_out = candidates.back();
    candidates.pop_back();
    if (refute_and_refine(solver, assumed, candidates)) continue;
    needed.push_back(left_out);
    solver.add_clause(Clause(&left_out, 1));
  }
  std::reverse(needed.begin(), needed.end());
  return needed;
}

/// The rules that one refutation of the assumed literals uses, or nothing if a valid product has them.
template <Solver S>
std::optional<std::vector<Rule>> unsatisfiable_core(const FeatureModel& model,
                                                    const std::vector<Literal>& assumed,
                                                    LimitMonitor& monitor) {
  std::vector<Rule> rules;
  for_each_rule(structure_of(model), [&](Rule rule) { rules.push_back(rule); });
  const SelectableRules all(model, std::move(rules), monitor);
  InterruptibleSolver<S> solver(all.cnf(), monitor);
  std::vector<Literal> used = all.selectors();
  if (!detail::refute_and_refine(solver, assumed, used)) return std::nullopt;
  return all.rules_of(used);
}

/// Nobody wrote the tree of a model with parameters, and that each parameter is there goes without saying.
/// The tree's rules come first in the list, and stay if they are all.
inline void drop_tree_rules(std::vector<Rule>& rules) {
  auto first = rules.begin();
  while (first != rules.end() && first->kind < Rule::Kind::group) ++first;
  if (first != rules.end()) rules.erase(rules.begin(), first);
}

struct MinimalConflict {
  std::vector<Rule> rules;
  PartialProduct choices;
};

/// Nothing if a valid product has the choices. Throws `InputError` for a feature of another model, and
/// `Interrupted`.
template <Solver S>
std::optional<MinimalConflict> find_minimal_conflict(const FeatureModel& model, ChoiceSpan choices,
                                                     LimitMonitor& monitor) {
  const std::vector<Literal> chosen = literals_of(model, choices);
  std::optional<std::vector<Rule>> core = unsatisfiable_core<S>(model, chosen, monitor);
  if (!core) return std::nullopt;

  // A core is usually a small part of the model, so the many calls that follow get a solver for it alone.
  const SelectableRules candidates(model, std::move(*core), monitor);
  InterruptibleSolver<S> solver(candidates.cnf(), monitor);
  MinimalConflict conflict;
  conflict.rules = candidates.rules_of(detail::minimize_by_deletion(solver, chosen, candidates.selectors()));
  if (!model.parameters().empty()) drop_tree_rules(conflict.rules);
  for (const Literal literal : detail::minimize_by_deletion(solver, {}, chosen))
    conflict.choices.push_back(Choice::of(literal));
  return conflict;
}

}  // namespace twise::detail
