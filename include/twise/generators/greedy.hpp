#pragma once

#include <string_view>

#include "twise/coverage/covering.hpp"
#include "twise/coverage/reduced_model.hpp"
#include "twise/generators/generator.hpp"

namespace twise {
namespace detail {

inline Sample greedy_sample(const FeatureModel& model, const Options& options, Workshop& shop) {
  const ReducedModel reduced(model, options.scope, shop.monitor);
  require_strength(options.strength, reduced.scope().size());
  const BitMatrix rows = first_rows(reduced, options.strength, {}, options.seed, shop);
  return reduced.expand(rows);
}

}  // namespace detail

/// The fastest way to a complete sample: it adds one product at a time, each built to cover as much as
/// it can of what is left, and never looks back. It seeks no bound.
struct Greedy {
  [[nodiscard]] static constexpr std::string_view name() { return "greedy"; }

  Result operator()(const FeatureModel& model, const Options& options = {}) const {
    detail::Workshop shop(options.threads, options.memory_limit, options.time_limit, options.on_progress);
    return {.sample = detail::greedy_sample(model, options, shop),
            .stop = shop.monitor.reason(),
            .elapsed = shop.monitor.elapsed()};
  }
};

static_assert(Generator<Greedy>);

}  // namespace twise
