#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>

#include "twise/detail/support/bits/bit_matrix.hpp"
#include "twise/detail/support/bits/kernels.hpp"
#include "twise/detail/support/run/step_costs.hpp"
#include "twise/sat/literal.hpp"

// A sample as an incidence matrix: which row (product) holds which literal, stored both by row and by column.
//
// It answers the engine's basic question without a counter per t-set. The rows that hold t - 1 literals are
// an intersection of columns. One vector pass over those rows then tells for every possible last literal at
// once whether none of them holds it, or exactly one. The pass leaves a block of 512 literals early once no
// answer in it can change. In a sample of over 1,024 rows it looks at the first 64, and then counts the
// literals that are left by their columns if that is less to read.

namespace twise::detail {

class Incidence {
 public:
  /// Only the first `literals` literals of the rows can be asked about.
  Incidence(BitMatrix rows, std::size_t literals, const Kernels& kernels)
      : rows_(std::move(rows)), columns_(rows_.transposed(literals)), kernels_(kernels) {}

  [[nodiscard]] const BitMatrix& rows() const { return rows_; }
  [[nodiscard]] std::size_t literals() const { return columns_.rows(); }
  /// The rows that hold a literal.
  [[nodiscard]] ConstBits column(std::size_t literal) const { return columns_[literal]; }

  [[nodiscard]] const BitMatrix& columns() const { return columns_; }
  [[nodiscard]] BitVector all_rows() const { return make_full_bits(rows_.rows()); }

  /// Whether some row holds all the literals.
  [[nodiscard]] bool covers(std::span<const Literal> tset) const {
    for (std::size_t word = 0; word < words_for(rows_.rows()); ++word) {
      if (holders(tset, word) != 0) return true;
    }
    return false;
  }

  /// The row that holds all the literals, if exactly one does. The empty set has none.
  [[nodiscard]] std::optional<std::size_t> only_holder(std::span<const Literal> tset) const {
    std::optional<std::size_t> row;
    for (std::size_t word = 0; word < words_for(rows_.rows()); ++word) {
      const Word holding = holders(tset, word);
      if (holding == 0) continue;
      if (row || !std::has_single_bit(holding)) return std::nullopt;
      row = word * word_bits + static_cast<std::size_t>(std::countr_zero(holding));
    }
    return row;
  }

  void set(std::size_t row, std::size_t literal) {
    set_bit(rows_[row], literal);
    if (literal < literals()) set_bit(columns_[literal], row);
  }
  void clear(std::size_t row, std::size_t literal) {
    clear_bit(rows_[row], literal);
    if (literal < literals()) clear_bit(columns_[literal], row);
  }

  /// Gives a row the literals of `bits`.
  void assign(std::size_t row, ConstBits bits) {
    for (std::size_t word = 0; word < rows_.stride(); ++word) {
      const Word old = rows_[row][word];
      for_each_bit(old & ~bits[word], word * word_bits, [&](std::size_t literal) { clear(row, literal); });
      for_each_bit(bits[word] & ~old, word * word_bits, [&](std::size_t literal) { set(row, literal); });
    }
  }

  /// Adds a last row. Masks of rows may then be longer.
  void append(ConstBits bits) {
    rows_.add_row();
    if (padded_words_for(rows_.rows()) > columns_.stride()) columns_ = rows_.transposed(literals());
    assign(rows_.rows() - 1, bits);
  }

  /// Moves the later rows up by one, at the cost of transposing all.
  void erase(std::size_t row) {
    for (; row + 1 < rows_.rows(); ++row) copy_bits(rows_[row + 1], rows_[row]);
    rows_.resize(rows_.rows() - 1);
    columns_ = rows_.transposed(literals());
  }

  /// Clears each literal of `never` that one of the `chosen` rows holds. Its bits below `from` must be clear
  /// already. Returns the work done, in the units of step_costs.hpp.
  Steps clear_covered(ConstBits chosen, Bits never, std::size_t from = 0) const {
    return pass<false>(chosen, never, {}, from);
  }

  /// As `clear_covered`, and puts the literals of `never` that exactly one of the rows holds into `once`.
  Steps count_to_two(ConstBits chosen, Bits never, Bits once, std::size_t from = 0) const {
    clear_all(once);
    return pass<true>(chosen, never, once, from);
  }

 private:
  /// While a column has at most so many words, the pass is always by rows.
  static constexpr std::size_t few_row_words = 16;

  /// One word of the intersection of the literals' columns.
  [[nodiscard]] Word holders(std::span<const Literal> tset, std::size_t word) const {
    Word holding = ~Word{0};
    for (const Literal literal : tset) holding &= columns_[literal.index()][word];
    return holding;
  }

  template <bool KeepOnce>
  Steps pass(ConstBits chosen, Bits never, Bits once, std::size_t from) const {
    const std::size_t skipped = from / block_bits * block_words;
    const std::size_t row_words = words_for(rows_.rows());
    const auto by_rows = [&](std::size_t first_word, std::size_t end_word) {
      const RowChoice choice{rows_.data() + first_word * word_bits * rows_.stride() + skipped, rows_.stride(),
                             chosen.subspan(first_word, end_word - first_word)};
      if constexpr (KeepOnce) {
        kernels_.count_to_two(never.subspan(skipped), once.data() + skipped, choice);
      } else {
        kernels_.clear_covered(never.subspan(skipped), nullptr, choice);
      }
    };
    if (row_words == 0) return cost::reading_blocks(1);
    const std::size_t blocks = (never.size() - skipped) / block_words;
    if (row_words <= few_row_words) {
      by_rows(0, row_words);
      return cost::passing_few_rows(blocks, row_words * word_bits);
    }
    // Most literals are in one of the first rows. For the others, a column may be less to read than the rows.
    const std::size_t row_cost = kernels_.count(chosen) * blocks;
    by_rows(0, 1);
    const std::size_t left = kernels_.count(never) + (KeepOnce ? kernels_.count(once) : 0);
    const std::size_t column_cost = left * chosen.size() / block_words;
    if (row_cost <= column_cost) {
      by_rows(1, row_words);
    } else {
      by_columns<KeepOnce>(chosen, never, once);
    }
    return cost::reading_blocks(blocks * word_bits + (std::min)(row_cost, column_cost));
  }

  /// The same result from a count in the column of each literal that is still in `never` or `once`.
  template <bool KeepOnce>
  void by_columns(ConstBits chosen, Bits never, Bits once) const {
    if constexpr (KeepOnce) {
      unite(never, once);
      clear_all(once);
    }
    for_each_bit(never, [&](std::size_t literal) {
      const std::size_t count = kernels_.count_common(chosen, columns_[literal].data());
      if (count > 0) clear_bit(never, literal);
      if (KeepOnce && count == 1) set_bit(once, literal);
    });
  }

  BitMatrix rows_, columns_;
  Kernels kernels_;
};

}  // namespace twise::detail
