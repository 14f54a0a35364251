#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "twise/detail/coverage/counting/multiplicities.hpp"
#include "twise/detail/coverage/reducing/strength.hpp"
#include "twise/detail/coverage/walking/incidence.hpp"
#include "twise/detail/generators/budgets/weighted_rows.hpp"
#include "twise/support/random.hpp"

// Estimates what changing one row (product) of a sample would do to its weighted coverage, at any strength
// and in memory that does not depend on the number of t-sets. `FlipSearch` climbs on it.
//
// A t-set of the row is a *prefix* of t - 1 factors (features or parameters), with the row's values, and one
// more literal. It counts if no other row holds it. Some thousand prefixes are drawn, each factor by its
// weight, and each other row gets a bitset of those that it holds. A literal's *score* is the number of
// prefixes that are left when those of the other rows with that literal are cleared: one vector pass. So each
// drawn prefix serves all literals at once, where a list of drawn t-sets would serve t of them. At strength 2
// without weights, each factor is a prefix once, and nothing is left to chance.
//
// A change gains the scores of its new literals, and loses those of the old ones. Prefixes that it touches
// are left out, so that only valid t-sets are counted; those with two changed literals are thus ignored.
// Weighted products are further rows with a bitset each.

namespace twise::detail {

class SampledGains {
 public:
  /// Throws `InputError` for faulty priorities.
  SampledGains(const ReducedModel& model, std::size_t strength, const Priorities& priorities,
               RunContext& context)
      : dimensions_(model.dimensions()),
        to_cover_(model.literals_to_cover()),
        kernels_(context.kernels),
        prefix_size_((std::max)(fitted_strength(strength, model.factors().size()), std::size_t{1}) - 1),
        weighted_(model, priorities, context),
        products_(weighted_.rows, 2 * model.size(), context.kernels),
        is_weighted_(!priorities.features.empty()),
        weights_(2 * model.size()),
        current_(dimensions_.size()),
        prefixes_with_(dimensions_.size()) {
    const std::vector<double> by_feature = feature_weights(model.model(), priorities);
    const auto weight_of = [&](Choice choice) {
      return choice.selected ? by_feature[choice.feature.index()] : 1;
    };
    for (const Literal literal : dimensions_.literals()) {
      for (const Choice member : model.members(literal)) weights_[literal.index()] += weight_of(member);
    }
    for (std::uint32_t dimension = 0; dimension < dimensions_.size(); ++dimension)
      factors_.resize(factors_.size() + model.members(dimensions_[dimension][0]).size(), dimension);
    factors_.resize(model.factors().size(), constant);
    for (const Choice choice : model.constants()) weight_of_constants_ += weight_of(choice);
  }

  /// Starts on a row, with about so many new prefixes. The sample has to last until the next call.
  void visit(const Incidence& sample, std::size_t row, std::size_t prefixes, Random& random) {
    sample_ = &sample;
    for (const Literal literal : dimensions_.literals()) {
      if (test_bit(sample.rows()[row], literal.index()))
        current_[dimensions_.of(literal.variable())] = literal;
    }
    others_ = sample.all_rows();
    clear_bit(others_, row);
    draw_prefixes(prefixes, random);
    held_ = holders_among(sample, others_);
    held_by_products_ = holders_among(products_, products_.all_rows());
    untouched_ = left_ = make_full_bits(count_);
  }

  /// What the row gains by coming to hold these literals, each in place of the one that it has of that
  /// dimension.
  double gain(std::span<const Literal> literals) {
    for_each_touched(literals, [&](std::size_t prefix) { clear_bit(untouched_, prefix); });
    double sum = 0;
    for (const Literal literal : literals) {
      if (is_to_cover(literal)) sum += score(literal) - score(current_[dimensions_.of(literal.variable())]);
    }
    for_each_touched(literals, [&](std::size_t prefix) { set_bit(untouched_, prefix); });
    return sum;
  }

  /// To be told when the row has come to hold them.
  void note_change(std::span<const Literal> literals) {
    for (const Literal literal : literals) {
      if (is_to_cover(literal)) current_[dimensions_.of(literal.variable())] = literal;
    }
    const BitVector products = products_.all_rows();
    for_each_touched(literals, [&](std::size_t prefix) {
      update(held_, *sample_, others_, prefix);
      update(held_by_products_, products_, products, prefix);
    });
  }

  [[nodiscard]] Steps steps() const { return steps_; }

 private:
  /// The dimension of a factor that has only one value.
  static constexpr std::uint32_t constant = ~std::uint32_t{0};

  [[nodiscard]] bool is_to_cover(Literal literal) const {
    return literal.index() < weights_.size() && test_bit(to_cover_, literal.index());
  }

  void draw_prefixes(std::size_t wanted, Random& random) {
    const bool takes_each = prefix_size_ == 1 && !is_weighted_ && factors_.size() <= 2 * wanted;
    count_ = prefix_size_ == 0 ? 1 : takes_each ? factors_.size() : wanted;
    if (is_weighted_) sum_weights();
    for (std::vector<std::uint32_t>& list : prefixes_with_) list.clear();
    members_.resize(count_ * prefix_size_);
    for (std::size_t at = 0; at < members_.size(); ++at) {
      members_[at] = takes_each ? factors_[at] : draw_dimension(random);
      if (members_[at] != constant)
        prefixes_with_[members_[at]].push_back(static_cast<std::uint32_t>(at / prefix_size_));
    }
    steps_ += cost::drawing_features(members_.size());
  }

