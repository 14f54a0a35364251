#pragma once

#include <utility>

#include "twise/detail/coverage/demands/demand_check.hpp"
#include "twise/detail/coverage/reducing/product_rows.hpp"
#include "twise/detail/generators/shrinking/shrink.hpp"
#include "twise/generators/minimize.hpp"

// Defines `minimize`: the given products, completed greedily if they miss a t-set, take the place of the
// first sample in the default generator. Where the model has demands of its own, they only compete with a new
// sample.

namespace twise {

TWISE_INLINE Result minimize(const FeatureModel& model, const Sample& sample, const Options& options) {
  detail::RunContext context = detail::start_run(options);
  const detail::ReducedModel reduced = detail::reduce(model, options, context);
  if (const detail::Demands demands(model, options, {}, context.monitor); demands.come_from_model()) {
    static_cast<void>(detail::valid_rows(reduced, sample, context));
    const bool is_complete = detail::DemandCheck(model, demands, sample, 0, context).run().is_complete();
    Result fresh = detail::cover_and_shrink(model, {}, {}, options, 1, context);
    if (is_complete && sample.size() <= fresh.sample.size()) fresh.sample = sample;
    return fresh;
  }
  detail::GreedyCover covering(reduced, options.strength, options.seed, context);
  return detail::shrink(reduced, std::move(covering).complete(detail::valid_rows(reduced, sample, context)),
                        {}, options, {}, context);
}

}  // namespace twise
