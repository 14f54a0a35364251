#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "twise/generators/classic/tset_table.hpp"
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
/// A weight is from 0 to 1e30. T-sets that are worth nothing are still covered, after the others.
struct Priorities {
  /// The product of the weights of the features that the t-set selects. An unlisted feature weighs 1.
  std::vector<WeightedFeature> features{};
  /// If there are any: the sum of the weights of the products that cover the t-set.
  std::vector<WeightedProduct> products{};
};

namespace detail::classic {

/// A model's formula, renumbered so that the features in scope come first. Weights belong to the t-sets
/// of all those features, so none is merged with another or left out.
class ScopedFormula {
 public:
  ScopedFormula(const FeatureModel& model, const std::vector<Feature>& scope)
      : model_(model),
        size_(scope.size()),
        numbers_(model.cnf().variables(), unnumbered),
        cnf_(numbers_.size()) {
    std::size_t next = 0;
    for (const Feature feature : scope) numbers_[feature.index()] = next++;
    for (std::size_t& number : numbers_) number = number == unnumbered ? next++ : number;
    std::vector<Literal> renumbered;
    for (const Clause clause : model.cnf()) {
      renumbered.clear();
      for (const Literal literal : clause)
        renumbered.emplace_back(numbers_[literal.variable()], literal.value());
      cnf_.add(renumbered);
    }
  }

  [[nodiscard]] const FeatureModel& model() const { return model_; }
  [[nodiscard]] const Cnf& cnf() const { return cnf_; }
  /// The number of features in scope.
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] Literal literal(Choice choice) const {
    return {numbers_[choice.feature.index()], choice.selected};
  }

  /// Throws `InputError` for a product of another model. Auxiliary variables stay undecided.
  [[nodiscard]] BitVector row_of(const Product& product) const {
    if (product.size() != model_.size()) {
      throw InputError("a weighted product has " + std::to_string(product.size()) +
                       " features, but the model has " + std::to_string(model_.size()));
    }
    BitVector row = make_bits(2 * cnf_.variables());
    for (const Choice choice : choices_of(product)) set_bit(row, literal(choice).index());
    return row;
  }

  [[nodiscard]] Product product_of(ConstBits row) const {
    Product product(model_.size());
    for (const Feature feature : model_.features())
      product.set(feature, test_bit(row, literal(on(feature)).index()));
    return product;
  }

 private:
  static constexpr std::size_t unnumbered = ~std::size_t{0};

  FeatureModel model_;
  std::size_t size_;
  std::vector<std::size_t> numbers_;
  Cnf cnf_;
};

inline bool is_uniform(const Priorities& priorities) {
  return priorities.features.empty() && priorities.products.empty();
}

inline void require_weights(const Priorities& priorities) {
  const auto in_range = [](const auto& each) {
    constexpr double heaviest = 1e30;  // A product of seven weights is still finite.
    return each.weight >= 0 && each.weight <= heaviest;
  };
  if (!std::all_of(priorities.features.begin(), priorities.features.end(), in_range) ||
      !std::all_of(priorities.products.begin(), priorities.products.end(), in_range))
    throw InputError("pgs: a weight must be a number from 0 to 1e30");
}

/// The weight of each of the table's t-sets, by its number; none if they are uniform. Throws `InputError`
/// for a feature that is unknown or listed twice.
inline std::vector<double> weigh(const TSetTable& table, const ScopedFormula& formula,
                                 const Priorities& priorities) {
  if (is_uniform(priorities)) return {};
  const TSetIndex& index = table.index();
  std::vector<double> weights(index.tsets(), priorities.products.empty() ? 1 : 0);
  for (const WeightedProduct& each : priorities.products)
    index.for_each_tset(formula.row_of(each.product),
                        [&](std::size_t tset) { weights[tset] += each.weight; });
  std::vector<double> factors(2 * formula.cnf().variables(), 1);
  std::vector<bool> listed(factors.size());
  for (const WeightedFeature& each : priorities.features) {
    const std::size_t literal = formula.literal(on(formula.model()[each.name])).index();
    if (listed[literal]) throw InputError("pgs: feature '" + each.name + "' has two weights");
    listed[literal] = true;
    factors[literal] = each.weight;
  }
  table.for_each([&](std::size_t stem, std::size_t partner) {
    double& weight = weights[index.first_tset(stem) + partner];
    weight *= factors[partner];
    for (const Literal literal : index.literals(stem)) weight *= factors[literal.index()];
  });
  return weights;
}

}  // namespace detail::classic
}  // namespace twise
