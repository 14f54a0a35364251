#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "twise/detail/generators/constructions/finite_field.hpp"
#include "twise/detail/generators/constructions/symbol_array.hpp"

// The covering arrays that follow from a formula. Each function returns no array if its construction does not
// apply to the shape, or if the array would not have fewer rows than `to_beat`. A field may have more
// elements than the shape has symbols, which leaves cells free.

namespace twise::detail {

/// An orthogonal array for any number of symbols and t + 1 columns: the last is the sum of the others.
[[gnu::cold]] inline SymbolArray sum_array(ArrayShape shape, std::size_t to_beat) {
  const std::uint64_t rows = bounded_power(shape.symbols, shape.strength);
  if (shape.columns > shape.strength + 1 || rows >= to_beat) return {};
  SymbolArray array("an orthogonal array", shape.strength + 1);
  for (std::size_t row = 0; row < rows; ++row) {
    std::size_t sum = 0;
    for (std::size_t column = 0, rest = row; column < shape.strength; ++column, rest /= shape.symbols) {
      array.append(rest % shape.symbols);
      sum += rest % shape.symbols;
    }
    array.append(sum % shape.symbols);
  }
  return array;
}

/// The value at x of the polynomial whose coefficients are the digits of a number to the base q.
inline std::size_t evaluate(const FiniteField& field, std::size_t polynomial, std::size_t x) {
  std::size_t value = 0;
  for (std::size_t power = 1; polynomial > 0; polynomial /= field.order(), power = field.multiply(power, x))
    value = field.add(value, field.multiply(polynomial % field.order(), power));
  return value;
}

/// Bush's orthogonal array (1952). A row is a polynomial of a degree below t, with its value at each element
/// of the field and then its leading coefficient. For t = 3 and an even q, its middle coefficient follows.
[[gnu::cold]] inline SymbolArray bush_array(ArrayShape shape, std::size_t to_beat) {
  std::size_t q = next_prime_power((std::max)(shape.symbols, shape.columns - 2));
  if (q + 2 == shape.columns && (shape.strength != 3 || q % 2 != 0)) q = next_prime_power(q + 1);
  const std::uint64_t rows = bounded_power(q, shape.strength);
  if (rows >= to_beat) return {};
  const FiniteField field(q);
  SymbolArray array("an orthogonal array", shape.columns);
  for (std::size_t row = 0; row < rows; ++row) {
    for (std::size_t column = 0; column < (std::min)(shape.columns, q); ++column)
      array.append(evaluate(field, row, column));
    if (shape.columns > q) array.append(row / static_cast<std::size_t>(rows / q));
    if (shape.columns > q + 1) array.append(row / q % q);
  }
  return array;
}

/// For strength 2: n orthogonal arrays, one below the other. A column's number has n digits, and each picks a
/// column of one array. Two columns differ in some digit. Only the first array needs its constant rows, and
/// only it may use the column of leading coefficients, so there are (q + 1) qⁿ⁻¹ columns.
[[gnu::cold]] inline SymbolArray product_array(ArrayShape shape, std::size_t to_beat) {
  const std::size_t q = next_prime_power(shape.symbols);
  std::size_t factors = 1;
  for (std::size_t columns = q + 1; columns < shape.columns; columns *= q) ++factors;
  if (shape.strength != 2 || factors == 1 || factors * (bounded_power(q, 2) - q) + q >= to_beat) return {};
  const FiniteField field(q);
  SymbolArray array("a product of orthogonal arrays", shape.columns);
  for (std::size_t row = 0; row < q * q; ++row) {
    for (std::size_t column = 0; column < shape.columns; ++column)
      array.append(column % (q + 1) == q ? row / q : evaluate(field, row, column % (q + 1)));
  }
  for (std::size_t place = q + 1; place < shape.columns; place *= q) {
    for (std::size_t row = q; row < q * q; ++row) {
      for (std::size_t column = 0; column < shape.columns; ++column)
        array.append(evaluate(field, row, column / place % q));
    }
  }
  return array;
}

/// The least array for two symbols and strength 2 (Kleitman and Spencer; Katona; 1973). The first of N rows
/// is zero, and each column has its ones in another ⌈N/2⌉ of the rest.
[[gnu::cold]] inline SymbolArray binary_pairs_array(ArrayShape shape, std::size_t to_beat) {
  if (shape.strength != 2 || shape.symbols != 2) return {};
  for (std::size_t rows = 4; rows < to_beat; ++rows) {
    std::vector<std::uint32_t> columns;
    for (std::uint32_t ones = 0; ones >> rows == 0 && columns.size() < shape.columns; ones += 2) {
      if (static_cast<std::size_t>(std::popcount(ones)) == (rows + 1) / 2) columns.push_back(ones);
    }
    if (columns.size() < shape.columns) continue;
    SymbolArray array("Kleitman and Spencer's array", shape.columns);
    for (std::size_t row = 0; row < rows; ++row) {
      for (const std::uint32_t ones : columns) array.append((ones >> row) & 1U);
    }
    return array;
  }
  return {};
}

/// Doubles the columns at strength 3 (Roux 1987; Chateauneuf and Kreher 2002): an array of strength 3 beside
/// itself, and then one of strength 2 beside each of its other shifts. Both have half the shape's columns,
/// rounded up.
[[gnu::cold]] inline SymbolArray doubled_array(ArrayShape shape, const SymbolArray& triples,
                                               const SymbolArray& pairs) {
  SymbolArray array("Roux's doubling", shape.columns);
  for (std::size_t shift = 0; shift < shape.symbols; ++shift) {
    const SymbolArray& half = shift == 0 ? triples : pairs;
    for (std::size_t row = 0; row < half.rows(); ++row) {
      for (std::size_t column = 0; column < shape.columns; ++column)
        array.append((half.at(row, column / 2) + shift * (column % 2)) % shape.symbols);
    }
  }
  return array;
}

}  // namespace twise::detail
