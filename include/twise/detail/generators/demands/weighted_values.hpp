#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/coverage/demands/choice_solver.hpp"
#include "twise/detail/coverage/reducing/strength.hpp"
#include "twise/detail/model/values/factors.hpp"
#include "twise/detail/support/bits/bit_matrix.hpp"
#include "twise/support/random.hpp"

// Heeds the weights of values, such as PICT's `NTFS (10)`. They never cost a row or a t-set: a cell of a
// finished sample is *free* if other rows cover all its t-sets, and only such a cell gets a value that is
// drawn by weight, if the row stays valid. The test of a cell takes the row's t-sets with it, and ends at the
// first that is needed.

namespace twise::detail {

class WeightedValues {
 public:
  /// `sample` has valid products of the model. All arguments have to outlast it.
  [[gnu::cold]] WeightedValues(const FeatureModel& model, const Factors& factors, std::size_t strength,
                               const Sample& sample)
      : model_(model),
        factors_(factors),
        products_(sample.begin(), sample.end()),
        columns_(factors.values().size(), sample.size()),
        others_(fitted_strength(strength, factors.size()), sample.size()),
        held_(factors.size()),
        solver_(model, untimed_) {
    for (std::size_t row = 0; row < sample.size(); ++row) {
      find_values(row);
      for (const std::size_t value : held_) set_bit(columns_[value], row);
    }
  }

  [[gnu::cold]] static bool has_weights(const Parameter& parameter) {
    bool differ = false;
    for (const Parameter::Value& value : parameter.values)
      differ = differ || value.weight != parameter.values[0].weight;
    return differ;
  }

  /// Row i goes on to hold `kept[i]`. It is not stopped, since it follows a search that used the time up.
  [[gnu::cold]] Sample redraw(std::span<const PartialProduct> kept, std::uint64_t seed) && {
    Random random(seed);
    for (const Parameter& parameter : model_.parameters()) {
      std::size_t factor = 0;
      while (factor < factors_.size() && factors_[factor][0] != parameter.values[0].choice) ++factor;
      if (factor == factors_.size() || factors_[factor].back() != parameter.values.back().choice ||
          !has_weights(parameter))
        continue;
      for (std::size_t row = 0; row < products_.size(); ++row) {
        find_values(row);
        copy_bits(columns_[held_[factor]], others_[0]);
        clear_bit(others_[0], row);
        if (others_cover(factor, 0, 0))
          try_value(row, factor, draw(parameter, random),
                    row < kept.size() ? ChoiceSpan(kept[row]) : ChoiceSpan());
      }
    }
    return {model_.names(), std::move(products_)};
  }

 private:
  [[gnu::cold]] static std::size_t draw(const Parameter& parameter, Random& random) {
    std::uint64_t total = 0;
    std::size_t drawn = 0;
    for (std::size_t place = 0; place < parameter.values.size(); ++place) {
      total += parameter.values[place].weight;
      if (random.bits() % total < parameter.values[place].weight) drawn = place;
    }
    return drawn;
  }

  [[gnu::cold]] void find_values(std::size_t row) {
    for (std::size_t factor = 0; factor < factors_.size(); ++factor) {
      held_[factor] = factors_.starts()[factor];
      while (!products_[row].covers({factors_.values()[held_[factor]]})) ++held_[factor];
    }
  }

  /// Whether the rows `others_[depth]` have each way to fill a t-set up with this row's values, of the
  /// factors from `first` on.
  // NOLINTNEXTLINE(misc-no-recursion): it goes no deeper than the strength.
  [[gnu::cold]] bool others_cover(std::size_t own, std::size_t depth, std::size_t first) {
    if (!any_bit(others_[depth])) return false;
    for (std::size_t factor = first; depth + 1 < others_.rows() && factor < factors_.size(); ++factor) {
      if (factor == own) continue;
      intersect(others_[depth], columns_[held_[factor]], others_[depth + 1]);
      if (!others_cover(own, depth + 1, factor + 1)) return false;
    }
    return true;
  }

  /// What is neither in scope nor kept may change with the cell, as a result does.
  [[gnu::cold]] void try_value(std::size_t row, std::size_t factor, std::size_t place, ChoiceSpan kept) {
    const std::size_t value = factors_.starts()[factor] + place;
    const std::size_t old = std::exchange(held_[factor], value);
    PartialProduct wanted(kept.begin(), kept.end());
    for (const std::size_t each : held_) wanted.push_back(factors_.values()[each]);
    solver_.prefer(products_[row]);
    if (!solver_.is_valid(wanted)) return;
    products_[row] = solver_.product();
    clear_bit(columns_[old], row);
    set_bit(columns_[value], row);
  }

  const FeatureModel& model_;
  const Factors& factors_;
  std::vector<Product> products_;
  BitMatrix columns_;              // by value: the rows that have it
  BitMatrix others_;               // row d: the other rows that hold the cell and d more of its row's values
  std::vector<std::size_t> held_;  // by factor: the present row's value
  Monitor untimed_;
  ChoiceSolver solver_;
};

}  // namespace twise::detail
