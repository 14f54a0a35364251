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
#include "twise/support/random.hpp"

// Searches for a covering perfect hash family (Sherwood, Martirosyan and Colbourn 2006). It has n *layers*,
// and each gives every column a point of the affine space of dimension t − 1 over GF(q). A layer stands for
// the values of all affine functions at its points, which are qᵗ rows, and they cover t columns whose points
// are affinely independent. The layers share the constant functions, so the array has n (qᵗ − q) + q rows.
//
// A move gives one column the best point in one layer. Any t − 1 other columns that need this layer speak
// against the points that theirs span. So a move costs C(k − 1, t − 1) spans, and rates all points at once.

namespace twise::detail {

class HashFamilySearch {
 public:
  /// The table of sums of points has the square of their number.
  static constexpr std::size_t most_points = 1024;

  [[gnu::cold]] HashFamilySearch(ArrayShape shape, std::uint64_t seed)
      : shape_(shape),
        field_(next_prime_power(shape.symbols)),
        points_(static_cast<std::size_t>(bounded_power(field_.order(), shape.strength - 1))),
        random_(seed),
        sums_(points_ * points_),
        multiples_(points_ * field_.order()),
        span_(points_),
        objections_(points_) {
    for (std::size_t i = 0; i < sums_.size(); ++i)
      sums_[i] = static_cast<std::uint32_t>(field_.add(i / points_, i % points_));
    for (std::size_t i = 0; i < multiples_.size(); ++i)
      multiples_[i] = static_cast<std::uint32_t>(field_.scale(i / field_.order(), i % field_.order()));
  }

  /// No array if the allowance is spent first.
  SymbolArray find(std::size_t layers, SearchAllowance& allowance) {
    layers_ = layers;
    family_.resize(layers * shape_.columns);
    for (std::uint32_t& point : family_) point = static_cast<std::uint32_t>(random_.below(points_));
    // A column is *settled* if all its sets are covered. A move harms no set without leaving its own column
    // unsettled, so the family covers once every column in a row has been left settled.
    for (std::size_t column = 0, settled = 0; settled < shape_.columns;
         column = (column + 1) % shape_.columns) {
      const std::size_t layer = random_.below(layers);
      const std::size_t hopeless = rate_points(layer, column, allowance);
      if (!allowance.spend(points_)) return {};
      settled = move(layer, column) + hopeless == 0 ? settled + 1 : 0;
    }
    return expand();
  }

 private:
  using Columns = std::span<const std::size_t>;

  /// Lists the space that the columns' points span, less the first of them, in `span_`. Returns its size, or
  /// 0 if they are dependent.
  std::size_t list_span(std::size_t layer, Columns columns) {
    const std::size_t q = field_.order();
    std::size_t size = 1;
    for (const std::size_t column : columns.subspan(1)) {
      const std::uint32_t direction = difference(layer, column, columns[0]);
      if (is_listed(direction, size)) return 0;
      for (std::size_t factor = 1; factor < q; ++factor) {
        const std::uint32_t* const plus = &sums_[multiples_[direction * q + factor] * points_];
        for (std::size_t i = 0; i < size; ++i) span_[factor * size + i] = plus[span_[i]];
      }
      size *= q;
    }
    return size;
  }

  [[nodiscard]] bool is_listed(std::uint32_t vector, std::size_t size) const {
    return std::find(span_.data(), span_.data() + size, vector) != span_.data() + size;
  }
  [[nodiscard]] std::uint32_t point(std::size_t layer, std::size_t column) const {
    return family_[layer * shape_.columns + column];
  }
  [[nodiscard]] std::uint32_t difference(std::size_t layer, std::size_t column, std::size_t other) const {
    return sums_[point(layer, column) * points_ +
                 multiples_[point(layer, other) * field_.order() + minus_one_]];
  }

  bool is_covered_elsewhere(std::size_t layer, std::size_t column, Columns others) {
    for (std::size_t each = 0; each < layers_; ++each) {
      if (each == layer) continue;
      const std::size_t size = list_span(each, others);
      if (size > 0 && !is_listed(difference(each, column, others[0]), size)) return true;
    }
    return false;
  }

