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
    const std::optional<Seconds> limit = context_.monitor.time_limit();
    const double begun = limit && limit->count() > 0 ? context_.monitor.elapsed() / *limit : 0;
    const auto after = [&](Steps parts) {
      return begun + (std::max)(0.0, time_share - begun) * static_cast<double>(parts) / all_parts;
    };
    context_.monitor.hold_best(true);
    try {
      TracedSample rival;
      if (may_construct && problem_.kept.empty()) {
        SearchAllowance allowance(context_.monitor, steps / parts_without_limit, after(1));
        rival = SampleConstruction(problem_, seed_, context_).run(best_.rows.rows(), allowance);
      }
      if (rival.construction != nullptr) {
        const TracedSample greedy = best_;
        take(rival);
        shrink_from(rival, steps / parts_without_limit, after(2));
        shrink_from(greedy, steps / parts_without_limit, after(3));
      }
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

  void take(const TracedSample& sample) {
    if (sample.rows.rows() >= best_.rows.rows()) return;
    best_ = sample;
    context_.monitor.report({.phase = Phase::shrinking, .products = sample.rows.rows(), .coverage = 1});
  }

  void shrink_from(const TracedSample& first, Steps steps, double time_share) {
    if (best_.rows.rows() <= certificate_.bound() || context_.monitor.stopped()) return;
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
