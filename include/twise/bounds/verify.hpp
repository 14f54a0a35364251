#pragma once

#include <cstddef>
#include <functional>
#include <string>

#include "twise/bounds/certificate.hpp"
#include "twise/coverage/options.hpp"
#include "twise/detail/bounds/checking/satisfiability.hpp"
#include "twise/detail/support/definitions.hpp"
#include "twise/sat/cdcl.hpp"

namespace twise {

/// The verdict on a certificate.
struct Verification {
  /// Whether the certificate proves its bound.
  bool accepted = false;
  /// The bound that it proves, or 0.
  std::size_t lower_bound = 0;
  /// Whether the proof includes a solver's answer that no smaller sample exists, as opposed to answers
  /// about single products and a count.
  bool rests_on_refutation = false;
  /// Why it was rejected.
  std::string flaw{};
};

namespace detail {
Verification verify(const FeatureModel& model, const Certificate& certificate, const Options& options,
                    const SatisfiabilityTest& test, const std::function<void(const Cnf&)>& on_formula);
}  // namespace detail

/// Confirms that no complete sample of the options' strength and scope is smaller than the certificate
/// claims. It takes nothing in the certificate on trust. A refutation is solved anew by `S`, which may
/// take as long as finding it did. Throws `InputError` for a feature of another model or a strength outside
/// 1 to 6, `LimitError`, and `Interrupted` if it is stopped.
template <Solver S = CdclSolver>
[[nodiscard]] Verification verify_certificate(const FeatureModel& model, const Certificate& certificate,
                                              const Options& options) {
  return detail::verify(model, certificate, options, detail::is_satisfiable<S>, {});
}

/// The same, and shows a refutation's formula to `on_formula` before `S` gets it. All other claims have been
/// confirmed by then, so the bound holds if any solver finds that formula unsatisfiable.
template <Solver S = CdclSolver>
[[nodiscard]] Verification verify_certificate(const FeatureModel& model, const Certificate& certificate,
                                              const Options& options,
                                              const std::function<void(const Cnf&)>& on_formula) {
  return detail::verify(model, certificate, options, detail::is_satisfiable<S>, on_formula);
}

/// The same, for all features and the certificate's own strength.
template <Solver S = CdclSolver>
[[nodiscard]] Verification verify_certificate(const FeatureModel& model, const Certificate& certificate) {
  return verify_certificate<S>(model, certificate, {.strength = certificate.strength});
}

}  // namespace twise

#if TWISE_DEFINITIONS
#include "twise/detail/bounds/verify-inl.hpp"
#endif
