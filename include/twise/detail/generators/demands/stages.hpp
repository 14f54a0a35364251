#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/coverage/demands/demands.hpp"
#include "twise/detail/generators/demands/weighted_values.hpp"
#include "twise/detail/support/run/run_context.hpp"
#include "twise/generators/generator.hpp"

// Makes one sample for several demands on one model, by a *stage* for each. The strongest comes first, and
// what its products decide about its scope is kept in all later stages, as a user's partial products are.
//
// A run may have several such samples to make. All stages before the primary one of its *last* sample share
// the first half of a time limit.

namespace twise::detail {

/// Makes a sample for a plain scope that starts with the products to keep. It is done by a share of the time
/// limit.
using StageGenerator = std::function<Result(const FeatureModel&, std::span<const PartialProduct> keep,
                                            const Options&, double time_share)>;

/// Adds to each product to keep the values that the sample's product in that place has. The list grows to the
/// size of the sample.
[[gnu::cold]] inline void keep_values(const Sample& sample, const Factors& factors,
                                      std::vector<PartialProduct>& keep) {
  keep.resize(sample.size());
  for (std::size_t row = 0; row < sample.size(); ++row) {
    for (const Choice value : factors.values()) {
      if (sample[row].has(value.feature) == value.selected) keep[row].push_back(value);
    }
  }
}

class Stages {
 public:
  /// At most `count` stages come before that primary one. All arguments have to outlast it.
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
    bool has_primary = false;
    for (const Demand* const demand : order) {
      const bool is_final = demand == order.back();
      context_.monitor.set_provisional(!is_whole || !is_final);
      has_primary = has_primary || (is_last && demand->kind == Demand::Kind::primary);
      const double time_share = !has_primary ? static_cast<double>(++done_) / static_cast<double>(2 * count_)
                                : is_final   ? 1
                                             : primary_time_share;
      Result stage = generator_(model, keep, options_for(*demand, options_), time_share);
      if (!model.parameters().empty()) heed_weights(model, *demand, keep, stage.sample);
      if (!is_final) keep_values(stage.sample, Factors(model, demand->scope), keep);
      // A bound for one of the model's own demands is a claim about the options as they were given.
      if (demand->kind != Demand::Kind::focus && stage.lower_bound > 0)
        stage.certificate.strength = options_.strength;
      if (result.lower_bound > stage.lower_bound) {
        stage.lower_bound = result.lower_bound;
        stage.certificate = std::move(result.certificate);
      }
      result = std::move(stage);
    }
    return result;
  }

 private:
  /// Where stages of lower strength follow, which take far less.
  static constexpr double primary_time_share = 0.9;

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
