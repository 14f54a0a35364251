#pragma once

#include <utility>

#include "twise/coverage/check.hpp"
#include "twise/detail/coverage/demands/demand_check.hpp"
#include "twise/detail/coverage/reducing/setup.hpp"
#include "twise/detail/coverage/reducing/strength.hpp"

// The definitions of coverage/check.hpp. Counting the valid t-sets is a check of the empty sample.

namespace twise {

TWISE_INLINE Coverage check_coverage(const FeatureModel& model, const Sample& sample, const Options& options,
                                     std::size_t max_missing) {
  detail::require_same_features(model, sample);
  detail::RunContext context = detail::start_run(options);
  const detail::Demands demands(model, options, {}, context.monitor);
  auto [primary, others] = detail::DemandCheck(model, demands, sample, max_missing, context).run();
  Coverage coverage{std::move(primary.invalid_products), primary.valid_tsets, primary.covered_tsets,
                    std::move(primary.missing)};
  for (auto& [title, other] : others)
    coverage.demands.push_back(
        {std::move(title), other.valid_tsets, other.covered_tsets, std::move(other.missing)});
  return coverage;
}

TWISE_INLINE Coverage check_focus(const FeatureModel& model, const Sample& sample, const Focus& focus,
                                  const Options& options, std::size_t max_missing) {
  return check_coverage(model, sample, focus_options(focus, model, options), max_missing);
}

TWISE_INLINE std::size_t effective_strength(const FeatureModel& model, const Options& options) {
  return detail::fitted_strength(options.strength, detail::Factors(model, options.scope).size());
}

TWISE_INLINE std::uint64_t count_valid_tsets(const FeatureModel& model, const Options& options) {
  detail::require_strength(options.strength);
  detail::RunContext context = detail::start_run(options);
  try {
    const detail::ReducedModel reduced(model, options.scope, context.monitor);
    return detail::count_coverage(reduced, reduced.no_rows(), options.strength, 0, context).valid;
  } catch (const VoidModelError&) {
    return 0;
  }
}

}  // namespace twise
