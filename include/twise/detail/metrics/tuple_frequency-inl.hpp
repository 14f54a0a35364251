#pragma once

#include <algorithm>
#include <utility>

#include "twise/coverage/check.hpp"
#include "twise/coverage/tset.hpp"
#include "twise/detail/metrics/tuple_counter.hpp"
#include "twise/metrics/tuple_frequency.hpp"

// Defines the tuple-frequency metrics. A t-set's *frequency* is the share of a sample's products that cover
// it. `TupleCounter` makes a *profile* of the sample once: how many t-sets exactly k products cover, and how
// many the first k products cover, for each k. The metrics of a whole sample are sums over that.

namespace twise {

TWISE_INLINE double tuple_frequency(ChoiceSpan tset, const Sample& sample) {
  for (const Choice choice : tset) detail::require_feature(choice.feature, sample.names().size());
  const auto covering =
      std::count_if(sample.begin(), sample.end(), [&](const Product& each) { return each.covers(tset); });
  return sample.empty() ? 0 : static_cast<double>(covering) / static_cast<double>(sample.size());
}

namespace detail {

/// The mean over the valid t-sets of a function of their frequency.
template <class Function>
double mean_over_tsets(const TupleProfile& profile, Function of_frequency) {
  if (profile.histogram.size() < 2 || profile.valid_tsets() == 0) return 0;
  const auto products = static_cast<double>(profile.histogram.size() - 1);
  double sum = 0;
  for (std::size_t times = 0; times < profile.histogram.size(); ++times)
    sum +=
        static_cast<double>(profile.histogram[times]) * of_frequency(static_cast<double>(times) / products);
  return sum / static_cast<double>(profile.valid_tsets());
}

}  // namespace detail

TWISE_INLINE TupleProfile tuple_profile(const Sample& sample, const FeatureModel& model,
                                        const Options& options) {
  // The clock starts here, so that the check and the count share the time limit.
  detail::Monitor monitor(options.time_limit, options.on_progress);
  Options plain = options;
  plain.scope = options.scope.plain();
  const Coverage coverage = check_coverage(model, sample, plain, /*max_missing=*/0);
  auto [histogram, covered] = detail::TupleCounter(model, sample, coverage, options, monitor).count();
  return {std::move(histogram), std::move(covered)};
}

TWISE_INLINE double mean_frequency(const TupleProfile& profile) {
  return detail::mean_over_tsets(profile, [](double frequency) { return frequency; });
}

TWISE_INLINE double frequency_variance(const TupleProfile& profile) {
  const double mean = mean_frequency(profile);
  return detail::mean_over_tsets(profile,
                                 [&](double frequency) { return (frequency - mean) * (frequency - mean); });
}

TWISE_INLINE double covered_once(const TupleProfile& profile) {
  if (profile.histogram.size() < 2 || profile.histogram[1] == 0) return 0;
  return static_cast<double>(profile.histogram[1]) / static_cast<double>(profile.valid_tsets());
}

TWISE_INLINE std::vector<double> coverage_curve(const TupleProfile& profile) {
  const auto valid = static_cast<double>((std::max)(profile.valid_tsets(), std::uint64_t{1}));
  std::vector<double> curve;
  curve.reserve(profile.covered.size());
  for (const std::uint64_t count : profile.covered) curve.push_back(static_cast<double>(count) / valid);
  return curve;
}

TWISE_INLINE double coverage_area(const TupleProfile& profile, std::size_t products) {
  std::vector<double> curve = coverage_curve(profile);
  if (curve.empty()) return 0;
  if (products == 0) products = curve.size();
  curve.resize((std::min)(products, curve.size()));
  // The area beyond the sample's last product, where the curve stays level.
  const double level = curve.back() * static_cast<double>(products - curve.size());
  return std::accumulate(curve.begin(), curve.end(), level) / static_cast<double>(products);
}

}  // namespace twise
