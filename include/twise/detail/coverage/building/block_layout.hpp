#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "twise/detail/coverage/reducing/dimensions.hpp"
#include "twise/detail/coverage/walking/literal_set.hpp"
#include "twise/detail/support/lean_vector.hpp"
#include "twise/detail/support/subsets.hpp"

// Numbers the t-sets for `TableCover`. The t-sets over the same t dimensions are a *block*, in which their
// values are the digits of a mixed radix. Blocks far smaller than the largest are left out.

namespace twise::detail {

struct BlockLayout {
  /// Whatever the memory limit, the table takes no more. That keeps the numbers of its t-sets below 2³².
  static constexpr std::size_t largest_bytes = std::size_t{128} << 20U;
  /// Up to this size of the largest block there is no table. So Boolean features never get one.
  static constexpr std::uint64_t small_block = std::uint64_t{1} << max_strength;
  /// The most blocks, with those that are left out.
  static constexpr std::uint64_t most_ranks = 1 << 22;
  /// The rows for the largest block cover one that is so many times smaller by chance.
  static constexpr std::uint64_t negligible_ratio = 32;

  struct Block {
    std::uint32_t first = 0, size = 1, pending = 0;  // `first` is the number of its first t-set in the table
    // In the row being built: how many of its dimensions have no value, and the number of the t-set that
    // the row would cover with their first values.
    std::uint32_t undecided = 0, line = 0;
    std::array<std::uint32_t, max_strength> dimensions{}, strides{};
  };

  /// A block that a dimension is in, and what a step in its value adds to the number of a t-set there.
  struct Member {
    std::uint32_t block, stride;
  };

  /// Nothing if the parameters have too few values for a table to pay, or if it would take too much memory.
  [[nodiscard, gnu::cold]] static std::optional<BlockLayout> of(const Dimensions& dimensions,
                                                                std::size_t strength,
                                                                std::size_t most_bytes) {
    most_bytes = (std::min)(most_bytes, largest_bytes);
    // Counted in floating point first, where it cannot overflow.
    if (count_possible_tsets(dimensions.size(), strength) >
        static_cast<double>(bit_of(strength) * most_ranks))
      return std::nullopt;
    const std::vector<std::uint32_t> by_size = dimensions.by_size();
    std::uint64_t largest = 1;
    for (std::size_t place = 0; place < strength; ++place) largest *= dimensions[by_size[place]].size();
    const std::size_t ranks = count_subsets(dimensions.size(), strength);
    if (largest <= small_block || largest / 8 > most_bytes || ranks * sizeof(std::uint32_t) > most_bytes)
      return std::nullopt;

    BlockLayout layout{.strength = strength, .block_of_rank = std::vector(ranks, Dimensions::none)};
    std::array<std::size_t, max_strength> subset{0, 1, 2, 3, 4, 5};
    for (std::uint32_t& index : layout.block_of_rank) {
      Block block{.first = layout.tsets};
      for (std::size_t place = 0; place < strength; ++place) {
        block.dimensions[place] = static_cast<std::uint32_t>(subset[place]);
        block.strides[place] = block.size;
        block.size *= static_cast<std::uint32_t>(dimensions[subset[place]].size());
      }
      next_subset(std::span(subset).first(strength), dimensions.size());
      if (block.size * negligible_ratio < largest) continue;
      index = static_cast<std::uint32_t>(layout.blocks.size());
      layout.blocks.push_back(block);
      layout.tsets += block.size;
      if (layout.bytes() > most_bytes) return std::nullopt;
    }
    return layout;
  }

  /// What a `TableCover` of it takes.
  [[nodiscard]] std::size_t bytes() const {
    // The lists of blocks and of members may be twice as long as they are full.
    const std::size_t bytes_per_block = 2 * (sizeof(Block) + strength * sizeof(Member));
    return block_of_rank.size() * sizeof(std::uint32_t) + blocks.size() * bytes_per_block + tsets / 8;
  }

  std::size_t strength;
  std::vector<std::uint32_t> block_of_rank;  // or `Dimensions::none`, for a block that is left out
  LeanVector<Block> blocks{};
  std::uint32_t tsets = 0;
};

}  // namespace twise::detail
