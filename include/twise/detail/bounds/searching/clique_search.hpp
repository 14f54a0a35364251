#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "twise/detail/bounds/searching/exclusion_graph.hpp"
#include "twise/detail/bounds/searching/vacant_rows.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/bits/bit_matrix.hpp"
#include "twise/detail/support/run/step_costs.hpp"
#include "twise/support/random.hpp"

// A local search for a large clique. `BlockSearch` runs it on a graph whose vertices are products that a
// sample needs and whose edges say that two must differ, so a clique is a lower bound on the sample's size.
//
// The current set of *members* is always a clique. A vertex's *tightness* is the number of members that it is
// not adjacent to: at 0 it can be added, and at 1 it can be swapped in for that member. The search is a
// series of *walks*. A walk forces a random vertex in, and then adds vertices where it can and makes a few
// swaps where it cannot, as Pullan and Hoos (2006) do; vertices that leave are tabu. It ends by lifting the
// tabu and adding what fits. A walk that ends smaller than it began is usually undone, by the acceptance rule
// of the iterated local search of Andrade, Resende and Werneck (2012). Tightness is kept bit-sliced, in one
// bitset over the vertices for each binary digit, so a move costs a few operations for every 64 vertices.
//
// Half of the walks are *focused*: they force in only vertices of `VacantRows`, however tight. Each such move
// passes a vacancy on to the rows of the members that it displaces, until one is filled without loss.

namespace twise::detail {

class CliqueSearch {
 public:
  /// The graph has a vertex at least, and the most promising come first. The search begins by forcing in the
  /// vertices of `start`, which are distinct.
  CliqueSearch(ExclusionGraph graph, VacantRows vacant, std::span<const std::uint32_t> start,
               std::uint64_t seed)
      : graph_(std::move(graph)),
        vacant_(std::move(vacant)),
        words_(words_for(graph_.size())),
        random_(seed),
        tightness_(static_cast<std::size_t>(std::bit_width(graph_.size())) + 1, graph_.size()),
        members_(make_bits(graph_.size())),
        allowed_(members_),
        addable_(members_),
        swappable_(members_),
        conflicting_(members_),
        best_(members_),
        accepted_(members_) {
    TWISE_ASSERT(graph_.size() > 0);
    for (const std::uint32_t vertex : start) force(vertex);
    lift_tabu();
  }

  /// The latest of the largest cliques so far.
  [[nodiscard]] ConstBits best() const { return best_; }
  [[nodiscard]] std::size_t best_size() const { return best_size_; }
  /// Work done so far.
  [[nodiscard]] Steps steps() const { return steps_ + graph_.steps(); }

  /// Makes one move.
  void iterate() {
    find_moves();
    if (any_bit(addable_)) {
      force(best_addition());
    } else if (swaps_left_ > 0 && is_focused_) {
      --swaps_left_;
      fill_vacancy();
    } else if (swaps_left_ > 0 && any_bit(swappable_)) {
      --swaps_left_;
      force(vertex_near(swappable_, random_.below(graph_.size())));
    } else if (!ending_walk_) {
      ending_walk_ = true;
      swaps_left_ = 0;
      lift_tabu();
    } else {
      accept_or_undo_walk();
      start_walk();
    }
  }

 private:
  static constexpr std::size_t additions_compared = 8, fillings_compared = 4, swaps_per_walk = 20;
  /// About one walk in so many starts from the empty clique.
  static constexpr std::size_t walks_per_restart = 500;
  /// The higher, the more seldom a walk that lost members is accepted.
  static constexpr std::size_t loss_penalty = 4;

  void lift_tabu() { fill_below(allowed_, graph_.size()); }

  /// The odds against a walk grow with how far it fell below both the last accepted clique and the best.
  void accept_or_undo_walk() {
    const std::size_t below_accepted = accepted_size_ - (std::min)(accepted_size_, size_);
    const std::size_t below_best = best_size_ - size_;
    const std::size_t odds_against = (std::min)(graph_.size(), loss_penalty * below_accepted * below_best);
    if (random_.below(1 + odds_against) == 0) {
      accepted_ = members_;
      accepted_size_ = size_;
      return;
    }
    for (std::size_t word = 0; word < words_; ++word) {
      for_each_bit(members_[word] & ~accepted_[word], word * word_bits,
                   [&](std::size_t member) { remove(member); });
      for_each_bit(accepted_[word] & ~members_[word], word * word_bits,
                   [&](std::size_t vertex) { add(vertex); });
    }
    TWISE_ASSERT(size_ == accepted_size_ && is_clique());
  }

  void start_walk() {
    if (random_.below(walks_per_restart) == 0) {
      for_each_bit(members_, [&](std::size_t member) { remove(member); });
      accepted_size_ = 0;
    }
    lift_tabu();
    is_focused_ = !vacant_.empty() && random_.coin();
    // Drawing twice favours the first vertices, which are the most promising.
    const std::size_t vertex =
        is_focused_ ? vacant_.draw(random_) : random_.below(random_.below(graph_.size()) + 1);
    if (!test_bit(members_, vertex)) force(vertex);
    swaps_left_ = swaps_per_walk;
    ending_walk_ = false;
  }

