#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "twise/detail/generators/constructions/constructed_sample.hpp"
#include "twise/detail/generators/shrinking/portfolio.hpp"

// Decides which first sample is shrunk. A constructed one is often far smaller than any search would get from
// the greedy one, but it is rigid, so the search may also end lower from there. Hence each gets a *trial*,
// and with a time limit the better one goes on. Only one `Portfolio` exists at a time.

namespace twise::detail {

class Contest {
 public:
  /// `greedy` is complete, and its row i holds the literals `kept[i]`. All arguments have to outlast it.
  Contest(const ReducedModel& model, const BitMatrix& greedy, std::size_t strength,
          std::span<const std::vector<Literal>> kept, const Certificate& first_bound, std::uint64_t seed,
          RunContext& context)
      : model_(model),
        greedy_(greedy),
        strength_(strength),
        kept_(kept),
        first_bound_(first_bound),
        seed_(seed),
        context_(context),
        best_(greedy),
        certificate_(first_bound) {}

  /// Works as `Portfolio::run` does. When the monitor stops, the best so far stands.
  void run(Steps steps, double time_share, bool may_construct) {
    const std::optional<Seconds> limit = context_.monitor.time_limit();
    const double begun = limit && limit->count() > 0 ? context_.monitor.elapsed() / *limit : 0;
    const auto after = [&](double part) { return begun + (std::max)(0.0, time_share - begun) * part; };
    context_.monitor.hold_best(true);
    try {
      ConstructedSample constructed;
      if (may_construct && kept_.empty()) {
        SearchAllowance allowance(context_.monitor, steps, after(construction_ends));
        constructed = SampleConstruction(model_, strength_, seed_, context_).run(greedy_.rows(), allowance);
      }
      const bool has_rival = constructed.rows.rows() > 0;
      if (has_rival) {
        take(constructed.rows, constructed.construction);
        shrink_from(constructed.rows, constructed.construction, steps / 2, after(first_trial_ends), 0);
      }
      shrink_from(greedy_, nullptr, steps, has_rival ? after(second_trial_ends) : time_share,
                  has_rival ? time_share : 0);
      if (limit && construction_ != nullptr)
        shrink_from(BitMatrix(best_), construction_, steps, time_share, 0);
    } catch (const Interrupted&) {
      // The run was stopped before a search began. The monitor knows why.
    }
    context_.monitor.hold_best(false);
  }

  /// Whether the memory limit left room for a search.
  [[nodiscard]] bool had_room() const { return had_room_; }
  [[nodiscard]] const BitMatrix& best() const { return best_; }
  [[nodiscard]] const Certificate& certificate() const { return certificate_; }
  /// The name of the construction that the best sample comes from, or null.
  [[nodiscard]] const char* construction() const { return construction_; }

 private:
  /// Parts of the time that is left at the start.
  static constexpr double construction_ends = 0.15, first_trial_ends = 0.3, second_trial_ends = 0.5;

  void take(const BitMatrix& rows, const char* construction) {
    if (rows.rows() >= best_.rows()) return;
    best_ = rows;
    construction_ = construction;
    context_.monitor.report({.phase = Phase::shrinking, .products = rows.rows(), .coverage = 1});
  }

  /// If it has no more rows than the best by `time_share`, it goes on until `time_share_if_ahead`.
  void shrink_from(const BitMatrix& first, const char* construction, Steps steps, double time_share,
                   double time_share_if_ahead) {
    if (best_.rows() <= certificate_.bound() || context_.monitor.stopped()) return;
    Portfolio portfolio(model_, first, strength_, kept_, first_bound_, seed_, context_);
    portfolio.run(steps, time_share, best_.rows());
    had_room_ = portfolio.can_shrink();
    if (context_.monitor.time_limit() && had_room_ && portfolio.best().rows() <= best_.rows())
      portfolio.run(steps, time_share_if_ahead, best_.rows());
    take(portfolio.best(), construction);
    if (portfolio.certificate().bound() >= certificate_.bound())
      certificate_ = Certificate(portfolio.certificate());  // copy assignment is slow to compile
  }

  const ReducedModel& model_;
  const BitMatrix& greedy_;
  std::size_t strength_;
  std::span<const std::vector<Literal>> kept_;
  const Certificate& first_bound_;
  std::uint64_t seed_;
  RunContext& context_;
  BitMatrix best_;
  Certificate certificate_;
  const char* construction_ = nullptr;
  bool had_room_ = true;
};

}  // namespace twise::detail
