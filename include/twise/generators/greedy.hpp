#pragma once

#include <string_view>

#include "twise/generators/generator.hpp"
#include "twise/support/definitions.hpp"

namespace twise {

/// The fastest way to a complete sample: it adds one product at a time, each built to cover as much as
/// it can of what is left, and never looks back. It seeks no bound.
struct Greedy {
  [[nodiscard]] static constexpr std::string_view name() { return "greedy"; }

  Result operator()(const FeatureModel& model, const Options& options = {}) const;
};

static_assert(Generator<Greedy>);

}  // namespace twise

#if TWISE_DEFINITIONS

#include "twise/coverage/covering.hpp"
#include "twise/coverage/setup.hpp"

namespace twise {

TWISE_INLINE Result Greedy::operator()(const FeatureModel& model, const Options& options) const {
  detail::Workshop shop = detail::open_workshop(options);
  const detail::ReducedModel reduced = detail::reduce(model, options, shop);
  return {.sample = reduced.expand(detail::first_rows(reduced, options.strength, {}, options.seed, shop)),
          .stop = shop.monitor.reason(),
          .elapsed = shop.monitor.elapsed()};
}

}  // namespace twise

#endif
