#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "twise/detail/model/analyses/minimal_conflict.hpp"
#include "twise/detail/support/run/limit_monitor.hpp"
#include "twise/model/choices.hpp"
#include "twise/model/describe.hpp"  // for the rules that these calls return
#include "twise/model/feature_model.hpp"
#include "twise/sat/cdcl.hpp"
#include "twise/sat/solver.hpp"
#include "twise/support/limits.hpp"

namespace twise {

/// Rules and choices that cannot all hold, though they can once any one of them is left out.
struct Explanation {
  /// In the model's order. `describe` puts each into words. For a model with parameters, the rules that only
  /// hang those under the root are left out.
  std::vector<Rule> rules{};
  /// Those of the choices in question that take part.
  PartialProduct choices{};
};

/// Why no valid product has these choices, or nothing if one does. With no choices it explains a void
/// model, with `{on(f)}` a dead feature, with `{off(f)}` a core one, and with more an invalid t-set.
/// The explanation is minimal, though a shorter one may exist. It costs about one call to the solver
/// for each of its rules. Throws `InputError` for a feature of another model, and `Interrupted` if it is
/// stopped.
///
/// Limits never change which explanation `CdclSolver` finds. Any other solver is watched through conflict
/// limits, so on a hard model it may find another, as minimal.
template <Solver S = CdclSolver>
[[nodiscard]] std::optional<Explanation> explain(const FeatureModel& model, ChoiceSpan choices,
                                                 const RunLimits& limits) {
  detail::LimitMonitor monitor(limits);
  std::optional<detail::MinimalConflict> found = detail::find_minimal_conflict<S>(model, choices, monitor);
  if (!found) return std::nullopt;
  return Explanation{std::move(found->rules), std::move(found->choices)};
}

/// The same, however long it takes.
template <Solver S = CdclSolver>
[[nodiscard]] std::optional<Explanation> explain(const FeatureModel& model, ChoiceSpan choices = {}) {
  return twise::explain<S>(model, choices, RunLimits());
}

}  // namespace twise
