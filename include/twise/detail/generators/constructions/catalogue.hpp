#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "twise/detail/generators/constructions/cyclotomy.hpp"
#include "twise/detail/generators/constructions/direct.hpp"
#include "twise/detail/generators/constructions/hash_family.hpp"

// Picks the construction with the fewest rows for a shape. Those by formula come first, so that the searches
// have less to try, and the search that never gives up by itself comes last.

namespace twise::detail {

/// An array with fewer rows than `to_beat` and at least the shape's columns, which are more than its
/// strength. There may be none. For an ingredient of another construction, the local search is left out.
[[gnu::cold]] inline SymbolArray smallest_array(ArrayShape shape, std::size_t to_beat, std::uint64_t seed,
                                                SearchAllowance& allowance, bool is_ingredient = false) {
  SymbolArray best;
  const auto consider = [&](SymbolArray array) {
    if (array.empty()) return;
    to_beat = array.rows();
    best = std::move(array);
  };
  consider(array_by_formula(shape, to_beat));
  if (shape.strength == 2 || to_beat <= bounded_power(shape.symbols, shape.strength)) return best;
  consider(cyclotomic_array(shape, to_beat, allowance));
  if (const std::size_t half = (shape.columns + 1) / 2; shape.strength == 3 && half > shape.strength) {
    const SymbolArray pairs = smallest_array({2, half, shape.symbols}, to_beat, seed, allowance, true);
    const std::size_t added = (shape.symbols - 1) * pairs.rows();
    if (!pairs.empty() && added < to_beat) {
      const SymbolArray triples =
          smallest_array({3, half, shape.symbols}, to_beat - added, seed, allowance, true);
      if (!triples.empty()) consider(doubled_array(shape, triples, pairs));
    }
  }
  std::size_t side = 1;
  while (side * side < shape.columns) ++side;
  if (shape.strength == 3 && shape.symbols == 2 && side > shape.strength) {
    const SymbolArray triples = smallest_array({3, side, 2}, (to_beat + 4) / 3, seed, allowance, true);
    if (!triples.empty()) consider(squared_array(shape, triples));
  }
  if (!is_ingredient) consider(hash_family_array(shape, to_beat, seed, allowance));
  return best;
}

}  // namespace twise::detail
