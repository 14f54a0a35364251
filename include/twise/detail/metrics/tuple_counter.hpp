#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "twise/coverage/check.hpp"
#include "twise/detail/coverage/walking/tset_walk.hpp"
#include "twise/detail/metrics/sample_bits.hpp"
#include "twise/detail/model/values/factors.hpp"
#include "twise/detail/support/bits/kernels.hpp"
#include "twise/detail/support/run/monitor.hpp"
#include "twise/model/feature_model.hpp"

// Counts, for the tuple-frequency metrics, how many products cover each t-set and which product is the first.
//
// `TSetWalk` goes depth first through the sets of fewer than t choices (a feature on or off, or a value of a
// parameter) that some product covers, and calls `enter` for each; `enter` adds the last choice itself. Only
// the `Factors` that vary within the sample take part. The others are the same in all products, so filling a
// set up to a t-set with them changes neither its count nor its first product. A set of at most t choices
// therefore counts once for each way to fill it up, a binomial coefficient. The cost is one count over a
// bitset of products for each covered set of t - 1 choices and each further value but one of each factor.

namespace twise::detail {

class TupleCounter : public WalkDefaults {
 public:
  static constexpr bool covered_only = true;

  /// The fields of a `TupleProfile`.
  struct Counts {
    std::vector<std::uint64_t> histogram;  ///< entry k: the valid t-sets that exactly k products cover
    std::vector<std::uint64_t> covered;    ///< entry i: the t-sets that the first i + 1 products cover
  };

  /// `coverage` is the sample's check. Its invalid products cover nothing.
  TupleCounter(const FeatureModel& model, const Sample& sample, const Coverage& coverage,
               const Options& options, Monitor& monitor)
      : strength_(effective_strength(model, options)),
        coverage_(coverage),
        monitor_(monitor),
        valid_(make_full_bits(sample.size())),
        columns_(0, sample.size()),
        counts_{std::vector<std::uint64_t>(sample.size() + 1), std::vector<std::uint64_t>(sample.size())} {
    for (const std::size_t place : coverage.invalid_products) clear_bit(valid_, place);
    const BitMatrix selections = selections_of(sample, ~FeatureSet(model.size())).transposed(model.size());
    const Factors factors(model, options.scope);
    for (std::size_t factor = 0; factor < factors.size(); ++factor) add_factor(factors[factor], selections);
  }

  /// Throws `Interrupted` when the monitor stops.
  Counts count() && {
    if (any_bit(valid_)) {
      // The empty set stands for the t-sets that consist only of features that do not vary.
      record(0, kernels_.count(valid_), first_common_bit(valid_, valid_));
    }
    if (columns_.rows() > 0) {
      TSetWalk walk(make_full_bits(columns_.rows()), strength_);
      walk.start(columns_, valid_);
      for (std::size_t first = 0; first < columns_.rows(); ++first) walk.starting_with(first, *this);
    }
    // Until here, entry i has counted the t-sets that product i is the first to cover.
    std::partial_sum(counts_.covered.begin(), counts_.covered.end(), counts_.covered.begin());
    // The check counted the same t-sets in another way, on the reduced model.
    TWISE_ASSERT((counts_.covered.empty() ? 0 : counts_.covered.back()) == coverage_.covered_tsets);
    counts_.histogram[0] = coverage_.valid_tsets - coverage_.covered_tsets;
    return std::move(counts_);
  }

  /// The walk calls this for each covered set of choices, the `prefix`. It records the set and, if that lacks
  /// just one choice, each t-set that extends it by a later factor.
  bool enter(const Prefix& prefix) {
    monitor_.throw_if_stopped();
    const std::size_t products = kernels_.count(prefix.rows);
    record(prefix.literals.size(), products, first_common_bit(prefix.rows, prefix.rows));
    if (prefix.lacking != 1) return true;
    for (std::size_t column = factor_ends_[prefix.newest]; column < columns_.rows();) {
      // A factor's last column has the products that its others have left.
      const std::size_t end = factor_ends_[column];
      for (std::size_t left = products; left > 0; ++column) {
        const std::size_t holding =
            column + 1 == end ? left : kernels_.count_common(prefix.rows, columns_[column].data());
        if (holding > 0) record(strength_, holding, first_common_bit(prefix.rows, columns_[column]));
        left -= holding;
      }
      column = end;
    }
    return true;
  }

 private:
  /// A factor that varies gets a column for each value that occurs: the valid products that have it. Any
  /// other only adds to `fillings_`, by Pascal's rule.
  void add_factor(std::span<const Choice> values, const BitMatrix& selections) {
    const std::size_t first = columns_.rows();
    for (const Choice value : values) {
      const Bits column = columns_.add_row();
      copy_bits(valid_, column);
      if (value.selected) {
        intersect(column, selections[value.feature.index()], column);
      } else {
        subtract(column, selections[value.feature.index()]);
      }
      if (!any_bit(column)) columns_.resize(columns_.rows() - 1);
    }
    if (columns_.rows() <= first + 1) {
      columns_.resize(first);
      for (std::size_t k = strength_; k > 0; --k) fillings_[k] += fillings_[k - 1];
    }
    factor_ends_.resize(columns_.rows(), columns_.rows());
  }

  /// Counts a set of `size` choices that `products` products cover. `first` is the index of the first of
  /// them.
  void record(std::size_t size, std::size_t products, std::size_t first) {
    counts_.histogram[products] += fillings_[strength_ - size];
    counts_.covered[first] += fillings_[strength_ - size];
  }

  std::size_t strength_;
  const Coverage& coverage_;
  Monitor& monitor_;
  Kernels kernels_ = fastest_kernels();
  BitVector valid_;
  BitMatrix columns_;
  std::vector<std::size_t> factor_ends_;  // by column: the first of the next factor
  // Entry k is the number of ways to choose k of the factors that do not vary.
  std::array<std::uint64_t, max_strength + 1> fillings_{1};
  Counts counts_;
};

}  // namespace twise::detail
