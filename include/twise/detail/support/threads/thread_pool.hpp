#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <concepts>
#include <condition_variable>
#include <cstddef>
#include <exception>
#include <functional>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>

#include "twise/detail/support/lean_vector.hpp"
#include "twise/detail/support/messages/refuse.hpp"
#include "twise/detail/support/threads/cores.hpp"
#include "twise/support/error.hpp"

// The library's only source of parallelism within a run: a parallel for loop on a fixed number of threads,
// the caller's among them.
//
// Threads take the items of a loop from a shared counter, so which thread gets which is not repeatable.
// Callers therefore write each item's result to a place of its own, and merge in the items' order. The other
// threads start with the first loop that has work for them, so a small job never pays for them. Waking a
// sleeping thread takes longer than some loops do, so a thread that waits first spins for a moment. One loop
// runs on the threads at a time; a loop inside it runs on the thread that starts it.

namespace twise::detail {

/// Throws `InputError` for an absurd number, such as a converted -1, before anyone allocates state for each
/// thread.
inline void require_threads(std::size_t threads) {
  constexpr std::size_t most = 4096;
  if (threads > most)
    refuse_input({"there can be at most ", most, " threads, not ", threads, "; 0 means one per core"});
}

/// Refers to the body of a loop, which must outlive it. Unlike a `std::function` it owns nothing, and so is
/// far cheaper to compile for each loop.
class LoopBody {
 public:
  template <std::invocable<std::size_t, std::size_t> Body>
  LoopBody(const Body& body)  // NOLINT(google-explicit-constructor): loops are written with lambdas.
      : body_(&body), call_([](const void* erased, std::size_t item, std::size_t worker) {
          (*static_cast<const Body*>(erased))(item, worker);
        }) {}

  void operator()(std::size_t item, std::size_t worker) const { call_(body_, item, worker); }

 private:
  const void* body_;
  void (*call_)(const void*, std::size_t, std::size_t);
};

class ThreadPool {
 public:
  /// 0 threads means one per core. The caller runs `while_waiting` now and then if it has to wait long for
  /// the others, so that it can still report and cancel.
  explicit ThreadPool(std::size_t threads, std::function<void()> while_waiting = {})
      : size_(threads != 0 ? threads : (std::max)(1U, std::thread::hardware_concurrency())),
        while_waiting_(std::move(while_waiting)) {
    require_threads(threads);
  }
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;

