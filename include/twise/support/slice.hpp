#pragma once

#include <cstdint>

#include "twise/support/progress.hpp"

namespace twise::detail {

/// One turn of an anytime task. Work is counted in *ticks*, a few nanoseconds each and the same on every
/// machine, so a run without a time limit is repeatable. With a time limit the clock ends the turn
/// instead, so that the turns of all threads end together.
class Slice {
 public:
  Slice(Monitor& monitor, std::uint64_t ticks)
      : monitor_(monitor),
        ticks_(ticks),
        end_(monitor.elapsed() + Seconds(static_cast<double>(ticks) / ticks_per_second)) {}

  /// Accounts for work done, and tells whether to do more. Throws `Interrupted` when the run is stopped.
  bool spend(std::uint64_t ticks) {
    spent_ += ticks;
    if (spent_ >= next_look_) {
      next_look_ = spent_ + ticks_between_looks;
      monitor_.throw_if_stopped();
      late_ = monitor_.time_limit() && monitor_.elapsed() >= end_;
    }
    return monitor_.time_limit() ? !late_ : spent_ < ticks_;
  }

  [[nodiscard]] std::uint64_t spent() const { return spent_; }

 private:
  static constexpr double ticks_per_second = 3e8;
  static constexpr std::uint64_t ticks_between_looks = 30'000;

  Monitor& monitor_;
  std::uint64_t ticks_, spent_ = 0, next_look_ = 0;
  Seconds end_;
  bool late_ = false;
};

}  // namespace twise::detail
