#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "twise/model/feature_model.hpp"

namespace twise {

struct WeightedFeature {
  std::string name{};
  double weight = 1;
};

/// A product and its importance, such as the number of its users.
struct WeightedProduct {
  Product product{};
  double weight = 1;
};

/// What a t-set is worth: the two factors below, multiplied. With neither, all t-sets are worth the same.
/// A weight is from 0 to 1e30. In a complete sample, t-sets that are worth nothing are still covered.
struct Priorities {
  /// The product of the weights of the features that the t-set selects. An unlisted feature weighs 1.
  std::vector<WeightedFeature> features{};
  /// If there are any: the sum of the weights of the products that cover the t-set.
  std::vector<WeightedProduct> products{};
};

namespace detail {

inline void require_weights(const Priorities& priorities) {
  const auto in_range = [](const auto& each) {
    constexpr double heaviest = 1e30;  // A product of seven weights is still finite.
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
    const std::size_t feature = model[each.name].index();
    if (listed[feature]) throw InputError("feature '" + each.name + "' has two weights");
    listed[feature] = true;
    weights[feature] = each.weight;
  }
  return weights;
}

}  // namespace detail
}  // namespace twise
