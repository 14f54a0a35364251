#pragma once

#include <cstdint>
#include <functional>

#include "twise/sat/cnf.hpp"
#include "twise/sat/solver.hpp"

// Lets `verify_certificate<S>` use any SAT solver while the checker behind it is no template and is compiled
// once. The checker gets `is_satisfiable<S>`, and hands it the formula of a certificate's refutation. The
// `Solver` concept has no way to interrupt a solver, so it runs for a limited number of conflicts at a time,
// and keeps what it has learnt from one call to the next.

namespace twise::detail {

/// Decides a formula. It calls `poll` now and then, which may throw to give up.
using SatisfiabilityTest = std::function<bool(const Cnf& cnf, const std::function<void()>& poll)>;

template <Solver S>
bool is_satisfiable(const Cnf& cnf, const std::function<void()>& poll) {
  constexpr std::uint64_t conflicts_per_poll = 2000;
  S solver(cnf);
  if constexpr (requires { solver.save_phases(true); }) solver.save_phases(true);
  Answer answer = Answer::unknown;
  while (answer == Answer::unknown) {
    poll();
    answer = solver.solve({}, conflicts_per_poll);
  }
  return answer == Answer::satisfiable;
}

}  // namespace twise::detail
