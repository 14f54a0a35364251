#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <queue>
#include <utility>
#include <vector>

#include "twise/generators/suite/worth.hpp"

namespace twise {
namespace detail {

/// The first `count` rows in the order in which each adds the most to those before it; the first `fixed`
/// stay in place. What a row adds only falls as others are taken, so an old figure that is below a fresh
/// one need not be renewed (Minoux). Once the monitor stops, the old figures have to do.
inline std::vector<std::uint32_t> fastest_order(const Incidence& sample, std::size_t fixed, std::size_t count,
                                                Worth& worth, Monitor& monitor) {
  struct Bid {
    double worth;
    std::uint32_t row;
    std::size_t made_at;
    bool operator<(const Bid& other) const {
      return std::pair(worth, other.row) < std::pair(other.worth, row);
    }
  };
  std::vector<std::uint32_t> order;
  BitVector taken = make_bits(sample.rows().rows());
  std::priority_queue<Bid> bids;
  const auto take = [&](std::uint32_t row) {
    order.push_back(row);
    set_bit(taken, row);
  };
  const auto bid = [&](std::uint32_t row) {
    bids.push({monitor.stopped() ? 0 : worth.added(sample, taken, sample.rows()[row], sample.rows()[row]),
               row, order.size()});
  };
  for (std::uint32_t row = 0; row < sample.rows().rows(); ++row) row < fixed ? take(row) : bid(row);
  while (order.size() < count) {
    const Bid top = bids.top();
    bids.pop();
    top.made_at == order.size() || monitor.stopped() ? take(top.row) : bid(top.row);
  }
  return order;
}

inline Sample reordered(const Sample& sample, std::span<const std::uint32_t> places) {
  Sample result(sample.names());
  for (const std::uint32_t place : places) result.add(sample[place]);
  return result;
}

}  // namespace detail

/// The same products, each next one being that which adds the most coverage to those before it; of
/// equals, the earliest. Coverage is weighted by `priorities`. The sample need not be complete. It costs
/// about as much as checking the sample some tens of times. Throws `InputError` for an invalid product,
/// and `Interrupted` if it is stopped.
inline Sample order(const FeatureModel& model, const Sample& sample, const Options& options = {},
                    const Priorities& priorities = {}) {
  detail::Workshop shop(options.threads, options.memory_limit, options.time_limit, options.on_progress);
  const detail::ReducedModel reduced(model, options.scope, shop.monitor);
  detail::require_strength(options.strength, reduced.scope().size());
  detail::Worth worth(reduced, options.strength, priorities, shop);
  const detail::Incidence rows(detail::valid_rows(reduced, sample, shop), 2 * reduced.size(), shop.kernels);
  const std::vector<std::uint32_t> places =
      detail::fastest_order(rows, 0, sample.size(), worth, shop.monitor);
  if (shop.monitor.reason() != Stop::finished) throw Interrupted(shop.monitor.reason());
  return detail::reordered(sample, places);
}

}  // namespace twise
