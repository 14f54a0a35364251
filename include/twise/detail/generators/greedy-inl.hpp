#pragma once

#include <span>

#include "twise/detail/coverage/building/first_rows.hpp"
#include "twise/detail/coverage/reducing/setup.hpp"
#include "twise/detail/generators/demands/demand_cover.hpp"
#include "twise/generators/greedy.hpp"

// Defines the generator `Greedy`: for each demand, reduce the model, build rows until every valid t-set is
// covered, and turn them into products.

namespace twise {

TWISE_INLINE Result Greedy::operator()(const FeatureModel& model, const Options& options) const {
  detail::RunContext context = detail::start_run(options);
  const auto stage = [&](const FeatureModel& part, std::span<const PartialProduct> keep, const Options& plain,
                         double /*time_share*/) {
    const detail::ReducedModel reduced =
        detail::reduce(part, plain, context, detail::features_decided(part, keep));
    const auto kept = detail::translate_kept(reduced, keep, context.monitor);
    return Result{
        .sample = reduced.expand(detail::first_rows(reduced, plain.strength, kept, plain.seed, context)),
        .stop = context.monitor.reason(),
        .elapsed = context.monitor.elapsed()};
  };
  return detail::cover_demands(model, {}, {}, stage, options, context);
}

}  // namespace twise
