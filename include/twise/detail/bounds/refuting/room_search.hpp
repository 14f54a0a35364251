#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/lean_vector.hpp"
#include "twise/detail/support/run/monitor.hpp"
#include "twise/detail/support/run/step_costs.hpp"

// Tells whether a few rows (products) have room for a large family of independent features beside a few
// *anchors*, features that constrain each other. That is a matter of counting, at which a SAT solver is poor.
// The search for bounds and their checker both use it.
//
// A feature's *column* is the set of rows that have it. Each member of the family has to occur in all four
// combinations with each anchor. So its column is a *candidate*: one that splits each anchor's column, and
// the complement of that. No member's column or complement contains another's. So k members are an antichain
// of 2k candidates, and there is no room for them if fewer chains cover the candidates (Dilworth).
//
// The search gives the anchors their columns in turn, in all ways that show just their valid pairs. It goes
// back as soon as the candidates are too few. Of the matrices that differ only in the order of the rows, or
// of anchors that can trade places, it needs just the lexicographically greatest. The chains come from a
// maximum matching of candidates that differ in one row.

namespace twise::detail {

class RoomSearch {
 public:
  static constexpr std::size_t most_rows = 14, most_anchors = 24;
  /// The most work that a claim may take.
  static constexpr Steps most_steps = 1'000'000'000;

  enum class Outcome : std::uint8_t { no_room, may_have_room, undecided };

  static constexpr std::uint32_t all_combinations = 15;
  /// The bit for two values in a set of combinations.
  static constexpr std::uint32_t combination(bool earlier, bool later) {
    return 1U << ((earlier ? 1U : 0U) + (later ? 2U : 0U));
  }

  /// The set of the combinations for which `has(earlier, later)` holds.
  static std::uint32_t combinations_if(std::predicate<bool, bool> auto has) {
    const auto bit = [&](bool earlier, bool later) {
      return has(earlier, later) ? combination(earlier, later) : 0;
    };
    return bit(false, false) | bit(true, false) | bit(false, true) | bit(true, true);
  }

  /// `valid` has the valid combinations of each anchor with each earlier one: (0, 1), (0, 2), (1, 2), and so
  /// on. It outlasts the search.
  RoomSearch(std::size_t rows, std::size_t members, std::size_t anchors, std::span<const std::uint32_t> valid,
             Monitor& monitor)
      : all_rows_((1U << rows) - 1),
        antichain_(2 * members),
        anchors_(anchors),
        valid_(valid),
        monitor_(monitor),
        below_(all_rows_ + 1, absent),
        visited_(all_rows_ + 1) {
    TWISE_ASSERT(rows <= most_rows && anchors <= most_anchors &&
                 2 * valid.size() + anchors == anchors * anchors);
  }

  /// Only once. Throws `Interrupted`.
  Outcome run(Steps allowance) {
    allowance_ = allowance;
    for (std::size_t anchor = 0; anchor < anchors_; ++anchor) twins_.push_back(latest_twin(anchor));
    LeanVector<Candidate> candidates;
    for (Column column = 0; column <= all_rows_; ++column) candidates.push_back({column, unmatched});
    return extend(candidates, all_rows_ >> 1U);
  }

  [[nodiscard]] Steps steps() const { return steps_; }
  /// After `no_room`: so many of the first anchors show that too.
  [[nodiscard]] std::size_t anchors_used() const { return anchors_used_; }

 private:
  using Column = std::uint32_t;
  /// In `below_`: no candidate, and one that starts its chain.
  static constexpr Column absent = ~Column{0}, unmatched = absent - 1;

  struct Candidate {
    Column column, below;
  };

  static Column lowest_row(Column rows) { return rows & (~rows + 1); }

  [[nodiscard]] std::uint32_t combinations(Column earlier, Column later) const {
    return combinations_if([&](bool first, bool second) {
      return ((first ? earlier : ~earlier) & (second ? later : ~later) & all_rows_) != 0;
    });
  }

  [[nodiscard]] std::uint32_t valid(std::size_t first, std::size_t second) const {
    if (first < second) return valid_[second * (second - 1) / 2 + first];
    const std::uint32_t set = valid(second, first);
    constexpr std::uint32_t first_only = combination(true, false), second_only = combination(false, true);
    return (set & ~(first_only | second_only)) | ((set & first_only) != 0 ? second_only : 0) |
           ((set & second_only) != 0 ? first_only : 0);
  }