  ~ThreadPool() {
    {
      const std::lock_guard lock(mutex_);
      closing_ = true;
    }
    wake_.notify_all();
    for (std::thread& worker : workers_) worker.join();
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  /// Calls `body(item, worker)` for each item in [0, count), and returns when all are done. `worker` is below
  /// `size()`, and no two calls of one loop share it at the same time. Item 0 runs on the calling thread,
  /// which is worker 0. The first exception ends the loop and is rethrown.
  void for_each(std::size_t count, const LoopBody& body) {
    if (size_ == 1 || count <= 1 || in_loop_) {
      for (std::size_t item = 0; item < count; ++item) body(item, 0);
      return;
    }
    callers_core_.store(current_core(), std::memory_order_relaxed);
    start_workers((std::min)(count, size_) - 1);
    in_loop_ = true;
    body_ = &body;
    count_ = count;
    next_ = 1;
    open_loop_ = ++loops_;
    wake_workers((std::min)(count, size_) - 1);
    drain(0, 0);
    open_loop_ = no_loop;
    wait_for_workers();
    in_loop_ = false;
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
  }

  /// Calls `body(begin, end, worker)` on consecutive blocks of at most `block` items.
  template <class Body>
  void for_blocks(std::size_t count, std::size_t block, const Body& body) {
    for_each((count + block - 1) / block, [&](std::size_t item, std::size_t worker) {
      body(item * block, (std::min)(count, (item + 1) * block), worker);
    });
  }

 private:
  void start_workers(std::size_t wanted) {
    if (workers_.size() >= wanted) return;
    try {
      workers_.reserve(wanted);  // so that no running thread is left without a place
      // A new thread waits for the lock before it sleeps, so that only one of the two sets its cores at a
      // time.
      const std::lock_guard lock(mutex_);
      while (workers_.size() < wanted) {
        std::thread& thread = workers_.emplace_back([this, id = workers_.size() + 1] { serve(id); });
        const CoreAvoidance moved_once(thread, callers_core_);
      }
    } catch (const std::system_error&) {
      return;  // The system has no more threads to give; those that exist do all the work.
    }
  }

  void wake_workers(std::size_t wanted) {
    if (sleeping_ == 0 || workers_.size() - sleeping_ >= wanted) return;
    const std::lock_guard lock(mutex_);
    for (std::size_t awake = workers_.size() - sleeping_; awake < wanted; ++awake) wake_.notify_one();
  }

  template <class Condition>
  static bool spin_until(const Condition& holds, std::chrono::steady_clock::time_point since) {
    while (!holds()) {
      if (std::chrono::steady_clock::now() - since > spinning_time) return false;
      std::this_thread::yield();  // The thread that it waits for may be on the same core.
    }
    return true;
  }

  void wait_for_workers() {
    const auto are_done = [&] { return busy_ == 0; };
    if (are_done() || spin_until(are_done, std::chrono::steady_clock::now())) return;
    std::unique_lock lock(mutex_);
    caller_sleeps_ = true;
    while (!done_.wait_for(lock, waiting_interval, are_done)) {
      lock.unlock();
      guarded([&] {
        if (while_waiting_) while_waiting_();
      });
      lock.lock();
    }
    caller_sleeps_ = false;
  }

  /// The life of one of the other threads.
  void serve(std::size_t worker) {
    std::size_t seen = no_loop;
    const auto is_called = [&] {
      const std::size_t loop = open_loop_;
      return (loop != no_loop && loop != seen) || closing_;
    };
    for (auto last_work = std::chrono::steady_clock::now();;) {
      if (!spin_until(is_called, last_work)) {
        std::unique_lock lock(mutex_);
        const CoreAvoidance until_woken(callers_core_);
        ++sleeping_;
        wake_.wait(lock, is_called);
        --sleeping_;
        last_work = std::chrono::steady_clock::now();
      }
      if (closing_) return;
      // A loop that is open after `busy_` has risen cannot end before it falls.
      ++busy_;
      seen = open_loop_;
      if (seen != no_loop) {
        if (const std::size_t item = next_++; item < count_) {
          drain(item, worker);
          last_work = std::chrono::steady_clock::now();
        }
      }
      if (--busy_ > 0 || !caller_sleeps_) continue;
      const std::lock_guard lock(mutex_);
      done_.notify_one();
    }
  }

  /// Runs item `first`, and then further ones until none is left.
  void drain(std::size_t first, std::size_t worker) {
    guarded([&] {
      for (std::size_t item = first; item < count_; item = next_++) (*body_)(item, worker);
    });
  }

  /// Keeps the first exception for the caller, and lets no further item start.
  template <class Work>
  void guarded(const Work& work) {
    try {
      work();
    } catch (...) {
      next_ = count_;
      const std::lock_guard lock(mutex_);
      if (!failure_) failure_ = std::current_exception();
    }
  }

  static constexpr std::chrono::milliseconds waiting_interval{50};
  static constexpr std::chrono::microseconds spinning_time{300};
  static constexpr std::size_t no_loop = 0;

  std::size_t size_;
  std::function<void()> while_waiting_;
  LeanVector<std::thread> workers_;
  std::mutex mutex_;
  std::condition_variable wake_, done_;
  const LoopBody* body_ = nullptr;
  std::size_t count_ = 0;
  std::size_t loops_ = 0;                         // so far
  std::atomic<std::size_t> open_loop_ = no_loop;  // the number of the loop that threads may join
  std::atomic<std::size_t> next_ = 0;             // the next item
  std::atomic<std::size_t> busy_ = 0;             // the other threads that are in the loop
  std::atomic<std::size_t> sleeping_ = 0;         // and those that wait for `wake_`
  std::atomic<bool> in_loop_ = false, caller_sleeps_ = false, closing_ = false;
  std::atomic<int> callers_core_ = unknown_core;
  std::exception_ptr failure_;
};

}  // namespace twise::detail
