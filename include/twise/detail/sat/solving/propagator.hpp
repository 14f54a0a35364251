#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/sat/solving/clause_arena.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/keyed.hpp"
#include "twise/detail/support/lean_vector.hpp"
#include "twise/detail/support/list_pool.hpp"
#include "twise/sat/cnf.hpp"

// Unit propagation, the inner loop of the SAT solver (`TrailSolver`) and of the model counter. A
// `Propagator` holds the clauses and the *trail*: the literals that are assigned true, in order, each with
// its decision level and the clause that implied it. Its user opens a level, assigns a literal, propagates,
// and backtracks; what to decide and what to learn is up to the user.
//
// Binary clauses, the bulk of a feature model, are stored as a list of implied literals for each literal. A
// longer clause watches its first two literals and is visited only when one of them becomes false
// (Moskewicz et al. 2001). It then watches another literal that is not false, or else is unit or in
// conflict. The search for that literal resumes where it last ended (Gent 2013). Each watch has a *blocker*,
// another literal of the clause: if that is true, the clause is not read at all. The invariant is that each
// long clause is in the watch lists of exactly its first two literals, and that no clause is false once
// `propagate` has found no conflict. Propagation costs time in proportion to the lists of the literals that
// it assigns, and backtracking leaves the watches as they are.

namespace twise::detail {

/// The clause that implied a literal, in 32 bits. A binary clause is given by its other literal, and a longer
/// one by its offset in the `ClauseArena`; the lowest bit tells which. Decisions and unit clauses have the
/// default value, which stands for no clause.
class Reason {
 public:
  Reason() = default;
  static Reason binary(Literal other) { return Reason(static_cast<std::uint32_t>(2 * other.index() + 1)); }
  static Reason long_clause(ClauseRef ref) { return Reason(2 * ref); }

  [[nodiscard]] bool exists() const { return code_ != 0; }
  [[nodiscard]] bool is_binary() const { return (code_ & 1U) != 0; }
  [[nodiscard]] Literal other() const {
    TWISE_ASSERT(is_binary());
    return Literal::from_index(code_ >> 1U);
  }
  [[nodiscard]] ClauseRef ref() const {
    TWISE_ASSERT(exists() && !is_binary());
    return code_ >> 1U;
  }

 private:
  explicit Reason(std::uint32_t code) : code_(code) {}
  std::uint32_t code_ = 0;
};

class Propagator {
 public:
  /// A clause whose literals are all false, given as one of them and as the reason that would imply it.
  struct Conflict {
    Literal literal;
    Reason reason;
  };

  [[nodiscard]] std::size_t variables() const { return assignments_.size(); }
  [[nodiscard]] bool is_true(Literal literal) const { return values_[literal.index()] == Value::yes; }
  [[nodiscard]] bool is_false(Literal literal) const { return values_[literal.index()] == Value::no; }
  /// Whether the literal is unassigned.
  [[nodiscard]] bool is_open(Literal literal) const { return values_[literal.index()] == Value::open; }
  /// The current decision level. Level 0 holds what the clauses imply alone.
  [[nodiscard]] std::size_t level() const { return level_starts_.size(); }
  /// The level at which the literal's variable was assigned.
  [[nodiscard]] std::size_t level_of(Literal literal) const {
    TWISE_ASSERT(!is_open(literal));
    return assignments_[literal.variable()].level;
  }
  /// The clause that assigned the literal's variable.
  [[nodiscard]] Reason reason_of(Literal literal) const {
    TWISE_ASSERT(!is_open(literal));
    return assignments_[literal.variable()].reason;
  }
  [[nodiscard]] std::span<const Literal> trail() const { return {trail_.data(), assigned_}; }
  /// The length of the trail at the end of a level.
  [[nodiscard]] std::size_t level_end(std::size_t index) const {
    return index < level() ? level_starts_[index] : assigned_;
  }
  /// Work done so far, in about one tick for each clause or literal visited. It is the same on every machine.
  [[nodiscard]] std::uint64_t ticks() const { return ticks_; }
  /// The number of learnt clauses that `reduce` may remove, which are those of three or more literals.
  [[nodiscard]] std::size_t learnt_clauses() const { return learnt_.size(); }

  /// Adds unassigned variables, up to that many in all.
  void grow(std::size_t count) {
    TWISE_ASSERT(count >= variables());
    values_.resize(2 * count, Value::open);
    implied_.grow(2 * count);
    watches_.grow(2 * count);
    long_occurrences_.resize(2 * count);
    assignments_.resize(count);
    trail_.resize(count);
  }

