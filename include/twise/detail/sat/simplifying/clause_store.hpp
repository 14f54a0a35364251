#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "twise/detail/sat/simplifying/normalize.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/lean_vector.hpp"
#include "twise/detail/support/list_pool.hpp"
#include "twise/sat/cnf.hpp"

// A formula while it is being simplified, ahead of sampling or counting. It has an occurrence list for each
// literal, and the three ways to take a variable out: *fixing* it to a value, with unit propagation;
// *merging* it into an equivalent literal, its representative; and *eliminating* it by resolution. Which
// variables go is decided in equivalences.hpp and elimination.hpp.
//
// Each stored clause is sorted, has two or more literals, and has only variables that are still *kept*. A
// removed clause is just emptied, and leaves the occurrence lists when they are next cleaned, so an operation
// costs about as much as the clauses that it changes. Taking a variable out pushes clauses on a
// reconstruction stack, by which any solution of what is left extends to one of the original formula
// (Jaervisalo, Heule and Biere 2012).

namespace twise::detail {

class ClauseStore {
 public:
  using Id = std::uint32_t;

  explicit ClauseStore(const Cnf& cnf)
      : statuses_(cnf.variables(), Status::kept), replacements_(cnf.variables()) {
    std::vector<std::uint32_t> counts(2 * cnf.variables());
    for (const Clause clause : cnf) {
      for (const Literal literal : clause) ++counts[literal.index()];
    }
    occurrences_.lay_out(counts);
    literals_.reserve(cnf.length());
    extents_.reserve(cnf.size());
    for (const Clause clause : cnf) add(clause);
    propagate();
  }

  [[nodiscard]] std::size_t variables() const { return statuses_.size(); }
  /// One more than the highest id. A removed clause keeps its id, and is empty.
  [[nodiscard]] Id end() const { return static_cast<Id>(extents_.size()); }
  /// Sorted. Valid until the next `add`.
  [[nodiscard]] Clause operator[](Id id) const {
    return {literals_.data() + extents_[id].begin, extents_[id].size};
  }
  /// Whether the formula has turned out to have no solution.
  [[nodiscard]] bool contradictory() const { return contradictory_; }
  /// Whether the variable is still part of the formula.
  [[nodiscard]] bool is_kept(std::size_t variable) const { return statuses_[variable] == Status::kept; }

  /// The literal that has replaced this one: itself, unless it was merged.
  [[nodiscard]] Literal representative(Literal literal) const {
    while (statuses_[literal.variable()] == Status::merged) {
      literal = literal.value() ? replacements_[literal.variable()] : ~replacements_[literal.variable()];
    }
    return literal;
  }

  /// The value of a representative, if its variable is fixed.
  [[nodiscard]] std::optional<bool> constant(Literal literal) const {
    TWISE_ASSERT(statuses_[literal.variable()] != Status::merged);
    if (statuses_[literal.variable()] != Status::fixed) return std::nullopt;
    return replacements_[literal.variable()] == literal;
  }

  /// A bit for each variable of the clause, modulo 32. A removed clause has none.
  [[nodiscard]] std::uint32_t signature(Id id) const { return extents_[id].signature; }

  /// The clauses that contain a literal. This cleans its list. Valid until the next `add`.
  std::span<const Id> occurrences(Literal literal) {
    const std::span<Id> list = occurrences_[literal.index()];
    std::size_t length = 0;
    for (const Id id : list) {
      if (extents_[id].size > 0) list[length++] = id;
    }
    occurrences_.shorten(literal.index(), length);
    return list.first(length);
  }
  /// The same in constant time, but perhaps with removed clauses among them.
  [[nodiscard]] std::span<const Id> uncleaned_occurrences(Literal literal) const {
    return occurrences_[literal.index()];
  }

  /// Adds a clause, after replacing its literals by their representatives and applying the fixed values. It
  /// must have no eliminated variable, and must not be a view of this store. A unit clause takes effect in
  /// `propagate`.
  void add(Clause clause) {
    scratch_.resize(clause.size());
    std::size_t length = 0;
    for (const Literal literal : clause) {
      const Literal replaced = representative(literal);
      TWISE_ASSERT(statuses_[replaced.variable()] != Status::eliminated);
      const std::optional<bool> value = constant(replaced);
      if (!value) {
        scratch_[length++] = replaced;
      } else if (*value) {
        return;
      }
    }
    scratch_.resize(length);
    if (!normalize(scratch_)) return;
    if (scratch_.empty()) {
      contradictory_ = true;
      return;
    }
    if (scratch_.size() == 1) {
      units_.push_back(scratch_[0]);
      return;
    }
    for (const Literal literal : scratch_) {
      // A full list is often full of removed clauses.
      if (occurrences_.is_full(literal.index()))
        occurrences_.make_room(literal.index(), 5 * occurrences(literal).size() / 4 + 1);
      occurrences_.push_within_room(literal.index(), end());
    }
    extents_.push_back(
        {literals_.size(), static_cast<std::uint32_t>(scratch_.size()), signature_of(scratch_)});
    literals_.insert(literals_.end(), scratch_.begin(), scratch_.end());
  }

  void remove(Id id) { extents_[id].size = extents_[id].signature = 0; }

  /// Takes a literal out of a clause. If that leaves a unit clause, it takes effect in `propagate`.
  void strengthen(Id id, Literal literal) {
    const std::span<Id> list = occurrences_[literal.index()];
    const auto place = std::lower_bound(list.begin(), list.end(), id);
    TWISE_ASSERT(place != list.end() && *place == id);
    std::copy(place + 1, list.end(), place);
    occurrences_.shorten(literal.index(), list.size() - 1);
    shorten(id, literal);
  }

