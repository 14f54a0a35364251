#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

#include "twise/detail/coverage/counting/coverage_check.hpp"
#include "twise/detail/generators/budgets/greedy_order.hpp"
#include "twise/detail/generators/budgets/hill_climbing.hpp"
#include "twise/detail/generators/shrinking/shrink.hpp"

// Chooses at most N rows (products) with the most weighted coverage, for `best_coverage`, given two complete
// samples: the first greedy one, and the shrunk one.
//
// If the shrunk sample fits the budget, it is the answer. Otherwise it takes the best N rows of each by
// `greedy_order`, since a shrunk sample spreads its coverage evenly and a greedy one has most in its first
// rows, and improves the best of these two and the rows of a `FlipSearch` by `HillClimbing`. The result is
// ordered once more and its coverage is counted exactly. It is not proven best.
//
// A stopped run still needs a result. So the steps that cannot be cut short run in a second context without a
// time limit or callback, and the others ask the real monitor and take shortcuts.

namespace twise::detail {

class BudgetPlanner {
 public:
  struct Plan {
    BitMatrix rows;
    CoverageTotals totals;
  };

  /// The first `kept` rows of both samples stay. Throws `InputError` for faulty priorities.
  BudgetPlanner(const ReducedModel& model, std::size_t most_rows, std::size_t kept,
                const Priorities& priorities, const Options& options, RunContext& context)
      : model_(model),
        most_rows_(most_rows),
        kept_(kept),
        options_(options),
        context_(context),
        untimed_(options.threads, options.memory_limit),
        coverage_(model, options.strength, priorities, untimed_) {}

  /// `searched` has at most as many rows as the budget. It is done by this share of a time limit.
  Plan plan(const BitMatrix& greedy, const Sample& shrunk, const BitMatrix& searched, double time_share) {
    const bool fits = shrunk.size() <= most_rows_;
    BitMatrix rows = fits ? valid_rows(model_, shrunk, untimed_) : best_start(greedy, shrunk, searched);
    if (!fits && kept_ < rows.rows()) rows = climb(rows, time_share);
    rows = best_rows_of(rows);
    // The complete rows are appended only to show the count which t-sets are valid.
    BitMatrix with_witnesses = rows;
    for (std::size_t row = 0; !fits && row < greedy.rows(); ++row)
      copy_bits(greedy[row], with_witnesses.add_row());
    CoverageTotals totals =
        count_with_witnesses(model_, with_witnesses, rows.rows(), options_.strength, 0, untimed_);
    return {std::move(rows), std::move(totals)};
  }

 private:
  /// Climbing ends at this share of a time limit. The rest is for the last ordering and the count.
  static constexpr double climbing_time_share = 0.9;

  /// Beyond so many t-sets times rows, ordering a complete sample takes longer than all else.
  static constexpr double most_ordering_work = 5e9;

  BitMatrix best_start(const BitMatrix& greedy, const Sample& shrunk, const BitMatrix& searched) {
    const double tsets = model_.dimensions().tsets(options_.strength);
    // Most of a shrunk sample is hard to beat, so that is worth ordering at any cost.
    const bool orders =
        !context_.monitor.stopped() &&
        (tsets * static_cast<double>(greedy.rows()) <= most_ordering_work || shrunk.size() < 2 * most_rows_);
    BitMatrix best = orders ? best_rows_of(greedy) : greedy;
    best.resize(most_rows_);
    std::optional<double> most;
    const auto consider = [&](const BitMatrix& rival) {
      if (!most) most = weight_covered_by(best);
      const double weight = weight_covered_by(rival);
      if (weight > *most) best = rival;
      most = (std::max)(*most, weight);
    };
    if (searched.rows() == most_rows_) consider(searched);
    if (orders && !context_.monitor.stopped()) consider(best_rows_of(valid_rows(model_, shrunk, untimed_)));
    return best;
  }

  double weight_covered_by(const BitMatrix& rows) {
    const Incidence sample(rows, 2 * model_.size(), context_.kernels);
    BitVector earlier = make_bits(rows.rows());
    double sum = 0;
    for (std::size_t row = 0; row < rows.rows(); ++row) {
      fill_below(earlier, row);
      sum += coverage_.added(sample, earlier, rows[row], rows[row]);
    }
    return sum;
  }

  /// As many rows as the budget allows, in greedy order.
  BitMatrix best_rows_of(const BitMatrix& rows) {
    const Incidence sample(rows, 2 * model_.size(), context_.kernels);
    return rows.picked(
        greedy_order(sample, kept_, (std::min)(rows.rows(), most_rows_), coverage_, context_.monitor));
  }

  BitMatrix climb(const BitMatrix& rows, double time_share) {
    HillClimbing search(model_, rows, kept_, coverage_, options_.seed, untimed_);
    const Steps end = search.steps() + Effort().steps(model_, options_.strength);
    const std::optional<Seconds> limit = context_.monitor.time_limit();
    while (!context_.monitor.stopped() &&
           (limit ? context_.monitor.elapsed() < *limit * time_share * climbing_time_share
                  : search.steps() < end))
      search.iterate();
    search.finish();
    return search.best();
  }

  const ReducedModel& model_;
  std::size_t most_rows_, kept_;
  const Options& options_;
  RunContext& context_;
  RunContext untimed_;
  WeightedCoverage coverage_;
};

}  // namespace twise::detail
