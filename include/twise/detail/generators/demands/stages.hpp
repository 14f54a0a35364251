#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/coverage/demands/demands.hpp"
#include "twise/detail/generators/demands/weighted_values.hpp"
#include "twise/generators/generator.hpp"

// Makes one sample for several demands on one model, by a *stage* for each. The strongest comes first, and
// what its products decide about its scope is kept in all later stages, as a user's partial products are.
//
// A run may have several such samples to make. The *last* stage of its last sample gets at least half of a
// time limit, and all others share the first half.

namespace twise::detail {

/// Makes a sample for a plain scope that starts with the products to keep. It is done by a share of the time
/// limit.
using StageGenerator = std::function<Result(const FeatureModel&, std::span<const PartialProduct> keep,
                                            const Options&, double time_share)>;

/// Adds to each product to keep what the sample's product in that place decides about the features. The
/// list grows to the size of the sample.
[[gnu::cold]] inline void keep_features(const Sample& sample, std::span<const Feature> features,
                                        std::vector<PartialProduct>& keep) {
  keep.resize(sample.size());
  for (std::size_t row = 0; row < sample.size(); ++row) {
    for (const Feature feature : features) keep[row].push_back({feature, sample[row].has(feature)});
  }
}

class Stages {
 public:
  /// At most `count` stages come before the last. All arguments have to outlast it.
  Stages(const StageGenerator& generator, const Options& options, std::size_t count, RunContext& context)
      : generator_(generator), options_(options), count_(count), context_(context) {}

  /// The certificate is the strongest of the stages'. With `is_whole`, the sample is all that the run makes,
  /// and progress is reported as such.
  [[gnu::cold]] Result cover(const FeatureModel& model, std::span<const Demand> demands,
                             std::vector<PartialProduct> keep, bool is_last, bool is_whole = false) {
    std::vector<const Demand*> order;
    for (std::size_t strength = max_strength; strength > 0; --strength) {
      for (const Demand& demand : demands) {
        if (demand.strength == strength) order.push_back(&demand);
      }
    }
    Result result;
    for (const Demand* const demand : order) {
      const bool is_final = demand == order.back();
      context_.monitor.set_provisional(!is_whole || !is_final);
      const double time_share =
          is_last && is_final ? 1 : static_cast<double>(++done_) / static_cast<double>(2 * count_);
      Result stage = generator_(model, keep, options_for(*demand, options_), time_share);
      if (!model.parameters().empty()) heed_weights(model, *demand, keep, stage.sample);
      if (!is_final) keep_features(stage.sample, demand->scope.features(model), keep);
      if (result.lower_bound > stage.lower_bound) {
        stage.lower_bound = result.lower_bound;
        stage.certificate = std::move(result.certificate);
      }
      result = std::move(stage);
    }
    return result;
  }

 private:
  [[gnu::cold]] void heed_weights(const FeatureModel& model, const Demand& demand,
                                  std::span<const PartialProduct> keep, Sample& sample) {
    if (options_.scope.is_plain() ||
        std::none_of(model.parameters().begin(), model.parameters().end(), has_weights))
      return;
    const Factors factors(model, demand.scope);
    sample = with_weighted_values(model, factors, demand.strength, sample, keep, options_.seed);
  }

  const StageGenerator& generator_;
  const Options& options_;
  std::size_t count_, done_ = 0;
  RunContext& context_;
};

}  // namespace twise::detail
