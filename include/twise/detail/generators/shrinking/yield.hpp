#pragma once

#include <cstddef>
#include <cstdint>

#include "twise/detail/support/run/step_costs.hpp"

// How many rows some searches have lately saved for their work, by which `Portfolio` weighs two kinds of
// search against each other. It is in integers, so that the schedule is the same everywhere.

namespace twise::detail {

class Yield {
 public:
  void add(std::size_t rows_saved, Steps steps) {
    rows_ += rows_saved * parts_of_a_row;
    work_ += 1 + steps / steps_per_unit;
  }

  /// Lets the past count less.
  void fade() {
    rows_ -= (rows_ + fading_divisor - 1) / fading_divisor;
    work_ -= work_ / fading_divisor;
  }

  /// `scale` times the ratio of the two, rounded down. It is 0 if this one has saved nothing.
  [[nodiscard]] std::uint64_t relative_to(const Yield& other, std::uint64_t scale) const {
    return scale * rows_ * other.work_ / ((other.rows_ + parts_of_a_row) * work_ + 1);
  }

 private:
  static constexpr std::uint64_t parts_of_a_row = 256, steps_per_unit = 16'384, fading_divisor = 32;

  std::uint64_t rows_ = 0, work_ = 0;
};

}  // namespace twise::detail