  /// Counts for each point the sets with the column that it would leave uncovered. Returns how many more stay
  /// so with any point.
  std::size_t rate_points(std::size_t layer, std::size_t column, SearchAllowance& allowance) {
    std::fill(objections_.begin(), objections_.end(), 0U);
    std::array<std::size_t, max_strength> places{0, 1, 2, 3, 4, 5};
    std::array<std::size_t, max_strength> storage{};
    const std::span<std::size_t> others = std::span(storage).first(shape_.strength - 1);
    const std::size_t steps_per_set = 4 + points_ / field_.order();
    std::size_t hopeless = 0;
    for (bool more = true; more && allowance.spend(steps_per_set);
         more = next_subset(std::span(places).first(others.size()), shape_.columns - 1)) {
      for (std::size_t i = 0; i < others.size(); ++i) others[i] = places[i] + (places[i] < column ? 0 : 1);
      if (is_covered_elsewhere(layer, column, others)) continue;
      const std::size_t size = list_span(layer, others);
      hopeless += size == 0 ? 1U : 0U;
      for (std::size_t i = 0; i < size; ++i)
        ++objections_[sums_[point(layer, others[0]) * points_ + span_[i]]];
    }
    return hopeless;
  }

  /// Takes a point with the fewest objections, or now and then one with one more. Returns their number.
  std::size_t move(std::size_t layer, std::size_t column) {
    constexpr std::size_t moves_per_lapse = 20;
    const std::uint32_t fewest = *std::min_element(objections_.begin(), objections_.end());
    const std::uint32_t most = fewest + (fewest > 0 && random_.below(moves_per_lapse) == 0 ? 1 : 0);
    std::uint32_t& chosen = family_[layer * shape_.columns + column];
    for (std::size_t each = 0, candidates = 0; each < points_; ++each) {
      if (objections_[each] <= most && random_.below(++candidates) == 0)
        chosen = static_cast<std::uint32_t>(each);
    }
    return objections_[chosen];
  }

  [[nodiscard, gnu::cold]] SymbolArray expand() const {
    SymbolArray array("a covering perfect hash family", shape_.columns);
    for (std::size_t layer = 0; layer < layers_; ++layer) {
      for (std::size_t slope = layer == 0 ? 0 : 1; slope < points_; ++slope) {
        for (std::size_t offset = 0; offset < field_.order(); ++offset) {
          for (std::size_t column = 0; column < shape_.columns; ++column)
            array.append(field_.add(offset, field_.dot(slope, point(layer, column))));
        }
      }
    }
    return array;
  }

  ArrayShape shape_;
  FiniteField field_;
  std::size_t points_, minus_one_ = field_.subtract(0, 1), layers_ = 0;
  Random random_;
  std::vector<std::uint32_t> sums_, multiples_;  // by a point, and a point or a factor
  std::vector<std::uint32_t> family_;            // by layer and column: a point
  std::vector<std::uint32_t> span_;              // the first is always the zero vector
  std::vector<std::uint32_t> objections_;        // by point
};

/// Tries ever fewer layers, from the most with fewer rows than `to_beat`. Returns the last array, or none.
[[gnu::cold]] inline SymbolArray hash_family_array(ArrayShape shape, std::size_t to_beat, std::uint64_t seed,
                                                   SearchAllowance& allowance) {
  const std::size_t q = next_prime_power(shape.symbols);
  const std::uint64_t points = bounded_power(q, shape.strength - 1);
  if (points > HashFamilySearch::most_points || to_beat <= q) return {};
  auto layers = static_cast<std::size_t>((to_beat - q - 1) / (points * q - q));
  SymbolArray best;
  if (layers < 2 || !allowance.spend(points * points)) return best;
  for (HashFamilySearch search(shape, seed); layers >= 2; --layers) {
    SymbolArray array = search.find(layers, allowance);
    if (array.empty()) break;
    best = std::move(array);
  }
  return best;
}

}  // namespace twise::detail
