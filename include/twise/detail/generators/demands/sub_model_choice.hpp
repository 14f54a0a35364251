#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/coverage/building/completion.hpp"
#include "twise/detail/coverage/demands/sub_model_rows.hpp"
#include "twise/detail/generators/demands/stages.hpp"

// Chooses the sub-rows of PICT's sub-models. Each multiplies the size of the sample, so they should be few: a
// sub-model's list is a small sample of its own, among the products that the earlier lists allow.
//
// Where sub-models overlap or a constraint crosses them, the lists may then rule out a valid t-set that some
// demand has. PICT leaves such a t-set uncovered. Here it gets a product with as many listed sub-rows as are
// found to fit, and that product's other sub-rows are added.

namespace twise::detail {

class SubModelChoice {
 public:
  /// All arguments have to outlast it.
  SubModelChoice(const Demands& demands, RunContext& context)
      : demands_(demands),
        model_(demands.positive_model()),
        context_(context),
        rows_(demands),
        solver_(model_, context.monitor) {}

  /// The lists allow every product to keep, and every valid t-set of every demand. `bound` becomes the first
  /// sub-model's result, whose bound holds for the whole.
  [[gnu::cold]] SubModelRows choose(std::span<const PartialProduct> keep, Stages& stages, Result& bound) && {
    for (std::size_t sub_model = 0; sub_model < rows_.size(); ++sub_model) {
      for (const PartialProduct& product : keep) allow(product, sub_model);
      Result inner =
          stages.cover(rows_.outer_model(), {&rows_.demand(sub_model), 1}, {keep.begin(), keep.end()}, false);
      for (const Product& product : inner.sample) rows_.add(sub_model, product);
      if (sub_model == 0) bound = std::move(inner);
    }
    for (const Demand& demand : demands_.list()) allow_all_tsets(demand);
    return std::move(rows_);
  }

 private:
  [[gnu::cold]] void allow_all_tsets(const Demand& demand) {
    const ReducedModel outer(rows_.outer_model(), demand.scope, context_.monitor);
    const Sample allowed =
        inner_sample(lacking_products(outer, {}, {}, demand.strength, 0, context_), model_);
    const ReducedModel whole(model_, demand.scope, context_.monitor);
    ValueColumns columns(whole.factors(), demand.strength, allowed);
    for (const Product& product : lacking_products(whole, allowed, {}, demand.strength, 0, context_)) {
      columns.for_each_lacking(product, [&](ChoiceSpan tset) {
        allow(tset, rows_.size());
        return true;
      });
    }
  }

  /// Sees to it that the first `count` lists allow these valid choices.
  [[gnu::cold]] void allow(ChoiceSpan choices, std::size_t count) {
    PartialProduct assumed(choices.begin(), choices.end());
    for (std::size_t sub_model = 0; sub_model < count; ++sub_model) {
      for (const PartialProduct& row : rows_[sub_model]) {
        assumed.insert(assumed.end(), row.begin(), row.end());
        if (solver_.is_valid(assumed)) break;
        assumed.resize(assumed.size() - row.size());
      }
    }
    solver_.is_valid(assumed);
    const Product product = solver_.product();
    for (std::size_t sub_model = 0; sub_model < count; ++sub_model) rows_.add(sub_model, product);
  }

  const Demands& demands_;
  const FeatureModel& model_;
  RunContext& context_;
  SubModelRows rows_;
  ChoiceSolver solver_;
};

}  // namespace twise::detail