  /// Makes room for the clauses of a formula at once, before the first is attached.
  void reserve(const Cnf& cnf) {
    std::vector<std::uint32_t> binary(implied_.size());
    std::vector<std::uint32_t> longer(implied_.size());
    std::size_t long_clauses = 0;
    for (const Clause clause : cnf) {
      if (clause.size() == 2) {
        for (const Literal literal : clause) ++binary[(~literal).index()];
      } else {
        for (const Literal literal : clause) ++longer[literal.index()];
        ++long_clauses;
      }
    }
    implied_.lay_out(binary);
    watches_.lay_out(longer);
    arena_.reserve(long_clauses, cnf.length() - 2 * (cnf.size() - long_clauses));
  }

  /// Stores a clause of two or more different variables and watches its first two literals. `glue` is 0 for a
  /// clause of the formula, and for a learnt one the number of decision levels among its literals after the
  /// first. Returns the clause as a reason for its first literal.
  Reason attach(Clause clause, std::size_t glue) {
    TWISE_ASSERT(clause.size() >= 2 && clause[0].variable() != clause[1].variable());
    TWISE_ASSERT(is_open(clause[0]) && (glue > 0 || is_open(clause[1])));
    if (clause.size() == 2) {
      implied_.push((~clause[0]).index(), clause[1]);
      implied_.push((~clause[1]).index(), clause[0]);
      return Reason::binary(clause[1]);
    }
    const ClauseRef ref = arena_.add(clause, glue);
    watch_clause(ref);
    if (glue > 0) learnt_.push_back(ref);
    return Reason::long_clause(ref);
  }

  /// Calls `visit` with each literal of a reason, except that of the variable which it implies.
  template <class Visit>
  void for_each_antecedent(Reason reason, Literal implied, Visit visit) const {
    if (reason.is_binary()) {
      visit(reason.other());
      return;
    }
    for (const Literal literal : arena_[reason.ref()]) {
      if (literal.variable() != implied.variable()) visit(literal);
    }
  }

  /// Notes that a clause took part in a conflict, which may spare it from the next `reduce`.
  void mark_used(Reason reason) {
    if (!reason.is_binary() && arena_.is_learnt(reason.ref())) arena_.mark_used(reason.ref());
  }

  /// Starts the next decision level. The current one is fully propagated.
  void open_level() {
    TWISE_ASSERT(propagated_ == assigned_);
    level_starts_.push_back(static_cast<std::uint32_t>(assigned_));
  }

  /// Makes an unassigned literal true, at the current level. All other literals of the reason are false.
  void assign(Literal literal, Reason reason) {
    TWISE_ASSERT(literal.variable() < variables() && is_open(literal));
    TWISE_ASSERT(!reason.exists() || is_unit(reason, literal));
    values_[literal.index()] = Value::yes;
    values_[(~literal).index()] = Value::no;
    assignments_[literal.variable()] = {static_cast<std::uint32_t>(level()), reason};
    trail_[assigned_++] = literal;
  }

  /// Undoes the levels above `target`, and calls `on_unassign` with each literal that they held.
  template <class OnUnassign>
  void backtrack(std::size_t target, OnUnassign on_unassign) {
    if (target >= level()) return;
    const std::size_t kept = level_starts_[target];
    for (const Literal literal : trail().subspan(kept)) {
      TWISE_ASSERT(is_true(literal) && level_of(literal) > target);
      values_[literal.index()] = values_[(~literal).index()] = Value::open;
      on_unassign(literal);
    }
    assigned_ = propagated_ = kept;
    level_starts_.resize(target);
  }

  /// Assigns what the new literals of the trail imply, up to the first conflict. After a conflict, the caller
  /// has to backtrack.
  std::optional<Conflict> propagate() {
    while (propagated_ < assigned_) {
      const Literal literal = trail_[propagated_++];
      TWISE_ASSERT(is_true(literal) && level_of(literal) == level());
      ticks_ += ticks_per_literal;
      if (const Conflict conflict = propagate_binary_clauses(literal); conflict.reason.exists())
        return conflict;
      if (watches_[(~literal).index()].empty()) continue;
      if (const Conflict conflict = propagate_long_clauses(~literal); conflict.reason.exists())
        return conflict;
    }
    return std::nullopt;
  }

