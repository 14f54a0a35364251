#pragma once

#include <cstddef>
#include <span>

// Counts and lists the sets of k numbers. They come in colexicographic order, so the rank of a set is the sum
// of `count_subsets(number, place)` over its rising numbers, whose places count from 1.

namespace twise::detail {

/// The binomial coefficient, which has to fit.
constexpr std::size_t count_subsets(std::size_t of, std::size_t size) {
  std::size_t count = size <= of ? 1 : 0;
  for (std::size_t i = 0; i < size && count > 0; ++i) count = count * (of - i) / (i + 1);
  return count;
}

/// Steps to the next set of numbers below `end`, in rising order within. Returns false after the last.
inline bool next_subset(std::span<std::size_t> subset, std::size_t end) {
  for (std::size_t i = 0; i < subset.size(); ++i) {
    if (++subset[i] < (i + 1 < subset.size() ? subset[i + 1] : end)) return true;
    subset[i] = i;
  }
  return false;
}

}  // namespace twise::detail
