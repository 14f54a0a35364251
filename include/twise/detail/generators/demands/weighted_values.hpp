#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/coverage/demands/choice_solver.hpp"
#include "twise/detail/generators/demands/value_columns.hpp"
#include "twise/support/random.hpp"

// Heeds the weights of values, such as PICT's `NTFS (10)`. They never cost a row or a t-set: a cell of a
// finished sample is *free* if other rows cover all its t-sets, and only such a cell gets a value that is
// drawn by weight, if the row stays valid. It follows a search that has used the time up, so nothing stops
// it.

namespace twise::detail {

[[gnu::cold]] inline bool has_weights(const Parameter& parameter) {
  bool differ = false;
  for (const Parameter::Value& value : parameter.values)
    differ = differ || value.weight != parameter.values[0].weight;
  return differ;
}

[[gnu::cold]] inline Choice draw_by_weight(const Parameter& parameter, Random& random) {
  std::uint64_t total = 0;
  Choice drawn;
  for (const Parameter::Value& value : parameter.values) {
    total += value.weight;
    if (random.bits() % total < value.weight) drawn = value.choice;
  }
  return drawn;
}

/// The sample with its free cells drawn anew. Row i goes on to hold `kept[i]`. What is neither in scope nor
/// kept may change with a cell, as a result does.
[[gnu::cold]] inline Sample with_weighted_values(const FeatureModel& model, const Factors& factors,
                                                 std::size_t strength, const Sample& sample,
                                                 std::span<const PartialProduct> kept, std::uint64_t seed) {
  std::vector<Product> products(sample.begin(), sample.end());
  ValueColumns columns(factors, strength, sample);
  Monitor untimed;
  ChoiceSolver solver(model, untimed);
  Random random(seed);
  for (const Parameter& parameter : model.parameters()) {
    std::size_t factor = 0;
    while (factor < factors.size() && factors[factor][0] != parameter.values[0].choice) ++factor;
    if (factor == factors.size() || factors[factor].back() != parameter.values.back().choice ||
        !has_weights(parameter))
      continue;
    for (std::size_t row = 0; row < products.size(); ++row) {
      if (!columns.is_free(row, products[row], factor)) continue;
      PartialProduct wanted = row < kept.size() ? kept[row] : PartialProduct();
      for (std::size_t value = 0; value < factors.values().size(); ++value) {
        const bool is_other = value < factors.starts()[factor] || value >= factors.starts()[factor + 1];
        if (is_other && products[row].covers({factors.values()[value]}))
          wanted.push_back(factors.values()[value]);
      }
      wanted.push_back(draw_by_weight(parameter, random));
      solver.prefer(products[row]);
      if (solver.is_valid(wanted)) columns.assign(row, products[row] = solver.product());
    }
  }
  return {model.names(), std::move(products)};
}

}  // namespace twise::detail
