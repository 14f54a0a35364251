#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/sat/solving/long_clause_index.hpp"
#include "twise/detail/sat/solving/trail_solver.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/bits/bit_matrix.hpp"
#include "twise/detail/support/run/monitor.hpp"

// Builds one valid product at a time, as a *row*: a bitset over literals that satisfies the formula. The
// caller gives a *seed* of literals that the row must hold, then *offers* literals that it should hold if it
// can, and at last has the remaining variables filled in. The greedy generator makes all its products with
// this.
//
// The partial row is the trail of a CDCL solver, and an offer is a decision that is tested by unit
// propagation alone, without a search. On feature models that seldom accepts a literal that cannot stay. When
// it does, a conflict follows sooner or later: the solver learns a clause and backjumps, and the offers that
// this undid are made again. So a row is finished only as a full assignment without conflict, a seed is given
// up only when it is refuted, and a row usually costs one pass of propagation over the formula.

namespace twise::detail {

inline bool holds_all(ConstBits row, std::span<const Literal> literals) {
  return std::all_of(literals.begin(), literals.end(),
                     [&](Literal literal) { return test_bit(row, literal.index()); });
}

/// Writes the solution on a solver's trail into a clear row.
inline void store_solution(const TrailSolver& solver, Bits row) {
  for (const Literal literal : solver.trail()) set_bit(row, literal.index());
}

/// Aligned so that the builders of two threads share no cache line.
class alignas(128) RowBuilder {
 public:
  RowBuilder(const Cnf& cnf, Monitor& monitor) : solver_(cnf), seen_(make_bits(2 * cnf.variables())) {
    solver_.set_poll([&monitor] { monitor.throw_if_stopped(); });
  }

  [[nodiscard]] TrailSolver& solver() { return solver_; }
  /// Whether the row has yet to decide the literal's variable.
  [[nodiscard]] bool is_open(Literal literal) const { return !refuted_ && solver_.is_open(literal); }

  /// Starts a row. Returns false if it finds that no row holds the seed. After true, `finish` may still find
  /// that.
  bool start(std::span<const Literal> seed) {
    seed_.assign(seed.begin(), seed.end());
    solver_.reduce_if_due();
    // After an invalid seed the next is likely to be invalid too. A full search then finds that out sooner
    // than growing a row does.
    refuted_ = (refuted_ && solver_.solve(seed) != Answer::satisfiable) || !solver_.assume(seed);
    conflicts_at_start_ = solver_.conflicts();
    accepted_ = seed_;
    announced_ = 0;
    clear_all(seen_);
    return !refuted_;
  }

  /// Gives the row this literal, unless it has been decided or leads to a conflict.
  void offer(Literal literal) {
    while (!refuted_) {
      if (solver_.is_open(literal)) {
        if (solver_.push_and_learn(literal)) {
          accepted_.push_back(literal);
        } else {
          recover();
        }
      }
      if (pending_.empty()) return;
      literal = pending_.back();
      pending_.pop_back();
    }
    pending_.clear();
  }

  /// The literals that have become true in this row since the last call. After a conflict, some may be
  /// repeats.
  std::span<const Literal> take_new() {
    const std::size_t known = (std::min)(announced_, solver_.take_unchanged_length());
    announced_ = solver_.trail().size();
    return solver_.trail().subspan(known);
  }

  /// Calls `visit` with each literal that is true in this row and that no earlier call has visited.
  template <class Visit>
  void for_each_new(Visit&& visit) {
    for (const Literal literal : take_new()) {
      if (!test_bit(seen_, literal.index())) visit(literal);
      set_bit(seen_, literal.index());
    }
  }

  /// Decides the remaining variables as `fill(variable)` suggests, and appends the row. Returns false, and
  /// appends nothing, if no row holds the seed.
  template <class Fill>
  bool finish(BitMatrix& rows, Fill&& fill) {
    return settle(rows, [&] {
      for (std::size_t variable = 0;
           variable < solver_.variables() && solver_.trail().size() < solver_.variables(); ++variable) {
        if (is_open({variable, true})) offer({variable, fill(variable)});
      }
    });
  }

