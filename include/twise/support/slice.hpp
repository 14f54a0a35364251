#pragma once

#include <atomic>
#include <cstdint>

#include "twise/support/monitor.hpp"

namespace twise::detail {

/// One turn of an anytime task. Work is counted in *ticks*, a few nanoseconds each and the same on every
/// machine, so a run without a time limit is repeatable. With a time limit the clock ends the turn
/// instead, so that the turns of all threads end together.
class Slice {
 public:
  /// With a time limit, the turn also ends once another thread has set `settled`.
  Slice(Monitor& monitor, std::uint64_t ticks, const std::atomic<bool>& settled)
      : monitor_(monitor), settled_(settled), ticks_(ticks), start_(monitor.elapsed()) {}

  /// Accounts for work done, and tells whether to do more. Throws `Interrupted` when the run is stopped.
  bool spend(std::uint64_t ticks) {
    spent_ += ticks;
    if (spent_ >= next_look_) {
      next_look_ = spent_ + ticks_between_looks;
      monitor_.throw_if_stopped();
      late_ = spent() >= ticks_ || settled_.load(std::memory_order_relaxed);
    }
    return monitor_.time_limit() ? !late_ : spent_ < ticks_;
  }

  /// In ticks, which with a time limit are a measure of the clock.
  [[nodiscard]] std::uint64_t spent() const {
    return monitor_.time_limit()
               ? static_cast<std::uint64_t>((monitor_.elapsed() - start_).count() * ticks_per_second)
               : spent_;
  }

 private:
  static constexpr double ticks_per_second = 3e8;
  static constexpr std::uint64_t ticks_between_looks = 30'000;

  Monitor& monitor_;
  const std::atomic<bool>& settled_;
  std::uint64_t ticks_, spent_ = 0, next_look_ = 0;
  Seconds start_;
  bool late_ = false;
};

}  // namespace twise::detail
