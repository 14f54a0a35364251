#pragma once

#include <algorithm>
#include <cstddef>

#include "twise/detail/coverage/counting/tset_counter.hpp"
#include "twise/detail/coverage/reducing/strength.hpp"
#include "twise/detail/generators/budgets/weighted_rows.hpp"

// The objective of `order` and `best_coverage`: what a row (a product) adds to other rows, under the user's
// `Priorities`. That is the total weight of the t-sets that it covers and they do not.
//
// The weight of a t-set is F * P. F is the weights of the features that it selects, multiplied together. P is
// the sum of the weights of the user's weighted products that cover it, or 1 if the user gave none. A
// `TSetCounter` sums F, and for P it runs once for each weighted product, on the literals that the row shares
// with it. Without any weights the result is a number of t-sets, exact up to 2^53.

namespace twise::detail {

class WeightedCoverage {
 public:
  /// Throws `InputError` for a weight out of range, an unknown feature, or an invalid weighted product.
  WeightedCoverage(const ReducedModel& model, std::size_t strength, const Priorities& priorities,
                   RunContext& context)
      : multiplicities_(multiplicities_of(model, strength, priorities, context.kernels)),
        counter_(multiplicities_, model.literals_to_cover(), context.monitor),
        products_(model, priorities, context),
        shared_(make_bits(2 * model.size())) {}

  WeightedCoverage(const WeightedCoverage&) = delete;
  WeightedCoverage& operator=(const WeightedCoverage&) = delete;

  /// The weight of the t-sets of `row` that have one of the literals of `through`, and that none of the
  /// sample's rows in the mask `others` covers. Pass the row itself as `through` for all its t-sets, or the
  /// literals that a move changes for just those that it affects. T-sets of core and dead features alone,
  /// which every row covers, are left out.
  double added(const Incidence& sample, ConstBits others, ConstBits row, ConstBits through) {
    if (products_.weights.empty()) return counter_.added_by(sample, others, row, through);
    double sum = 0;
    for (std::size_t i = 0; i < products_.weights.size(); ++i) {
      intersect(row, products_.rows[i], shared_);
      multiply_add(sum, products_.weights[i], counter_.added_by(sample, others, shared_, through));
    }
    return sum;
  }

  [[nodiscard]] Steps steps() const { return counter_.steps(); }

 private:
  static Multiplicities<double> multiplicities_of(const ReducedModel& model, std::size_t strength,
                                                  const Priorities& priorities, const Kernels& kernels) {
    model.dimensions().require_tractable(strength);
    // A walk needs a strength of at least 1, even if it has no literal to visit.
    const std::size_t fitted = (std::max)(fitted_strength(strength, model.factors().size()), std::size_t{1});
    return {model, first_literals(2 * model.size()), fitted, kernels,
            feature_weights(model.model(), priorities)};
  }

  Multiplicities<double> multiplicities_;
  TSetCounter<double> counter_;
  WeightedRows products_;
  BitVector shared_;  // the literals that a row has in common with a weighted product
};

}  // namespace twise::detail
