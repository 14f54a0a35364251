#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "twise/coverage/tset.hpp"
#include "twise/detail/generators/constructions/symbol_array.hpp"

// Numbers the t-tuples of an array with few columns, so that a search can keep a counter for each. Every set
// of t columns has a range of numbers, in which a tuple's symbols are the digits of a mixed radix.
//
// Each column has a flat list of the sets that it is in. So the tuples through one cell are found by a single
// loop without branches, at t multiplications each.

namespace twise::detail {

class TupleLayout {
 public:
  /// A set of columns, as one of them sees it.
  class Set {
   public:
    explicit Set(const std::uint32_t* record) : record_(record) {}

    /// The number of the tuple that a row has, if its symbol in the own column were 0.
    [[nodiscard]] std::uint32_t base(const std::uint32_t* row, std::size_t others) const {
      std::uint32_t number = record_[0];
      for (std::size_t i = 0; i < others; ++i) number += row[other(i)] * record_[2 * i + 3];
      return number;
    }
    /// What each step of the own column's symbol adds.
    [[nodiscard]] std::uint32_t stride() const { return record_[1]; }
    /// One of the t − 1 other columns, which are in rising order.
    [[nodiscard]] std::uint32_t other(std::size_t i) const { return record_[2 * i + 2]; }

   private:
    const std::uint32_t* record_;
  };

  /// `sizes` has each column's number of symbols. The strength is at least 2, and the tuples are fewer than
  /// 2³².
  [[gnu::cold]] TupleLayout(std::span<const std::uint32_t> sizes, std::size_t strength)
      : strength_(strength), sets_per_column_(count_subsets(sizes.size() - 1, strength - 1)) {
    records_.resize(sizes.size() * sets_per_column_ * 2 * strength);
    for (std::size_t i = 0; i < sizes.size() * strength; ++i)
      rank_terms_.push_back(static_cast<std::uint32_t>(count_subsets(i / strength, i % strength + 1)));
    std::vector<std::uint32_t> filled(sizes.size());
    std::array<std::size_t, max_strength> storage{0, 1, 2, 3, 4, 5};
    const std::span<std::size_t> columns = std::span(storage).first(strength);
    do {
      std::array<std::uint32_t, max_strength + 1> strides{1};
      for (std::size_t i = 0; i < strength; ++i) strides[i + 1] = strides[i] * sizes[columns[i]];
      for (std::size_t own = 0; own < strength; ++own) {
        std::uint32_t* record = &records_[start_of(columns[own], filled[columns[own]]++)];
        *record++ = tuples_;
        *record++ = strides[own];
        for (std::size_t i = 0; i < strength; ++i) {
          if (i == own) continue;
          *record++ = static_cast<std::uint32_t>(columns[i]);
          *record++ = strides[i];
        }
      }
      first_tuples_.push_back(tuples_);
      tuples_ += strides[strength];
    } while (next_subset(columns, sizes.size()));
  }

  static std::size_t bytes_for(std::size_t columns, std::size_t strength) {
    return columns * count_subsets(columns - 1, strength - 1) * 2 * strength * sizeof(std::uint32_t);
  }

  [[nodiscard]] std::size_t strength() const { return strength_; }
  [[nodiscard]] std::size_t tuples() const { return tuples_; }
  [[nodiscard]] std::size_t sets_per_column() const { return sets_per_column_; }
  /// The sets of a column begin with those in which it is the last.
  [[nodiscard]] Set set(std::size_t column, std::size_t place) const {
    return Set(&records_[start_of(column, place)]);
  }
  [[nodiscard]] std::size_t sets_ending_in(std::size_t column) const {
    return rank_term(strength_ - 2, column);
  }

  /// A set's *rank* is the sum of these for its columns, whose places count from 0 in rising order.
  [[nodiscard]] std::size_t rank_term(std::size_t place, std::size_t column) const {
    return rank_terms_[column * strength_ + place];
  }
  /// The number of the first tuple in the set of a rank. The symbol of its first column is the lowest digit.
  [[nodiscard]] std::size_t first_tuple(std::size_t rank) const { return first_tuples_[rank]; }

 private:
  [[nodiscard]] std::size_t start_of(std::size_t column, std::size_t place) const {
    return (column * sets_per_column_ + place) * 2 * strength_;
  }

  std::size_t strength_, sets_per_column_;
  std::uint32_t tuples_ = 0;
  std::vector<std::uint32_t> records_, rank_terms_, first_tuples_;
};

}  // namespace twise::detail
