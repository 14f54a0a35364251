#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "twise/detail/sat/solving/solution_walk.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/run/limit_monitor.hpp"
#include "twise/sat/cnf.hpp"
#include "twise/sat/solver.hpp"

// Finds the *backbone* of a CNF formula: the literals that hold in every solution. `classify` reads a model's
// core and dead features from it, and the model counter simplifies with it.
//
// It is the iterative algorithm with one test for each variable (Janota, Lynce and Marques-Silva, "Algorithms
// for computing backbones of propositional formulae", 2015): take a solution, and ask the solver for one in
// which the variable has the other value. If there is none, the literal is in the backbone. A variable that
// was seen with both values needs no test. The project's own additions make each test show more, or cost
// less. A solver that can is told to try first the values that have not been seen. And once its solutions
// show few new ones, a short step of a `SolutionWalk` is tried first. At worst there is one step and one call
// to the solver for each variable.

namespace twise::detail {

/// Asks a solver for solutions with literals that have not been seen, if it can be told what to try first.
template <class S>
class UnseenFirst {
 public:
  /// Only the first `variables` variables matter.
  UnseenFirst(S& solver, std::size_t variables) : solver_(solver), variables_(variables) {}

  /// Unseen values can lead into a part of the search that is far harder than the formula.
  [[nodiscard]] bool has_given_up() const { return has_given_up_; }

  /// The other variables are tried with their values in `last`, the solution before.
  Answer solve(Clause assumptions, ConstBits last, ConstBits seen) {
    if constexpr (requires { solver_.prefer_first(Literal()); }) {
      if (!has_given_up_) {
        if (is_outdated_) prefer(last, seen);
        const Answer answer = solver_.solve(assumptions, most_conflicts);
        is_outdated_ = answer == Answer::satisfiable;
        if (answer != Answer::unknown) return answer;
        for_each_bit(last, [&](std::size_t index) { solver_.prefer({index / 2, false}); });
        has_given_up_ = true;
      }
    }
    return solver_.solve(assumptions);
  }

 private:
  static constexpr std::uint64_t most_conflicts = 10'000;

  void prefer(ConstBits last, ConstBits seen) {
    for_each_bit(last, [&](std::size_t index) { solver_.prefer(Literal::from_index(index)); });
    for (std::size_t index = 2 * variables_; index-- > 0;) {
      if (!test_bit(seen, index)) solver_.prefer_first(Literal::from_index(index));
    }
  }

  S& solver_;
  std::size_t variables_;
  bool is_outdated_ = true, has_given_up_ = false;
};

/// The backbone among the first `variables` variables, or nothing if there is no solution. `solver` has the
/// members of a `Solver`, holds `cnf`, and is left with the backbone as unit clauses. Throws `Interrupted`.
template <class S>
std::optional<std::vector<Literal>> backbone(S& solver, const Cnf& cnf, std::size_t variables,
                                             LimitMonitor& monitor) {
  constexpr std::size_t most_flips = 100;
  constexpr std::size_t variables_per_step = 200;  // a step costs about as much as solving for so many
  TWISE_ASSERT(variables <= cnf.variables());
  if (solver.solve({}) != Answer::satisfiable) return std::nullopt;
  SolutionWalk walk(cnf, monitor);
  BitVector seen = make_bits(2 * cnf.variables());  // the literals that held in some solution
  BitVector solution = seen;
  bool solving_pays = false;
  const auto take_solution = [&] {
    clear_all(solution);
    std::size_t news = 0;
    for (std::size_t variable = 0; variable < cnf.variables(); ++variable) {
      const Literal held(variable, solver.holds(Literal(variable, true)));
      set_bit(solution, held.index());
      news += variable < variables && !test_bit(seen, held.index()) ? 1U : 0U;
    }
    solving_pays = news > cnf.variables() / variables_per_step;
    unite(seen, solution);
    walk.jump_to(solution);
  };
  UnseenFirst<S> search(solver, variables);
  take_solution();
  std::vector<Literal> forced;
  for (std::size_t variable = 0; variable < variables; ++variable) {
    const Literal other(variable, !walk.holds({variable, true}));
    if (test_bit(seen, other.index())) continue;
    if (!solving_pays || search.has_given_up()) {
      for (const Literal literal : walk.step_to(other, most_flips)) set_bit(seen, literal.index());
      if (walk.holds(other)) continue;
    }
    if (search.solve(Clause(&other, 1), walk.solution(), seen) == Answer::satisfiable) {
      take_solution();
    } else {
      forced.push_back(~other);
      solver.add_clause(Clause(&forced.back(), 1));
      walk.lock(variable);
    }
  }
  return forced;
}

}  // namespace twise::detail
