#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "twise/coverage/focus.hpp"
#include "twise/coverage/options.hpp"
#include "twise/detail/support/definitions.hpp"
#include "twise/model/feature_model.hpp"

namespace twise {

/// How many missing t-sets a check lists, unless it is told otherwise. It counts all.
inline constexpr std::size_t default_max_missing = 1000;

/// What a sample covers.
struct Coverage {
  /// Something else that a model with parameters asks for: a relation, a sub-model, a strength or its test
  /// set.
  struct Demand {
    /// Such as `relation OS, Browser, Cores at strength 3`.
    std::string title{};
    std::uint64_t valid_tsets = 0;
    std::uint64_t covered_tsets = 0;
    std::vector<PartialProduct> missing{};
  };

  /// The places in the sample, from 0, of products that break a rule. They cover nothing.
  std::vector<std::size_t> invalid_products{};
  std::uint64_t valid_tsets = 0;
  std::uint64_t covered_tsets = 0;
  /// Valid t-sets that no valid product covers, in rising order: all, or `max_missing` of them.
  std::vector<PartialProduct> missing{};
  /// The numbers above leave these out, and also the parameters for which the model asks a lower strength.
  std::vector<Demand> demands{};

  /// Whether the sample is a covering array: every product valid, every valid t-set covered, every demand
  /// met.
  [[nodiscard]] bool complete() const {
    for (const Demand& demand : demands) {
      if (demand.covered_tsets != demand.valid_tsets) return false;
    }
    return invalid_products.empty() && covered_tsets == valid_tsets;
  }
};

/// Judges a sample from any source. A t-set passes as invalid only if the solver refutes it. For a
/// complete sample this costs less than making it; for an incomplete one, as much as completing it.
///
/// Throws `InputError` if the sample has other features than the model or the strength is not from 1 to
/// 6, `VoidModelError`, `LimitError` if it cannot fit, and
/// `Interrupted` if it is stopped.
[[nodiscard]] Coverage check_coverage(const FeatureModel& model, const Sample& sample,
                                      const Options& options = {},
                                      std::size_t max_missing = default_max_missing);

/// The same check for the features and the strength of a focus, which replace the scope and the strength of
/// `options`. A sample of mixed strength is complete if it passes `check_coverage`, and this for each focus.
[[nodiscard]] Coverage check_focus(const FeatureModel& model, const Sample& sample, const Focus& focus,
                                   const Options& options = {},
                                   std::size_t max_missing = default_max_missing);

/// The number of choices in each t-set that is to be covered: the strength, or the number of features or
/// parameters in scope if they are fewer. With none it is 0, and the one t-set is empty: any valid product
/// covers it.
[[nodiscard]] std::size_t effective_strength(const FeatureModel& model, const Options& options);

/// The number of t-sets that some valid product covers, as `check_coverage` counts them in a plain scope: 0
/// if the model is void. It costs about as much as a `Greedy` sample. Throws `InputError` for a strength that
/// is not from 1 to 6, `LimitError` if it cannot fit, and `Interrupted` if it is stopped.
[[nodiscard]] std::uint64_t count_valid_tsets(const FeatureModel& model, const Options& options = {});

}  // namespace twise

#if TWISE_DEFINITIONS
#include "twise/detail/coverage/check-inl.hpp"
#endif
