#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/coverage/walking/critical_tsets.hpp"
#include "twise/detail/generators/shrinking/tset_weights.hpp"
#include "twise/detail/generators/shrinking/uncovered_list.hpp"
#include "twise/detail/support/assert.hpp"

// The sample that a `LocalSearch` is changing, with the scores that it chooses its moves by. A *row* is a
// valid product as a bitset over literals, and a *cell* is one variable's value in one row. Each t-set has a
// *weight*, which is 1 until the search raises it.
//
// Two things are kept exact under every change. The uncovered list has just the valid t-sets that no row
// covers. And the *loss* of a cell is the total weight of the t-sets that have its literal and that only its
// row covers: what flipping it would uncover. (At strength 2, only the pairs that `Implications` calls needed
// count.) How often a t-set is covered is not stored. When a literal leaves or enters a row, `CriticalTSets`
// finds the t-sets through it that at most one other row covers, and only those change a score. So memory is
// four bytes per cell, whatever the strength, and a flip costs one call of `CriticalTSets::through` each way.
//
// Losses are 32 bits wide, so that vector instructions can add them up for many rows at once. They are
// updated modulo 2^32, and `limit_weights` scales the weights down whenever a sum of them could leave 31
// bits.

namespace twise::detail {

class SearchState {
 public:
  static constexpr std::size_t most_listed = 100'000;

  /// If `sample` may be incomplete, `complete` shows which t-sets are valid. Listing stops beyond
  /// `most_listed`, and the state is then of no use. Throws `Interrupted`.
  SearchState(Incidence sample, const Implications& implications, std::size_t strength, Monitor& monitor,
              const Incidence* complete, TSetFilter filter)
      : sample_(std::move(sample)),
        implications_(implications),
        strength_(strength),
        packing_(strength),
        critical_(sample_, implications, strength, filter),
        uncovered_(sample_.literals()),
        stride_(words_for(sample_.rows().rows()) * word_bits),
        losses_(variables() * stride_),
        literal_losses_(sample_.literals()),
        row_losses_(stride_),
        alive_(sample_.all_rows()),
        size_(sample_.rows().rows()) {
    const auto note = [&](const LiteralSet& tset, std::size_t row) {
      if (row != CriticalTSets::no_row) return add_loss(tset, row, 1);
      if (uncovered_.size() <= most_listed) uncovered_.add(tset, 1);
    };
    for (std::size_t first = 0; first < sample_.literals() && uncovered_.size() <= most_listed; ++first) {
      monitor.throw_if_stopped();
      critical_.starting_with(sample_, Literal::from_index(first), note, complete);
    }
  }

  /// A dropped row keeps its number, and holds no literal.
  [[nodiscard]] const Incidence& sample() const { return sample_; }
  /// The number of variables to cover.
  [[nodiscard]] std::size_t variables() const { return sample_.literals() / 2; }
  /// The rows that have not been dropped, and their number.
  [[nodiscard]] ConstBits alive() const { return alive_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] const UncoveredList& uncovered() const { return uncovered_; }
  [[nodiscard]] const TSetWeights& weights() const { return weights_; }
  [[nodiscard]] Steps steps() const { return critical_.steps(); }

  /// A copy of the rows that have not been dropped.
  [[nodiscard]] BitMatrix rows() const {
    std::vector<std::uint32_t> numbers;
    for_each_bit(alive_, [&](std::size_t row) { numbers.push_back(static_cast<std::uint32_t>(row)); });
    return sample_.rows().picked(numbers);
  }

  /// By row: the weight of the t-sets that only it covers.
  [[nodiscard]] const std::vector<std::uint64_t>& row_losses() const { return row_losses_; }

  /// The losses of a variable to cover, by row.
  [[nodiscard]] std::span<const std::uint32_t> losses(std::size_t variable) const {
    return std::span(losses_).subspan(variable * stride_, stride_);
  }
  /// Whether any cell that holds this literal has a loss.
  [[nodiscard]] bool has_loss(Literal literal) const { return literal_losses_[literal.index()] != 0; }
  /// 0 for a variable that need not be covered.
  [[nodiscard]] std::int64_t loss(std::size_t variable, std::size_t row) const {
    return variable < variables() ? losses_[variable * stride_ + row] : 0;
  }

  /// At strength 2: the weight of the pair of two literals of a row, if it is part of both their losses.
  [[nodiscard]] std::int64_t shared_loss(Literal a, Literal b) const {
    if (!test_bit(implications_.needed_partners(a), b.index())) return 0;
    const LiteralSet pair = LiteralSet().with(a).with(b);
    return only_covering_row(pair) ? weights_[packing_.pack(pair)] : 0;
  }

  /// Raises the weight of an entry of the uncovered list.
  void raise(std::size_t id, std::uint32_t amount) {
    weights_.raise(packing_.pack(uncovered_[id].tset), amount);
    uncovered_.set_weight(id, uncovered_[id].weight + amount);
  }

  /// Replaces the weights by others, with what each has above 1 divided by `divisor`. Those of t-sets that do
  /// not count are left out.
  void set_weights(const TSetWeights& weights, std::uint32_t divisor) {
    TSetWeights divided;
    weights.for_each([&](TSetKey tset, std::uint32_t weight) {
      if (weight > divisor && counts(packing_.unpack(tset))) divided.raise(tset, (weight - 1) / divisor);
    });
    weights_.for_each([&](TSetKey tset, std::uint32_t weight) {
      add_loss_if_covered_once(tset, 1 - std::int64_t{weight});
    });
    weights_ = std::move(divided);
    weights_.for_each(
        [&](TSetKey tset, std::uint32_t weight) { add_loss_if_covered_once(tset, weight - 1); });
    for (std::size_t id = 0; id < uncovered_.size(); ++id)
      uncovered_.set_weight(id, weights_[packing_.pack(uncovered_[id].tset)]);
  }

