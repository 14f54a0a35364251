#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "twise/model/parameter_builder.hpp"
#include "twise/support/random.hpp"

// Tuples of values by brute force, and random models whose rows are known without the library's solver.

namespace twise::test {

/// The values of one parameter.
using Values = std::vector<Choice>;
using Tuples = std::set<PartialProduct>;

inline Values values_of(const Parameter& parameter) {
  Values values;
  for (const Parameter::Value& value : parameter.values) values.push_back(value.choice);
  return values;
}

inline std::vector<Values> values_of(const FeatureModel& model) {
  std::vector<Values> all;
  for (const Parameter& parameter : model.parameters()) all.push_back(values_of(parameter));
  return all;
}

/// The tuples of values of so many parameters, or of all if they are fewer, that the products have. Each is
/// sorted.
template <class Products>
Tuples tuples_in(const Products& products, const std::vector<Values>& parameters, std::size_t strength) {
  Tuples tuples;
  for (const Product& product : products) {
    for (unsigned subset = 0; subset < 1U << parameters.size(); ++subset) {
      PartialProduct tuple;
      for (std::size_t i = 0; i < parameters.size(); ++i) {
        for (const Choice value : parameters[i]) {
          if (((subset >> i) & 1U) != 0 && product.covers({value})) tuple.push_back(value);
        }
      }
      std::sort(tuple.begin(), tuple.end());
      if (tuple.size() == (std::min)(strength, parameters.size())) tuples.insert(tuple);
    }
  }
  return tuples;
}

inline Tuples without(Tuples tuples, const Tuples& others) {
  for (const PartialProduct& tuple : others) tuples.erase(tuple);
  return tuples;
}

/// The product with these values, one of each parameter.
inline Product product_with(const FeatureModel& model, const PartialProduct& row) {
  Product product(model.size());
  for (const Feature feature : model.features()) product.set(feature, model.is_abstract(feature));
  for (const Choice value : row) product.set(value.feature);
  return product;
}

/// A product for each combination of values, valid or not.
inline std::vector<Product> every_row(const FeatureModel& model) {
  std::vector<PartialProduct> rows(1);
  for (const Values& values : values_of(model)) {
    std::vector<PartialProduct> longer;
    for (const PartialProduct& row : rows) {
      for (const Choice value : values) longer.emplace_back(row).push_back(value);
    }
    rows = longer;
  }
  std::vector<Product> products;
  products.reserve(rows.size());
  for (const PartialProduct& row : rows) products.push_back(product_with(model, row));
  return products;
}

/// Three to five parameters of up to four values. Its rules forbid pairs, or tie two values to each other,
/// which makes them equivalent.
struct TiedModel {
  TiedModel(std::uint64_t seed, bool with_marks) : random(seed) {
    for (std::size_t i = 0, count = 3 + random.below(3); i < count; ++i) {
      Parameter parameter{"P" + std::to_string(i)};
      for (std::size_t k = 0, values = 1 + random.below(4); k < values; ++k) {
        parameter.values.push_back({.name = std::to_string(k),
                                    .weight = with_marks && random.below(4) == 0 ? 5U : 1U,
                                    .negative = with_marks && k > 0 && random.below(6) == 0});
      }
      if (with_marks && random.below(4) == 0) parameter.strength = 1 + random.below(3);
      parameters.push_back(builder.add(parameter));
    }
    for (std::size_t left = random.below(4); left > 0; --left) {
      const Tie tie{any_value(), any_value(), random.coin()};
      builder.constraint(tie.is_equivalence ? iff(tie.a, tie.b) : !(Formula(tie.a) & tie.b));
      ties.push_back(tie);
    }
  }

  Choice any_value() {
    const Parameter& parameter = parameters[random.below(parameters.size())];
    return parameter.values[random.below(parameter.values.size())].choice;
  }

  [[nodiscard]] std::size_t negatives_in(const Product& product) const {
    std::size_t count = 0;
    for (const Parameter& parameter : parameters) count += parameter.value_in(product).negative ? 1U : 0U;
    return count;
  }

  /// Sorted.
  [[nodiscard]] std::vector<Product> valid_rows(const FeatureModel& model) const {
    std::vector<Product> valid;
    for (const Product& product : every_row(model)) {
      const auto obeys = [&](const Tie& tie) {
        return tie.is_equivalence ? product.covers({tie.a}) == product.covers({tie.b})
                                  : !product.covers({tie.a, tie.b});
      };
      if (negatives_in(product) <= 1 && std::all_of(ties.begin(), ties.end(), obeys))
        valid.push_back(product);
    }
    std::sort(valid.begin(), valid.end());
    return valid;
  }

  struct Tie {
    Choice a, b;
    bool is_equivalence;
  };

  Random random;
  ParameterBuilder builder;
  std::vector<Parameter> parameters;
  std::vector<Tie> ties;
};

/// `valid` is sorted.
inline bool are_among(const Sample& sample, const std::vector<Product>& valid) {
  return std::all_of(sample.begin(), sample.end(),
                     [&](const Product& row) { return std::binary_search(valid.begin(), valid.end(), row); });
}

}  // namespace twise::test
