#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "twise/detail/coverage/counting/invalid_products.hpp"
#include "twise/detail/coverage/reducing/setup.hpp"
#include "twise/detail/coverage/tracking/choice_gains.hpp"
#include "twise/detail/coverage/tracking/row_gains.hpp"
#include "twise/detail/coverage/tracking/uncovered_tsets.hpp"
#include "twise/detail/model/structure/require_feature.hpp"

// The state of a `CoverageTracker`: the user's products, kept in step with their rows in the reduced model.
// `UncoveredTSets` follows their changes. What counts t-sets is made when it is first asked for, and the
// number of covered t-sets is brought up to date only then, so a generator pays for no number that it does
// not use.
//
// A change first does all that can throw: it polls, validates and counts. Only then does it touch the state.

namespace twise::detail {

class TrackedSample {
 public:
  TrackedSample(const FeatureModel& model, const Options& options)
      : context_(start_run(options)),
        reduced_(reduce(model, options, context_)),
        validator_(model),
        rows_(reduced_.no_rows(), 2 * reduced_.size(), context_.kernels),
        uncovered_(reduced_, rows_, context_) {
    set_strength(options.strength);
    asked_strength_ = strength_;
  }

  [[nodiscard]] const FeatureModel& model() const { return reduced_.model(); }
  [[nodiscard]] const std::vector<Product>& products() const { return products_; }
  [[nodiscard]] Monitor& monitor() { return context_.monitor; }
  [[nodiscard]] UncoveredTSets& uncovered() { return uncovered_; }

  std::uint64_t covered() {
    BitVector earlier = make_bits(products_.size());
    fill_below(earlier, counted_);
    for (; counted_ < products_.size(); set_bit(earlier, counted_++))
      covered_ += row_gains().of_row(rows_, earlier, rows_.rows()[counted_]);
    return covered_.value();
  }

  void set_strength(std::size_t strength) {
    require_strength(strength);
    uncovered_.require_room(strength);
    strength_ = fitted_strength(strength, reduced_.factors().size());
    row_gains_.reset();
    choice_gains_.reset();
    covered_ = {};
    counted_ = 0;
    uncovered_.set_strength(strength);
  }

  void add(Product product) {
    require_valid(product);
    const BitVector row = row_of(product);
    rows_.append(row);
    if (choice_gains_) choice_gains_->append(product);
    products_.push_back(std::move(product));
    uncovered_.note_covered(row);
  }

  void replace(std::size_t place, Product product) {
    require_valid(product);
    const BitVector old_row = row_at(place);
    if (place < counted_) {
      const auto [gained, lost] = change(place, product);
      covered_ = Count(covered() - lost) += Count(gained);
    }
    const BitVector row = row_of(product);
    rows_.assign(place, row);
    if (choice_gains_) choice_gains_->assign(place, product);
    products_[place] = std::move(product);
    uncovered_.note_covered(row);
    BitVector changed = old_row;
    subtract(changed, row);
    uncovered_.note_lost(old_row, changed);
  }

  void remove(std::size_t place) {
    poll();
    const BitVector old_row = row_at(place);
    if (place < counted_) {
      covered_ = Count(covered() - loss(place));
      --counted_;
    }
    rows_.erase(place);
    if (choice_gains_) choice_gains_->erase(place);
    products_.erase(products_.begin() + static_cast<std::ptrdiff_t>(place));
    uncovered_.note_lost(old_row, old_row);
  }

  std::uint64_t gain(const Product& product) {
    return row_gains().of_row(rows_, rows_.all_rows(), row_of(product)).value();
  }

  /// `decided` has the literals of a partial product that leaves the choice's feature open.
  std::uint64_t gain(ConstBits decided, Choice choice) {
    if (strength_ == 0) return 0;
    if (!choice_gains_) {
      choice_gains_.emplace(model().size(), reduced_.factors().values(), strength_, context_);
      for (const Product& product : products_) choice_gains_->append(product);
    }
    return choice_gains_->count(decided, choice.literal());
  }

  std::uint64_t loss(std::size_t place) {
    const BitVector row = row_at(place);
    return row_gains().of_row(rows_, all_but(place), row).value();
  }

  /// The t-sets gained, and those lost.
  std::pair<std::uint64_t, std::uint64_t> change(std::size_t place, const Product& product) {
    const BitVector old_row = row_at(place);
    const BitVector row = row_of(product);
    const BitVector others = all_but(place);
    return {row_gains().of_change(rows_, others, row, old_row).value(),
            row_gains().of_change(rows_, others, old_row, row).value()};
  }

  /// Writes a t-set of features that is covered exactly when the reduced one is.
  void translate(const LiteralSet& tset, PartialProduct& choices) const {
    choices.resize(tset.size());
    for (std::size_t at = 0; at < tset.size(); ++at) choices[at] = reduced_.choice(tset[at]);
    if (!reduced_.dimensions().are_boolean()) std::sort(choices.begin(), choices.end());
    if (tset.size() < strength_) fill_up(tset, choices);
  }

  /// Reports the progress, and throws `Interrupted` if the run has to stop.
  void poll() {
    // At a lower strength than was asked for, the work has hardly begun.
    const double coverage = strength_ < asked_strength_ ? 0 : 1 - uncovered_.share();
    context_.monitor.report({.phase = Phase::covering, .products = products_.size(), .coverage = coverage});
    context_.monitor.throw_if_stopped();
  }

 private:
  RowGains& row_gains() {
    if (!row_gains_) row_gains_.emplace(reduced_, strength_, context_);
    return *row_gains_;
  }

  [[nodiscard]] BitVector row_of(const Product& product) const {
    require_product_size(product.size(), model().size());
    BitVector row = make_bits(rows_.rows().columns());
    reduced_.project(product, row);
    return row;
  }

  /// A copy. Throws `InputError` beyond the last product.
  [[nodiscard]] BitVector row_at(std::size_t place) const {
    if (place >= products_.size())
      refuse_input({"a sample of ", products_.size(), " products has none at place ", place});
    const ConstBits row = rows_.rows()[place];
    return {row.begin(), row.end()};
  }

  [[nodiscard]] BitVector all_but(std::size_t place) const {
    BitVector others = rows_.all_rows();
    clear_bit(others, place);
    return others;
  }

  void require_valid(const Product& product) {
    poll();
    require_product_size(product.size(), model().size());
    if (validator_.invalid({&product, 1}, context_.monitor) == 0) return;
    refuse_input({"the product breaks the model's rules; a ProductBuilder makes one that is valid"});
  }

  /// For a reduced model with fewer dimensions than a t-set has features. A reduced t-set then decides the
  /// whole scope, and any other features may join it.
  void fill_up(const LiteralSet& tset, PartialProduct& choices) const {
    const auto join = [&](Choice choice) {
      if (choices.size() == strength_) return;
      choices.insert(std::upper_bound(choices.begin(), choices.end(), choice), choice);
    };
    for (const Choice constant : reduced_.constants()) join(constant);
    for (const Literal literal : tset) {
      for (const Choice member : reduced_.members(literal).subspan(1)) join(member);
    }
  }

  RunContext context_;
  ReducedModel reduced_;
  ProductValidator validator_;
  std::vector<Product> products_;
  Incidence rows_;
  UncoveredTSets uncovered_;
  std::optional<RowGains> row_gains_;
  std::optional<ChoiceGains> choice_gains_;
  // Both are the number of features in a t-set.
  std::size_t asked_strength_ = 0, strength_ = 0;
  Count covered_;  // by the first `counted_` products
  std::size_t counted_ = 0;
};

}  // namespace twise::detail
