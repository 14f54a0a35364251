#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/sat/simplifying/clause_store.hpp"
#include "twise/detail/sat/solving/trail_solver.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/keyed.hpp"
#include "twise/detail/support/lean_vector.hpp"
#include "twise/detail/support/run/monitor.hpp"
#include "twise/support/random.hpp"

// Equivalent literal substitution: finds literals that have the same value in every solution, and keeps only
// one literal of each such set. Feature models are full of equivalent literals, since a mandatory feature
// equals its parent, and each one that is merged is a variable less to sample or to count.
//
// There are two ways to find them, and neither finds all. Binary clauses form a graph of implications, whose
// strongly connected components are sets of equivalent literals (Aspvall, Plass and Tarjan 1979); that takes
// linear time. *Probing* makes each literal true in turn and runs unit propagation, which costs more but also
// sees through longer clauses. Two literals that propagate each other have the same consequences, so the
// literals are sorted by a hash of their consequences, and neighbours with equal hashes are tested for
// propagating each other.

namespace twise::detail {

using Equivalence = std::pair<Literal, Literal>;

/// Tarjan's algorithm for strongly connected components (1972), on the graph of binary implications. The
/// search keeps its own stack, since a chain of implications can be as long as the formula.
class ImplicationCycles {
 public:
  explicit ImplicationCycles(const ClauseStore& store)
      : store_(store), low_links_(2 * store.variables(), unvisited) {}

  /// Pairs the root of each component with each of its other literals.
  LeanVector<Equivalence> find() && {
    for (std::size_t start = 0; start < low_links_.size(); ++start) {
      if (low_links_[start] == unvisited) enter(Literal::from_index(start));
      while (!path_.empty()) advance();
    }
    TWISE_ASSERT(unfinished_.empty());
    return std::move(found_);
  }

 private:
  /// Two special low links. `finished` is the greatest number, so taking a minimum with it has no effect.
  static constexpr std::uint32_t unvisited = 0, finished = ~std::uint32_t{0};
  struct Frame {
    Literal literal;
    std::uint32_t number;  // in the order of the search, from 1
    std::size_t next_edge;
  };

  void enter(Literal literal) {
    low_links_[literal.index()] = ++entered_;
    path_.push_back({literal, entered_, 0});
    unfinished_.push_back(literal);
  }

  /// Looks at the next edge of the last literal on the path, or leaves that literal if it has none. An edge
  /// that the search descends is looked at again on the way back, to take over the low link.
  void advance() {
    Frame& frame = path_.back();
    std::uint32_t& low_link = low_links_[frame.literal.index()];
    const auto edges = store_.uncleaned_occurrences(~frame.literal);
    if (frame.next_edge == edges.size()) {
      if (low_link == frame.number) finish_component(frame.literal);
      path_.pop_back();
      return;
    }
    if (const Clause clause = store_[edges[frame.next_edge]]; clause.size() == 2) {
      const Literal implied = clause[0] == ~frame.literal ? clause[1] : clause[0];
      if (low_links_[implied.index()] == unvisited) {
        enter(implied);
        return;
      }
      low_link = (std::min)(low_link, low_links_[implied.index()]);
    }
    ++frame.next_edge;
  }

  void finish_component(Literal root) {
    for (; unfinished_.back() != root; unfinished_.pop_back()) {
      found_.emplace_back(root, unfinished_.back());
      low_links_[unfinished_.back().index()] = finished;
    }
    unfinished_.pop_back();
    low_links_[root.index()] = finished;
  }

  const ClauseStore& store_;
  std::vector<std::uint32_t>
      low_links_;  // by literal: the lowest number of an unfinished one that it reaches
  LeanVector<Frame> path_;
  std::vector<Literal> unfinished_;  // entered, and not yet in a component
  LeanVector<Equivalence> found_;
  std::uint32_t entered_ = 0;
};

/// The equivalences that cycles of binary clauses show.
inline LeanVector<Equivalence> equivalences_on_cycles(const ClauseStore& store) {
  return ImplicationCycles(store).find();
}

/// Propagates each unassigned literal below `end`, and adds it to `hashes` with a hash of its consequences.
/// One that leads to a conflict is a *failed literal*: its opposite becomes a unit clause, which outdates the
/// hashes so far. Returns the last failed literal's index, or 0.
inline std::size_t probe_literals(TrailSolver& solver, std::size_t end, LeanVector<Keyed>& hashes,
                                  Monitor& monitor) {
  constexpr std::size_t probes_per_poll = 256;
  TWISE_ASSERT(solver.level() == 0 && end <= 2 * solver.variables());
  std::size_t last_failed = 0;
  for (std::size_t index = 0; index < end; ++index) {
    if (index % probes_per_poll == 0) monitor.throw_if_stopped();
    const Literal literal = Literal::from_index(index);
    if (!solver.is_open(literal)) continue;
    if (!solver.push(literal)) {
      solver.add_clause({~literal});
      last_failed = index;
      continue;
    }
    std::uint64_t hash = 0;  // a sum, so that the order of the consequences does not matter
    for (const Literal implied : solver.trail().subspan(solver.facts().size()))
      hash += Random::mix(implied.index() + 1);
    hashes.push_back({hash, index});
    solver.pop_to(0);
  }
  return last_failed;
}

/// The equivalences that probing shows among the first `variables` variables. The solver is at level 0, and
/// gains the opposites of failed literals as facts. Throws `Interrupted`.
inline LeanVector<Equivalence> equivalences_by_probing(TrailSolver& solver, std::size_t variables,
                                                       Monitor& monitor) {
  LeanVector<Keyed> first_hashes;
  const std::size_t outdated = probe_literals(solver, 2 * variables, first_hashes, monitor);
  LeanVector<Keyed> hashes;
  probe_literals(solver, outdated, hashes, monitor);
  for (const Keyed each : first_hashes) {
    if (each.id > outdated) hashes.push_back(each);
  }
  sort_by_key(hashes);
  const auto implies = [&](Literal a, Literal b) {
    const bool follows = solver.push(a) && solver.holds(b);
    solver.pop_to(0);
    return follows;
  };
  LeanVector<Equivalence> found;
  for (std::size_t i = 1; i < hashes.size(); ++i) {
    const Literal a = Literal::from_index(hashes[i - 1].id);
    const Literal b = Literal::from_index(hashes[i].id);
    if (hashes[i - 1].key == hashes[i].key && implies(a, b) && implies(b, a)) found.emplace_back(a, b);
  }
  return found;
}

/// Merges equivalent variables into the one of lowest `rank`, which is indexed by variable, and propagates.
inline void merge_equivalents(ClauseStore& store, std::span<const Equivalence> equivalences,
                              std::span<const std::uint32_t> rank) {
  for (const auto& [first, second] : equivalences) {
    Literal a = store.representative(first);
    Literal b = store.representative(second);
    if (a.variable() != b.variable() && store.is_kept(a.variable()) && store.is_kept(b.variable())) {
      if (rank[a.variable()] < rank[b.variable()]) std::swap(a, b);
      store.merge(a, b);
    } else {
      // There is nothing to merge, but the equivalence may fix a value or be a contradiction.
      store.add(std::vector{~a, b});
      store.add(std::vector{a, ~b});
    }
  }
  store.propagate();
}

}  // namespace twise::detail
