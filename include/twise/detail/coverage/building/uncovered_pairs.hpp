#pragma once

#include <algorithm>
#include <atomic>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/coverage/building/pair_matrix.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/keyed.hpp"
#include "twise/detail/support/run/run_context.hpp"

// The pairs of literals that the greedy algorithm `PairCover` has yet to cover: those that no row (product)
// holds and that are not known to be invalid. They are the edges of a graph, stored as a symmetric
// `PairMatrix`. A literal's *partners* are its neighbours, and its *degree* is their number.
//
// Covering a row passes over the lines of its literals, so two things keep those short as the matrix empties.
// Each line is `SparseBits`, whose clear segments are skipped. And `compact` gives up the places of variables
// without partners, and sorts the others by degree: most pairs that are left have one of a few rare literals,
// so the partners of all others then lie in the first segments.

namespace twise::detail {

class UncoveredPairs {
 public:
  static constexpr std::uint32_t no_place = ~std::uint32_t{0};

  /// `all_variables` includes those that the matrix does not have.
  UncoveredPairs(PairMatrix matrix, std::size_t all_variables, RunContext& context)
      : context_(context),
        matrix_(std::move(matrix)),
        variables_(matrix_.variables()),
        places_(all_variables, no_place) {
    std::iota(variables_.begin(), variables_.end(), 0U);
    number_slots();
    for_each_slot(words() * slot_count(), [&](std::size_t slot) {
      degrees_[slot] = static_cast<std::uint32_t>(context_.kernels.count(partners(slot)));
      if (degrees_[slot] == 0) return;
      segments_[slot] = ~Word{0} >> (word_bits - layout_.words / layout_.segment_words);
      set_bit(active_, slot);
    });
    count_ = pairs_at_compaction_ = std::accumulate(degrees_.begin(), degrees_.end(), std::uint64_t{0}) / 2;
    last_work_ = words() * slot_count();
  }

  /// The length of a line, and of a mask over the slots.
  [[nodiscard]] std::size_t words() const { return layout_.words; }
  [[nodiscard]] std::size_t slot_count() const { return words() * word_bits; }
  /// By place.
  [[nodiscard]] std::span<const std::uint32_t> variables() const { return variables_; }
  /// The place of any variable of the formula, or `no_place`.
  [[nodiscard]] std::uint32_t place(std::size_t variable) const { return places_[variable]; }
  [[nodiscard]] Literal literal(std::size_t slot) const {
    return {variables_[place_of(slot)], value_of(slot)};
  }
  /// The slots that have partners.
  [[nodiscard]] ConstBits active() const { return active_; }
  [[nodiscard]] ConstBits partners(std::size_t slot) const { return matrix_[literal(slot)].first(words()); }
  [[nodiscard]] std::uint32_t degree(std::size_t slot) const { return degrees_[slot]; }
  [[nodiscard]] std::uint64_t count() const { return count_; }

  /// Moves the advantages of variables towards those of a slot's partners that the vote is for.
  void vote_for_partners(std::size_t slot, const Vote& vote, Advantage* advantages) const {
    context_.kernels.add_advantages(line(slot), vote, advantages);
  }

  [[nodiscard]] bool has_partner_in(std::size_t slot, ConstBits mask) const {
    const SparseBits partners = line(slot);
    for (Word left = partners.segments; left != 0; left &= left - 1) {
      const std::size_t begin = static_cast<std::size_t>(std::countr_zero(left)) * partners.segment_words;
      for (std::size_t at = begin; at < begin + partners.segment_words; at += block_words) {
        Word common = 0;
        for (std::size_t i = 0; i < block_words; ++i) common |= partners.words[at + i] & mask[at + i];
        if (common != 0) return true;
      }
    }
    return false;
  }

  void drop(std::size_t a, std::size_t b) {
    if (!test_bit(partners(a), b)) return;
    --count_;
    for (const auto& [slot, partner] : {std::pair(a, b), std::pair(b, a)}) {
      TWISE_ASSERT(test_bit(partners(slot), partner));
      clear_bit(matrix_[literal(slot)], partner);
      if (--degrees_[slot] == 0) clear_bit(active_, slot);
    }
  }

