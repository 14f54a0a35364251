#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/generators/shrinking/search_state.hpp"
#include "twise/detail/generators/shrinking/task.hpp"
#include "twise/detail/support/run/step_costs.hpp"
#include "twise/support/random.hpp"

// The first half of an iteration of `LocalSearch`: picks the few rows (products) of the sample in which
// covering a given t-set looks cheapest, so that exact moves need be worked out only for those.
//
// Forcing the t-set into a row also forces every literal that it implies. A row's *estimate* is the weight of
// the uncovered t-sets that those literals would cover in it, less the losses of the cells that they would
// change. A *cell* is one variable's value in one row, and its *loss* is the weight of the t-sets that
// flipping it would uncover. The estimate leaves out the further flips that clauses of three or more literals
// may need. Losses are stored by variable, so one vector operation per implied literal serves all rows, and
// the cost is the number of those literals times the number of rows. A kept row in which the user fixed a
// conflicting value is not eligible.

namespace twise::detail {

class RowRanking {
 public:
  /// One number that sorts rows: the estimate in the upper 32 bits, then random bits that break ties, then
  /// the row.
  struct Entry {
    std::int64_t rank;
    [[nodiscard]] std::int64_t estimate() const { return rank >> 32; }
    [[nodiscard]] std::size_t row() const { return static_cast<std::size_t>(rank) & (bit_of(row_bits) - 1); }
  };

  /// A sample of 2^22 rows or more is not searched.
  static constexpr unsigned row_bits = 22;

  RowRanking(const SearchState& state, const ShrinkingTask& task, const Locks& locks, const Kernels& kernels)
      : state_(state),
        task_(task),
        locks_(locks),
        kernels_(kernels),
        row_words_(words_for(state.size())),
        estimates_(row_words_ * word_bits),
        implied_(state.sample().rows().stride()),
        eligible_(state.alive().size()) {}

  /// The best few rows, the best first. Valid until the next call.
  std::span<const Entry> best_for(const LiteralSet& tset, Random& random) {
    std::fill(estimates_.begin(), estimates_.end(), 0);
    copy_bits(state_.alive(), eligible_);
    gaining_.clear();
    for (const Literal literal : tset) {
      for (const auto [bits, word] : task_.implications.of(literal)) {
        for_each_bit(bits & ~implied_[word], word * word_bits,
                     [&](std::size_t index) { subtract_losses(Literal::from_index(index)); });
        implied_[word] |= bits;
      }
    }
    common_gain_ = 0;
    for (const Literal literal : gaining_) {
      for (const std::uint32_t id : state_.uncovered().with(literal))
        add_gain(state_.uncovered()[id], literal);
    }
    clear_all(implied_);
    best_.clear();
    const std::uint64_t salt = random.bits() | 1U;
    for_each_bit(ConstBits(eligible_).first(row_words_), [&](std::size_t row) {
      // The top bits of a salted hash of the row fill the gap between the row and the estimate.
      const std::uint64_t noise = ((row + 1) * salt) >> (32U + row_bits) << row_bits;
      keep_if_among_best(
          {static_cast<std::int64_t>((std::uint64_t{estimates_[row] + common_gain_} << 32U) | noise | row)});
    });
    steps_ += cost::ranking_rows(state_.size());
    return best_;
  }

  [[nodiscard]] Steps steps() const { return steps_; }

 private:
  static constexpr std::size_t rows_tried = 8;

  /// Charges each row that lacks an implied literal with the loss of that cell.
  void subtract_losses(Literal literal) {
    steps_ += cost::implied_literal;
    if (locks_.rows() > 0) {
      const ConstBits locked = locks_.rows_with(~literal);
      subtract(Bits(eligible_).first(locked.size()), locked);
    }
    if (literal.variable() >= state_.variables()) return;
    if (!state_.uncovered().with(literal).empty()) gaining_.push_back(literal);
    if (!state_.has_loss(~literal)) return;
    steps_ += cost::subtracting_losses(row_words_);
    kernels_.subtract_where(state_.sample().column((~literal).index()).first(row_words_),
                            state_.losses(literal.variable()).data(), estimates_.data());
  }

  /// Credits an uncovered t-set to the rows in which the implied literals complete it. It is met once for
  /// each implied literal that it has, and counts at the lowest.
  void add_gain(const UncoveredList::Entry& uncovered, Literal met_at) {
    steps_ += cost::estimating_gain;
    LiteralSet others;
    for (const Literal literal : uncovered.tset) {
      const bool implied = test_bit(implied_, literal.index());
      if ((implied && literal < met_at) || test_bit(implied_, (~literal).index())) return;
      if (!implied) others.push_back(literal);
    }
    if (others.empty()) common_gain_ += uncovered.weight;
    for (std::size_t word = 0; word < row_words_ && !others.empty(); ++word) {
      Word rows = ~Word{0};
      for (const Literal literal : others) rows &= state_.sample().column(literal.index())[word];
      for_each_bit(rows, word * word_bits, [&](std::size_t row) { estimates_[row] += uncovered.weight; });
      steps_ += cost::estimating_gain;
    }
  }

  /// Insertion into the short sorted list.
  void keep_if_among_best(Entry entry) {
    if (best_.size() == rows_tried) {
      if (entry.rank < best_.back().rank) return;
      best_.pop_back();
    }
    best_.push_back(entry);
    for (std::size_t at = best_.size() - 1; at > 0 && best_[at - 1].rank < entry.rank; --at)
      std::swap(best_[at - 1], best_[at]);
  }

  const SearchState& state_;
  const ShrinkingTask& task_;
  const Locks& locks_;
  Kernels kernels_;
  std::size_t row_words_;
  Counters estimates_;  // by row, in two's complement
  BitVector implied_, eligible_;
  std::vector<Literal> gaining_;  // the implied literals that are in some uncovered t-set
  // The weight of the uncovered t-sets that consist of implied literals alone.
  std::uint32_t common_gain_ = 0;
  std::vector<Entry> best_;
  Steps steps_ = 0;
};

}  // namespace twise::detail
