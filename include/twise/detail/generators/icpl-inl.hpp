#pragma once

#include <chrono>
#include <cstddef>

#include "twise/coverage/product_builder.hpp"
#include "twise/coverage/tracker.hpp"
#include "twise/generators/demands.hpp"
#include "twise/generators/icpl.hpp"
#include "twise/support/random.hpp"

// ICPL (Johansen, Haugen and Fleurey, "An algorithm for generating t-wise covering arrays from large feature
// models", SPLC 2012). It adapts Chvátal's greedy set cover: it packs as many uncovered t-sets as fit into
// one product, then into the next, until none is left. Each product costs a pass over the uncovered t-sets,
// in an order that the seed decides.
//
// The valid t-sets are not listed first. The sample is raised from strength 1 to t, one step at a time, and
// an invalid t-set simply never fits. The invalid ones are removed once, when products have stopped covering
// many t-sets and few valid ones are left to waste tests on.
//
// It is written on the public headers alone, as a user's generator would be.

namespace twise {

TWISE_INLINE Result Icpl::operator()(const FeatureModel& model, const Options& options) const {
  if (!(test_threshold >= 0)) throw InputError("icpl: the test threshold must be at least 0");
  if (!model.parameters().empty() && !options.scope.is_plain()) return meet_demands(model, options, *this);
  const auto start = std::chrono::steady_clock::now();
  CoverageTracker tracker(model, options);
  ProductBuilder builder = tracker.make_builder();
  const double few_tsets = test_threshold * static_cast<double>(options.scope.features(model).size());
  Random random(options.seed);

  for (std::size_t strength = 1; strength <= options.strength; ++strength) {
    tracker.set_strength(strength);
    for (std::size_t before = 0; !tracker.complete();) {
      builder.reset();
      const std::size_t uncovered = tracker.for_each_uncovered(random, [&](ChoiceSpan tset) {
        return !builder.try_choose(tset) || builder.choices().size() < model.size();
      });
      tracker.add(builder.finish());
      if (before > 0 && static_cast<double>(before - uncovered) <= few_tsets) tracker.drop_invalid();
      before = uncovered;
    }
  }
  return {.sample = tracker.sample(), .elapsed = std::chrono::steady_clock::now() - start};
}

}  // namespace twise
