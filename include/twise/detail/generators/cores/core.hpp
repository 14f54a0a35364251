#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/coverage/reducing/dimensions.hpp"
#include "twise/detail/generators/constructions/tuple_layout.hpp"
#include "twise/detail/support/multiply_add.hpp"

// Picks the *core* of a model with parameters: the largest dimensions, which decide how many rows a sample
// needs. The others have so few values that they can be fitted to nearly any rows that cover the core.
//
// The *load* of a dimension is the number of its tuples with larger dimensions that random rows would miss.
// The core ends with the last size whose load is a good part of the highest. That is the project's own
// heuristic.

namespace twise::detail {

struct Core {
  /// More than the strength, or none.
  std::vector<std::uint32_t> dimensions;
  /// For its table, should it be widened.
  double most_bytes = 0;
  /// With fewer rows, the other dimensions may be hard to fit.
  std::size_t safe_rows = 0;

  static constexpr std::size_t bytes_per_tuple = 6;
};

inline std::vector<std::uint32_t> sizes_of(const Dimensions& dimensions,
                                           std::span<const std::uint32_t> chosen) {
  std::vector<std::uint32_t> sizes(chosen.size());
  for (std::size_t i = 0; i < chosen.size(); ++i)
    sizes[i] = static_cast<std::uint32_t>(dimensions[chosen[i]].size());
  return sizes;
}

/// The tuples over some dimensions that so many random rows are expected to miss.
inline double expected_misses(double tuples, std::size_t rows) {
  double misses = tuples;
  double chance = 1 - 1 / tuples;
  for (; rows > 0; rows /= 2) {
    if (rows % 2 != 0) misses *= chance;
    chance *= chance;
  }
  return misses;
}

/// Whether a core's table takes at most so many bytes, and a move in it is cheap.
[[gnu::cold]] inline bool fits_table(const Dimensions& dimensions, std::span<const std::uint32_t> core,
                                     std::size_t strength, double most_bytes) {
  // A move visits each set of t dimensions with its own.
  constexpr std::size_t most_sets_per_move = 2500;
  Dimensions chosen;
  for (const std::size_t dimension : core) chosen.add(dimensions[dimension]);
  if (chosen.tsets(strength) * Core::bytes_per_tuple > most_bytes) return false;
  const std::size_t sets = count_subsets(core.size() - 1, strength - 1);
  return sets <= most_sets_per_move &&
         static_cast<double>(TupleLayout::bytes_for(core.size(), strength)) <= most_bytes / 4;
}

/// The load of a dimension of `tuples` values, whose t-sets have `left` more of the dimensions with these
/// `sizes`, in which equal ones are adjacent.
// NOLINTNEXTLINE(misc-no-recursion): it goes no deeper than there are different sizes.
[[gnu::cold]] inline double load_of(double tuples, std::size_t left, std::span<const std::uint32_t> sizes,
                                    std::size_t rows) {
  if (left == 0) return expected_misses(tuples, rows);
  if (sizes.empty()) return 0;
  const std::size_t equal = run_of_equal(sizes, 0);
  double load = 0;
  double ways = 1;
  for (std::size_t taken = 0; taken <= (std::min)(left, equal); ++taken) {
    multiply_add(load, ways, load_of(tuples, left - taken, sizes.subspan(equal), rows));
    ways = ways * static_cast<double>(equal - taken) / static_cast<double>(taken + 1);
    tuples *= sizes[0];
  }
  return load;
}

/// Its dimensions come in the order of falling size. There are none if its table would be too large.
[[gnu::cold]] inline Core pick_core(const Dimensions& dimensions, std::size_t strength, std::size_t rows,
                                    double most_bytes) {
  constexpr double least_load_share = 0.6, safe_load_per_row = 0.25;
  if (strength < 2 || dimensions.size() <= strength) return {};
  std::vector<std::uint32_t> core = dimensions.by_size();
  const std::vector<std::uint32_t> sizes = sizes_of(dimensions, core);
  std::size_t length = 0;
  double highest_load = 0;
  const auto load_at = [&](std::size_t end, std::size_t with_rows) {
    return load_of(sizes[end - 1], strength - 1, std::span(sizes).first(end - 1), with_rows);
  };
  for (std::size_t end = strength; end < sizes.size();) {
    end += run_of_equal(sizes, end);
    const double load = load_at(end, rows);
    highest_load = (std::max)(highest_load, load);
    if (load >= highest_load * least_load_share) length = end;
  }
  core.resize(length);
  if (!fits_table(dimensions, core, strength, most_bytes)) return {};
  std::size_t safe_rows = rows;
  while (safe_rows > 0 && (length == sizes.size() || load_at(sizes.size(), safe_rows) <
                                                         safe_load_per_row * static_cast<double>(safe_rows)))
    safe_rows -= 1 + safe_rows / 64;
  return {std::move(core), most_bytes, safe_rows};
}

}  // namespace twise::detail
