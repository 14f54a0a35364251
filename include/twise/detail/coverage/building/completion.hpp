#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "twise/detail/coverage/building/greedy_cover.hpp"
#include "twise/detail/coverage/reducing/product_rows.hpp"

// Completes a sample by appending products, and leaves those that it has exactly as they are.

namespace twise::detail {

/// The products that a sample lacks to be complete. Those at the sorted places `invalid` cover nothing.
[[gnu::cold]] inline Sample lacking_products(const ReducedModel& model, const Sample& sample,
                                             std::span<const std::size_t> invalid, std::size_t strength,
                                             std::uint64_t seed, RunContext& context) {
  const BitMatrix all =
      GreedyCover(model, strength, seed, context).complete(project_sample(model, sample, invalid));
  BitMatrix added = model.no_rows();
  for (std::size_t row = sample.size() - invalid.size(); row < all.rows(); ++row)
    copy_bits(all[row], added.add_row());
  return model.expand(added);
}

}  // namespace twise::detail