  /// Makes a literal true, and propagates.
  void fix(Literal literal) {
    units_.push_back(literal);
    propagate();
  }

  /// Fixes the literals of the pending unit clauses, and of those that this brings about.
  void propagate() {
    while (!units_.empty() && !contradictory_) {
      const Literal unit = representative(units_.back());
      units_.pop_back();
      if (const std::optional<bool> value = constant(unit)) {
        contradictory_ = !*value;
        continue;
      }
      TWISE_ASSERT(is_kept(unit.variable()));
      statuses_[unit.variable()] = Status::fixed;
      replacements_[unit.variable()] = unit;
      if (unit.value()) reconstruction_stack_.add({unit});
      for (const Id id : take_occurrences(unit)) remove(id);
      for (const Id id : take_occurrences(~unit)) shorten(id, ~unit);
    }
  }

  /// Replaces `dropped` by the equivalent literal `replacement`. Their variables differ, and both are kept.
  void merge(Literal dropped, Literal replacement) {
    TWISE_ASSERT(is_kept(dropped.variable()) && is_kept(replacement.variable()));
    TWISE_ASSERT(dropped.variable() != replacement.variable());
    if (!dropped.value()) std::tie(dropped, replacement) = std::pair(~dropped, ~replacement);
    statuses_[dropped.variable()] = Status::merged;
    replacements_[dropped.variable()] = replacement;
    reconstruction_stack_.add({dropped, ~replacement});
    std::vector<Literal> copy;
    for (const Literal literal : {dropped, ~dropped}) {
      for (const Id id : take_occurrences(literal)) {
        if (extents_[id].size == 0) continue;
        copy.assign((*this)[id].begin(), (*this)[id].end());
        remove(id);
        add(copy);
      }
    }
  }

  /// Removes a variable with its clauses. No unit clause is pending, and the caller adds the resolvents.
  void eliminate(std::size_t variable) {
    TWISE_ASSERT(is_kept(variable) && units_.empty());
    const Literal positive(variable, true);
    statuses_[variable] = Status::eliminated;
    for (const Id id : occurrences(positive)) {
      scratch_.assign((*this)[id].begin(), (*this)[id].end());
      std::iter_swap(scratch_.begin(), std::find(scratch_.begin(), scratch_.end(), positive));
      reconstruction_stack_.add(scratch_);
    }
    for (const Literal literal : {positive, ~positive}) {
      for (const Id id : take_occurrences(literal)) remove(id);
    }
  }

  /// Clauses that extend a solution of the kept variables to all: set the other variables to false, go
  /// through the clauses from the last to the first, and make a clause's first literal true if none of its
  /// others is. That literal is always positive, so a variable that is fixed to false needs no clause.
  [[nodiscard]] const Cnf& reconstruction_stack() const { return reconstruction_stack_; }

  /// The clauses that are left, as a formula of `count` variables, with each kept v renamed `numbers[v]`.
  [[nodiscard]] Cnf renumbered(std::span<const std::uint32_t> numbers, std::size_t count) const {
    std::size_t length = 0;
    std::size_t clauses = 0;
    for (const Extent& extent : extents_) {
      length += extent.size;
      clauses += extent.size > 0 ? 1 : 0;
    }
    std::vector<Literal> literals(length);
    std::vector<std::size_t> ends(clauses);
    length = clauses = 0;
    for (Id id = 0; id < end(); ++id) {
      for (const Literal literal : (*this)[id]) {
        TWISE_ASSERT(is_kept(literal.variable()) && numbers[literal.variable()] < count);
        literals[length++] = Literal(numbers[literal.variable()], literal.value());
      }
      if (extents_[id].size > 0) ends[clauses++] = length;
    }
    return cnf_of(count, std::move(literals), std::move(ends));
  }

 private:
  enum class Status : std::uint8_t { kept, fixed, merged, eliminated };
  /// Where a clause lies in `literals_`.
  struct Extent {
    std::size_t begin;
    std::uint32_t size, signature;
  };

  static std::uint32_t signature_of(Clause clause) {
    std::uint32_t bits = 0;
    for (const Literal literal : clause) bits |= 1U << (literal.variable() % 32);
    return bits;
  }

  /// Empties a literal's list. The copy lasts until the next call.
  std::span<const Id> take_occurrences(Literal literal) {
    taken_.assign(occurrences_[literal.index()].begin(), occurrences_[literal.index()].end());
    occurrences_.shorten(literal.index(), 0);
    return taken_;
  }

  /// As `strengthen`, but leaves the occurrence list to the caller.
  void shorten(Id id, Literal literal) {
    Extent& extent = extents_[id];
    if (extent.size == 0) return;
    Literal* const first = literals_.data() + extent.begin;
    const auto left = static_cast<std::size_t>(std::remove(first, first + extent.size, literal) - first);
    TWISE_ASSERT(left + 1 == extent.size);
    extent.size = static_cast<std::uint32_t>(left);
    extent.signature = signature_of((*this)[id]);
    if (extent.size > 1) return;
    units_.push_back(*first);
    remove(id);
  }

  std::vector<Literal> literals_;
  LeanVector<Extent> extents_;         // by id
  ListPool<Id> occurrences_;           // by literal, each in rising order
  LeanVector<Status> statuses_;        // by variable
  std::vector<Literal> replacements_;  // by variable: what it equals if merged, its true literal if fixed
  std::vector<Literal> units_;         // not yet propagated
  std::vector<Literal> scratch_;
  std::vector<Id> taken_;
  Cnf reconstruction_stack_;
  bool contradictory_ = false;
};

}  // namespace twise::detail
