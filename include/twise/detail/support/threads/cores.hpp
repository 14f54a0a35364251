#pragma once

#include <thread>

#if defined(__linux__) && defined(__GLIBC__)
#define TWISE_PLACES_THREADS 1
#include <pthread.h>
#include <sched.h>
#endif

// Keeps a pool's threads from starting on the core of the thread that they are to help. Linux may put a new
// or woken thread on the core that called it, and move it to an idle one only tens of milliseconds later,
// when a small job is over. Elsewhere these do nothing.

namespace twise::detail {

inline constexpr int unknown_core = -1;

inline int current_core() {
#ifdef TWISE_PLACES_THREADS
  return sched_getcpu();
#else
  return unknown_core;
#endif
}

/// While it exists, a thread keeps off one core, if it is allowed another. Then it has its old cores again.
class CoreAvoidance {
 public:
#ifdef TWISE_PLACES_THREADS
  CoreAvoidance(std::thread& thread, int core) : CoreAvoidance(thread.native_handle(), core) {}
  /// For the calling thread.
  explicit CoreAvoidance(int core) : CoreAvoidance(pthread_self(), core) {}
  ~CoreAvoidance() {
    cpu_set_t now{};
    // Cores that someone else has set meanwhile stay.
    if (narrowed_ && pthread_getaffinity_np(thread_, sizeof now, &now) == 0 && CPU_EQUAL(&now, &others_))
      pthread_setaffinity_np(thread_, sizeof allowed_, &allowed_);
  }
#else
  CoreAvoidance(std::thread& /*thread*/, int /*core*/) {}
  explicit CoreAvoidance(int /*core*/) {}
  ~CoreAvoidance() {}  // NOLINT(modernize-use-equals-default): so that an object does not count as unused.
#endif
  CoreAvoidance(const CoreAvoidance&) = delete;
  CoreAvoidance& operator=(const CoreAvoidance&) = delete;

#ifdef TWISE_PLACES_THREADS
 private:
  CoreAvoidance(pthread_t thread, int core) : thread_(thread) {
    if (core < 0 || pthread_getaffinity_np(thread, sizeof allowed_, &allowed_) != 0) return;
    others_ = allowed_;
    CPU_CLR(static_cast<unsigned>(core), &others_);
    narrowed_ = CPU_COUNT(&others_) > 0 && pthread_setaffinity_np(thread, sizeof others_, &others_) == 0;
  }

  pthread_t thread_;
  cpu_set_t allowed_{}, others_{};
  bool narrowed_ = false;
#endif
};

}  // namespace twise::detail
