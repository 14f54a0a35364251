#pragma once

#include "twise/support/boost_config.hpp"

#include <algorithm>
#include <boost/dynamic_bitset.hpp>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "twise/model/feature.hpp"

namespace twise {

/// A set of features: bit i stands for `Feature(i)`.
using FeatureSet = boost::dynamic_bitset<std::uint64_t>;

/// A decision on every feature of a model. It need not be valid.
class Product {
 public:
  Product() = default;
  /// A product with none of its `features` selected.
  explicit Product(std::size_t features) : selected_(features) {}
  explicit Product(FeatureSet selected) : selected_(std::move(selected)) {}

  /// The number of features, selected or not.
  [[nodiscard]] std::size_t size() const { return selected_.size(); }
  [[nodiscard]] const FeatureSet& selected() const { return selected_; }

  /// `feature.index()` is below `size()`, here and in `set`.
  [[nodiscard]] bool has(Feature feature) const { return selected_[feature.index()]; }
  void set(Feature feature, bool selected = true) { selected_[feature.index()] = selected; }

  /// Whether the product agrees with all the choices.
  [[nodiscard]] bool covers(std::span<const Choice> choices) const {
    return std::all_of(choices.begin(), choices.end(),
                       [&](Choice c) { return has(c.feature) == c.selected; });
  }

  bool operator==(const Product& other) const { return selected_ == other.selected_; }
  bool operator<(const Product& other) const { return selected_ < other.selected_; }

 private:
  FeatureSet selected_;
};

/// Every decision of a product, in the order of the features.
inline PartialProduct choices_of(const Product& product) {
  PartialProduct choices(product.size());
  for (std::size_t i = 0; i < choices.size(); ++i) choices[i] = {Feature(i), product.has(Feature(i))};
  return choices;
}

}  // namespace twise
