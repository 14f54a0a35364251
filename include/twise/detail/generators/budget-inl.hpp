#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "twise/detail/coverage/counting/coverage_draws.hpp"
#include "twise/detail/coverage/demands/demand_check.hpp"
#include "twise/detail/generators/budgets/budget_planner.hpp"
#include "twise/detail/generators/budgets/flip_search.hpp"
#include "twise/generators/budget.hpp"

// Defines `best_coverage`. Each focus and each other demand is a stage, as for `Auto`, and a `BudgetRun`
// spends the whole budget on each. Rows with a negative value get what the others leave.
//
// A `FlipSearch` makes rows at once, so that a stopped run has a result. A complete sample is then made if
// the t-sets are few, or if the budget may be enough for all: that is, if the rows so far miss next to
// nothing, and `GreedyCover` needs at most a few times the budget. It is shrunk, and unless it then fits, it
// gives `BudgetPlanner` more rows to start from, and exact counts. Without a complete sample the search gets
// all the time, and coverage is estimated.

namespace twise {

namespace detail {

/// Spends a budget of products on one scope and strength.
class BudgetRun {
 public:
  /// It is done by `time_share` of a time limit. All arguments have to outlast it.
  BudgetRun(const FeatureModel& model, const Budget& budget, const Options& options, double time_share,
            RunContext& context)
      : budget_(budget),
        options_(options),
        context_(context),
        last_share_(time_share),
        model_(reduce(model, options, context, features_decided(model, budget.keep))),
        kept_(translate_kept(model_, budget.keep, context.monitor)),
        search_(model_, kept_, budget.priorities, options, context) {}

  BudgetedSample run() {
    search_.extend_to((std::min)(budget_.max_products, (std::max)(kept_.size(), most_first_rows)));
    const bool few = model_.dimensions().tsets(options_.strength) <= few_tsets;
    if (!few) search_.improve(share(first_search_share), /*brief=*/true);
    const std::optional<BitMatrix> complete = few || may_suffice() ? try_to_cover(few) : std::nullopt;
    return complete ? plan_from(*complete) : search_to_the_end();
  }

 private:
  /// Up to so many t-sets, a complete sample takes a second or so.
  static constexpr double few_tsets = 1e8;
  /// A larger budget may be far more than is needed, and is not built before that is known.
  static constexpr std::size_t most_first_rows = 500;
  /// Shrinking has not been seen to take a greedy sample below one in so many of its rows.
  static constexpr std::size_t most_shrinking = 3;
  /// A budget that is enough for a complete sample misses far less than this share after the first search.
  static constexpr double nearly_nothing = 1e-3;
  /// Where shrinking cannot reach the budget, it only serves for a bound.
  static constexpr double hopeless_effort = 0.25;
  /// What each part gets of the time that is left when it starts.
  static constexpr double first_search_share = 0.3, shrinking_share = 0.4, hopeless_shrinking_share = 0.1,
                          second_search_share = 0.45, last_search_share = 0.8;

  /// The share of the time limit at which this share of the time that is left is over.
  [[nodiscard]] double share(double of_rest) const {
    const std::optional<Seconds> limit = context_.monitor.time_limit();
    const double spent = limit && limit->count() > 0 ? context_.monitor.elapsed() / *limit : 0;
    return spent + of_rest * (last_share_ - spent);
  }

  void search_with_all_rows(double of_rest) {
    if (!context_.monitor.stopped()) search_.require_room(budget_.max_products);
    search_.extend_to(budget_.max_products);
    search_.improve(share(of_rest));
  }

  bool may_suffice() {
    if (search_.rows().rows() < budget_.max_products) return true;
    if (context_.monitor.stopped()) return false;
    RunContext untimed(1);
    CoverageDraws draws(model_, search_.rows(), options_.strength, options_.seed + 1, untimed);
    draws.run(CoverageDraws::hasty_effort);
    return 1 - draws.share() < nearly_nothing;
  }

  /// A first complete sample, unless that is refused or stopped, or needs far too many rows.
  std::optional<BitMatrix> try_to_cover(bool whatever_its_size) {
    try {
      if (whatever_its_size) return first_rows(model_, options_.strength, kept_, options_.seed, context_);
      return GreedyCover(model_, options_.strength, options_.seed, context_,
                         most_shrinking * budget_.max_products)
          .complete(model_.no_rows(), kept_);
    } catch (const LimitError&) {
      return std::nullopt;
    } catch (const Interrupted&) {
      return std::nullopt;
    }
  }

