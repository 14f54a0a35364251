#pragma once

#include "twise/coverage/options.hpp"
#include "twise/generators/priorities.hpp"
#include "twise/support/definitions.hpp"

namespace twise {

/// The same products, each next one being that which adds the most coverage to those before it; of
/// equals, the earliest. Coverage is weighted by `priorities`. The sample need not be complete. It costs
/// about as much as checking the sample some tens of times. Throws `InputError` for an invalid product,
/// and `Interrupted` if it is stopped.
[[nodiscard]] Sample order(const FeatureModel& model, const Sample& sample, const Options& options = {},
                           const Priorities& priorities = {});

}  // namespace twise

#if TWISE_DEFINITIONS

#include <cstdint>
#include <vector>

#include "twise/coverage/setup.hpp"
#include "twise/generators/suite/fastest_order.hpp"

namespace twise {

TWISE_INLINE Sample order(const FeatureModel& model, const Sample& sample, const Options& options,
                          const Priorities& priorities) {
  detail::Workshop shop = detail::open_workshop(options);
  const detail::ReducedModel reduced = detail::reduce(model, options, shop);
  detail::Worth worth(reduced, options.strength, priorities, shop);
  const detail::Incidence rows(detail::valid_rows(reduced, sample, shop), 2 * reduced.size(), shop.kernels);
  const std::vector<std::uint32_t> places =
      detail::fastest_order(rows, 0, sample.size(), worth, shop.monitor);
  if (shop.monitor.reason() != Stop::finished) throw Interrupted(shop.monitor.reason());
  Sample ordered(sample.names());
  for (const std::uint32_t place : places) ordered.add(sample[place]);
  return ordered;
}

}  // namespace twise

#endif
