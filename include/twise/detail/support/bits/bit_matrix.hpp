#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/bits/bits.hpp"
#include "twise/detail/support/lean_vector.hpp"

// A dense matrix of bits, the engine's main data structure: a sample is one, with a row for each product and
// a column for each literal. Rows lie in one array, each padded with zeros to whole blocks of 512 bits, so
// that a row can go straight to a vector kernel. Transposing works on tiles of 64 by 64 bits, by the
// recursive method of Warren's Hacker's Delight.

namespace twise::detail {

/// A square of 64 by 64 bits, a word for each row.
using Tile = std::array<Word, word_bits>;

/// Mirrors a square of 64 by 64 bits on its diagonal, by swapping ever smaller quadrants.
inline void transpose(Tile& tile) {
  // `mask` has the lower `half` bits of each group of `2 * half`.
  Word mask = 0xffffffffULL;
  for (std::size_t half = word_bits / 2; half != 0; half /= 2, mask ^= mask << half) {
    for (std::size_t start = 0; start < word_bits; start += 2 * half) {
      for (std::size_t i = start; i < start + half; ++i) {
        const Word moved = ((tile[i] >> half) ^ tile[i + half]) & mask;
        tile[i] ^= moved << half;
        tile[i + half] ^= moved;
      }
    }
  }
}

class BitMatrix {
 public:
  BitMatrix() = default;
  BitMatrix(std::size_t rows, std::size_t columns)
      : rows_(rows), columns_(columns), stride_(padded_words_for(columns)), words_(rows * stride_) {}

  static double bytes_for(std::size_t rows, std::size_t columns) {
    return static_cast<double>(rows) * static_cast<double>(padded_words_for(columns) * sizeof(Word));
  }

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  /// The words in a row.
  [[nodiscard]] std::size_t stride() const { return stride_; }
  [[nodiscard]] const Word* data() const { return words_.data(); }

  Bits operator[](std::size_t row) {
    TWISE_ASSERT(row < rows_);
    return {words_.data() + row * stride_, stride_};
  }
  ConstBits operator[](std::size_t row) const {
    TWISE_ASSERT(row < rows_);
    return {words_.data() + row * stride_, stride_};
  }

  /// New rows are clear. Growing invalidates views of the rows.
  void resize(std::size_t rows) {
    rows_ = rows;
    words_.resize(rows * stride_);
  }
  Bits add_row() {
    resize(rows_ + 1);
    return (*this)[rows_ - 1];
  }

  /// Word `word` of the 64 rows from `first_row` on, transposed: a word per column, a bit per row.
  [[nodiscard]] Tile columns_at(std::size_t first_row, std::size_t word) const {
    Tile tile{};
    for (std::size_t i = 0; i < word_bits && first_row + i < rows_; ++i)
      tile[i] = (*this)[first_row + i][word];
    transpose(tile);
    return tile;
  }

  /// The first `columns` columns, as rows.
  [[nodiscard]] BitMatrix transposed(std::size_t columns) const {
    BitMatrix result(columns, rows_);
    for (std::size_t first = 0; first < rows_; first += word_bits) {
      for (std::size_t word = 0; word < words_for(columns); ++word) {
        const Tile tile = columns_at(first, word);
        for (std::size_t i = 0; i < word_bits && word * word_bits + i < columns; ++i) {
          result[word * word_bits + i][first / word_bits] = tile[i];
        }
      }
    }
    return result;
  }

  /// The given rows, in the given order.
  [[nodiscard]] BitMatrix picked(std::span<const std::uint32_t> rows) const {
    BitMatrix result(rows.size(), columns_);
    for (std::size_t i = 0; i < rows.size(); ++i) copy_bits((*this)[rows[i]], result[i]);
    return result;
  }

  /// The given rows cut down to the given columns, and transposed.
  [[nodiscard]] BitMatrix columns_picked(std::span<const std::uint32_t> rows,
                                         std::span<const std::uint32_t> columns) const {
    BitMatrix result(columns.size(), rows.size());
    LeanVector<Tile> tiles(words_for(columns_));
    for (std::size_t first = 0; first < rows.size(); first += word_bits) {
      const BitMatrix band = picked(rows.subspan(first, (std::min)(word_bits, rows.size() - first)));
      for (std::size_t word = 0; word < tiles.size(); ++word) tiles[word] = band.columns_at(0, word);
      for (std::size_t i = 0; i < columns.size(); ++i) {
        result[i][first / word_bits] = tiles[columns[i] / word_bits][columns[i] % word_bits];
      }
    }
    return result;
  }

  bool operator==(const BitMatrix&) const = default;

 private:
  std::size_t rows_ = 0, columns_ = 0, stride_ = 0;
  BitVector words_;
};

}  // namespace twise::detail
