#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/coverage/building/block_layout.hpp"
#include "twise/detail/coverage/building/row_builder.hpp"
#include "twise/detail/coverage/reducing/dimensions.hpp"
#include "twise/detail/coverage/walking/literal_set.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/lean_vector.hpp"
#include "twise/detail/support/subsets.hpp"
#include "twise/support/random.hpp"

// Builds rows for parameters with many values, from a table with a bit for each t-set. `GreedyCover` uses it
// at strength 3 and up, while many rows are still to come.
//
// A row covers one t-set of each block of the `BlockLayout`, so the block with the most pending t-sets gives
// the seed. Once the row has all dimensions of a block but one, the values of that one which would cover a
// pending t-set gain score: the number of the block's pending t-sets. The value with the highest score is
// offered next.
//
// So a row reads one line of each block, where `ListCover` would visit all its t-sets. It looks no further
// ahead, which matters only when few are left.

namespace twise::detail {

class TableCover {
 public:
  /// No t-set is pending at first.
  [[gnu::cold]] TableCover(BlockLayout layout, const Dimensions& dimensions, RowBuilder& builder,
                           Random& random)
      : dimensions_(dimensions),
        strength_(layout.strength),
        builder_(builder),
        random_(random),
        by_size_(dimensions.by_size()),
        value_of_(2 * builder.solver().variables(), none),
        values_(dimensions.size()),
        blocks_(std::move(layout.blocks)),
        block_of_rank_(std::move(layout.block_of_rank)),
        blocks_with_(dimensions.size()),
        pending_(make_bits(layout.tsets)) {
    for (std::size_t dimension = 0; dimension < dimensions.size(); ++dimension) {
      std::uint32_t value = 0;
      for (const Literal literal : dimensions[dimension]) value_of_[literal.index()] = value++;
    }
  }

  /// Makes a t-set pending that is not yet, unless its block is left out. It is too late after `advance`.
  void add(const LiteralSet& tset) {
    TWISE_ASSERT(!has_members_);
    std::size_t rank = 0;
    for (const Literal literal : tset) {
      values_[dimension_of(literal)] = value_of_[literal.index()];
      std::size_t place = 0;
      for (const Literal other : tset) place += dimension_of(other) <= dimension_of(literal) ? 1U : 0U;
      rank += count_subsets(dimension_of(literal), place);
    }
    const std::uint32_t index = block_of_rank_[rank];
    if (index == none) return;
    set_bit(pending_, number_in(blocks_[index]));
    if (++blocks_[index].pending > blocks_[fullest_].pending) fullest_ = index;
    ++remaining_;
  }

  [[nodiscard]] std::size_t remaining() const { return remaining_; }
  /// The most pending t-sets in one block. If they are valid, at least so many rows are still needed.
  [[nodiscard]] std::size_t most_in_a_block() const { return blocks_[fullest_].pending; }

  /// Appends a row for a pending t-set, or drops that t-set as invalid.
  void advance(BitMatrix& rows) {
    TWISE_ASSERT(remaining_ > 0);
    if (!has_members_ || 2 * unfinished_ < blocks_.size()) forget_finished_blocks();
    Block& block = blocks_[fullest_];
    const std::uint32_t number = any_pending_in(block);
    LiteralSet seed;
    for (std::size_t place = 0; place < strength_; ++place) {
      const std::span<const Literal> values = dimensions_[block.dimensions[place]];
      seed.push_back(values[(number - block.first) / block.strides[place] % values.size()]);
    }
    if (builder_.start(seed) && grow(rows)) {
      drop_covered(rows[rows.rows() - 1]);
    } else {
      drop(block, number);
    }
    find_fullest();
  }

 private:
  static constexpr std::uint32_t none = Dimensions::none;
  /// A score that stays negative whatever is added, so that no value is offered twice.
  static constexpr std::int64_t offered = -(std::int64_t{1} << 62U);

  using Block = BlockLayout::Block;
  using Member = BlockLayout::Member;

  [[nodiscard]] std::uint32_t dimension_of(Literal literal) const {
    return dimensions_.of(literal.variable());
  }

  /// The number of the block's t-set that has `values_`.
  [[nodiscard]] std::uint32_t number_in(const Block& block) const {
    std::uint32_t number = block.first;
    for (std::size_t place = 0; place < strength_; ++place)
      number += values_[block.dimensions[place]] * block.strides[place];
    return number;
  }

  [[gnu::cold]] void forget_finished_blocks() {
    for (LeanVector<Member>& members : blocks_with_) members.clear();
    std::uint32_t kept = 0;
    for (const Block& block : blocks_) {
      if (block.pending == 0) continue;
      for (std::size_t place = 0; place < strength_; ++place)
        blocks_with_[block.dimensions[place]].push_back({kept, block.strides[place]});
      blocks_[kept++] = block;
    }
    blocks_.resize(kept);
    has_members_ = true;
    find_fullest();
  }

