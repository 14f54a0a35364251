#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "twise/detail/support/messages/refuse.hpp"
#include "twise/generators/priorities.hpp"
#include "twise/model/feature_model.hpp"
#include "twise/model/validity.hpp"

// Validates the user's `Priorities`, and turns their list of weighted features into a table by feature.
// Ordering, budgets and the generator PGS share it.

namespace twise::detail {

/// Throws `InputError` for a weight that is negative, too large or not a number.
inline void require_weights(const Priorities& priorities) {
  const auto in_range = [](const auto& each) {
    // The weights of six features and of a product, multiplied, are still finite.
    constexpr double heaviest = 1e30;
    return each.weight >= 0 && each.weight <= heaviest;
  };
  if (!std::all_of(priorities.features.begin(), priorities.features.end(), in_range) ||
      !std::all_of(priorities.products.begin(), priorities.products.end(), in_range))
    throw InputError("a weight must be a number from 0 to 1e30");
}

/// By feature. Throws `InputError` for a weight out of range, or a feature that is unknown or listed twice.
inline std::vector<double> feature_weights(const FeatureModel& model, const Priorities& priorities) {
  require_weights(priorities);
  std::vector<double> weights(model.size(), 1);
  std::vector<bool> listed(model.size());
  for (const WeightedFeature& each : priorities.features) {
    require_feature(each.feature, model.size());
    const std::size_t feature = each.feature.index();
    if (listed[feature]) refuse_input({"feature ", cite(model.name(each.feature)), " has two weights"});
    listed[feature] = true;
    weights[feature] = each.weight;
  }
  return weights;
}

/// A weighted product counts only in a part of the model that has it. Throws `InputError` if it is not valid
/// at all.
inline Priorities priorities_within(const FeatureModel& part, Priorities priorities,
                                    const FeatureModel& whole) {
  if (whole.parameters().empty()) return priorities;
  std::erase_if(priorities.products, [&](const WeightedProduct& each) {
    return is_valid(whole, each.product) && (part.size() != whole.size() || !is_valid(part, each.product));
  });
  return priorities;
}

}  // namespace twise::detail
