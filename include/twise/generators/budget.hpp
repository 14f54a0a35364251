#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "twise/coverage/focus.hpp"
#include "twise/detail/support/definitions.hpp"
#include "twise/generators/generator.hpp"
#include "twise/generators/priorities.hpp"

namespace twise {

/// How many products can be tested, and what they should cover first.
struct Budget {
  std::size_t max_products = 10;
  /// The sample starts with these, as for `Auto`. They count against the budget.
  std::vector<PartialProduct> keep{};
  Priorities priorities{};
  /// Each of these gets as much coverage as the budget allows first, at its higher strength.
  std::vector<Focus> focus{};
};

/// A sample that need not be complete, which is why it is no `Result`.
struct BudgetedSample {
  Sample sample{};
  /// Both are 0 if the coverage is estimated.
  std::uint64_t valid_tsets = 0;
  std::uint64_t covered_tsets = 0;
  /// No complete sample has fewer products. 0 if the coverage is estimated.
  std::size_t lower_bound = 0;
  Stop stop = Stop::finished;
  Seconds elapsed{};
  /// The covered share of the valid t-sets, without weights and without the focus.
  double coverage = 0;
  /// 0 if `coverage` is exact. Otherwise its margin, as `estimate_coverage` gives it.
  double coverage_margin = 0;
  /// False unless every focus, and each of the model's own demands, is known to be covered whole.
  bool focus_complete = true;

  [[nodiscard]] bool estimated() const { return coverage_margin > 0; }
  /// Whether the budget is known to be enough for every valid t-set, those of each focus too.
  [[nodiscard]] bool complete() const {
    return focus_complete && !estimated() && covered_tsets == valid_tsets;
  }
};

/// At most `max_products` valid products with as much coverage as a local search finds, weighted by the
/// priorities. If a complete sample within the budget is found, it is that. It works on any model at any
/// strength, in memory that does not depend on the number of t-sets, and gives its best so far when it is
/// stopped.
///
/// Coverage is counted, and the products are in the order in which it rises fastest, if there are up to about
/// 10^8 t-sets or the budget is nearly enough for all. Otherwise it is estimated. Throws `InputError` for a
/// budget below 1 or below the number of products to keep, and otherwise what `generate` throws.
[[nodiscard]] BudgetedSample best_coverage(const FeatureModel& model, const Budget& budget,
                                           const Options& options = {});

}  // namespace twise

#if TWISE_DEFINITIONS
#include "twise/detail/generators/budget-inl.hpp"
#endif
