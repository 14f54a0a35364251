#pragma once

#include <atomic>
#include <utility>

#include "twise/detail/support/run/monitor.hpp"
#include "twise/detail/support/run/step_costs.hpp"

// The allowance for one turn of a search that can be paused, as `Portfolio` hands them out. The search tells
// `spend` what work it has done, and pauses when `spend` returns false.
//
// The length of a turn is given in *steps*, units of work that are the same on every machine (see
// step_costs.hpp). Without a time limit the steps that the search reports end the turn, so the run is
// repeatable. With one, the time since the turn began is converted to steps at a fixed rate and ends it, so
// that the turns of all threads end together. The reported steps then only decide when the clock is read.

namespace twise::detail {

/// What the turns that run side by side share. Its atomics depend on timing, so they count only under a time
/// limit.
struct Round {
  /// About what each side may still spend, in this round and all later ones.
  Steps steps_left = 0;
  /// Set when the sample has become as small as it can be, which ends all turns.
  std::atomic<bool> goal_reached = false;
  /// The turns that have begun, and have not yet seen their time pass. One may be in a long piece of work
  /// that it cannot pause. The others then go on, so that their threads are not idle.
  std::atomic<int> unfinished = 0;
};

class WorkBudget {
 public:
  WorkBudget(Monitor& monitor, Steps steps, Round& round)
      : monitor_(monitor), round_(round), turn_length_(steps), start_(monitor.elapsed()) {
    ++round.unfinished;
  }
  WorkBudget(const WorkBudget&) = delete;
  WorkBudget& operator=(const WorkBudget&) = delete;
  ~WorkBudget() { finish(); }

  /// Accounts for work done, and tells whether to do more. Throws `Interrupted` when the run is stopped.
  bool spend(Steps steps) {
    reported_ += steps;
    if (reported_ >= next_poll_) {
      next_poll_ = reported_ + steps_between_polls;
      monitor_.throw_if_stopped();
      if (spent() >= turn_length_) finish();
      time_is_up_ = (is_finished_ && round_.unfinished == 0) || round_.goal_reached;
    }
    return monitor_.time_limit() ? !time_is_up_ : reported_ < turn_length_;
  }

  [[nodiscard]] Steps left_in_run() const { return round_.steps_left; }

  /// How much of the turn is used: the reported steps or, with a time limit, the time so far converted to
  /// steps.
  [[nodiscard]] Steps spent() const {
    return monitor_.time_limit()
               ? static_cast<Steps>((monitor_.elapsed() - start_).count() * cost::steps_per_second)
               : reported_;
  }

 private:
  static constexpr Steps steps_between_polls = 30'000;

  void finish() {
    if (!std::exchange(is_finished_, true)) --round_.unfinished;
  }

  Monitor& monitor_;
  Round& round_;
  // The length of the turn; the sum of the reported steps, with or without a time limit; and the sum at which
  // to poll the monitor next.
  Steps turn_length_, reported_ = 0, next_poll_ = 0;
  Seconds start_;
  bool is_finished_ = false, time_is_up_ = false;
};

}  // namespace twise::detail
