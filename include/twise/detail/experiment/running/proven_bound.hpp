#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <span>
#include <string>

#include "twise/bounds/verify.hpp"
#include "twise/sat/cdcl.hpp"

// The lower bound that an experiment records for a run: what the generator's certificate proves, and never
// what it merely claims. A certificate's blocks take a number of solver calls that is quadratic in their
// size, like judging the sample does. Its refutation can take for ever, so that gets a budget, counted in
// conflicts and not by the clock: a run gives the same row on every machine. Where the budget is spent, the
// blocks still prove their own, lesser bound.

namespace twise::detail::runner {

/// The built-in solver, which throws `LimitError` once it has done some seconds' work.
class RefutationSolver : public CdclSolver {
 public:
  explicit RefutationSolver(const Cnf& cnf)
      : CdclSolver(cnf), conflicts_left_(budget / (cnf.variables() + cost_of_a_conflict)) {}

  Answer solve(std::span<const Literal> assumptions, std::uint64_t conflicts = no_conflict_limit) {
    if (conflicts_left_ == 0) throw LimitError("its refutation is too costly to check");
    const std::uint64_t granted = conflicts < conflicts_left_ ? conflicts : conflicts_left_;
    conflicts_left_ -= granted;
    return CdclSolver::solve(assumptions, granted);
  }

 private:
  /// In assignments of a variable. A conflict may assign them all, and has a cost of its own.
  static constexpr std::uint64_t budget = 2'000'000'000, cost_of_a_conflict = 10'000;

  std::uint64_t conflicts_left_;
};

/// The verdict on a certificate that came with a complete sample of `size` products. If only its refutation
/// or crowding fails, the blocks' bound is accepted, and there is a flaw too. Throws only `Interrupted`.
inline Verification proven_bound(const FeatureModel& model, Certificate certificate, std::size_t size,
                                 const Options& options) {
  const auto verdict_on = [&](const Certificate& claim) -> Verification {
    try {
      if (claim.bound() > size) return {.flaw = "the sample itself is smaller"};
      return verify_certificate<RefutationSolver>(model, claim, options);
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
