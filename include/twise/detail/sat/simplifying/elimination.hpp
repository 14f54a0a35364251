#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/sat/simplifying/clause_store.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/keyed.hpp"
#include "twise/detail/support/lean_vector.hpp"

// Bounded variable elimination with subsumption, as in SatELite (Een and Biere 2005). Ahead of sampling and
// counting, it takes out variables whose values nobody asks for, such as those that an encoding added.
//
// A variable is eliminated by replacing its clauses with all their resolvents on it, provided that the number
// of clauses does not grow. Each resolvent, and at the end each clause, is then compared with the clauses
// that share its rarest variable. It removes those that it subsumes. If it would subsume one but for the sign
// of one literal, that literal is taken out of the other clause (self-subsuming resolution). Throughout, the
// solutions over the remaining variables stay the same. The work is counted in steps, one for each literal
// that is resolved or compared, and ends at a limit in proportion to the formula's size.

namespace twise::detail {

class Elimination {
 public:
  explicit Elimination(ClauseStore& store) : store_(store), marks_(2 * store.variables()) {
    for (Id id = 0; id < store.end(); ++id)
      steps_left_ += steps_per_literal * static_cast<std::int64_t>(store[id].size());
  }

  /// Eliminates those of the `removable` variables that the limits allow. The store has no pending unit
  /// clause.
  void run(std::vector<std::uint32_t> removable) {
    for (std::size_t round = 0; round < most_rounds && !removable.empty(); ++round) {
      for (const auto& [resolutions, variable] : cheapest_first(removable)) try_to_eliminate(variable);
      const std::size_t gone = std::erase_if(removable, [&](std::uint32_t v) { return !store_.is_kept(v); });
      if (gone == 0) break;
    }
    subsume_from(0);
  }

 private:
  using Id = ClauseStore::Id;
  static constexpr std::size_t most_rounds = 4;
  /// A variable stays if it would take more resolutions than this, or give a longer resolvent.
  static constexpr std::size_t most_resolutions = 1000, longest_resolvent = 64;
  /// A clause is compared with no others if even its rarest variable occurs more often than this.
  static constexpr std::size_t most_occurrences_compared = 100;
  static constexpr std::int64_t base_steps = 100'000, steps_per_literal = 100;

  static constexpr Literal past_all = Literal::from_index(UINT32_MAX);

  [[nodiscard]] bool may_go_on() const { return steps_left_ > 0 && !store_.contradictory(); }

  /// The variables, each with the number of resolutions that eliminating it takes, and sorted by that.
  LeanVector<Keyed> cheapest_first(std::span<const std::uint32_t> variables) {
    LeanVector<Keyed> order;
    for (const std::uint32_t variable : variables) {
      const Literal positive(variable, true);
      order.push_back({store_.occurrences(positive).size() * store_.occurrences(~positive).size(), variable});
    }
    sort_by_key(order);
    return order;
  }

  void try_to_eliminate(std::size_t variable) {
    if (!may_go_on() || !store_.is_kept(variable)) return;
    const Literal pivot(variable, true);
    const std::span<const Id> positives = store_.occurrences(pivot);
    const std::span<const Id> negatives = store_.occurrences(~pivot);
    if (positives.size() * negatives.size() > most_resolutions) return;
    resolvent_ends_.clear();
    for (const Id a : positives) {
      for (const Id b : negatives) {
        const std::size_t begin = resolvent_ends_.empty() ? 0 : resolvent_ends_.back();
        const std::optional<std::size_t> end = resolve(store_[a], store_[b], variable, begin);
        if (!end) continue;
        if (*end - begin > longest_resolvent || resolvent_ends_.size() == positives.size() + negatives.size())
          return;
        resolvent_ends_.push_back(*end);
      }
    }
    store_.eliminate(variable);
    const Id first_new = store_.end();
    std::size_t begin = 0;
    for (const std::size_t end : resolvent_ends_) {
      store_.add({resolvents_.data() + begin, resolvents_.data() + end});
      begin = end;
    }
    subsume_from(first_new);
  }

  /// Writes the resolvent of two sorted clauses into `resolvents_` from `end` on. Returns where it ends, or
  /// nothing if it is a tautology.
  std::optional<std::size_t> resolve(Clause a, Clause b, std::size_t variable, std::size_t end) {
    steps_left_ -= static_cast<std::int64_t>(a.size() + b.size());
    if (resolvents_.size() < end + a.size() + b.size()) resolvents_.resize(2 * (end + a.size() + b.size()));
    for (std::size_t i = 0, j = 0; i < a.size() || j < b.size();) {
      const Literal x = i < a.size() ? a[i] : past_all;
      const Literal y = j < b.size() ? b[j] : past_all;
      const Literal least = (std::min)(x, y);
      if (x == ~y && least.variable() != variable) return std::nullopt;
      i += x == least ? 1U : 0U;
      j += y == least ? 1U : 0U;
      resolvents_[end] = least;
      end += least.variable() != variable ? 1U : 0U;
    }
    return end;
  }

  /// Lets each clause from `first` on subsume and strengthen others.
  void subsume_from(Id first) {
    store_.propagate();
    for (Id id = first; id < store_.end() && may_go_on(); ++id) subsume_with(id);
    store_.propagate();
  }

  void subsume_with(Id id) {
    const Clause clause = store_[id];
    if (clause.empty()) return;
    Literal rarest;
    std::size_t least = most_occurrences_compared + 1;
    for (const Literal literal : clause) {
      const std::size_t frequency =
          store_.uncleaned_occurrences(literal).size() + store_.uncleaned_occurrences(~literal).size();
      rarest = frequency < least ? literal : rarest;
      least = (std::min)(least, frequency);
    }
    if (least > most_occurrences_compared) return;
    for (const Literal literal : clause) marks_[literal.index()] = 1;
    to_strengthen_.clear();
    const std::uint32_t signature = store_.signature(id);
    for (const Literal literal : {rarest, ~rarest}) {
      for (const Id other : store_.uncleaned_occurrences(literal)) {
        if ((signature & ~store_.signature(other)) != 0) continue;
        if (other != id && store_[other].size() >= clause.size()) compare_with_marked(clause.size(), other);
      }
    }
    for (const Literal literal : clause) marks_[literal.index()] = 0;
    for (const auto& [other, literal] : to_strengthen_) store_.strengthen(other, literal);
  }

  /// Removes another clause if the marked one subsumes it, or notes that it can be strengthened. That has to
  /// wait, since it changes the occurrence list which the caller is walking.
  void compare_with_marked(std::size_t marked_size, Id other) {
    TWISE_ASSERT(store_[other].size() >= marked_size);
    std::size_t shared = 0;
    std::optional<Literal> opposed;
    steps_left_ -= static_cast<std::int64_t>(store_[other].size());
    for (const Literal literal : store_[other]) {
      shared += marks_[literal.index()];
      if (marks_[(~literal).index()] != 0) opposed = literal;
    }
    if (shared == marked_size) store_.remove(other);
    if (shared + 1 == marked_size && opposed) to_strengthen_.emplace_back(other, *opposed);
  }

  ClauseStore& store_;
  std::vector<std::uint8_t> marks_;  // by literal: 1 if it is in the clause that `subsume_with` is at
  std::vector<Literal> resolvents_;  // of one variable, one after another
  std::vector<std::size_t> resolvent_ends_;
  LeanVector<std::pair<Id, Literal>> to_strengthen_;
  std::int64_t steps_left_ = base_steps;
};

}  // namespace twise::detail
