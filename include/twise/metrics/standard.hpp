#pragma once

#include <optional>
#include <string>
#include <vector>

#include "twise/metrics/metric.hpp"
#include "twise/metrics/similarity.hpp"
#include "twise/metrics/tuple_frequency.hpp"
#include "twise/support/definitions.hpp"

namespace twise {

/// A step is an operation on 512 bits. So many take a few tenths of a second.
inline constexpr double default_metric_budget = 5e7;

/// The value of one metric.
struct Measurement {
  std::string name{};
  /// Empty if the metric was left out as too costly.
  std::optional<double> value{};
};

/// The library's metrics: `size`, `seconds`, `similarity`, `matching_similarity`, `frequency_variance`,
/// `covered_once` and `coverage_area`. `seconds` is NaN for a suite that was not timed.
[[nodiscard]] std::vector<AnyMetric> standard_metrics();

/// The standard metrics, in their order, with `seconds` only if the suite was timed. One whose estimated
/// number of steps is above the budget gets no value. The estimate is the same on every machine.
[[nodiscard]] std::vector<Measurement> measure(const TestSuite& suite, double budget = default_metric_budget);

}  // namespace twise

#if TWISE_DEFINITIONS

#include <array>
#include <limits>
#include <string_view>

#include "twise/metrics/cost.hpp"

namespace twise {

namespace detail {

struct StandardMetric {
  std::string_view name;
  MetricCost cost;
  double (*measure)(const TestSuite&);
};

inline constexpr std::array<StandardMetric, 7> standard_table{{
    {"size", MetricCost::linear,
     [](const TestSuite& suite) { return static_cast<double>(suite.sample().size()); }},
    {"seconds", MetricCost::linear,
     [](const TestSuite& suite) {
       return suite.elapsed().value_or(Seconds(std::numeric_limits<double>::quiet_NaN())).count();
     }},
    {"similarity", MetricCost::pairs_of_products,
     [](const TestSuite& suite) { return mean_jaccard(suite.sample(), suite.variant_features()); }},
    {"matching_similarity", MetricCost::linear,
     [](const TestSuite& suite) { return mean_matching(suite.sample(), suite.variant_features()); }},
    {"frequency_variance", MetricCost::tsets,
     [](const TestSuite& suite) { return frequency_variance(suite.tuples()); }},
    {"covered_once", MetricCost::tsets, [](const TestSuite& suite) { return covered_once(suite.tuples()); }},
    {"coverage_area", MetricCost::tsets,
     [](const TestSuite& suite) { return coverage_area(suite.tuples()); }},
}};

}  // namespace detail

TWISE_INLINE std::vector<AnyMetric> standard_metrics() {
  std::vector<AnyMetric> metrics;
  metrics.reserve(detail::standard_table.size());
  for (const detail::StandardMetric& metric : detail::standard_table)
    metrics.emplace_back(std::string(metric.name), metric.measure);
  return metrics;
}

TWISE_INLINE std::vector<Measurement> measure(const TestSuite& suite, double budget) {
  std::vector<Measurement> result;
  for (const detail::StandardMetric& metric : detail::standard_table) {
    if (metric.name == "seconds" && !suite.elapsed()) continue;
    Measurement& added = result.emplace_back(Measurement{std::string(metric.name), std::nullopt});
    if (detail::steps_of(metric.cost, suite) <= budget) added.value = metric.measure(suite);
  }
  return result;
}

}  // namespace twise

#endif
