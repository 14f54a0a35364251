#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "twise/detail/sat/solving/interruptible_solver.hpp"
#include "twise/detail/sat/solving/long_clause_index.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/run/limit_monitor.hpp"
#include "twise/sat/cnf.hpp"

// Answers very many questions of the form "does some solution have these few literals?", for the search for a
// model's anomalies. A SAT solver assigns every variable for each "yes", though on a large feature model the
// answer differs from a known solution, the *anchor*, in a few variables only.
//
// So the literals are propagated, and every variable that stays open is taken to have its value in the
// anchor. Only a clause that has lost one of the anchor's literals can then be false. For each such clause
// one more literal is pushed and propagated, until none is false. That costs only what it changes. A conflict
// among the given literals is a "no", and a later one hands the question to the solver, so the answers are
// exact.

namespace twise::detail {

class AnchoredSolver {
 public:
  /// The monitor must outlive it. Every member throws `Interrupted`.
  AnchoredSolver(const Cnf& cnf, LimitMonitor& monitor)
      : clauses_(cnf), monitor_(monitor), solver_(cnf, monitor), anchor_(cnf.variables()) {
    solver_.save_phases(true);
  }

  /// Takes a solution with these literals as the anchor. Returns false if there is none. The literals of
  /// `hint` are tried first.
  bool find_anchor(std::span<const Literal> assumptions = {}, std::span<const Literal> hint = {}) {
    for (const Literal literal : hint) solver_.prefer(literal);
    if (solver_.solve(assumptions) != Answer::satisfiable) return false;
    for (const Literal literal : solver_.trail()) anchor_[literal.variable()] = literal;
    return true;
  }

  /// By variable.
  [[nodiscard]] std::span<const Literal> anchor() const { return anchor_; }

  /// Whether some solution has the literals of `background`, which hold in the anchor, and those of `goal`.
  /// It is cheaper if the background starts like that of the last call.
  bool is_satisfiable(std::span<const Literal> background, std::span<const Literal> goal) {
    monitor_.poll();
    [[maybe_unused]] const bool consistent = solver_.assume(background);
    TWISE_ASSERT(consistent);
    const std::size_t unchanged = solver_.trail().size();
    for (const Literal literal : goal) {
      if (!solver_.push(literal)) return false;
    }
    if (mend_from(unchanged)) return true;
    solver_.pop_to(background.size() + goal.size());
    return solver_.complete();
  }

 private:
  /// Pushes literals until every clause is satisfied, or returns false. The trail agrees with the anchor
  /// before the place `next`.
  bool mend_from(std::size_t next) {
    const auto in_anchor = [&](Literal literal) { return anchor_[literal.variable()] == literal; };
    for (; next < solver_.trail().size(); ++next) {
      const Literal changed = solver_.trail()[next];
      if (in_anchor(changed)) continue;
      monitor_.poll_after(clauses_.with(~changed).size());
      for (const std::uint32_t number : clauses_.with(~changed)) {
        while (const std::optional<Literal> remedy = clauses_.remedy(number, solver_, in_anchor)) {
          if (!solver_.push(*remedy) && !solver_.push(~*remedy)) return false;
        }
      }
    }
    return true;
  }

  LongClauseIndex clauses_;
  LimitMonitor& monitor_;
  InterruptibleSolver<CdclSolver> solver_;
  std::vector<Literal> anchor_;  // by variable
};

}  // namespace twise::detail
