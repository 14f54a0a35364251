#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "twise/sat/cdcl.hpp"
#include "twise/support/bits.hpp"
#include "twise/support/progress.hpp"

namespace twise::detail {

/// Writes the solution on a solver's trail into a clear row.
inline void store_solution(const CdclSolver& solver, Bits row) {
  for (const Literal literal : solver.trail()) set_bit(row, literal.index());
}

/// Grows one row at a time: from a seed of literals that it must hold, by offers of literals that it
/// should hold if it can. An offer is tested by unit propagation alone. Where that was too hopeful, the
/// solver learns a clause, and the offers that it undid are made again.
class RowBuilder {
 public:
  RowBuilder(const Cnf& cnf, Monitor& monitor) : solver_(cnf), seen_in_(2 * cnf.variables()) {
    solver_.set_poll([&monitor] { monitor.throw_if_stopped(); });
  }

  [[nodiscard]] CdclSolver& solver() { return solver_; }
  [[nodiscard]] bool is_open(Literal literal) const { return !refuted_ && solver_.is_open(literal); }

  /// Starts a row. Returns false if no row holds the seed; `close` may still find that out.
  bool open(std::span<const Literal> seed) {
    seed_.assign(seed.begin(), seed.end());
    // Invalid seeds come in runs, and one search is cheaper than growing a row in vain.
    refuted_ = (refuted_ && solver_.solve(seed) != Answer::satisfiable) || !solver_.assume(seed);
    conflicts_at_start_ = solver_.conflicts();
    accepted_ = seed_;
    announced_ = 0;
    ++row_number_;
    return !refuted_;
  }

  void offer(Literal literal) {
    for (pending_.assign(1, literal); !pending_.empty() && !refuted_;) {
      const Literal next = pending_.back();
      pending_.pop_back();
      if (!solver_.is_open(next)) continue;
      if (solver_.push_and_learn(next)) {
        accepted_.push_back(next);
      } else {
        recover();
      }
    }
  }

  /// Calls `visit` once with each literal that has become true in this row.
  template <class Visit>
  void for_each_new(Visit&& visit) {
    const std::span<const Literal> trail = solver_.trail();
    for (std::size_t at = (std::min)(announced_, solver_.take_unchanged()); at < trail.size(); ++at) {
      if (std::exchange(seen_in_[trail[at].index()], row_number_) != row_number_) visit(trail[at]);
    }
    announced_ = trail.size();
  }

  /// Decides the remaining variables as `fill(variable)` suggests, and appends the row. Returns false,
  /// and appends nothing, if no row holds the seed.
  template <class Fill>
  bool close(BitMatrix& rows, Fill&& fill) {
    while (!refuted_ && solver_.trail().size() < solver_.variables()) {
      for (std::size_t variable = 0; variable < solver_.variables(); ++variable) {
        if (is_open({variable, true})) offer({variable, fill(variable)});
      }
    }
    if (!refuted_) store_solution(solver_, rows.add_row());
    return !refuted_;
  }

 private:
  /// After so many conflicts in one row, the solver's own search finishes it.
  static constexpr std::uint64_t most_conflicts = 1000;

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

  CdclSolver solver_;
  std::vector<Literal> seed_, accepted_, pending_;
  std::vector<std::uint32_t> seen_in_;
  std::uint32_t row_number_ = 0;
  std::size_t announced_ = 0;
  std::uint64_t conflicts_at_start_ = 0;
  bool refuted_ = false;
};

}  // namespace twise::detail
