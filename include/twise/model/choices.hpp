#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "twise/model/feature_model.hpp"

// Products and samples as lists of features or choices, and for another model.

namespace twise {

/// The features that a product selects, in their order.
[[nodiscard]] inline std::vector<Feature> selected_features(const Product& product) {
  std::vector<Feature> features;
  for (std::size_t i = 0; i < product.size(); ++i) {
    if (product.has(Feature(i))) features.push_back(Feature(i));
  }
  return features;
}

/// Every decision of a product, in the order of the features.
[[nodiscard]] inline PartialProduct choices_of(const Product& product) {
  PartialProduct choices(product.size());
  for (std::size_t i = 0; i < choices.size(); ++i) choices[i] = {Feature(i), product.has(Feature(i))};
  return choices;
}

/// What each product of a sample says about the features that `model` has, found by their names. It is the
/// form in which `Auto::keep` and `update` take products.
[[nodiscard]] inline std::vector<PartialProduct> choices_of(const Sample& sample, const FeatureModel& model) {
  std::vector<PartialProduct> products(sample.size());
  for (const Feature feature : model.features()) {
    const std::optional<Feature> there = sample.names().find(model.name(feature));
    for (std::size_t row = 0; there && row < sample.size(); ++row)
      products[row].push_back({feature, sample[row].has(*there)});
  }
  return products;
}

/// The same products with their features in the order of `model`, which may have declared them in another:
/// a model that was written to a file and read again, say. Throws `InputError` unless the names are the same.
[[nodiscard]] inline Sample rearranged(const Sample& sample, const FeatureModel& model) {
  if (sample.names().size() != model.size())
    detail::refuse_input(
        {"a sample of ", sample.names().size(), " features does not fit a model of ", model.size()});
  std::vector<Product> products(sample.size(), Product(model.size()));
  for (const Feature feature : model.features()) {
    const Feature there = sample.names().at(model.name(feature));
    for (std::size_t row = 0; row < sample.size(); ++row) products[row].set(feature, sample[row].has(there));
  }
  return {model.names(), std::move(products)};
}

namespace detail {

/// The literals of the model's CNF. Throws `InputError` for a feature of another model.
inline std::vector<Literal> literals_of(const FeatureModel& model, ChoiceSpan choices) {
  std::vector<Literal> literals(choices.size());
  for (std::size_t i = 0; i < choices.size(); ++i) {
    require_feature(choices[i].feature, model.size());
    literals[i] = choices[i].literal();
  }
  return literals;
}

}  // namespace detail

}  // namespace twise
