#pragma once

#include <vector>

#include "twise/model/product.hpp"

namespace twise {

/// A feature and its importance.
struct WeightedFeature {
  Feature feature{};
  double weight = 1;
};

/// A valid product and its importance, such as the number of its users.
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

}  // namespace twise