  void find_fullest() {
    std::uint32_t most = 0;
    fullest_ = unfinished_ = 0;
    for (std::size_t index = 0; index < blocks_.size(); ++index) {
      const std::uint32_t pending = blocks_[index].pending;
      unfinished_ += pending > 0 ? 1 : 0;
      if (pending <= most) continue;
      most = pending;
      fullest_ = index;
    }
  }

  /// The number of the next pending t-set from a random place on.
  std::uint32_t any_pending_in(const Block& block) {
    std::size_t number = block.first + random_.below(block.size);
    while (!test_bit(pending_, number)) {
      number += pending_[number / word_bits] == 0 ? word_bits - number % word_bits : 1;
      if (number >= block.first + block.size) number = block.first;
    }
    return static_cast<std::uint32_t>(number);
  }

  void drop(Block& block, std::uint32_t number) {
    const std::uint32_t dropped = test_bit(pending_, number) ? 1 : 0;
    clear_bit(pending_, number);
    block.pending -= dropped;
    remaining_ -= dropped;
  }

  /// The values are read from the row, since a conflict may have changed what `grow` has seen.
  void drop_covered(ConstBits row) {
    for (const Literal literal : dimensions_.literals()) {
      if (test_bit(row, literal.index())) values_[dimension_of(literal)] = value_of_[literal.index()];
    }
    for (Block& block : blocks_) drop(block, number_in(block));
  }

  /// Completes the row that the builder has started. Returns false if its seed turns out to be invalid.
  bool grow(BitMatrix& rows) {
    for (Block& block : blocks_) {
      block.undecided = static_cast<std::uint32_t>(strength_);
      block.line = block.first;
    }
    std::fill(values_.begin(), values_.end(), none);
    scores_.assign(dimensions_.literals().size(), 0);
    while (true) {
      builder_.for_each_new([&](Literal literal) {
        if (value_of_[literal.index()] != none) decide(dimension_of(literal), value_of_[literal.index()]);
      });
      const std::size_t best = best_open_value();
      if (best == none) break;
      scores_[best] = offered;
      builder_.offer(dimensions_.literals()[best]);
    }
    return builder_.finish(rows, [&](std::size_t) { return random_.coin(); });
  }

  /// Its place in `Dimensions::literals`, or `none`. Ties go to the larger dimension, and within one by
  /// chance.
  std::size_t best_open_value() {
    std::size_t best = none;
    std::int64_t best_score = -1;
    for (const std::uint32_t dimension : by_size_) {
      if (values_[dimension] != none) continue;
      const std::size_t first = dimensions_.starts()[dimension], end = dimensions_.starts()[dimension + 1];
      std::size_t at = first + random_.below(end - first);
      for (std::size_t left = end - first; left > 0; --left, at = at + 1 == end ? first : at + 1) {
        if (scores_[at] <= best_score || !builder_.is_open(dimensions_.literals()[at])) continue;
        best = at;
        best_score = scores_[at];
      }
    }
    return best;
  }

  void decide(std::uint32_t dimension, std::uint32_t value) {
    if (values_[dimension] != none) return;
    values_[dimension] = value;
    for (const Member member : blocks_with_[dimension]) {
      Block& block = blocks_[member.block];
      block.line += value * member.stride;
      if (--block.undecided == 1 && block.pending > 0) score_last_dimension(block);
    }
  }

  void score_last_dimension(const Block& block) {
    std::size_t place = 0;
    while (values_[block.dimensions[place]] != none) ++place;
    const std::uint32_t last = block.dimensions[place];
    const std::size_t stride = block.strides[place];
    std::size_t number = block.line;
    for (std::int64_t& score :
         std::span(scores_).subspan(dimensions_.starts()[last], dimensions_[last].size())) {
      score += std::int64_t{block.pending} * (test_bit(pending_, number) ? 1 : 0);
      number += stride;
    }
  }

  const Dimensions& dimensions_;
  std::size_t strength_;
  RowBuilder& builder_;
  Random& random_;
  std::vector<std::uint32_t> by_size_;   // the dimensions, largest first
  std::vector<std::uint32_t> value_of_;  // by literal: its place in its dimension, or `none`
  std::vector<std::uint32_t> values_;    // by dimension: in the row or t-set at hand, or `none`
  std::vector<std::int64_t> scores_;     // as in `Dimensions::literals`
  LeanVector<Block> blocks_;
  std::vector<std::uint32_t> block_of_rank_;  // or `none`; it holds until finished blocks are forgotten
  LeanVector<LeanVector<Member>> blocks_with_;
  bool has_members_ = false;  // `blocks_with_` has been filled
  BitVector pending_;
  std::size_t remaining_ = 0, fullest_ = 0, unfinished_ = 0;
};

}  // namespace twise::detail
