#pragma once

#include "twise/detail/generators/shrinking/shrink.hpp"
#include "twise/generators/auto.hpp"

// Defines the default generator, which is `cover_and_shrink`.

namespace twise {

TWISE_INLINE Result Auto::operator()(const FeatureModel& model, const Options& options) const {
  detail::RunContext context = detail::start_run(options);
  return detail::cover_and_shrink(model, keep, focus, options, effort, context);
}

TWISE_INLINE Result generate(const FeatureModel& model, const Options& options) {
  detail::RunContext context = detail::start_run(options);
  return detail::cover_and_shrink(model, {}, {}, options, 1, context);
}

}  // namespace twise
