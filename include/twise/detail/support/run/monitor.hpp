#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <functional>
#include <optional>
#include <thread>
#include <utility>

#include "twise/detail/support/messages/refuse.hpp"
#include "twise/support/progress.hpp"

// Watches the time limit and the user's progress callback for one run. Long loops poll it, and end or throw
// `Interrupted` once it says to stop; after that it always says so.
//
// Any thread may poll. The callback runs only on the *owner*, the thread that made the monitor, so users need
// no locks. It runs at once when the owner reports a new phase, best size or bound, and otherwise at the
// owner's first poll after 50 ms. The monitor has no thread of its own, so the thread pool polls while the
// owner waits for other threads.

namespace twise::detail {

/// Tells the time since a run began. Any thread may call it.
using Clock = std::function<Seconds()>;

/// Throws `InputError` for a time limit that is negative or not a number.
inline void require_time_limit(std::optional<Seconds> limit) {
  if (limit && !(limit->count() >= 0)) refuse_input({"the time limit must be a number, and not negative"});
}

class Monitor {
 public:
  Monitor() = default;

  /// Without a `clock`, time is that of the system's steady clock.
  Monitor(std::optional<Seconds> time_limit, ProgressCallback callback, Clock clock = {})
      : clock_(std::move(clock)), time_limit_(time_limit), callback_(std::move(callback)) {}

  [[nodiscard]] Seconds elapsed() const {
    return clock_ ? clock_() : std::chrono::steady_clock::now() - start_;
  }
  [[nodiscard]] std::optional<Seconds> time_limit() const { return time_limit_; }
  /// Why the run has to stop. `Stop::finished` means that nothing has stopped it, so it may still be running.
  [[nodiscard]] Stop reason() const { return reason_.load(std::memory_order_relaxed); }

  /// Whether to stop. It reads the clock, and calls the callback if that is due.
  [[nodiscard]] bool stopped() {
    if (reason() != Stop::finished) return true;
    if (!time_limit_ && !callback_) return false;
    const Seconds now = elapsed();
    if (time_limit_ && now >= *time_limit_) reason_ = Stop::time_limit;
    if (std::this_thread::get_id() == owner_ && now >= next_call_) call(now);
    return reason() != Stop::finished;
  }

  /// For work that has no complete result to fall back on. Throws `Interrupted`.
  void throw_if_stopped() {
    if (stopped()) throw Interrupted(reason());
  }

  /// Set while the run samples only some of the features, ahead of the whole model. Shrinking is then
  /// reported as covering, because the user has no complete sample yet. Only the owner may call it.
  void set_provisional(bool provisional) { provisional_ = provisional; }

  /// Set while the run has a complete sample and tries other ways to one. Reports then never fall behind the
  /// last. Only the owner may call it.
  void hold_best(bool holds) { holds_best_ = holds; }

  /// Notes the state for the callback. Other threads' reports are ignored.
  void report(Progress progress) {
    if (std::this_thread::get_id() != owner_) return;
    if (holds_best_) {
      if (progress.phase != Phase::shrinking) return;
      progress.products = (std::min)(progress.products, progress_.products);
      progress.lower_bound = (std::max)(progress.lower_bound, progress_.lower_bound);
    }
    if (provisional_ && progress.phase == Phase::shrinking) progress.phase = Phase::covering;
    const bool news = progress.phase != progress_.phase || progress.lower_bound != progress_.lower_bound ||
                      (progress.phase == Phase::shrinking && progress.products != progress_.products);
    progress_ = progress;
    if (news) call(elapsed());
  }

 private:
  static constexpr Seconds call_interval{0.05};

  void call(Seconds now) {
    next_call_ = now + call_interval;
    progress_.elapsed = now;
    if (callback_ && callback_(progress_) == Verdict::cancel) reason_ = Stop::cancelled;
  }

  Clock clock_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::thread::id owner_ = std::this_thread::get_id();
  std::optional<Seconds> time_limit_;
  ProgressCallback callback_;
  Progress progress_;
  Seconds next_call_{};
  bool provisional_ = false, holds_best_ = false;
  std::atomic<Stop> reason_ = Stop::finished;
};

}  // namespace twise::detail
