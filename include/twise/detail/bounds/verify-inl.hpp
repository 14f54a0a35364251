#pragma once

#include <functional>
#include <utility>

#include "twise/bounds/verify.hpp"
#include "twise/detail/bounds/checking/certificate_checker.hpp"
#include "twise/detail/coverage/demands/demands.hpp"
#include "twise/detail/coverage/reducing/setup.hpp"

// The definitions of bounds/verify.hpp: all of `verify_certificate` that does not depend on the solver's
// type. It starts the clock, has `CertificateChecker` check the certificate's blocks and then its other
// claims, and turns the first flaw into the verdict. A bound for any one of a model's demands is one
// for the whole.

namespace twise::detail {

TWISE_INLINE Verification verify(const FeatureModel& model, const Certificate& certificate,
                                 const Options& options, const SatisfiabilityTest& test,
                                 const std::function<void(const Cnf&)>& on_formula) {
  RunContext context = start_run(options);
  const Demands demands(model, options, {}, context.monitor);
  CertificateChecker::Flaw flaw;
  for (const Demand& demand : demands.list()) {
    CertificateChecker checker(demands.positive_model(), options_for(demand, options), context.monitor);
    CertificateChecker::Flaw own = checker.check_blocks(certificate.blocks);
    if (!own && certificate.crowding) own = checker.check_crowding(*certificate.crowding);
    if (!own && certificate.refutation)
      own = checker.check_refutation(certificate.blocks, *certificate.refutation, test, on_formula);
    if (!own || !flaw) flaw = std::move(own);
    if (!flaw) break;
  }
  if (flaw) return {.flaw = std::move(*flaw)};
  return {.accepted = true,
          .lower_bound = certificate.bound(),
          .rests_on_refutation = certificate.refutation.has_value()};
}

}  // namespace twise::detail