  /// Makes `slot_mask` the mask of those that a row holds.
  void find_slots(ConstBits row, BitVector& slot_mask) const {
    slot_mask.assign(words(), 0);
    for (std::size_t first = 0; first < variables_.size(); first += word_bits) {
      Word values = 0;
      for (std::size_t place = (std::min)(first + word_bits, variables_.size()); place-- > first;)
        values = 2 * values + (test_bit(row, Literal(variables_[place], true).index()) ? 1 : 0);
      const std::size_t word = slot_at(first, true) / word_bits;
      slot_mask[word] = values & active_[word];
      slot_mask[word + 1] = ~values & active_[word + 1];
    }
  }

  /// Drops the pairs within each of two masks of slots, in one pass.
  void cover(ConstBits a, ConstBits b) {
    either_.assign(a.begin(), a.end());
    unite(either_, b);
    std::atomic<std::uint64_t> covered = 0;
    std::atomic<std::uint64_t> work = 0;
    share_out(last_work_, [&](std::size_t share, std::size_t shares) {
      Tally tally;
      for_each_word_of(share, shares, [&](std::size_t word) {
        cover_lines(word, a[word] & ~b[word], a, tally);
        cover_lines(word, b[word] & ~a[word], b, tally);
        cover_lines(word, a[word] & b[word], either_, tally);
      });
      covered += tally.covered;
      work += tally.work;
    });
    count_ -= covered / 2;
    last_work_ = work;
    work_since_compaction_ += last_work_;
  }

  /// Whether the matrix has emptied enough for `compact` to pay.
  [[nodiscard]] bool should_compact() const {
    return 2 * count_ <= pairs_at_compaction_ && words() > block_words &&
           work_since_compaction_ >= cost_of_compacting();
  }

  /// Renumbers the slots.
  void compact() {
    LeanVector<Keyed> order;
    for (std::size_t place = 0; place < variables_.size(); ++place) {
      const std::uint32_t degree = degrees_[slot_at(place, true)] + degrees_[slot_at(place, false)];
      places_[variables_[place]] = no_place;
      if (degree > 0) order.push_back({~std::uint64_t{degree}, place});
    }
    sort_by_key(order);
    move_to_places(order);
    pairs_at_compaction_ = count_;
    work_since_compaction_ = 0;
  }

 private:
  /// Fewer words of the matrix are not worth handing to another thread.
  static constexpr std::size_t words_per_task = 6'000;
  /// What it costs to turn to a line, in words.
  static constexpr std::size_t words_per_line = 16;
  /// Covering has to pass over so many words for each bit and variable before they are worth moving.
  static constexpr std::uint64_t words_per_moved_bit = 16, words_per_moved_variable = 256;

  struct Tally {
    std::uint64_t covered = 0, work = 0;
  };

  [[nodiscard]] std::uint64_t cost_of_compacting() const {
    return words_per_moved_bit * 2 * count_ + words_per_moved_variable * variables_.size();
  }

  [[nodiscard]] SparseBits line(std::size_t slot) const {
    return {matrix_[literal(slot)].data(), segments_[slot], layout_.segment_words};
  }

  /// Sizes all that goes by slots for `variables_`, without any partners.
  void number_slots() {
    layout_ = LineLayout(variables_.size());
    for (std::uint32_t place = 0; place < variables_.size(); ++place) places_[variables_[place]] = place;
    degrees_.assign(slot_count(), 0);
    segments_.assign(slot_count(), 0);
    active_.assign(words(), 0);
  }

  /// Calls `visit(share, shares)` for each share of the lines, on as many threads as the work is worth.
  void share_out(std::uint64_t work, const LoopBody& visit) {
    const auto shares =
        static_cast<std::size_t>((std::min<std::uint64_t>)(work / words_per_task + 1, context_.pool.size()));
    context_.pool.for_each(shares, [&](std::size_t share, std::size_t /*worker*/) { visit(share, shares); });
  }

  /// A share has the same words of slots each time, so that its lines tend to stay in one core's cache.
  template <class Visit>
  void for_each_word_of(std::size_t share, std::size_t shares, const Visit& visit) const {
    for (std::size_t word = 2 * share; word < words(); word += 2 * shares) {
      visit(word);
      visit(word + 1);
    }
  }

