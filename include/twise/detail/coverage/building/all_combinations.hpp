#pragma once

#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

#include "twise/detail/coverage/building/row_builder.hpp"
#include "twise/detail/coverage/reducing/reduced_model.hpp"
#include "twise/detail/sat/solving/solution_walk.hpp"

// Makes a row (a valid product) for each valid combination of all dimensions. That is the smallest complete
// sample if there are no more dimensions than the strength, as for two parameters of a thousand values each.
//
// It goes through the combinations depth first. Each next row is a short step of a `SolutionWalk` from the
// last, which costs only what changes, and the solver is asked only where that fails.

namespace twise::detail {

class AllCombinations {
 public:
  /// `solver` has the model's clauses. `on_row` is called after each row, and may throw.
  AllCombinations(const ReducedModel& model, TrailSolver& solver, BitMatrix& rows,
                  std::function<void()> on_row)
      : dimensions_(model.dimensions()),
        solver_(solver),
        walk_(model.cnf(), unlimited_),
        rows_(rows),
        on_row_(std::move(on_row)) {}

  void append_rows() {
    solve();
    extend();
  }

 private:
  static constexpr std::size_t most_flips = 100;

  /// The walk's solution holds `chosen_`, a literal of each of the first dimensions.
  // NOLINTNEXTLINE(misc-no-recursion): it goes no deeper than the strength.
  void extend() {
    if (chosen_.size() == dimensions_.size()) {
      copy_bits(walk_.solution(), rows_.add_row());
      on_row_();
      return;
    }
    for (const Literal literal : dimensions_[chosen_.size()]) {
      walk_.unlock_all();
      for (const Literal earlier : chosen_) walk_.lock(earlier.variable());
      chosen_.push_back(literal);
      if (walk_.holds(literal) || !walk_.step_to(literal, most_flips).empty() || solve()) extend();
      chosen_.pop_back();
    }
  }

  bool solve() {
    if (solver_.solve(chosen_) != Answer::satisfiable) return false;
    BitVector solution = make_bits(rows_.columns());
    store_solution(solver_, solution);
    walk_.jump_to(solution);
    return true;
  }

  const Dimensions& dimensions_;
  TrailSolver& solver_;
  LimitMonitor unlimited_;
  SolutionWalk walk_;
  BitMatrix& rows_;
  std::function<void()> on_row_;
  std::vector<Literal> chosen_;
};

}  // namespace twise::detail
