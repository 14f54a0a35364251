#pragma once

#include <concepts>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "twise/coverage/check.hpp"
#include "twise/metrics/tuple_frequency.hpp"
#include "twise/model/analysis.hpp"

namespace twise {

/// What a metric measures: a sample, checked against its model. Work that metrics share is done once, when
/// it is first asked for, so threads do not share a suite.
class TestSuite {
 public:
  /// Costs a `check_coverage`, whose exceptions it throws. `elapsed` is the time that making the sample took.
  TestSuite(const FeatureModel& model, Sample sample, CoverageOptions options = {},
            std::optional<Seconds> elapsed = {})
      : model_(model),
        sample_(std::move(sample)),
        options_(std::move(options)),
        elapsed_(elapsed),
        coverage_(check_coverage(model_, sample_, options_)) {}

  [[nodiscard]] const FeatureModel& model() const { return model_; }
  [[nodiscard]] const Sample& sample() const { return sample_; }
  [[nodiscard]] const CoverageOptions& options() const { return options_; }
  [[nodiscard]] std::optional<Seconds> elapsed() const { return elapsed_; }
  [[nodiscard]] const Coverage& coverage() const { return coverage_; }

  [[nodiscard]] const FeatureSet& variant_features() const {
    if (!variant_) variant_ = classify(model_).variant;
    return *variant_;
  }

  [[nodiscard]] const TupleProfile& tuples() const {
    if (!tuples_)
      tuples_ = detail::TupleCounter(model_, sample_, coverage_.invalid_products, options_)
                    .count(coverage_.valid_tsets);
    return *tuples_;
  }

 private:
  FeatureModel model_;
  Sample sample_;
  CoverageOptions options_;
  std::optional<Seconds> elapsed_;
  Coverage coverage_;
  mutable std::optional<FeatureSet> variant_;
  mutable std::optional<TupleProfile> tuples_;
};

/// Gives a test suite a number: `metric(suite)` returns it, and `metric.name()` labels it in experiments.
/// It is called through a const reference, perhaps from several threads at once. NaN means "no value".
template <class M>
concept Metric = std::copy_constructible<M> && requires(const M& metric, const TestSuite& suite) {
  { metric.name() } -> std::convertible_to<std::string_view>;
  { metric(suite) } -> std::convertible_to<double>;
};

/// Holds any metric, for lists of them.
class AnyMetric {
 public:
  template <class M>
    requires(!std::same_as<M, AnyMetric> && Metric<M>)
  AnyMetric(M metric)  // NOLINT(google-explicit-constructor): it stands for what it holds.
      : name_(metric.name()), measure_([held = std::move(metric)](const TestSuite& suite) {
          return static_cast<double>(held(suite));
        }) {}

  /// Makes a metric of a function.
  AnyMetric(std::string name, std::function<double(const TestSuite&)> measure)
      : name_(std::move(name)), measure_(std::move(measure)) {}

  [[nodiscard]] const std::string& name() const { return name_; }
  double operator()(const TestSuite& suite) const { return measure_(suite); }

 private:
  std::string name_;
  std::function<double(const TestSuite&)> measure_;
};

}  // namespace twise