  /// As `finish`, but the remaining variables get their values in `earlier`, a whole row, except where that
  /// breaks a clause. That seldom meets a conflict, and can cost as little as what the row changes in that
  /// one.
  bool finish_like(BitMatrix& rows, ConstBits earlier, const LongClauseIndex& clauses) {
    const auto in_earlier = [&](Literal literal) { return test_bit(earlier, literal.index()); };
    if (!is_worth_mending(earlier, clauses))
      return finish(rows, [&](std::size_t variable) { return in_earlier({variable, true}); });
    const bool finished = settle(rows, [&] {
      for (std::size_t at = 0; at < solver_.trail().size(); ++at) {
        const Literal lost = ~solver_.trail()[at];
        if (!in_earlier(lost)) continue;
        for (const std::uint32_t number : clauses.with(lost)) {
          if (refuted_) return;
          if (const auto remedy = clauses.remedy(number, solver_, in_earlier)) offer(*remedy);
        }
      }
    });
    if (!finished) return false;
    const Bits row = rows[rows.rows() - 1];
    for (std::size_t word = 0; word < row.size(); ++word) row[word] |= earlier[word] & ~opposites(row[word]);
    return true;
  }

 private:
  /// What costs about the same time.
  static constexpr std::size_t clause_visits_per_decision = 2, literals_per_clause_visit = 2;
  /// After so many conflicts in one row, the solver's own search finishes it.
  static constexpr std::uint64_t most_conflicts = 1000;

  /// Appends the trail as a row after a `sweep` of offers. A conflict may undo what the sweep had seen to, so
  /// it is repeated until it has had none.
  template <class Sweep>
  bool settle(BitMatrix& rows, const Sweep& sweep) {
    for (bool settled = false; !refuted_ && !settled;) {
      const std::uint64_t conflicts = solver_.conflicts();
      sweep();
      settled = solver_.conflicts() == conflicts;
    }
    if (refuted_) return false;
    const Bits row = rows.add_row();
    store_solution(solver_, row);
    TWISE_ASSERT(holds_all(row, seed_));
    return true;
  }

  /// Guesses whether mending an earlier row is faster than deciding each open variable.
  [[nodiscard]] bool is_worth_mending(ConstBits earlier, const LongClauseIndex& clauses) const {
    const std::size_t by_deciding =
        clause_visits_per_decision * (solver_.variables() - solver_.trail().size());
    std::size_t by_mending = solver_.trail().size() / literals_per_clause_visit;
    for (const Literal literal : solver_.trail()) {
      if (by_mending >= by_deciding) break;
      by_mending += test_bit(earlier, literal.index()) ? 0 : clauses.with(~literal).size();
    }
    return by_mending < by_deciding;
  }

  /// After a conflict: queues the offers that the backjump undid, and puts the seed back if it undid that.
  void recover() {
    if (solver_.conflicts() - conflicts_at_start_ > most_conflicts) {
      for (const Literal literal : accepted_) solver_.prefer(literal);
      refuted_ = solver_.solve(seed_) != Answer::satisfiable;
      return;
    }
    for (; accepted_.size() > (std::max)(solver_.level(), seed_.size()); accepted_.pop_back()) {
      pending_.push_back(accepted_.back());
    }
    if (solver_.level() <= seed_.size()) refuted_ = !solver_.assume(seed_);
  }

  TrailSolver solver_;
  std::vector<Literal> seed_;
  std::vector<Literal> accepted_;  // the seed and the offers that stand, a decision level each
  std::vector<Literal> pending_;   // undone offers, to be made again from the back
  BitVector seen_;                 // the literals that `for_each_new` has visited
  std::size_t announced_ = 0;      // the length of the trail at the last `take_new`
  std::uint64_t conflicts_at_start_ = 0;
  bool refuted_ = false;  // the seed is invalid
};

}  // namespace twise::detail
