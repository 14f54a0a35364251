#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "twise/detail/coverage/reducing/strength.hpp"
#include "twise/detail/model/values/factors.hpp"
#include "twise/detail/support/bits/bit_matrix.hpp"

// A sample as the set of rows that have each value of some `Factors`. It finds the t-sets of one product that
// the rows lack, by intersecting those sets depth first. That needs no reduced model, and serves where only a
// few products or cells are asked about.

namespace twise::detail {

class ValueColumns {
 public:
  /// Is given a t-set, and returns whether to go on.
  using Visit = std::function<bool(ChoiceSpan)>;

  /// The factors have to outlast it.
  [[gnu::cold]] ValueColumns(const Factors& factors, std::size_t strength, const Sample& sample)
      : factors_(factors),
        columns_(factors.values().size(), sample.size()),
        holding_(fitted_strength(strength, factors.size()) + 1, sample.size()),
        held_(factors.size()) {
    for (std::size_t row = 0; row < sample.size(); ++row) assign(row, sample[row]);
  }

  [[gnu::cold]] void assign(std::size_t row, const Product& product) {
    for (std::size_t value = 0; value < columns_.rows(); ++value) {
      clear_bit(columns_[value], row);
      if (product.covers({factors_.values()[value]})) set_bit(columns_[value], row);
    }
  }

  /// Visits the t-sets of a valid product that no row has.
  [[gnu::cold]] void for_each_lacking(const Product& product, const Visit& visit) {
    start(product);
    extend(factors_.size(), 0, visit);
  }

  /// Whether other rows have all the t-sets of this one that include the factor.
  [[gnu::cold]] bool is_free(std::size_t row, const Product& product, std::size_t factor) {
    start(product);
    clear_bit(holding_[0], row);
    push(factor);
    return extend(factor, 0, [](ChoiceSpan /*tset*/) { return false; });
  }

 private:
  [[gnu::cold]] void start(const Product& product) {
    for (std::size_t factor = 0; factor < factors_.size(); ++factor) {
      held_[factor] = factors_.starts()[factor];
      while (!product.covers({factors_.values()[held_[factor]]})) ++held_[factor];
    }
    fill_below(holding_[0], holding_.columns());
    tset_.clear();
  }

  void push(std::size_t factor) {
    intersect(holding_[tset_.size()], columns_[held_[factor]], holding_[tset_.size() + 1]);
    tset_.push_back(factors_.values()[held_[factor]]);
  }

  /// Fills `tset_` up from the factors from `first` on, but for `skipped`. Returns false if a visit did.
  // NOLINTNEXTLINE(misc-no-recursion): it goes no deeper than the strength.
  [[gnu::cold]] bool extend(std::size_t skipped, std::size_t first, const Visit& visit) {
    if (tset_.size() + 1 == holding_.rows()) return any_bit(holding_[tset_.size()]) || visit(tset_);
    for (std::size_t factor = first; factor < factors_.size(); ++factor) {
      if (factor == skipped) continue;
      push(factor);
      if (!extend(skipped, factor + 1, visit)) return false;
      tset_.pop_back();
    }
    return true;
  }

  const Factors& factors_;
  BitMatrix columns_;              // by value: the rows that have it
  BitMatrix holding_;              // row d: those that have the first d choices of `tset_`
  std::vector<std::size_t> held_;  // by factor: the product's value
  PartialProduct tset_;
};

}  // namespace twise::detail
