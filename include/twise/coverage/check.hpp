#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "twise/coverage/census.hpp"
#include "twise/coverage/covering.hpp"
#include "twise/coverage/invalid_products.hpp"
#include "twise/coverage/reduced_model.hpp"
#include "twise/model/feature_model.hpp"
#include "twise/model/scope.hpp"

namespace twise {

/// Which t-sets to count, and what may be spent on it.
struct CoverageOptions {
  std::size_t strength = 2;
  Scope scope{};
  /// How many missing t-sets to list at most. All are counted.
  std::size_t max_missing = 1000;
  /// 0 means one per core.
  std::size_t threads = 0;
  std::size_t memory_limit = default_memory_limit;
  /// Cancelling throws `Interrupted`.
  ProgressCallback on_progress{};
};

struct Coverage {
  /// The places in the sample, from 0, of products that break a rule. They cover nothing.
  std::vector<std::size_t> invalid_products{};
  std::uint64_t valid_tsets = 0;
  std::uint64_t covered_tsets = 0;
  /// Valid t-sets that no valid product covers, in rising order: all, or `max_missing` of them.
  std::vector<PartialProduct> missing{};

  /// Whether the sample is a covering array: every product valid, every valid t-set covered.
  [[nodiscard]] bool complete() const { return invalid_products.empty() && covered_tsets == valid_tsets; }
};

namespace detail {

/// Spells out the t-sets of features that a set of reduced literals stands for.
class TSetSpeller {
 public:
  TSetSpeller(const ReducedModel& model, std::size_t strength, std::size_t most)
      : model_(model), strength_(strength), most_(most) {}

  std::vector<PartialProduct> spell(std::span<const LiteralSet> sets) && {
    for (const LiteralSet& set : sets) pick(set, 0, 0);
    std::sort(spelt_.begin(), spelt_.end());
    return std::move(spelt_);
  }

 private:
  /// Picks members from `first` on for the set's literal number `part`; after the literals, constants.
  void pick(const LiteralSet& set, std::size_t part, std::size_t first) {
    const bool constants = part == set.size();
    if (constants && chosen_.size() == strength_ && spelt_.size() < most_) {
      PartialProduct& tset = spelt_.emplace_back(chosen_);
      std::sort(tset.begin(), tset.end());
    }
    if (!constants && first > 0) pick(set, part + 1, 0);
    if (chosen_.size() + (constants ? 1 : set.size() - part) > strength_) return;
    const std::span<const Choice> pool =
        constants ? model_.constants() : model_.members(set[part].variable());
    for (std::size_t i = first; i < pool.size() && spelt_.size() < most_; ++i) {
      chosen_.push_back({pool[i].feature, pool[i].selected == (constants || set[part].value())});
      pick(set, part, i + 1);
      chosen_.pop_back();
    }
  }

  const ReducedModel& model_;
  std::size_t strength_, most_;
  PartialProduct chosen_;
  std::vector<PartialProduct> spelt_;
};

/// The rows of a sample's products, apart from those at the sorted places `skipped`.
inline BitMatrix project_sample(const ReducedModel& model, const Sample& sample,
                                std::span<const std::size_t> skipped = {}) {
  BitMatrix rows(sample.size() - skipped.size(), 2 * model.cnf().variables());
  for (std::size_t place = 0, row = 0; place < sample.size(); ++place) {
    if (!std::binary_search(skipped.begin(), skipped.end(), place)) model.project(sample[place], rows[row++]);
  }
  return rows;
}

inline Census::Totals take_census(const ReducedModel& model, BitMatrix rows, std::size_t strength,
                                  std::size_t listed, Workshop& shop) {
  const std::size_t judged = rows.rows();
  if (auto totals = Census(model, rows, judged, strength, shop).take(listed, true)) return std::move(*totals);
  rows = Covering(model, strength, 0, shop).complete(std::move(rows));
  return Census(model, rows, judged, strength, shop).take(listed, false).value_or(Census::Totals{});
}

}  // namespace detail

/// Judges a sample from any source. A t-set passes as invalid only if the solver refutes it. For a
/// complete sample this costs less than making it; for an incomplete one, as much as completing it.
///
/// Throws `InputError` if the sample has other features than the model or the strength is not from 1 to
/// 6 and at most the number of features in scope, `VoidModelError`, and `LimitError` if it cannot fit.
inline Coverage check_coverage(const FeatureModel& model, const Sample& sample,
                               const CoverageOptions& options = {}) {
  detail::require_same_features(model, sample);
  detail::Workshop shop(options.threads, options.memory_limit, {}, options.on_progress);
  const detail::ReducedModel reduced(model, options.scope, shop.monitor);
  detail::require_strength(options.strength, reduced.scope().size());
  std::vector<std::size_t> invalid = detail::invalid_products(model, sample, shop);
  const detail::Census::Totals totals = detail::take_census(
      reduced, detail::project_sample(reduced, sample, invalid), options.strength, options.max_missing, shop);
  return {std::move(invalid), totals.valid.value(), totals.covered.value(),
          detail::TSetSpeller(reduced, options.strength, options.max_missing).spell(totals.missing)};
}

/// The number of t-sets that some valid product covers: 0 if the model is void or has fewer features in
/// scope than the strength. It costs about as much as a `Greedy` sample. Throws `InputError` for a
/// strength that is not from 1 to 6, and `LimitError` if it cannot fit.
inline std::uint64_t count_valid_tsets(const FeatureModel& model, const CoverageOptions& options = {}) {
  detail::require_strength(options.strength);
  detail::Workshop shop(options.threads, options.memory_limit, {}, options.on_progress);
  try {
    const detail::ReducedModel reduced(model, options.scope, shop.monitor);
    return detail::take_census(reduced, reduced.no_rows(), options.strength, 0, shop).valid.value();
  } catch (const VoidModelError&) {
    return 0;
  }
}

}  // namespace twise
