#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "twise/detail/coverage/reducing/reduced_model.hpp"
#include "twise/detail/support/keyed.hpp"
#include "twise/detail/support/run/run_context.hpp"

// Finds *groups*: sets of literals to cover that exclude each other, as the alternatives of a feature model
// do. They are greedy cliques of the literals that propagation shows to exclude the most others. A row holds
// at most one literal of a group, so large groups play the part of parameters, in bounds and in
// constructions.

namespace twise::detail {

/// The largest first. Each literal is in one group. Throws `Interrupted`.
[[gnu::cold]] inline FlatLists<Literal> exclusive_groups(const ReducedModel& model, RunContext& context) {
  constexpr std::size_t literals_per_poll = 256;
  TrailSolver solver(model.cnf());
  BitVector unused = model.literals_to_cover();
  BitVector excluded = unused;
  const auto find_excluded = [&](Literal literal) {
    clear_all(excluded);
    if (!solver.assume({&literal, 1})) return;
    for (const Literal implied : solver.trail()) {
      if (implied.variable() < model.size()) set_bit(excluded, (~implied).index());
    }
  };
  LeanVector<Keyed> by_degree;
  for (const Literal literal : model.dimensions().literals()) {
    if (by_degree.size() % literals_per_poll == 0) context.monitor.throw_if_stopped();
    find_excluded(literal);
    by_degree.push_back(
        {~std::uint64_t{context.kernels.count_common(excluded, unused.data())}, literal.index()});
  }
  sort_by_key(by_degree);
  LeanVector<Keyed> by_size;
  FlatLists<Literal> cliques;
  for (const Keyed* first = by_degree.begin(); first != by_degree.end(); ++first) {
    if (!test_bit(unused, first->id)) continue;
    context.monitor.throw_if_stopped();
    BitVector candidates = unused;
    for (const Keyed* next = first; next != by_degree.end(); ++next) {
      if (!test_bit(candidates, next->id)) continue;
      cliques.append(Literal::from_index(next->id));
      clear_bit(unused, next->id);
      find_excluded(Literal::from_index(next->id));
      if (!intersect(candidates, excluded, candidates)) break;
    }
    cliques.end_list();
    by_size.push_back({~std::uint64_t{cliques[by_size.size()].size()}, by_size.size()});
  }
  sort_by_key(by_size);
  FlatLists<Literal> groups;
  for (const Keyed clique : by_size) {
    for (const Literal literal : cliques[clique.id]) groups.append(literal);
    groups.end_list();
  }
  return groups;
}

/// A Boolean model as if its `groups` were parameters, which a row may also lack. Each other variable stays a
/// dimension. If the largest groups do not account for a good part of a sample's `rows`, or the model has
/// parameters already, these are just its dimensions.
[[gnu::cold]] inline Dimensions as_parameters(const ReducedModel& model, const FlatLists<Literal>& groups,
                                              std::size_t strength, std::size_t rows) {
  constexpr std::size_t fewest_members = 3, smallest_decisive = 8;
  constexpr double rows_per_combination = 3;
  double combinations = rows_per_combination;
  for (std::size_t i = 0; i < strength; ++i)
    combinations *= i < groups.size() && groups[i].size() >= smallest_decisive
                        ? static_cast<double>(groups[i].size())
                        : 0;
  if (!model.dimensions().are_boolean() || combinations < static_cast<double>(rows))
    return model.dimensions();
  Dimensions parameters;
  const auto is_taken = [&](Literal literal) {
    return parameters.of(literal.variable()) != Dimensions::none;
  };
  for (std::size_t i = 0; i < groups.size(); ++i) {
    std::vector<Literal> members;
    for (const Literal literal : groups[i]) {
      if (!is_taken(literal)) members.push_back(literal);
    }
    if (members.size() >= fewest_members) parameters.add(members);
  }
  for (std::size_t i = 0; i < model.dimensions().size(); ++i) {
    if (!is_taken(model.dimensions()[i][0])) parameters.add(model.dimensions()[i]);
  }
  return parameters;
}

}  // namespace twise::detail
