#pragma once

#include <algorithm>
#include <cstddef>

#include "twise/coverage/options.hpp"
#include "twise/detail/coverage/reducing/reduced_model.hpp"
#include "twise/detail/support/run/monitor.hpp"

// Two small steps that the generators CASA and PGS share: choosing the
// strength to work at, and reporting progress while a first complete sample is being built.

namespace twise::detail::study {

/// There may be fewer dimensions to cover than the strength asked for, above all in a reduced model, which
/// lacks the constant features and merges the equivalent ones. Then all of them are combined. The strength is
/// 1 if there are none.
inline std::size_t working_strength(const ReducedModel& model, const Options& options) {
  return std::clamp(model.dimensions().size(), std::size_t{1}, options.strength);
}

/// Reports that a sample of size `products` leaves `uncovered` of `total` t-sets uncovered.
inline void report_covering(Monitor& monitor, std::size_t products, std::size_t uncovered,
                            std::size_t total) {
  const double missing =
      static_cast<double>(uncovered) / static_cast<double>((std::max)(total, std::size_t{1}));
  monitor.report({.phase = Phase::covering, .products = products, .coverage = 1 - missing});
}

}  // namespace twise::detail::study