  /// Removes the less promising learnt clauses, and all long clauses that are true. Only at level 0. Clauses
  /// of the lowest glue stay for good, and those of moderate glue while they are in use. Of the others, the
  /// half with the higher glue goes, the longer clauses first.
  void reduce() {
    TWISE_ASSERT(level() == 0 && propagated_ == assigned_);
    LeanVector<Keyed> best_first;
    for (const ClauseRef ref : learnt_) {
      const std::size_t glue = arena_.glue(ref);
      const bool stays = glue <= tier1_glue || (glue <= tier2_glue && arena_.is_used(ref));
      // The key sorts by glue, in the high half, and then by size.
      if (!stays) best_first.push_back({(std::uint64_t{glue} << 32U) + arena_[ref].size(), ref});
      arena_.clear_used(ref);
    }
    sort_by_key(best_first);
    for (std::size_t i = best_first.size() / 2; i < best_first.size(); ++i)
      arena_.mark_garbage(static_cast<ClauseRef>(best_first[i].id));
    collect_garbage();
    TWISE_ASSERT(watches_are_consistent());
  }

  /// For assertions: whether every variable is assigned and every clause is true. It reads all clauses.
  [[nodiscard]] bool is_solution() const {
    for (const Literal literal : trail()) {
      for (const Literal consequence : implied_[literal.index()]) {
        if (!is_true(consequence)) return false;
      }
    }
    for (ClauseRef ref = ClauseArena::first(); ref != arena_.end(); ref = arena_.next(ref)) {
      if (!is_satisfied(arena_[ref])) return false;
    }
    return assigned_ == variables();
  }

 private:
  enum class Value : std::uint8_t { open, yes, no };
  struct Assignment {
    std::uint32_t level = 0;
    Reason reason;
  };
  struct Watch {
    Literal blocker;
    ClauseRef ref;
  };

  /// The highest glue of the learnt clauses that stay for good, and of those that stay while in use.
  static constexpr std::size_t tier1_glue = 2, tier2_glue = 8;
  /// What propagation adds to `ticks`, besides one tick for each watch that it visits.
  static constexpr std::uint64_t ticks_per_literal = 2, ticks_per_clause_read = 2,
                                 binary_clauses_per_tick = 2;
  static constexpr std::size_t no_replacement = 0;  // a watched position, so never a replacement

  [[nodiscard]] bool is_satisfied(Clause clause) const {
    return std::any_of(clause.begin(), clause.end(), [&](Literal literal) { return is_true(literal); });
  }

  /// Each of the clause's literals gets room to watch it, so that propagation never has to make any.
  void watch_clause(ClauseRef ref) {
    const Clause clause = arena_[ref];
    for (const Literal literal : clause)
      watches_.make_room(literal.index(), ++long_occurrences_[literal.index()]);
    watch(clause[0], {clause[1], ref});
    watch(clause[1], {clause[0], ref});
  }

  void watch(Literal literal, Watch entry) { watches_.push_within_room(literal.index(), entry); }

  /// This and `propagate_long_clauses` return a conflict without a reason for none, which fits a register.
  Conflict propagate_binary_clauses(Literal literal) {
    const std::span<const Literal> consequences = implied_[literal.index()];
    if (consequences.empty()) return {};
    ticks_ += consequences.size() / binary_clauses_per_tick;
    // As `assign`, but with copies of the members, which the compiler then keeps in registers.
    const Assignment assignment{static_cast<std::uint32_t>(level()), Reason::binary(~literal)};
    Value* const values = values_.data();
    Assignment* const assignments = assignments_.data();
    Literal* next = trail_.data() + assigned_;
    Conflict conflict;
    for (const Literal consequence : consequences) {
      if (values[consequence.index()] == Value::yes) continue;
      if (values[consequence.index()] == Value::no) {
        conflict = Conflict{consequence, assignment.reason};
        break;
      }
      values[consequence.index()] = Value::yes;
      values[(~consequence).index()] = Value::no;
      assignments[consequence.variable()] = assignment;
      *next++ = consequence;
    }
    assigned_ = static_cast<std::size_t>(next - trail_.data());
    return conflict;
  }

  /// The position of a literal that is neither false nor watched, or `no_replacement`. The search goes round
  /// from where it last ended.
  std::size_t find_replacement(ClauseRef ref) {
    const Clause clause = arena_[ref];
    const std::size_t start = arena_.search_position(ref);
    std::size_t at = start;
    while (at < clause.size() && is_false(clause[at])) ++at;
    if (at == clause.size()) {
      at = ClauseArena::first_unwatched;
      while (at < start && is_false(clause[at])) ++at;
      if (at == start) return no_replacement;
    }
    arena_.set_search_position(ref, at);
    return at;
  }

