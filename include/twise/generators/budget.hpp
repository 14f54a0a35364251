#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "twise/generators/generator.hpp"
#include "twise/generators/priorities.hpp"
#include "twise/support/definitions.hpp"

namespace twise {

/// How many products can be tested, and what they should cover first.
struct Budget {
  std::size_t max_products = 10;
  /// The sample starts with these, as for `Auto`. They count against the budget.
  std::vector<PartialProduct> keep{};
  Priorities priorities{};
};

/// A sample that need not be complete, which is why it is no `Result`.
struct BudgetedSample {
  Sample sample{};
  std::uint64_t valid_tsets = 0;
  std::uint64_t covered_tsets = 0;
  /// No complete sample has fewer products.
  std::size_t lower_bound = 0;
  Stop stop = Stop::finished;
  Seconds elapsed{};

  /// Whether the budget was enough for every valid t-set.
  [[nodiscard]] bool complete() const { return covered_tsets == valid_tsets; }
};

/// At most `max_products` valid products with as much coverage as a local search finds, weighted by the
/// priorities, and in the order in which it rises fastest. If a complete sample within the budget is
/// found, it is that. Throws `InputError` for a budget below 1 or below the number of products to keep,
/// and otherwise what `generate` throws.
[[nodiscard]] BudgetedSample best_coverage(const FeatureModel& model, const Budget& budget,
                                           const Options& options = {});

}  // namespace twise

#if TWISE_DEFINITIONS

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "twise/coverage/census.hpp"
#include "twise/generators/shrink/shrink.hpp"
#include "twise/generators/suite/climb.hpp"
#include "twise/generators/suite/fastest_order.hpp"

namespace twise {

namespace detail {

inline double total_worth(const BitMatrix& rows, std::size_t literals, Worth& worth, const Kernels& kernels) {
  const Incidence sample(rows, literals, kernels);
  BitVector earlier = make_bits(rows.rows());
  double sum = 0;
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    fill_below(earlier, row);
    sum += worth.added(sample, earlier, rows[row], rows[row]);
  }
  return sum;
}

/// Picks and improves rows within a budget. When the run is stopped it takes shortcuts and never throws:
/// the steps that have to finish for there to be a result get a workshop without a clock.
class BudgetPlanner {
 public:
  BudgetPlanner(const ReducedModel& model, const Budget& budget, const Options& options, Workshop& shop)
      : model_(model),
        budget_(budget),
        options_(options),
        shop_(shop),
        unhurried_(options.threads, options.memory_limit),
        worth_(model, options.strength, budget.priorities, unhurried_) {}

  /// A small complete sample spreads its coverage thinly, and a first greedy one front-loads it. This
  /// starts from the better beginning of the two.
  BudgetedSample plan(const BitMatrix& greedy, const Result& shrunk) {
    const BitMatrix complete = valid_rows(model_, shrunk.sample, unhurried_);
    BitMatrix rows = best_first(complete);
    if (complete.rows() > budget_.max_products) {
      BitMatrix rival = best_first(greedy);
      if (shop_.monitor.stopped() || worth_of(rival) > worth_of(rows)) rows = std::move(rival);
      if (budget_.keep.size() < rows.rows()) rows = best_first(climb(rows));
    }
    BudgetedSample result{.sample = model_.expand(rows), .lower_bound = shrunk.lower_bound};
    const std::size_t judged = rows.rows();
    for (std::size_t row = 0; row < complete.rows(); ++row) copy_bits(complete[row], rows.add_row());
    const auto totals =
        Census(model_, rows, judged, options_.strength, unhurried_).take(0, false).value_or(Census::Totals{});
    result.valid_tsets = totals.valid.value();
    result.covered_tsets = totals.covered.value();
    result.stop = shop_.monitor.reason();
    result.elapsed = shop_.monitor.elapsed();
    return result;
  }

 private:
  /// The rest is for the last ordering and the count.
  static constexpr double climbing_time_share = 0.9;

  double worth_of(const BitMatrix& rows) {
    return total_worth(rows, 2 * model_.size(), worth_, shop_.kernels);
  }

  BitMatrix best_first(const BitMatrix& rows) {
    const std::size_t count = (std::min)(rows.rows(), budget_.max_products);
    return rows.picked(fastest_order(Incidence(rows, 2 * model_.size(), shop_.kernels), budget_.keep.size(),
                                     count, worth_, shop_.monitor));
  }

  BitMatrix climb(const BitMatrix& rows) {
    Climb search(model_, rows, budget_.keep.size(), worth_, options_.seed, unhurried_);
    const std::uint64_t end = search.ticks() + Effort().ticks(model_.size(), options_.strength);
    const std::optional<Seconds> limit = shop_.monitor.time_limit();
    while (!shop_.monitor.stopped() &&
           (limit ? shop_.monitor.elapsed() < *limit * climbing_time_share : search.ticks() < end))
      search.step();
    search.finish();
    return search.best();
  }

  const ReducedModel& model_;
  const Budget& budget_;
  const Options& options_;
  Workshop& shop_;
  Workshop unhurried_;
  Worth worth_;
};

}  // namespace detail

TWISE_INLINE BudgetedSample best_coverage(const FeatureModel& model, const Budget& budget,
                                          const Options& options) {
  constexpr double shrinking_time_share = 0.4;
  if (budget.max_products < (std::max<std::size_t>)(1, budget.keep.size())) {
    throw InputError("a budget of " + std::to_string(budget.max_products) + " products is below " +
                     (budget.keep.empty() ? "1" : "the " + std::to_string(budget.keep.size()) + " to keep"));
  }
  detail::Workshop shop = detail::open_workshop(options);
  const detail::ReducedModel reduced =
      detail::reduce(model, options, shop, detail::features_decided(model, budget.keep));
  detail::BudgetPlanner planner(reduced, budget, options, shop);
  const auto kept = detail::translate_kept(reduced, budget.keep, shop.monitor);
  const detail::BitMatrix greedy = detail::first_rows(reduced, options.strength, kept, options.seed, shop);
  return planner.plan(
      greedy, detail::shrink(reduced, greedy, kept, options, {.time_share = shrinking_time_share}, shop));
}

}  // namespace twise

#endif