  /// Adds 1 to the tightness of a vertex's non-neighbours, or subtracts it, 64 of them at a time. A carry
  /// goes on past a digit that was 1, and a borrow past one that was 0.
  void update_tightness(std::size_t vertex, bool increment) {
    const ConstBits non_neighbours = graph_.non_neighbours(vertex);
    const Word invert = increment ? 0 : ~Word{0};
    for (std::size_t word = 0; word < words_; ++word) {
      Word carry = non_neighbours[word];
      for (std::size_t digit = 0; carry != 0; ++digit) {
        TWISE_ASSERT(digit < tightness_.rows());
        const Word before = tightness_[digit][word];
        tightness_[digit][word] ^= carry;
        carry &= before ^ invert;
      }
    }
    steps_ += cost::updating_tightness(words_);
  }

  /// Of the vertices that are neither members nor tabu, finds those of tightness 0 and those of tightness 1.
  void find_moves() {
    const auto digits = static_cast<std::size_t>(std::bit_width(size_));
    for (std::size_t word = 0; word < words_; ++word) {
      Word ruled_out = members_[word];
      for (std::size_t digit = 1; digit < digits; ++digit) ruled_out |= tightness_[digit][word];
      addable_[word] = ~ruled_out & ~tightness_[0][word] & allowed_[word];
      swappable_[word] = ~ruled_out & tightness_[0][word] & allowed_[word];
    }
    steps_ += cost::finding_clique_moves(words_, digits);
  }

  /// A vertex of a set that is not empty, from the first word that has one, going round from `position`. With
  /// a random position this is a cheap choice at random, though not a uniform one.
  [[nodiscard]] std::size_t vertex_near(ConstBits set, std::size_t position) const {
    TWISE_ASSERT(any_bit(set));
    std::size_t word = position / word_bits;
    while (set[word] == 0) word = word + 1 == words_ ? 0 : word + 1;
    const Word later = set[word] & ~(bit_of(position) - 1);
    return word * word_bits + static_cast<std::size_t>(std::countr_zero(later != 0 ? later : set[word]));
  }

  /// Of the first addable vertex and a few random others, the one that leaves the most addable.
  std::size_t best_addition() {
    std::pair<std::size_t, std::size_t> best{graph_.size(), 0};  // the addable vertices lost, and the vertex
    for (std::size_t i = 0; i < additions_compared && best.first > 0; ++i) {
      const std::size_t vertex = vertex_near(addable_, i == 0 ? 0 : random_.below(graph_.size()));
      best = (std::min)(best, std::pair(graph_.count_non_neighbours(vertex, addable_), vertex));
    }
    return best.second;
  }

  /// Forces in the least tight of a few vertices of vacant rows, unless all of those are tabu.
  void fill_vacancy() {
    std::pair<std::size_t, std::size_t> best{graph_.size(), 0};  // the tightness, and the vertex
    for (std::size_t i = 0; i < fillings_compared && !vacant_.empty(); ++i) {
      const std::size_t vertex = vacant_.draw(random_);
      if (test_bit(allowed_, vertex) && tightness(vertex) < best.first) best = {tightness(vertex), vertex};
    }
    if (best.first < graph_.size()) force(best.second);
  }

  [[nodiscard]] std::size_t tightness(std::size_t vertex) const {
    std::size_t sum = 0;
    for (std::size_t digit = tightness_.rows(); digit-- > 0;)
      sum = 2 * sum + (test_bit(tightness_[digit], vertex) ? 1 : 0);
    return sum;
  }

  void add(std::size_t vertex) {
    TWISE_ASSERT(!test_bit(members_, vertex));
    update_tightness(vertex, true);
    set_bit(members_, vertex);
    vacant_.add(vertex);
    ++size_;
  }

  /// Also makes it tabu.
  void remove(std::size_t member) {
    TWISE_ASSERT(test_bit(members_, member));
    update_tightness(member, false);
    clear_bit(members_, member);
    clear_bit(allowed_, member);
    vacant_.remove(member);
    --size_;
  }

  /// Adds a vertex, and removes the members that are not adjacent to it. The graph's slow test may show that
  /// a member is adjacent after all. Once it fails for one member, the rest are removed without it.
  void force(std::size_t vertex) {
    intersect(members_, graph_.non_neighbours(vertex), conflicting_);
    bool found_edge = true;
    for_each_bit(conflicting_, [&](std::size_t member) {
      found_edge = found_edge && graph_.finds_missing_edge(member, vertex);
      remove(member);
      if (!found_edge) return;
      // A member's edges change only while it is out, so that the tightness stays right.
      graph_.add_edge(member, vertex);
      add(member);
    });
    add(vertex);
    if (size_ < best_size_) return;
    TWISE_ASSERT(is_clique());
    best_size_ = size_;
    best_ = members_;
  }

  /// For assertions: whether every member has tightness 0.
  [[nodiscard]] bool is_clique() const {
    for (std::size_t digit = 0; digit < tightness_.rows(); ++digit) {
      if (intersects(members_, tightness_[digit])) return false;
    }
    return true;
  }

  ExclusionGraph graph_;
  VacantRows vacant_;
  std::size_t words_;
  Random random_;
  BitMatrix tightness_;  // by binary digit, the lowest first: the vertices whose tightness has it
  BitVector members_;
  BitVector allowed_;  // the vertices that are not tabu
  BitVector addable_, swappable_, conflicting_, best_;
  BitVector accepted_;  // the clique that a walk returns to if it is undone
  std::size_t size_ = 0, best_size_ = 0, accepted_size_ = 0, swaps_left_ = swaps_per_walk;
  bool is_focused_ = false;
  bool ending_walk_ = false;  // the tabu is lifted, and only additions are left
  Steps steps_ = 0;
};

}  // namespace twise::detail
