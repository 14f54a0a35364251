#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "twise/detail/coverage/building/greedy_cover.hpp"
#include "twise/detail/coverage/counting/coverage_check.hpp"
#include "twise/detail/coverage/counting/invalid_products.hpp"
#include "twise/detail/coverage/counting/tset_expander.hpp"
#include "twise/detail/coverage/reducing/product_rows.hpp"

// The check of one scope at one strength. Products are judged on the model's own clauses. The valid ones
// become rows of the reduced model, on which `CoverageCheck` counts.

namespace twise::detail {

/// The members of `Coverage` that one scope at one strength has.
struct PlainCoverage {
  std::vector<std::size_t> invalid_products{};
  std::uint64_t valid_tsets = 0;
  std::uint64_t covered_tsets = 0;
  std::vector<PartialProduct> missing{};

  [[nodiscard]] bool covers_all() const { return covered_tsets == valid_tsets; }
};

/// The rows of a complete sample show by themselves which t-sets are valid. At the first valid t-set that
/// they miss, the count starts again, with further rows that complete the sample and only show validity.
/// Building those is far cheaper than a solver call for each missing t-set.
inline CoverageTotals count_coverage(const ReducedModel& model, BitMatrix rows, std::size_t strength,
                                     std::size_t listed, RunContext& context) {
  const std::size_t judged = rows.rows();
  if (auto totals = CoverageCheck(model, rows, judged, strength, context)
                        .run(listed, CoverageCheck::Unwitnessed::give_up))
    return std::move(*totals);
  rows = GreedyCover(model, strength, 0, context).complete(std::move(rows));
  return count_with_witnesses(model, rows, judged, strength, listed, context);
}

inline PlainCoverage check_plainly(const ReducedModel& model, const Sample& sample, std::size_t strength,
                                   std::size_t listed, RunContext& context) {
  std::vector<std::size_t> invalid = invalid_products(model.model(), sample, context);
  const CoverageTotals totals =
      count_coverage(model, project_sample(model, sample, invalid), strength, listed, context);
  return {std::move(invalid), totals.valid, totals.covered,
          TSetExpander(model, strength, listed, context.monitor).expand(totals.missing)};
}

}  // namespace twise::detail
