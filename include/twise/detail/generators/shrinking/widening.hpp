#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "twise/detail/generators/shrinking/tset_weights.hpp"
#include "twise/detail/support/bits/bits.hpp"
#include "twise/detail/support/keyed.hpp"
#include "twise/detail/support/lean_vector.hpp"

// The plan by which a stuck local search covers the hard pairs first. Weights keep every part of a model in
// motion, so where several parts are tight, they are seldom all complete at once. But the weights also tell
// which literals are hard.
//
// So the search goes on in *stages*. A stage sees only the pairs within a *window*, the literals whose pairs
// weigh most. Once those are covered, the next stage has a wider window, and the last has all. Nothing is
// locked: each stage starts with the weights that were learnt before, and those guard what is hard. A stage
// that stalls revises the weights, and the window is narrow again.

namespace twise::detail {

class Widening {
 public:
  /// The weights are those of a search on all pairs of the literals `to_cover`, which outlast this.
  Widening(ConstBits to_cover, const TSetWeights& weights) : to_cover_(to_cover), window_(to_cover.size()) {
    start_from(weights);
  }

  [[nodiscard]] ConstBits window() const { return window_; }
  [[nodiscard]] bool is_whole() const { return width_ == hardest_first_.size(); }
  /// For a stage to start with.
  [[nodiscard]] const TSetWeights& weights() const { return weights_; }

  /// After a stage has covered its pairs.
  [[gnu::cold]] void widen() {
    covered_width_ = width_;
    const std::size_t wider = (std::max)(first_width, width_ + width_ / 2);
    for (; width_ < (std::min)(wider, hardest_first_.size()); ++width_)
      set_bit(window_, hardest_first_[width_].id);
  }

  /// If the rows miss too many of a stage's pairs: takes back half of what the window has grown by. Returns
  /// false, and changes nothing, if the growth would be too small to be worth a stage.
  [[gnu::cold]] bool retreat() {
    const std::size_t growth = (width_ - covered_width_) / 2;
    if (growth <= covered_width_ / least_growth_divisor) return false;
    while (width_ > covered_width_ + growth) clear_bit(window_, hardest_first_[--width_].id);
    return true;
  }

  /// After a stage has stalled with these weights. Within its window, they count as much as the earlier ones.
  [[gnu::cold]] void narrow(const TSetWeights& learnt) {
    TSetWeights mean;
    const auto add = [&](TSetKey pair, std::uint32_t weight) {
      const std::uint32_t part = (weight - 1) / (packing_.unpack(pair).within(window_) ? 2U : 1U);
      if (part > 0) mean.raise(pair, part);
    };
    weights_.for_each(add);
    learnt.for_each(add);
    start_from(mean);
  }

 private:
  static constexpr std::size_t first_width = 20, least_growth_divisor = 20;

  [[gnu::cold]] void start_from(const TSetWeights& weights) {
    weights_ = weights;
    hardest_first_.clear();
    std::vector<std::uint64_t> sums(window_.size() * word_bits);
    weights_.for_each([&](TSetKey pair, std::uint32_t weight) {
      for (const Literal literal : packing_.unpack(pair)) sums[literal.index()] += weight;
    });
    for_each_bit(to_cover_, [&](std::size_t literal) {
      hardest_first_.push_back({~sums[literal], literal});
    });
    sort_by_key(hardest_first_);
    clear_all(window_);
    width_ = 0;
    widen();
  }

  ConstBits to_cover_;
  TSetPacking packing_{2};
  TSetWeights weights_;
  LeanVector<Keyed> hardest_first_;  // the ids are literals
  BitVector window_;
  std::size_t width_ = 0, covered_width_ = 0;  // of this stage, and of the one before
};

}  // namespace twise::detail
