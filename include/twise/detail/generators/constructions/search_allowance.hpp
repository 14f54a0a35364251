#pragma once

#include <cstdint>
#include <optional>

#include "twise/detail/support/run/monitor.hpp"

// How long the constructions that involve a search may take together: until a share of the time limit has
// passed or, without one, for a number of steps.

namespace twise::detail {

class SearchAllowance {
 public:
  SearchAllowance(Monitor& monitor, std::uint64_t steps, double time_share)
      : monitor_(monitor), steps_(steps), time_share_(time_share) {}

  /// Returns whether to go on. Throws `Interrupted`.
  bool spend(std::uint64_t steps) {
    spent_ += steps;
    if (spent_ >= next_poll_) poll();
    return !is_spent_;
  }

  [[nodiscard]] bool is_spent() const { return is_spent_; }

 private:
  static constexpr std::uint64_t steps_per_poll = 100'000;

  [[gnu::noinline]] void poll() {
    monitor_.throw_if_stopped();
    next_poll_ = spent_ + steps_per_poll;
    const std::optional<Seconds> limit = monitor_.time_limit();
    is_spent_ = limit ? monitor_.elapsed() >= *limit * time_share_ : spent_ >= steps_;
  }

  Monitor& monitor_;
  std::uint64_t steps_, spent_ = 0, next_poll_ = 0;
  double time_share_;
  bool is_spent_ = false;
};

}  // namespace twise::detail
