#pragma once

#include <cstddef>
#include <cstdint>

#include "twise/support/random.hpp"

// The schedule of an annealing whose costs are small integers. Metropolis's rule accepts a loss of d with the
// chance p^d, so the loss that an iteration tolerates can be drawn beforehand, and in integers, which gives
// the same result everywhere. The best p differs between arrays, and the time that is left is unknown. So p
// falls from hot to cold again and again, each time more slowly.

namespace twise::detail {

class Temperature {
 public:
  /// Draws the most that this iteration may lose.
  std::int64_t tolerated_loss(Random& random) {
    if (--left_in_stage_ == 0) cool();
    std::int64_t loss = 0;
    while (random.below(certainty) < chance_) ++loss;
    return loss;
  }

 private:
  /// Chances are in these parts.
  static constexpr std::size_t certainty = 256;
  static constexpr std::size_t hottest = 104, coldest = 44;
  /// Each cooling takes this fraction longer than the last.
  static constexpr std::size_t slowing_divisor = 4;

  void cool() {
    if (--chance_ < coldest) {
      chance_ = hottest;
      stage_length_ += stage_length_ / slowing_divisor;
    }
    left_in_stage_ = stage_length_;
  }

  std::size_t chance_ = hottest;
  std::uint64_t stage_length_ = 16, left_in_stage_ = stage_length_;
};

}  // namespace twise::detail
