#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "twise/detail/generators/constructions/finite_field.hpp"
#include "twise/detail/generators/constructions/symbol_array.hpp"
#include "twise/detail/support/lean_vector.hpp"

// The groups under which an array may be asked to be symmetric. Each is the product of one that permutes the
// symbols within every column, and one that rotates columns of equal size.
//
// The first acts on each whole *block* of m symbols, and leaves the rest *fixed*. It is cyclic, or consists
// of the maps x ↦ ax + b of the field GF(m), with a from a subgroup. Among these are the groups of cover
// starters (Lobb, Colbourn, Danziger, Stevens and Torres-Jimenez 2012), of quasi-difference matrices, and
// those that Chateauneuf, Colbourn and Kreher (1999) use at strength 3.

namespace twise::detail {

struct Symmetry {
  /// Rows that the array has besides whole orbits. Their own orbits are short.
  enum class Extra : std::uint8_t { none, fixed_symbols, constant_rows };

  std::size_t block = 1;
  /// The number of factors a, or 0 for the cyclic group.
  std::size_t multipliers = 0;
  /// The length of a cycle of columns.
  std::size_t rotation = 1;
  Extra extra = Extra::none;

  [[nodiscard]] std::size_t order() const {
    return block * (std::max<std::size_t>)(1, multipliers) * rotation;
  }
};

/// Of a column and a symbol, packed.
using Value = std::uint32_t;
constexpr Value value_of(std::size_t column, std::size_t symbol) {
  return static_cast<Value>(column << 16U | symbol);
}
constexpr std::size_t column_of(Value value) { return value >> 16U; }
constexpr std::uint32_t symbol_of(Value value) { return value & 0xffffU; }

/// A symmetry's elements, as tables.
class GroupAction {
 public:
  /// Equal sizes are adjacent.
  [[gnu::cold]] GroupAction(std::span<const std::uint32_t> sizes, Symmetry symmetry)
      : order_(symmetry.order()),
        widest_(*std::max_element(sizes.begin(), sizes.end())),
        images_(order_ * sizes.size() * widest_) {
    const std::size_t m = symmetry.block, c = symmetry.rotation;
    const FiniteField field(symmetry.multipliers > 0 ? m : 2);
    for (std::size_t column = 0, first = 0; column < sizes.size(); ++column) {
      if (sizes[column] != sizes[first]) first = column;
      const std::size_t place = column - first;
      const bool rotates = place < run_of_equal(sizes, first) / c * c;
      for (std::size_t element = 0; element < order_; ++element) {
        const std::size_t onto = rotates ? column - place % c + (place + element) % c : column;
        const std::size_t shift = element / c % m,
                          exponent =
                              element / c / m * (m - 1) / (std::max<std::size_t>)(1, symmetry.multipliers);
        for (std::size_t symbol = 0; symbol < sizes[column]; ++symbol) {
          const std::size_t x = symbol % m;
          const std::size_t y = symmetry.multipliers == 0
                                    ? (x + shift) % m
                                    : field.add(field.multiply(x, field.power(exponent)), shift);
          images_[(column * widest_ + symbol) * order_ + element] =
              value_of(onto, symbol < sizes[column] / m * m ? symbol - x + y : symbol);
        }
      }
    }
  }

  [[nodiscard]] std::size_t order() const { return order_; }
  /// By element.
  [[nodiscard]] const Value* images(Value value) const {
    return &images_[(column_of(value) * widest_ + symbol_of(value)) * order_];
  }

 private:
  std::size_t order_, widest_;
  std::vector<Value> images_;
};

/// The symmetries with an order below `rows` that leave few symbols and columns fixed. Equal sizes are
/// adjacent.
[[gnu::cold]] inline LeanVector<Symmetry> list_symmetries(std::span<const std::uint32_t> sizes,
                                                          std::size_t rows) {
  constexpr std::size_t most_fixed_symbols = 3;
  const std::size_t widest = *std::max_element(sizes.begin(), sizes.end());
  LeanVector<Symmetry> list;
  for (std::size_t rotation = 1; rotation <= sizes.size(); ++rotation) {
    std::size_t fixed_columns = 0, runs = 0;
    for (std::size_t first = 0; first < sizes.size(); first += run_of_equal(sizes, first), ++runs)
      fixed_columns += run_of_equal(sizes, first) % rotation;
    if (fixed_columns > runs || fixed_columns == sizes.size()) continue;
    for (std::size_t block = 1; block <= widest; ++block) {
      const std::size_t fixed = widest % block;
      if (fixed > most_fixed_symbols || (fixed > 1 && 2 * fixed >= widest)) continue;
      const bool is_field = block > 2 && block + 1 >= widest && next_prime_power(block) == block;
      for (std::size_t multipliers = 0; multipliers < (is_field ? block : 1); ++multipliers) {
        // The translations of a prime field are the cyclic group.
        if (multipliers > 0 &&
            ((block - 1) % multipliers != 0 || (multipliers == 1 && least_prime_factor(block) == block)))
          continue;
        for (const Symmetry::Extra extra :
             {Symmetry::Extra::none, Symmetry::Extra::fixed_symbols, Symmetry::Extra::constant_rows}) {
          const Symmetry symmetry{block, multipliers, rotation, extra};
          if (symmetry.order() > 1 && symmetry.order() < rows &&
              (extra != Symmetry::Extra::fixed_symbols || fixed > 0))
            list.push_back(symmetry);
        }
      }
    }
  }
  return list;
}

}  // namespace twise::detail