  /// An earlier anchor with which this one can trade places, or else itself.
  [[nodiscard]] std::size_t latest_twin(std::size_t anchor) const {
    for (std::size_t twin = anchor; twin-- > 0;) {
      bool alike = valid(twin, anchor) == valid(anchor, twin);
      for (std::size_t other = 0; other < anchors_; ++other)
        alike = alike && (other == twin || other == anchor || valid(other, twin) == valid(other, anchor));
      if (alike) return twin;
    }
    return anchor;
  }

  /// Whether the next anchor may have this column.
  [[nodiscard]] bool fits(Column column) const {
    const std::size_t next = columns_.size();
    for (std::size_t i = 0; i < next; ++i) {
      if (combinations(columns_[i], column) != valid(i, next)) return false;
    }
    // In the first row where twins differ, the earlier one is true.
    return twins_[next] == next || (lowest_row(column ^ columns_[twins_[next]]) & column) == 0;
  }

  /// Bit i of `tied` says that rows i and i + 1 are equal so far.
  Outcome extend(LeanVector<Candidate>& candidates, Column tied) {
    monitor_.throw_if_stopped();
    if (steps_ > allowance_) return Outcome::undecided;
    if (is_crowded(candidates)) return Outcome::no_room;
    if (columns_.size() == anchors_) return Outcome::may_have_room;
    anchors_used_ = (std::max)(anchors_used_, columns_.size() + 1);
    steps_ += cost::trying_columns(all_rows_);
    LeanVector<Candidate> left;
    for (Column column = 0; column <= all_rows_; ++column) {
      if ((~column & (column >> 1U) & tied) != 0 || !fits(column)) continue;
      left.clear();
      for (const Candidate candidate : candidates) {
        if (combinations(column, candidate.column) == all_combinations) left.push_back(candidate);
      }
      steps_ += cost::trying_columns(candidates.size() + 3 * left.size());
      columns_.push_back(column);
      const Outcome outcome = extend(left, tied & ~(column ^ (column >> 1U)));
      columns_.pop_back();
      if (outcome != Outcome::no_room) return outcome;
    }
    return Outcome::no_room;
  }

  /// Whether it finds fewer chains than the antichain needs. It starts from the candidates' own chains, and
  /// leaves them the new ones.
  bool is_crowded(LeanVector<Candidate>& candidates) {
    for (const Candidate candidate : candidates) below_[candidate.column] = unmatched;
    std::size_t chains = candidates.size();
    std::vector<bool> is_continued(all_rows_ + 1);
    for (const auto [column, below] : candidates) {
      if (below == unmatched || below_[below] == absent) continue;
      below_[column] = below;
      is_continued[below] = true;
      --chains;
    }
    // What an attempt has visited is left alone by the others of its pass.
    for (std::size_t before = 0; chains != before;) {
      before = chains;
      ++stamp_;
      for (std::size_t i = 0; i < candidates.size() && chains >= antichain_; ++i) {
        if (is_continued[candidates[i].column] || !match(candidates[i].column)) continue;
        is_continued[candidates[i].column] = true;
        --chains;
      }
    }
    for (auto& [column, below] : candidates) below = std::exchange(below_[column], absent);
    return chains < antichain_;
  }

  /// Seeks a candidate with one more row to follow this one in its chain, by an augmenting path (Kuhn).
  bool match(Column column) {
    steps_ += cost::matching_column;
    for (const bool displacing : {false, true}) {
      for (Column lacking = all_rows_ & ~column; lacking != 0; lacking &= lacking - 1) {
        const Column above = column | lowest_row(lacking);
        if (below_[above] == absent || visited_[above] == stamp_) continue;
        if (below_[above] != unmatched) {
          if (!displacing) continue;
          visited_[above] = stamp_;
          if (!match(below_[above])) continue;
        }
        below_[above] = column;
        return true;
      }
    }
    return false;
  }

  Column all_rows_;
  std::size_t antichain_, anchors_, anchors_used_ = 0;
  std::span<const std::uint32_t> valid_;
  Monitor& monitor_;
  std::vector<std::size_t> twins_;      // by anchor: its `latest_twin`
  std::vector<Column> columns_;         // by anchor, so far
  std::vector<Column> below_;           // by column: the one before it in its chain
  std::vector<std::uint32_t> visited_;  // by column: the stamp of the last attempt that reached it
  std::uint32_t stamp_ = 0;
  Steps steps_ = 0, allowance_ = 0;
};

}  // namespace twise::detail
