#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "twise/detail/coverage/walking/literal_set.hpp"
#include "twise/detail/support/assert.hpp"

// The valid t-sets that the local search's sample does not cover at present, each with its weight. The search
// picks its next target from here, and sums the weights to find what a move would gain.
//
// The entries are in one array, and each literal has a list of the entries that it is in. An entry knows its
// position in each of those lists, so adding or removing one costs O(t): the last element takes the place of
// the removed one. An entry's id is its index, and so changes when another is removed.

namespace twise::detail {

class UncoveredList {
 public:
  struct Entry {
    LiteralSet tset;
    std::uint32_t weight = 1;
    std::uint32_t number = 0;                             // in the owner's table, if it has one
    std::array<std::uint32_t, max_strength> positions{};  // in the lists of its literals
  };

  explicit UncoveredList(std::size_t literals) : by_literal_(literals), weight_sums_(literals) {}

  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  [[nodiscard]] const Entry& operator[](std::size_t id) const { return entries_[id]; }
  /// The ids of the entries with this literal. Valid until the next change.
  [[nodiscard]] std::span<const std::uint32_t> with(Literal literal) const {
    return by_literal_[literal.index()];
  }
  [[nodiscard]] std::int64_t total_weight() const { return total_weight_; }
  [[nodiscard]] std::int64_t weight_with(Literal literal) const { return weight_sums_[literal.index()]; }

  void add(const LiteralSet& tset, std::uint32_t weight, std::uint32_t number = 0) {
    Entry entry{tset, weight, number};
    for (std::size_t i = 0; i < tset.size(); ++i) {
      std::vector<std::uint32_t>& list = by_literal_[tset[i].index()];
      entry.positions[i] = static_cast<std::uint32_t>(list.size());
      list.push_back(static_cast<std::uint32_t>(entries_.size()));
      weight_sums_[tset[i].index()] += weight;
    }
    total_weight_ += weight;
    entries_.push_back(entry);
  }

  void set_weight(std::size_t id, std::uint32_t weight) {
    for (const Literal literal : entries_[id].tset)
      weight_sums_[literal.index()] += std::int64_t{weight} - entries_[id].weight;
    total_weight_ += std::int64_t{weight} - entries_[id].weight;
    entries_[id].weight = weight;
  }

  /// Removes the entries with this literal that the row covers.
  void remove_covered(Literal literal, ConstBits row) {
    const std::vector<std::uint32_t>& list = by_literal_[literal.index()];
    for (std::size_t at = list.size(); at-- > 0;) {
      if (entries_[list[at]].tset.within(row)) remove(list[at]);
    }
  }

 private:
  void remove(std::uint32_t id) {
    Entry& entry = entries_[id];
    total_weight_ -= entry.weight;
    for (std::size_t i = 0; i < entry.tset.size(); ++i) {
      std::vector<std::uint32_t>& list = by_literal_[entry.tset[i].index()];
      TWISE_ASSERT(list[entry.positions[i]] == id);
      Entry& moved = entries_[list.back()];
      const auto position =
          std::find(moved.tset.begin(), moved.tset.end(), entry.tset[i]) - moved.tset.begin();
      moved.positions[static_cast<std::size_t>(position)] = entry.positions[i];
      list[entry.positions[i]] = list.back();
      list.pop_back();
      weight_sums_[entry.tset[i].index()] -= entry.weight;
    }
    if (id + 1 < entries_.size()) {
      entry = entries_.back();
      for (std::size_t i = 0; i < entry.tset.size(); ++i)
        by_literal_[entry.tset[i].index()][entry.positions[i]] = id;
    }
    entries_.pop_back();
  }

  std::vector<Entry> entries_;
  std::vector<std::vector<std::uint32_t>> by_literal_;
  std::vector<std::int64_t> weight_sums_;  // by literal
  std::int64_t total_weight_ = 0;
};

}  // namespace twise::detail
