#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include "twise/detail/generators/constructions/constructed_sample.hpp"
#include "twise/detail/generators/shrinking/portfolio.hpp"

// Decides which first sample is shrunk. A constructed one is often far smaller than any search would get from
// the greedy one, but it is rigid, so the search may also end lower from there. Hence each gets a *trial*,
// and the better one goes on. Only one `Portfolio` exists at a time.
//
// The construction and the two trials are a *heat*. Its length is a part of the time limit, so shorter heats
// come first: else a generous limit would make an easy model slow.

namespace twise::detail {

class Contest {
 public:
  /// `greedy` is complete.
  Contest(const CoverProblem& problem, BitMatrix greedy, Certificate first_bound, std::uint64_t seed,
          RunContext& context)
      : problem_(problem),
        seed_(seed),
        context_(context),
        best_{std::move(greedy)},
        certificate_(std::move(first_bound)) {}

  /// Works as `Portfolio::run` does. When the monitor stops, the best so far stands.
  void run(Steps steps, double time_share, bool may_construct) {
    context_.monitor.hold_best(true);
    try {
      if (may_construct && problem_.kept.empty()) hold_heats(steps / parts_without_limit, time_share);
      shrink_from(best_, steps, time_share);
    } catch (const Interrupted&) {
      // The run was stopped before a search began. The monitor knows why.
    }
    context_.monitor.hold_best(false);
  }

  /// Whether the memory limit left room for a search.
  [[nodiscard]] bool had_room() const { return had_room_; }
  [[nodiscard]] const TracedSample& best() const { return best_; }
  [[nodiscard]] const Certificate& certificate() const { return certificate_; }

 private:
  /// The construction and each trial get one of so many parts of the time that is left at the start. Without
  /// a time limit, each gets a part of the steps, on top of them.
  static constexpr Steps all_parts = 12, parts_without_limit = 6;
  /// In the first heat, each gets at least so long, and a multiple of what the run has taken.
  static constexpr Seconds shortest_part{0.25};
  static constexpr double parts_per_elapsed = 4;
  /// A heat is so many times as long as the one before, and the last at least the second number of times.
  static constexpr double heat_growth = 16, least_last_growth = 4;

  /// As a share of the time limit, or 0 without one.
  [[nodiscard]] double share_of(Seconds time) const {
    const Seconds limit = context_.monitor.time_limit().value_or(Seconds());
    return limit.count() > 0 ? time / limit : 0;
  }

  void hold_heats(Steps steps, double time_share) {
    const Seconds elapsed = context_.monitor.elapsed();
    const double last_part = (std::max)(0.0, time_share - share_of(elapsed)) / all_parts;
    double part = share_of((std::max)(shortest_part, parts_per_elapsed * elapsed));
    const std::size_t greedy_rows = best_.rows.rows();
    TracedSample greedy;
    TracedSample rival;
    bool is_settled = false;  // no later heat will construct another rival
    while (!is_over()) {
      const bool is_last = part <= 0 || least_last_growth * part >= last_part;
      if (is_last) part = last_part;
      const double begun = share_of(context_.monitor.elapsed());
      if (!is_settled) {
        SearchAllowance allowance(context_.monitor, steps, begun + part);
        rival = SampleConstruction(problem_, seed_, context_).run(greedy_rows, allowance);
        is_settled = is_last || !allowance.is_spent();
      }
      if (rival.construction == nullptr && is_settled) return;
      if (greedy.rows.rows() == 0) greedy = best_;  // not sooner, since a sample may have 100 MB
      if (rival.construction != nullptr) {
        take(rival);
        shrink_from(rival, steps, begun + 2 * part);
      }
      shrink_from(greedy, steps, begun + 3 * part);
      if (is_last) return;
      part *= heat_growth;
    }
  }

  [[nodiscard]] bool is_over() const {
    return best_.rows.rows() <= certificate_.bound() || context_.monitor.stopped();
  }

  void take(const TracedSample& sample) {
    if (sample.rows.rows() >= best_.rows.rows()) return;
    best_ = sample;
    context_.monitor.report({.phase = Phase::shrinking, .products = sample.rows.rows(), .coverage = 1});
  }

  void shrink_from(const TracedSample& first, Steps steps, double time_share) {
    if (is_over()) return;
    Portfolio portfolio(problem_, first, certificate_, seed_++, context_);
    portfolio.run(steps, time_share, best_.rows.rows());
    had_room_ = portfolio.can_shrink();
    take(portfolio.best());
    certificate_ = Certificate(portfolio.certificate());  // copy assignment is slow to compile
  }

  CoverProblem problem_;
  std::uint64_t seed_;
  RunContext& context_;
  TracedSample best_;
  Certificate certificate_;
  bool had_room_ = true;
};

}  // namespace twise::detail
