#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "twise/coverage/options.hpp"
#include "twise/model/feature_model.hpp"
#include "twise/support/definitions.hpp"

namespace twise {

/// How many missing t-sets a check lists, unless it is told otherwise. It counts all.
inline constexpr std::size_t default_max_missing = 1000;

/// What a sample covers.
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

/// Judges a sample from any source. A t-set passes as invalid only if the solver refutes it. For a
/// complete sample this costs less than making it; for an incomplete one, as much as completing it.
///
/// Throws `InputError` if the sample has other features than the model or the strength is not from 1 to
/// 6 and at most the number of features in scope, `VoidModelError`, `LimitError` if it cannot fit, and
/// `Interrupted` if it is stopped.
[[nodiscard]] Coverage check_coverage(const FeatureModel& model, const Sample& sample,
                                      const Options& options = {},
                                      std::size_t max_missing = default_max_missing);

/// The number of t-sets that some valid product covers: 0 if the model is void or has fewer features in
/// scope than the strength. It costs about as much as a `Greedy` sample. Throws `InputError` for a
/// strength that is not from 1 to 6, `LimitError` if it cannot fit, and `Interrupted` if it is stopped.
[[nodiscard]] std::uint64_t count_valid_tsets(const FeatureModel& model, const Options& options = {});

}  // namespace twise

#if TWISE_DEFINITIONS

#include <utility>

#include "twise/coverage/census.hpp"
#include "twise/coverage/covering.hpp"
#include "twise/coverage/invalid_products.hpp"
#include "twise/coverage/product_rows.hpp"
#include "twise/coverage/setup.hpp"
#include "twise/coverage/tset_speller.hpp"

namespace twise {

namespace detail {

inline Census::Totals take_census(const ReducedModel& model, BitMatrix rows, std::size_t strength,
                                  std::size_t listed, Workshop& shop) {
  const std::size_t judged = rows.rows();
  if (auto totals = Census(model, rows, judged, strength, shop).take(listed, true)) return std::move(*totals);
  rows = Covering(model, strength, 0, shop).complete(std::move(rows));
  return Census(model, rows, judged, strength, shop).take(listed, false).value_or(Census::Totals{});
}

}  // namespace detail

TWISE_INLINE Coverage check_coverage(const FeatureModel& model, const Sample& sample, const Options& options,
                                     std::size_t max_missing) {
  detail::require_same_features(model, sample);
  detail::Workshop shop = detail::open_workshop(options);
  const detail::ReducedModel reduced = detail::reduce(model, options, shop);
  std::vector<std::size_t> invalid = detail::invalid_products(model, sample, shop);
  const detail::Census::Totals totals = detail::take_census(
      reduced, detail::project_sample(reduced, sample, invalid), options.strength, max_missing, shop);
  return {std::move(invalid), totals.valid.value(), totals.covered.value(),
          detail::TSetSpeller(reduced, options.strength, max_missing).spell(totals.missing)};
}

TWISE_INLINE std::uint64_t count_valid_tsets(const FeatureModel& model, const Options& options) {
  detail::require_strength(options.strength);
  detail::Workshop shop = detail::open_workshop(options);
  try {
    const detail::ReducedModel reduced(model, options.scope, shop.monitor);
    return detail::take_census(reduced, reduced.no_rows(), options.strength, 0, shop).valid.value();
  } catch (const VoidModelError&) {
    return 0;
  }
}

}  // namespace twise

#endif
