#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>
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

/// For strength 2: n orthogonal arrays, one below the other, which share their constant rows (Colbourn,
/// Martirosyan, Mullen, Shasha, Sherwood and Yucas 2006). A column has n digits, each of which picks a column
/// of one array, and two columns differ in some digit. At most one digit picks the leading coefficients, and
/// such a column is 0 in the constant rows. So there are qⁿ + nqⁿ⁻¹ columns.
[[gnu::cold]] inline SymbolArray product_array(ArrayShape shape, std::size_t to_beat) {
  const std::size_t q = next_prime_power(shape.symbols);
  std::size_t factors = 1;
  std::size_t part = 1;  // qⁿ⁻¹
  for (; (q + factors) * part < shape.columns; part *= q) ++factors;
  if (shape.strength != 2 || factors == 1 || factors * (bounded_power(q, 2) - q) + q >= to_beat) return {};
  const FiniteField field(q);
  SymbolArray array("a product of orthogonal arrays", shape.columns);
  for (std::size_t factor = 0; factor < factors; ++factor) {
    for (std::size_t row = factor == 0 ? 0 : q; row < q * q; ++row) {
      for (std::size_t column = 0; column < shape.columns; ++column) {
        // The place of the leading digit, which the column's number leaves out, or `factors` for none.
        const std::size_t leading = column < q * part ? factors : column / part - q;
        const std::size_t digit =
            column / static_cast<std::size_t>(bounded_power(q, factor - (factor > leading ? 1 : 0))) % q;
        const bool is_leading = factor == leading || (row < q && leading < factors);
        array.append(is_leading ? row / q : evaluate(field, row, digit));
      }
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

/// The least of the above.
[[gnu::cold]] inline SymbolArray array_by_formula(ArrayShape shape, std::size_t to_beat) {
  SymbolArray best;
  for (const auto construction : {sum_array, bush_array, binary_pairs_array, product_array}) {
    SymbolArray array = construction(shape, best.empty() ? to_beat : best.rows());
    if (!array.empty()) best = std::move(array);
  }
  return best;
}

/// Squares the columns at strength 3, for two symbols (Hartman 2005). A column is a pair (x, y) of numbers
/// below those of `triples`, and three copies of that array give it their column x, y and x + y. Two columns
/// coincide in at most one copy. So one of the copies tells a column from two others, as a tuple needs.
/// Symbols are renamed so that the copies share their first row.
[[gnu::cold]] inline SymbolArray squared_array(ArrayShape shape, const SymbolArray& triples) {
  const std::size_t side = triples.columns();
  SymbolArray array("a squared array", shape.columns);
  for (std::size_t copy = 0; copy < 3; ++copy) {
    for (std::size_t row = copy == 0 ? 0 : 1; row < triples.rows(); ++row) {
      for (std::size_t column = 0; column < shape.columns; ++column) {
        const std::size_t picked = ((copy == 1 ? 0 : column / side) + (copy == 0 ? 0 : column)) % side;
        array.append((triples.at(row, picked) ^ triples.at(0, picked)) & 1U);
      }
    }
  }
  return array;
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