  BudgetedSample plan_from(const BitMatrix& greedy) {
    const bool hopeless = greedy.rows() / most_shrinking > budget_.max_products;
    const Effort effort{.factor = hopeless ? hopeless_effort : 1,
                        .time_share = share(hopeless ? hopeless_shrinking_share : shrinking_share)};
    const Result shrunk = shrink(model_, greedy, kept_, options_, effort, context_);
    if (shrunk.sample.size() > budget_.max_products) search_with_all_rows(second_search_share);
    BudgetPlanner planner(model_, budget_.max_products, kept_.size(), budget_.priorities, options_, context_);
    const auto [rows, totals] = planner.plan(greedy, shrunk.sample, search_.rows(), last_share_);
    return {.sample = model_.expand(rows),
            .valid_tsets = totals.valid,
            .covered_tsets = totals.covered,
            .lower_bound = shrunk.lower_bound,
            .stop = context_.monitor.reason(),
            .elapsed = context_.monitor.elapsed(),
            .coverage = static_cast<double>(totals.covered) / static_cast<double>(totals.valid)};
  }

  BudgetedSample search_to_the_end() {
    search_with_all_rows(last_search_share);
    // A stopped run still needs a result.
    RunContext untimed(1);
    CoverageDraws draws(model_, search_.rows(), options_.strength, options_.seed, untimed);
    const std::optional<Seconds> limit = context_.monitor.time_limit();
    Steps effort = CoverageDraws::usual_effort;
    if (limit) {
      const double seconds_left = (*limit * last_share_ - context_.monitor.elapsed()).count();
      effort = static_cast<Steps>(
          std::clamp(seconds_left * cost::steps_per_second, 0.0, static_cast<double>(effort)));
    }
    draws.run(context_.monitor.stopped() ? CoverageDraws::hasty_effort
                                         : (std::max)(effort, CoverageDraws::hasty_effort));
    return {.sample = model_.expand(search_.rows()),
            .stop = context_.monitor.reason(),
            .elapsed = context_.monitor.elapsed(),
            .coverage = draws.share(),
            .coverage_margin = draws.margin()};
  }

  const Budget& budget_;
  const Options& options_;
  RunContext& context_;
  double last_share_;
  ReducedModel model_;
  std::vector<std::vector<Literal>> kept_;
  FlipSearch search_;
};

/// Replaces the figures of the last stage by those of the whole sample.
inline void measure_demands(BudgetedSample& found, const FeatureModel& model, const Demands& demands,
                            const Options& options) {
  RunContext untimed(options.threads, options.memory_limit);
  if (found.estimated()) {
    const ReducedModel reduced(model, options.scope, untimed.monitor);
    CoverageDraws draws(reduced, project_sample(reduced, found.sample), options.strength, options.seed,
                        untimed);
    draws.run(CoverageDraws::hasty_effort);
    found.coverage = draws.share();
    found.coverage_margin = draws.margin();
    return;
  }
  const DemandsCoverage coverage = DemandCheck(model, demands, found.sample, 0, untimed).run();
  found.valid_tsets = coverage.primary.valid_tsets;
  found.covered_tsets = coverage.primary.covered_tsets;
  found.coverage = static_cast<double>(found.covered_tsets) / static_cast<double>(found.valid_tsets);
  found.focus_complete = coverage.is_complete_apart_from_primary();
}

}  // namespace detail

TWISE_INLINE BudgetedSample best_coverage(const FeatureModel& model, const Budget& budget,
                                          const Options& options) {
  if (budget.max_products < (std::max<std::size_t>)(1, budget.keep.size())) {
    throw InputError("a budget of " + std::to_string(budget.max_products) + " products is below " +
                     (budget.keep.empty() ? "1" : "the " + std::to_string(budget.keep.size()) + " to keep"));
  }
  detail::RunContext context = detail::start_run(options);
  const detail::Demands demands(model, options, budget.focus, context.monitor);
  BudgetedSample last;
  bool all_complete = true;  // of the stages before it
  std::size_t stages = 0;
  const detail::StageGenerator stage = [&](const FeatureModel& part, std::span<const PartialProduct> keep,
                                           const Options& plain, double time_share) {
    all_complete = all_complete && (stages++ == 0 || last.complete());
    const Budget own{(std::max)(budget.max_products, keep.size()),
                     {keep.begin(), keep.end()},
                     detail::priorities_within(part, budget.priorities, model)};
    last = detail::BudgetRun(part, own, plain, time_share, context).run();
    return Result{.sample = std::move(last.sample), .lower_bound = last.lower_bound, .stop = last.stop};
  };
  Result result =
      detail::DemandCover(model, demands, stage, options, context).run(budget.keep, budget.max_products);
  last.sample = std::move(result.sample);
  last.focus_complete = all_complete;
  if (!demands.come_from_model()) return last;
  last.lower_bound = result.lower_bound;
  detail::measure_demands(last, model, demands, options);
  last.elapsed = context.monitor.elapsed();
  return last;
}

}  // namespace twise
