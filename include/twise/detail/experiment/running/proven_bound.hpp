#pragma once

#include <algorithm>
#include <cstddef>
#include <exception>
#include <functional>
#include <optional>

#include "twise/bounds/verify.hpp"
#include "twise/detail/sat/solving/trail_solver.hpp"
#include "twise/detail/support/run/step_costs.hpp"

// The lower bound that an experiment records for a run: what the generator's certificate proves, and never
// what it merely claims. A certificate's blocks take a number of solver calls that is quadratic in their
// size, like judging the sample does. Its refutation can take for ever, so that gets an allowance, counted in
// the solver's steps and not by the clock: a run gives the same row on every machine. Where the allowance is
// spent, the blocks still prove their own, lesser bound.

namespace twise::detail::runner {

/// Repeating a refutation may take as long as finding it did, so the check gets the run's own time.
inline Seconds refutation_allowance(std::optional<Seconds> time_limit) {
  constexpr Seconds least{10};
  return (std::max)(least, time_limit.value_or(least));
}

/// Throws `LimitError` once it has done the steps that the `allowance` is nominally worth.
inline bool is_satisfiable_within(Seconds allowance, const Cnf& cnf, const std::function<void()>& poll) {
  TrailSolver solver(cnf);
  solver.save_phases(true);
  solver.set_poll([&] {
    poll();
    if (static_cast<double>(cost::solving(solver.ticks())) > allowance.count() * cost::steps_per_second)
      throw LimitError("its refutation is too costly to check");
  });
  return solver.solve({}, no_conflict_limit) == Answer::satisfiable;
}

/// The verdict on a certificate that came with a complete sample of `size` products. If only its refutation
/// or crowding fails, the blocks' bound is accepted, and there is a flaw too. Throws only `Interrupted`.
inline Verification proven_bound(const FeatureModel& model, Certificate certificate, std::size_t size,
                                 const Options& options, Seconds allowance) {
  const SatisfiabilityTest test = [&](const Cnf& cnf, const std::function<void()>& poll) {
    return is_satisfiable_within(allowance, cnf, poll);
  };
  const auto verdict_on = [&](const Certificate& claim) -> Verification {
    try {
      if (claim.bound() > size) return {.flaw = "the sample itself is smaller"};
      return verify(model, claim, options, test, {});
    } catch (const Interrupted&) {
      throw;
    } catch (const std::exception& failure) {
      return {.flaw = failure.what()};
    }
  };
  Verification whole = verdict_on(certificate);
  if (whole.accepted || (!certificate.refutation && !certificate.crowding)) return whole;
  certificate.refutation.reset();
  certificate.crowding.reset();
  Verification blocks = verdict_on(certificate);
  blocks.flaw = whole.flaw;
  return blocks;
}

}  // namespace twise::detail::runner
