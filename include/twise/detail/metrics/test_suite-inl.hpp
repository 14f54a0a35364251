#pragma once

#include "twise/detail/metrics/tuple_counter.hpp"
#include "twise/metrics/test_suite.hpp"
#include "twise/model/analysis.hpp"

// Defines the two costly members of `TestSuite`, each worked out when a metric first asks for it.

namespace twise {

TWISE_INLINE const FeatureSet& TestSuite::variant_features() const {
  if (!variant_) variant_ = classify(model_, {options_.time_limit, options_.on_progress}).variant;
  return *variant_;
}

TWISE_INLINE const TupleProfile& TestSuite::tuples() const {
  // The check of a model with demands of its own has counted other t-sets than the metrics do.
  if (!tuples_ && !model_.parameters().empty()) tuples_ = tuple_profile(sample_, model_, options_);
  if (!tuples_) {
    detail::Monitor monitor(options_.time_limit, options_.on_progress);
    auto [histogram, covered] = detail::TupleCounter(model_, sample_, coverage_, options_, monitor).count();
    tuples_ = TupleProfile{std::move(histogram), std::move(covered)};
  }
  return *tuples_;
}

}  // namespace twise
