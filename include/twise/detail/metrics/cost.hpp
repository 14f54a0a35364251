#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "twise/detail/model/values/factors.hpp"
#include "twise/detail/support/bits/bits.hpp"
#include "twise/detail/support/multiply_add.hpp"
#include "twise/metrics/test_suite.hpp"

// Estimates what a metric would cost on a sample, so that `measure` and the runner of experiments can leave
// out those above a budget. The estimate comes from sizes alone, never from a clock, so every machine leaves
// out the same metrics. Its unit, the *step*, is an operation on a block of 512 bits. That is the unit of the
// public `default_metric_budget`, and has nothing to do with the steps by which the searches count their
// effort.

namespace twise::detail {

/// What a metric has to visit.
enum class MetricCost : std::uint8_t {
  linear,             ///< Each product once, which counts as free.
  pairs_of_products,  ///< Each pair of products, with a bit for each feature.
  tsets,              ///< Each t-set of the variant features in scope, with a bit for each product.
};

/// The number of t-sets, valid or not, of the values that are neither in every product nor in none.
inline double variant_tsets(const TestSuite& suite) {
  const Factors factors(suite.model(), suite.options().scope);
  std::array<double, max_strength + 1> tsets{1};  // by strength
  std::size_t strength = 0;
  for (std::size_t factor = 0; factor < factors.size(); ++factor) {
    double values = 0;
    for (const Choice value : factors[factor])
      values += suite.variant_features()[value.feature.index()] ? 1 : 0;
    if (values > 0 && strength < suite.options().strength) ++strength;
    for (std::size_t k = strength; k > 0; --k) multiply_add(tsets[k], tsets[k - 1], values);
  }
  return tsets[strength];
}

/// The steps that a metric takes beyond reading the sample.
inline double steps_of(MetricCost cost, const TestSuite& suite) {
  const auto blocks = [](std::size_t bits) { return std::ceil(static_cast<double>(bits) / block_bits); };
  const auto products = static_cast<double>(suite.sample().size());
  if (cost == MetricCost::linear) return 0;
  if (cost == MetricCost::pairs_of_products) return products * products / 2 * blocks(suite.model().size());
  return variant_tsets(suite) * blocks(suite.sample().size());
}

}  // namespace twise::detail
