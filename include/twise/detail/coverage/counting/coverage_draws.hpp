#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/coverage/reducing/reduced_model.hpp"
#include "twise/detail/coverage/reducing/strength.hpp"
#include "twise/detail/coverage/walking/incidence.hpp"
#include "twise/detail/coverage/walking/tuple_lottery.hpp"
#include "twise/detail/sat/solving/partial_solution.hpp"
#include "twise/detail/sat/solving/solution_walk.hpp"
#include "twise/detail/support/run/run_context.hpp"
#include "twise/detail/support/run/step_costs.hpp"
#include "twise/support/random.hpp"

// Estimates the share of the valid t-sets that some rows (valid products) cover, by rejection sampling.
//
// A `TupleLottery` draws each t-set as often as any other. One that a row holds is valid, and any other is
// tested, and passed over if it is invalid. So the draws that count are uniform among the valid t-sets, and
// of features they are at least one in 2^t, since any t have some valid values. The margin is the wider half
// of Wilson's score interval, which stays right near a share of 1. The draws have a stream of random numbers
// of their own, which no search sees.

namespace twise::detail {

class CoverageDraws {
 public:
  /// How much may be spent on testing t-sets: a few seconds' worth, or where there is no time, a fraction of
  /// one.
  static constexpr Steps usual_effort = 500'000'000, hasty_effort = 50'000'000;

  /// `model` and `context` have to outlast it.
  CoverageDraws(const ReducedModel& model, const BitMatrix& rows, std::size_t strength, std::uint64_t seed,
                RunContext& context)
      : model_(model),
        monitor_(context.monitor),
        sample_(rows, 2 * model.size(), context.kernels),
        solution_(model.cnf(), [&context] { context.monitor.throw_if_stopped(); }),
        walk_(model.cnf(), unlimited_),
        tset_(fitted_strength(strength, model.factors().size())),
        lottery_(model.factors().starts(), tset_.size()),
        random_(Random::mix(seed) ^ own_stream) {
    walk_.jump_to(solution_.complete({}));
  }

  /// Draws until it has a million valid t-sets, or has spent the effort. Keeps `listed` missing ones.
  void run(Steps effort, std::size_t listed = 0) {
    const auto spent = [&] { return cost::solving(solution_.ticks()) + cost::walking(walk_.work()); };
    const Steps end = spent() + effort;
    for (std::size_t draws = 0;
         valid_ < most_valid && uncovered_ < most_uncovered && (spent() < end || valid_ < least_valid);
         ++draws) {
      if (draws % draws_per_poll == 0) monitor_.throw_if_stopped();
      draw();
      const std::optional<std::vector<Literal>> literals = model_.translate(tset_);
      if (!literals) continue;
      if (sample_.covers(*literals)) {
        ++valid_;
        continue;
      }
      if (!is_valid(*literals)) continue;
      ++valid_;
      ++uncovered_;
      if (missing_.size() < listed) note_missing();
    }
  }

  [[nodiscard]] double share() const {
    return static_cast<double>(valid_ - uncovered_) / static_cast<double>(valid_);
  }

  [[nodiscard]] double margin() const {
    constexpr double z = 1.959964;  // the normal quantile of 97.5%
    const auto n = static_cast<double>(valid_);
    const double p = share();
    const double shift = std::abs(0.5 - p) * z * z / n;
    return (shift + z * std::sqrt(p * (1 - p) / n + z * z / (4 * n * n))) / (1 + z * z / n);
  }

  /// In rising order, each once.
  [[nodiscard]] std::vector<PartialProduct> missing() && { return std::move(missing_); }

 private:
  static constexpr std::uint64_t own_stream = 0x657374696d617465, most_valid = 1'000'000, least_valid = 100,
                                 most_uncovered = 50'000;
  static constexpr std::size_t draws_per_poll = 4096;

  void draw() {
    const std::span<const std::size_t> places = lottery_.draw(random_);
    for (std::size_t at = 0; at < tset_.size(); ++at) tset_[at] = model_.factors().values()[places[at]];
  }

  /// A few steps from the last solution reach most valid t-sets, at far less cost than the solver.
  bool is_valid(const std::vector<Literal>& literals) {
    constexpr std::size_t most_flips = 1000;
    monitor_.throw_if_stopped();
    walk_.unlock_all();
    for (const Literal literal : literals) {
      if (!walk_.holds(literal) && walk_.step_to(literal, most_flips).empty())
        return solution_.is_satisfiable(literals);
      walk_.lock(literal.variable());
    }
    return true;
  }

  void note_missing() {
    PartialProduct tset;
    for (const Choice choice : tset_) tset.insert(std::upper_bound(tset.begin(), tset.end(), choice), choice);
    const auto place = std::lower_bound(missing_.begin(), missing_.end(), tset);
    if (place == missing_.end() || *place != tset) missing_.insert(place, std::move(tset));
  }

  const ReducedModel& model_;
  Monitor& monitor_;
  Incidence sample_;
  PartialSolution solution_;
  LimitMonitor unlimited_;
  SolutionWalk walk_;
  PartialProduct tset_;
  TupleLottery lottery_;
  Random random_;
  std::uint64_t valid_ = 0, uncovered_ = 0;
  std::vector<PartialProduct> missing_;
};

}  // namespace twise::detail
