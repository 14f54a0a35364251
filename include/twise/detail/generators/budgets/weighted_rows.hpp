#pragma once

#include <vector>

#include "twise/detail/coverage/reducing/product_rows.hpp"
#include "twise/detail/generators/budgets/weights.hpp"

// The weighted products of a user's `Priorities`, as rows of a `ReducedModel`.

namespace twise::detail {

struct WeightedRows {
  /// Throws `InputError` for a weight out of range, or an invalid product.
  WeightedRows(const ReducedModel& model, const Priorities& priorities, RunContext& context) {
    require_weights(priorities);
    Sample products(model.model().names());
    for (const WeightedProduct& each : priorities.products) {
      products.add(each.product);
      weights.push_back(each.weight);
    }
    rows = valid_rows(model, products, context);
  }

  BitMatrix rows;
  std::vector<double> weights;  // by row
};

}  // namespace twise::detail