  void sum_weights() {
    sums_.clear();
    double sum = 0;
    for (const Literal literal : current_) sums_.push_back(sum += weights_[literal.index()]);
  }

  /// That of a factor which is drawn by its weight in the row.
  std::uint32_t draw_dimension(Random& random) const {
    if (!is_weighted_) return factors_[random.below(factors_.size())];
    const double point = random.fraction() * (sums_.back() + weight_of_constants_);
    const auto found = std::upper_bound(sums_.begin(), sums_.end(), point);
    return found == sums_.end() ? constant : static_cast<std::uint32_t>(found - sums_.begin());
  }

  /// One word of the bitset of those `rows` that hold a prefix.
  [[nodiscard]] Word holders(const Incidence& matrix, ConstBits rows, std::size_t prefix,
                             std::size_t word) const {
    Word holding = rows[word];
    for (const std::uint32_t dimension : std::span(members_).subspan(prefix * prefix_size_, prefix_size_)) {
      if (dimension != constant) holding &= matrix.column(current_[dimension].index())[word];
    }
    return holding;
  }

  /// By row of the matrix, the prefixes that it holds; none for a row that is not among `rows`.
  BitMatrix holders_among(const Incidence& matrix, ConstBits rows) {
    BitMatrix held(matrix.rows().rows(), count_);
    for (std::size_t first_row = 0; first_row < held.rows(); first_row += word_bits) {
      for (std::size_t first = 0; first < count_; first += word_bits) {
        Tile tile{};
        for (std::size_t i = 0; i < word_bits && first + i < count_; ++i)
          tile[i] = holders(matrix, rows, first + i, first_row / word_bits);
        transpose(tile);
        for (std::size_t i = 0; i < word_bits && first_row + i < held.rows(); ++i)
          held[first_row + i][first / word_bits] = tile[i];
      }
    }
    steps_ += cost::drawing_features(members_.size() * words_for(held.rows()));
    return held;
  }

  void update(BitMatrix& held, const Incidence& matrix, ConstBits rows, std::size_t prefix) {
    for (std::size_t first_row = 0; first_row < held.rows(); first_row += word_bits) {
      Word holding = holders(matrix, rows, prefix, first_row / word_bits);
      for (std::size_t row = first_row; row < (std::min)(first_row + word_bits, held.rows());
           ++row, holding >>= 1U) {
        Word& word = held[row][prefix / word_bits];
        word = (word & ~bit_of(prefix)) | ((holding & 1U) << (prefix % word_bits));
      }
    }
    steps_ += held.rows();
  }

  template <class Visit>
  void for_each_touched(std::span<const Literal> literals, const Visit& visit) const {
    for (const Literal literal : literals) {
      if (!is_to_cover(literal)) continue;
      for (const std::uint32_t prefix : prefixes_with_[dimensions_.of(literal.variable())]) visit(prefix);
    }
  }

  double score(Literal literal) {
    copy_bits(untouched_, left_);
    const ConstBits rows = sample_->column(literal.index()).first(words_for(held_.rows()));
    kernels_.clear_covered(left_, nullptr, {held_.data(), held_.stride(), rows});
    steps_ += cost::scoring_literal(left_.size() / block_words, held_.rows() + weighted_.weights.size());
    double count = weighted_.weights.empty() ? static_cast<double>(kernels_.count(left_)) : 0;
    for_each_bit(products_.column(literal.index()), [&](std::size_t product) {
      const auto shared =
          static_cast<double>(kernels_.count_common(left_, held_by_products_[product].data()));
      multiply_add(count, weighted_.weights[product], shared);
    });
    double weight = 0;
    multiply_add(weight, weights_[literal.index()], count);
    return weight;
  }

  const Dimensions& dimensions_;
  BitVector to_cover_;
  Kernels kernels_;
  std::size_t prefix_size_;
  WeightedRows weighted_;
  Incidence products_;                  // its rows
  bool is_weighted_;                    // whether features are
  std::vector<double> weights_;         // by literal: the summed weight of the choices that it stands for
  std::vector<std::uint32_t> factors_;  // the dimension of each, in any order
  double weight_of_constants_ = 0;
  std::vector<double> sums_;  // by dimension: the weights of the row's literals up to it

  const Incidence* sample_ = nullptr;
  std::vector<Literal> current_;  // by dimension: the row's literal
  BitVector others_;
  std::size_t count_ = 0;                                  // of prefixes
  std::vector<std::uint32_t> members_;                     // the dimensions of each prefix, one after another
  std::vector<std::vector<std::uint32_t>> prefixes_with_;  // by dimension
  BitMatrix held_, held_by_products_;
  BitVector untouched_, left_;
  Steps steps_ = 0;
};

}  // namespace twise::detail