  /// Calls `visit` for each slot of a variable. Each thread has a copy of it.
  template <class Visit>
  void for_each_slot(std::uint64_t work, const Visit& visit) {
    share_out(work, [&](std::size_t share, std::size_t shares) {
      Visit own = visit;
      for_each_word_of(share, shares, [&](std::size_t word) {
        for (std::size_t slot = word * word_bits;
             slot < (word + 1) * word_bits && place_of(slot) < variables_.size(); ++slot)
          own(slot);
      });
    });
  }

  /// Clears the partners that are `held`, for the slots of one word. It writes only those slots' data, so
  /// threads may share the work.
  void cover_lines(std::size_t word, Word slot_mask, ConstBits held, Tally& tally) {
    for_each_bit(slot_mask, word * word_bits, [&](std::size_t slot) {
      SparseBits partners = line(slot);
      tally.work += words_per_line + portable::count_bits(partners.segments) * layout_.segment_words;
      const std::size_t covered = context_.kernels.clear_sparse(partners, held.data());
      if (covered == 0) return;
      TWISE_ASSERT(covered <= degrees_[slot]);
      tally.covered += covered;
      segments_[slot] = partners.segments;
      degrees_[slot] -= static_cast<std::uint32_t>(covered);
      if (degrees_[slot] == 0) clear_bit(active_, slot);
    });
  }

  /// Keeps the variables whose places are the ids, in that order. Each line stays where it is, and its bits
  /// move one by one.
  void move_to_places(const LeanVector<Keyed>& order) {
    const std::uint64_t work = cost_of_compacting();
    const std::vector<std::uint32_t> old_variables = std::exchange(variables_, {});
    const std::vector<Word> old_segments = std::move(segments_);
    const std::size_t old_segment_words = layout_.segment_words;
    std::vector<std::uint32_t> moved_to(slot_count());
    for (const Keyed& each : order) {
      for (const bool value : {true, false})
        moved_to[slot_at(each.id, value)] = static_cast<std::uint32_t>(slot_at(variables_.size(), value));
      variables_.push_back(old_variables[each.id]);
    }
    const std::vector<std::uint32_t> old_degrees = std::move(degrees_);
    number_slots();
    const int segment_shift = std::countr_zero(layout_.segment_words * word_bits);
    for_each_slot(work, [&, moved = std::vector<std::uint32_t>()](std::size_t slot) mutable {
      const std::size_t old_slot = slot_at(order[place_of(slot)].id, value_of(slot));
      const Bits partners = matrix_[literal(slot)];
      moved.resize((std::max<std::size_t>)(moved.size(), old_degrees[old_slot]));
      std::uint32_t degree = 0;
      for_each_bit(old_segments[old_slot], 0, [&](std::size_t segment) {
        for (std::size_t i = segment * old_segment_words; i < (segment + 1) * old_segment_words; ++i) {
          for (Word left = std::exchange(partners[i], 0); left != 0; left &= left - 1)
            moved[degree++] = moved_to[i * word_bits + static_cast<std::size_t>(std::countr_zero(left))];
        }
      });
      TWISE_ASSERT(degree == old_degrees[old_slot]);
      Word segments = 0;
      for (const std::uint32_t partner : std::span(moved).first(degree)) {
        set_bit(partners, partner);
        segments |= bit_of(partner >> segment_shift);
      }
      segments_[slot] = segments;
      degrees_[slot] = degree;
      if (degree > 0) set_bit(active_, slot);
    });
  }

  RunContext& context_;
  PairMatrix matrix_;
  LineLayout layout_;
  std::vector<std::uint32_t> variables_;  // by place
  std::vector<std::uint32_t> places_;     // by variable
  std::vector<std::uint32_t> degrees_;    // by slot
  std::vector<Word> segments_;            // by slot: those of its line that may have a partner
  BitVector active_, either_;
  std::uint64_t count_ = 0, pairs_at_compaction_ = 0;
  std::uint64_t last_work_ = 0, work_since_compaction_ = 0;  // of covering
};

}  // namespace twise::detail