  void halve_weights() { set_weights(weights_, 2); }

  /// Halves the weights until the sums that the search forms fit in 31 bits. Call it after a change and
  /// before the losses are read. It gives up when all weights are 1; a cell's loss then fits, as
  /// `require_tractable` allows fewer than 2^30 t-sets through a cell, and a wrong sum of losses only
  /// misranks a row.
  void limit_weights() {
    while (weights_.size() > 0 && !sums_fit()) halve_weights();
  }

  /// Gives a row these literals in place of their opposites. The result is a valid row.
  void change(std::size_t row, std::span<const Literal> flips) {
    TWISE_ASSERT(test_bit(alive_, row));
    // All go out before any comes in, so the row never holds an invalid t-set.
    for (const Literal literal : flips) take_out(row, ~literal);
    for (const Literal literal : flips) put_in(row, literal);
  }

  void drop(std::size_t row) {
    TWISE_ASSERT(test_bit(alive_, row));
    for_each_bit(sample_.rows()[row],
                 [&](std::size_t literal) { take_out(row, Literal::from_index(literal)); });
    TWISE_ASSERT(row_losses_[row] == 0);
    clear_bit(alive_, row);
    --size_;
  }

 private:
  static constexpr std::uint64_t largest_sum = (std::uint64_t{1} << 31U) - 1;

  [[nodiscard]] bool counts(const LiteralSet& tset) const {
    bool all = true;
    for (const Literal literal : tset) all = all && critical_.counts(literal);
    return all;
  }

  /// A move gains at most the weight of all uncovered t-sets. The losses of the cells that it changes count
  /// each t-set of the row at most t times.
  [[nodiscard]] bool sums_fit() const {
    if (static_cast<std::uint64_t>(uncovered_.total_weight()) > largest_sum) return false;
    return strength_ * total_loss_ <= largest_sum ||
           strength_ * *std::max_element(row_losses_.begin(), row_losses_.end()) <= largest_sum;
  }

  /// Accounts for a t-set that only this row covers, or with a negative amount, no longer does.
  void add_loss(const LiteralSet& tset, std::size_t row, std::int64_t amount) {
    TWISE_ASSERT(static_cast<std::int64_t>(row_losses_[row]) + amount >= 0);
    row_losses_[row] += static_cast<std::uint64_t>(amount);
    total_loss_ += static_cast<std::uint64_t>(amount);
    for (const Literal literal : tset) {
      losses_[literal.variable() * stride_ + row] += static_cast<std::uint32_t>(amount);
      literal_losses_[literal.index()] += static_cast<std::uint64_t>(amount);
    }
  }

  /// The row that covers a t-set, if just one does.
  [[nodiscard]] std::optional<std::size_t> only_covering_row(const LiteralSet& tset) const {
    std::optional<std::size_t> found;
    for (std::size_t word = 0; word < words_for(stride_); ++word) {
      Word rows = ~Word{0};
      for (const Literal literal : tset) rows &= sample_.column(literal.index())[word];
      if (rows == 0) continue;
      if (found || (rows & (rows - 1)) != 0) return std::nullopt;
      found = word * word_bits + static_cast<std::size_t>(std::countr_zero(rows));
    }
    return found;
  }

  void add_loss_if_covered_once(TSetKey key, std::int64_t amount) {
    const LiteralSet tset = packing_.unpack(key);
    if (const std::optional<std::size_t> row = only_covering_row(tset)) add_loss(tset, *row, amount);
  }

  /// Of the row's t-sets with this literal, those that one other row covers become that row's loss, and those
  /// that none does become uncovered.
  void take_out(std::size_t row, Literal literal) {
    TWISE_ASSERT(test_bit(sample_.rows()[row], literal.index()));
    sample_.clear(row, literal.index());
    if (!critical_.counts(literal)) return;
    critical_.through(sample_, row, literal, [&](const LiteralSet& tset, std::size_t other_row) {
      const std::uint32_t weight = weights_[packing_.pack(tset)];
      if (other_row != CriticalTSets::no_row) {
        add_loss(tset, other_row, weight);
      } else {
        add_loss(tset, row, -std::int64_t{weight});
        uncovered_.add(tset, weight);
      }
    });
    TWISE_ASSERT(loss(literal.variable(), row) == 0);
  }

  /// The reverse of `take_out`.
  void put_in(std::size_t row, Literal literal) {
    if (!critical_.counts(literal)) {
      sample_.set(row, literal.index());
      return;
    }
    critical_.through(sample_, row, literal, [&](const LiteralSet& tset, std::size_t other_row) {
      const std::uint32_t weight = weights_[packing_.pack(tset)];
      if (other_row != CriticalTSets::no_row) {
        add_loss(tset, other_row, -std::int64_t{weight});
      } else {
        add_loss(tset, row, weight);
      }
    });
    sample_.set(row, literal.index());
    uncovered_.remove_covered(literal, sample_.rows()[row]);
  }

  Incidence sample_;
  const Implications& implications_;
  std::size_t strength_;
  TSetPacking packing_;
  CriticalTSets critical_;
  UncoveredList uncovered_;
  TSetWeights weights_;
  std::size_t stride_;  // the number of rows, rounded up to whole words
  Counters losses_;     // by variable, then by row
  std::vector<std::uint64_t> literal_losses_, row_losses_;
  std::uint64_t total_loss_ = 0;
  BitVector alive_;
  std::size_t size_;
};

}  // namespace twise::detail
