#pragma once

#include <algorithm>
#include <span>
#include <utility>

#include "twise/detail/coverage/reducing/setup.hpp"
#include "twise/detail/generators/demands/demand_cover.hpp"
#include "twise/generators/demands.hpp"
#include "twise/model/finder.hpp"

// Defines `meet_demands`. The generator cannot keep products, so in each stage those get any valid values,
// and its own sample follows them.

namespace twise {

TWISE_INLINE Result meet_demands(const FeatureModel& model, const Options& options,
                                 const std::function<Result(const FeatureModel&, const Options&)>& cover) {
  if (model.parameters().empty()) return cover(model, options);
  detail::RunContext context = detail::start_run(options);
  const auto stage = [&](const FeatureModel& part, std::span<const PartialProduct> keep, Options plain,
                         double /*time_share*/) {
    if (options.time_limit)
      plain.time_limit = (std::max)(*options.time_limit - context.monitor.elapsed(), Seconds());
    plain.on_progress = options.on_progress;
    Result result = cover(part, plain);
    Sample joined(part.names());
    ProductFinder finder(part);
    for (const PartialProduct& choices : keep) joined.add(finder.find(choices).value());
    for (const Product& product : result.sample) joined.add(product);
    result.sample = std::move(joined);
    return result;
  };
  return detail::cover_demands(model, {}, {}, stage, options, context);
}

}  // namespace twise