  /// Visits the clauses that watch a literal which has just become false. The watches that stay are moved up
  /// in place, to `kept`.
  Conflict propagate_long_clauses(Literal falsified) {
    const std::span<Watch> list = watches_[falsified.index()];
    Conflict conflict;
    ticks_ += list.size();
    auto kept = list.begin();
    auto next = list.begin();
    for (const auto end = list.end(); next != end;) {
      const Watch current = *kept++ = *next++;
      if (is_true(current.blocker)) continue;
      ticks_ += ticks_per_clause_read;
      Literal* const literals = arena_.literals(current.ref);
      TWISE_ASSERT(literals[0] == falsified || literals[1] == falsified);
      // The other watched literal, found without a branch: XOR cancels the one that equals `falsified`.
      const Literal other =
          Literal::from_index(literals[0].index() ^ literals[1].index() ^ falsified.index());
      if (is_true(other)) {
        kept[-1].blocker = other;
      } else if (const std::size_t at = find_replacement(current.ref); at != no_replacement) {
        literals[0] = other;
        literals[1] = std::exchange(literals[at], falsified);
        watch(literals[1], {other, current.ref});
        --kept;
      } else if (is_open(other)) {
        assign(other, Reason::long_clause(current.ref));
      } else {
        conflict = Conflict{other, Reason::long_clause(current.ref)};
        break;
      }
    }
    while (next != list.end()) *kept++ = *next++;
    watches_.shorten(falsified.index(), static_cast<std::size_t>(kept - list.begin()));
    return conflict;
  }

  /// Compacts the arena. That changes the offsets, so the watches are built anew, and the literals of level 0
  /// lose their reasons, which conflict analysis never reads.
  void collect_garbage() {
    for (const Literal fact : trail()) assignments_[fact.variable()].reason = {};
    watches_.lay_out(long_occurrences_);
    std::fill(long_occurrences_.begin(), long_occurrences_.end(), 0U);
    learnt_.clear();
    arena_.compact([&](Clause clause) { return is_satisfied(clause); },
                   [&](ClauseRef ref) {
                     watch_clause(ref);
                     if (arena_.is_learnt(ref)) learnt_.push_back(ref);
                   });
  }

  /// For assertions: whether `implied` is the one literal of the reason that is not false.
  [[nodiscard]] bool is_unit(Reason reason, Literal implied) const {
    if (reason.is_binary()) return is_false(reason.other());
    bool found = false;
    for (const Literal literal : arena_[reason.ref()]) {
      if (literal == implied) {
        found = true;
      } else if (!is_false(literal)) {
        return false;
      }
    }
    return found;
  }

  /// For assertions, at level 0 and without true clauses: whether there are two watches for each clause, and
  /// each watch is on an unassigned literal among the first two of its clause.
  [[nodiscard]] bool watches_are_consistent() const {
    std::size_t watches = 0;
    for (std::size_t index = 0; index < watches_.size(); ++index) {
      const Literal watched = Literal::from_index(index);
      for (const Watch entry : watches_[index]) {
        const Clause clause = arena_[entry.ref];
        if (clause[0] != watched && clause[1] != watched) return false;
        if (!is_open(watched)) return false;
        ++watches;
      }
    }
    std::size_t clauses = 0;
    for (ClauseRef ref = ClauseArena::first(); ref != arena_.end(); ref = arena_.next(ref)) ++clauses;
    return watches == 2 * clauses;
  }

  std::vector<Value> values_;                // by literal
  std::vector<Assignment> assignments_;      // by variable; stale while it is unassigned
  std::vector<Literal> trail_;               // has room for all variables
  std::vector<std::uint32_t> level_starts_;  // where on the trail the levels from 1 on start
  std::size_t assigned_ = 0;                 // the length of the trail
  std::size_t propagated_ = 0;               // how much of the trail has had its lists visited
  ListPool<Literal> implied_;                // by literal: what binary clauses make true along with it
  ListPool<Watch> watches_;                  // by literal: the long clauses to visit when it becomes false
  std::vector<std::uint32_t> long_occurrences_;  // by literal: the number of long clauses that have it
  ClauseArena arena_;
  std::vector<ClauseRef> learnt_;
  std::uint64_t ticks_ = 0;
};

}  // namespace twise::detail
