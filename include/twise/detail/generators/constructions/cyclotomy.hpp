#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "twise/coverage/tset.hpp"
#include "twise/detail/generators/constructions/finite_field.hpp"
#include "twise/detail/generators/constructions/search_allowance.hpp"
#include "twise/detail/generators/constructions/symbol_array.hpp"

// Covering arrays from cyclotomy (Colbourn 2010), of which Paley's Hadamard matrices are the binary case. For
// a prime power q that leaves 1 when divided by v, the q × q matrix has the logarithm of j − i, modulo v, in
// row i and column j, and 0 on the diagonal. It may be *developed*, which is to repeat it with each shift of
// the symbols, and may get constant rows and a further column. No formula tells which small q cover, so each
// is tried. Most fail on one of the first sets of columns.

namespace twise::detail {

/// Whether an array without free cells covers. False, too, once the allowance is spent.
inline bool covers(const SymbolArray& array, ArrayShape shape, SearchAllowance& allowance) {
  std::array<std::size_t, max_strength> storage{0, 1, 2, 3, 4, 5};
  const std::span<std::size_t> columns = std::span(storage).first(shape.strength);
  std::vector<std::uint32_t> seen_in(static_cast<std::size_t>(bounded_power(shape.symbols, shape.strength)));
  for (std::uint32_t turn = 1;; ++turn) {
    std::size_t missing = seen_in.size();
    std::size_t row = 0;
    for (const std::size_t rows = array.rows(); row < rows && missing > 0; ++row) {
      std::size_t tuple = 0;
      for (const std::size_t column : columns) tuple = tuple * shape.symbols + array.at(row, column);
      missing -= seen_in[tuple] == turn ? 0U : 1U;
      seen_in[tuple] = turn;
    }
    if (!allowance.spend(row) || missing > 0) return false;
    if (!next_subset(columns, shape.columns)) return true;
  }
}

struct CyclotomicVariant {
  bool is_developed = false, has_constant_rows = false;

  [[nodiscard]] std::size_t rows(std::size_t q, std::size_t symbols) const {
    return (is_developed ? symbols * q : q) + (has_constant_rows ? symbols : 0);
  }
};

/// The shape has at most q + 1 columns. Before the shifts, that last one is all ones.
[[gnu::cold]] inline SymbolArray cyclotomic_matrix(const FiniteField& field, ArrayShape shape,
                                                   CyclotomicVariant variant) {
  const std::size_t q = field.order();
  SymbolArray array("a cyclotomic array", shape.columns);
  for (std::size_t row = 0; row < (variant.is_developed ? shape.symbols * q : q); ++row) {
    for (std::size_t column = 0; column < shape.columns; ++column) {
      std::size_t symbol = 1;
      if (column < q) symbol = column == row % q ? 0 : field.logarithm(field.subtract(column, row % q));
      array.append((symbol + row / q) % shape.symbols);
    }
  }
  for (std::size_t symbol = 0; variant.has_constant_rows && symbol < shape.symbols; ++symbol)
    array.append_constant_row(symbol);
  return array;
}

/// The least that covers and has fewer rows than `to_beat`, or no array.
[[gnu::cold]] inline SymbolArray cyclotomic_array(ArrayShape shape, std::size_t to_beat,
                                                  SearchAllowance& allowance) {
  constexpr std::array<CyclotomicVariant, 4> variants{
      {{false, false}, {false, true}, {true, false}, {true, true}}};
  // Tuples fall nearly at random, so it takes some more rows than tuples to have them all.
  const std::uint64_t fewest_rows = bounded_power(shape.symbols, shape.strength) * 3 / 2;
  SymbolArray best;
  for (std::size_t q = next_prime_power((std::max<std::size_t>)(3, shape.columns - 1));
       q < to_beat && allowance.spend(q); q = next_prime_power(q + 1)) {
    if (q % shape.symbols != 1) continue;
    const FiniteField field(q);
    for (const CyclotomicVariant variant : variants) {
      const std::size_t rows = variant.rows(q, shape.symbols);
      if (rows < fewest_rows || rows >= to_beat || !allowance.spend(4 * rows * shape.columns)) continue;
      SymbolArray array = cyclotomic_matrix(field, shape, variant);
      if (!covers(array, shape, allowance)) continue;
      best = std::move(array);
      to_beat = rows;
    }
  }
  return best;
}

}  // namespace twise::detail
