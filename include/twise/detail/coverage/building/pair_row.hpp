#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "twise/detail/coverage/building/row_builder.hpp"
#include "twise/detail/coverage/building/uncovered_pairs.hpp"
#include "twise/support/random.hpp"

// Builds one row (a valid product, as a bitset over literals) that covers many of the `UncoveredPairs`, in
// the manner of AETG (Cohen, Dalal, Fredman and Patton). It only reads the pairs, so `PairCover` can have two
// rows built at once.
//
// A row starts from its *seed*, an uncovered pair. Each literal that joins the row *votes* for its partners
// among the *open* variables, those still to be decided. A literal of high degree is one that is hard to get
// into a row, so its vote weighs more. A variable's *advantage* is the votes for true less those for false.
// Variables are offered to `RowBuilder`, which takes what keeps the row valid, the largest advantage first.
// When no advantage is left, any literal is offered that can still complete a pair.
//
// Two shortcuts make it fast on large models. Nothing is sorted: offers come in batches of the variables near
// the largest advantage, which two vector passes find. And a light literal votes only by chance, with a
// weight that keeps the expected vote the same. A row then costs a few hundred passes over a line of the
// matrix.

namespace twise::detail {

/// What the rows that are built at once have in common.
struct PairRound {
  std::uint32_t highest_degree = 0;
  /// With `clauses`, a row may be finished like one of the `rows` from `first_whole_row` on.
  const LongClauseIndex* clauses = nullptr;
  const BitMatrix* rows = nullptr;
  std::size_t first_whole_row = 0;
};

/// The slot's degree, then a salted number that breaks ties. `ranked_slot` undoes it.
inline std::uint64_t rank_of_slot(const UncoveredPairs& pairs, std::size_t slot, std::uint32_t salt) {
  return (std::uint64_t{pairs.degree(slot)} << 32U) | (slot ^ salt);
}
inline std::size_t ranked_slot(std::uint64_t rank, std::uint32_t salt) {
  return static_cast<std::uint32_t>(rank) ^ salt;
}

/// The weight of the literal of highest degree. An `Advantage` holds a lead of 256 such votes.
inline constexpr std::uint32_t top_vote_weight = 128;
inline constexpr std::uint64_t degree_steps = 512;
/// By a literal's degree, in steps of the highest. The weight grows with it to the power of 3/4.
inline constexpr auto vote_weights = [] {
  const auto cube = [](std::uint64_t x) { return x * x * x; };
  std::array<std::uint8_t, degree_steps + 1> weights{};
  for (std::uint64_t step = 0, weight = 1; step <= degree_steps; ++step) {
    while (weight * cube(weight * degree_steps) < top_vote_weight * cube(top_vote_weight * step)) ++weight;
    weights[step] = static_cast<std::uint8_t>(weight);
  }
  return weights;
}();

/// Aligned so that two threads never write to one cache line.
class alignas(128) PairRow {
 public:
  static constexpr std::size_t no_slot = ~std::size_t{0};
  /// As a share: all pairs.
  static constexpr Word undivided = ~Word{0};

  PairRow(RowBuilder& builder, const UncoveredPairs& pairs, const PairRound& round, std::uint64_t seed,
          const Kernels& kernels)
      : builder_(builder),
        pairs_(pairs),
        round_(round),
        kernels_(kernels),
        random_(seed),
        row_(0, 2 * builder.solver().variables()) {}

  /// Builds a row from the first of the slots that has a valid partner besides `spared`. `share` picks half
  /// of all pairs to prefer, and its complement picks the others.
  void build_for(std::span<const std::size_t> slots_to_try, std::size_t spared, Word share) {
    forget_row(share);
    for (const std::size_t slot : slots_to_try) {
      if (grow_with_partner(slot, spared)) return;
    }
  }

  /// Builds a row that holds the literals, if there is one.
  void build_from(std::span<const Literal> literals) {
    forget_row(undivided);
    grow(literals);
  }

  [[nodiscard]] bool has_row() const { return row_.rows() > 0; }
  [[nodiscard]] ConstBits row() const { return row_[0]; }
  /// The row as a mask over the slots.
  [[nodiscard]] ConstBits held_slots() const { return slots_; }
  /// That of the last `build_for`.
  [[nodiscard]] std::span<const Literal> seed() const { return seed_; }
  /// The pairs that were found invalid on the way, as two slots each.
  [[nodiscard]] std::span<const std::uint32_t> invalid_pairs() const { return invalid_; }

 private:
  /// About so many of a row's light literals vote. A literal of `heaviest_light` or more always does.
  static constexpr std::uint32_t light_voters = 256, heaviest_light = top_vote_weight / 2;
  /// The size of a batch is the number of offers so far divided by this, plus one. So the advantages are
  /// looked at often early in a row, when each offer changes them much.
  static constexpr std::size_t batch_divisor = 6;
  /// A batch is taken from the advantages that fall short of the largest by at most a *gap*, in sixteenths.
  static constexpr unsigned sixteenths = 16, widest_gap = 12;

  void forget_row(Word share) {
    invalid_.clear();
    row_.resize(0);
    share_ = share;
  }

  void note_invalid(std::size_t a, std::size_t b) {
    invalid_.push_back(static_cast<std::uint32_t>(a));
    invalid_.push_back(static_cast<std::uint32_t>(b));
  }

  /// Takes the valid partner of highest degree. Returns false if there is none.
  bool grow_with_partner(std::size_t slot, std::size_t spared) {
    partners_.assign(pairs_.partners(slot).begin(), pairs_.partners(slot).end());
    if (spared != no_slot) clear_bit(partners_, spared);
    while (any_bit(partners_)) {
      const std::size_t partner = highest_degree(partners_);
      seed_ = {pairs_.literal(slot), pairs_.literal(partner)};
      if (grow(seed_)) return true;
      // What the solver has learnt from this pair often refutes more.
      const auto refute = [&](std::size_t other) {
        note_invalid(slot, other);
        clear_bit(partners_, other);
      };
      refute(partner);
      for_each_refuted(partner, pairs_.partners(partner),
                       [&](std::size_t other) { note_invalid(partner, other); });
      for_each_refuted(slot, partners_, refute);
    }
    return false;
  }

  /// Visits those of a slot's `partners` that propagation refutes.
  template <class Visit>
  void for_each_refuted(std::size_t slot, ConstBits partners, const Visit& visit) {
    TrailSolver& solver = builder_.solver();
    const Literal literal = pairs_.literal(slot);
    if (!solver.assume({&literal, 1})) {
      for_each_bit(partners, visit);
      return;
    }
    for (const Literal implied : solver.trail()) {
      const std::uint32_t place = pairs_.place(implied.variable());
      if (place == UncoveredPairs::no_place) continue;
      if (const std::size_t other = slot_at(place, !implied.value()); test_bit(partners, other)) visit(other);
    }
  }

  std::size_t highest_degree(ConstBits slot_mask) {
    const auto salt = static_cast<std::uint32_t>(random_.bits());
    std::uint64_t best = 0;
    for_each_bit(slot_mask,
                 [&](std::size_t slot) { best = (std::max)(best, rank_of_slot(pairs_, slot, salt)); });
    return ranked_slot(best, salt);
  }

  /// Returns false if the seed is invalid.
  bool grow(std::span<const Literal> seed) {
    if (!builder_.start(seed)) return false;
    open_all();
    count_votes();
    offer_by_advantage();
    // Variables without an advantage come in an order that differs from row to row.
    const std::size_t turn = random_.below((std::min)(word_bits, pairs_.variables().size() + 1));
    for (std::size_t word = 0; word < open_.size(); ++word) {
      while (open_[word] != 0) {
        const auto bit = static_cast<std::size_t>(std::countr_zero(rotate_right(open_[word], turn))) + turn;
        offer_if_useful(word * word_bits + bit % word_bits);
      }
    }
    if (!finish()) return false;
    pairs_.find_slots(row(), slots_);
    return true;
  }

  void open_all() {
    open_.assign(pairs_.active().begin(), pairs_.active().end());
    slots_ = open_;
    advantages_.assign(pairs_.slot_count() / 2, 0);
    batch_.resize(words_for(pairs_.variables().size()));
    // A row holds half of the literals, so their degrees add up to about the number of pairs.
    const std::uint64_t total_weight = pairs_.count() * top_vote_weight / (round_.highest_degree + 1);
    least_vote_ =
        static_cast<std::uint32_t>((std::min<std::uint64_t>)(total_weight / light_voters, heaviest_light));
    degree_scale_ = (degree_steps << 32U) / (std::max)(round_.highest_degree, std::uint32_t{1});
    voters_.resize(pairs_.variables().size() + 1);
    offers_ = 0;
    gap_ = 1;
  }

  void offer_by_advantage() {
    while (const unsigned largest = kernels_.largest_magnitude(advantages_.data(), batch_.size())) {
      const std::size_t wanted = 1 + offers_ / batch_divisor;
      const std::size_t found =
          kernels_.select_magnitudes(batch_, advantages_.data(), largest - largest * gap_ / sixteenths);
      if (found < wanted && gap_ < widest_gap) ++gap_;
      if (found > 2 * wanted && gap_ > 0) --gap_;
      offer_batch(offers_ + wanted);
    }
  }

  /// Goes round the batch from a random place, until the row has had so many offers.
  void offer_batch(std::size_t enough) {
    const std::size_t start = random_.below(pairs_.variables().size());
    std::size_t word = start / word_bits;
    for (std::size_t i = 0; i < batch_.size(); ++i) {
      for (Word left = rotate_right(batch_[word], start); left != 0; left &= left - 1) {
        const std::size_t place =
            word * word_bits + (static_cast<std::size_t>(std::countr_zero(left)) + start) % word_bits;
        if (advantages_[place] != 0) offer(slot_at(place, advantages_[place] > 0));
        if (offers_ == enough) return;
      }
      if (++word == batch_.size()) word = 0;
    }
  }

  /// Closes an open slot or, by a coin, its open opposite. It is offered if it has a partner
  /// that is in the row or open.
  void offer_if_useful(std::size_t slot) {
    const std::size_t opposite = opposite_slot(slot);
    if (test_bit(open_, opposite) && random_.coin()) slot = opposite;
    if (!pairs_.has_partner_in(slot, slots_)) {
      clear_bit(open_, slot);
      clear_bit(slots_, slot);
    } else if (offer(slot)) {
      offer_by_advantage();
    }
  }

  /// Returns whether any literal has voted.
  bool offer(std::size_t slot) {
    ++offers_;
    builder_.offer(pairs_.literal(slot));
    const bool voted = count_votes();
    close(slot);
    return voted;
  }

  /// Takes a slot's variable out of the running for this row.
  void close(std::size_t slot) {
    clear_bit(open_, slot);
    clear_bit(open_, opposite_slot(slot));
    advantages_[place_of(slot)] = 0;
  }

  /// Closes the variables that the row has decided since the last call, and lets their literals vote. Returns
  /// whether any did.
  bool count_votes() {
    std::size_t voters = 0;
    for (const Literal literal : builder_.take_new()) {
      const std::uint32_t place = pairs_.place(literal.variable());
      if (place == UncoveredPairs::no_place) continue;
      const std::size_t slot = slot_at(place, literal.value());
      voters_[voters] = static_cast<std::uint32_t>(slot);
      voters += test_bit(open_, slot) ? 1U : 0U;
      clear_bit(slots_, opposite_slot(slot));
      close(slot);
    }
    bool voted = false;
    for (const std::uint32_t slot : std::span(voters_).first(voters)) voted = vote(slot) || voted;
    return voted;
  }

  bool vote(std::size_t slot) {
    const std::uint32_t weight = vote_weights[(pairs_.degree(slot) * degree_scale_) >> 32U];
    if (weight < least_vote_ && random_.below(least_vote_) >= weight) return false;
    Vote cast{open_.data(), undivided, undivided, static_cast<Advantage>((std::max)(weight, least_vote_))};
    if (share_ != undivided) {
      // Every other vote is for the row's share alone. A pair's side depends alike on both its slots.
      const Word for_all = random_.coin() ? undivided : 0;
      const Word own = rotate_right(value_of(slot) ? share_ : ~share_, slot);
      cast.if_true = own | for_all;
      cast.if_false = ~own | for_all;
    }
    pairs_.vote_for_partners(slot, cast, advantages_.data());
    return true;
  }

  /// The variables that are left can complete no pair, so they get whatever values cost least to find.
  bool finish() {
    const std::size_t whole_rows = round_.rows->rows() - round_.first_whole_row;
    if (round_.clauses == nullptr || whole_rows == 0)
      return builder_.finish(row_, [&](std::size_t) { return random_.coin(); });
    const ConstBits earlier = (*round_.rows)[round_.first_whole_row + random_.below(whole_rows)];
    return builder_.finish_like(row_, earlier, *round_.clauses);
  }

  RowBuilder& builder_;
  const UncoveredPairs& pairs_;
  const PairRound& round_;
  Kernels kernels_;
  Random random_;
  BitMatrix row_;
  std::array<Literal, 2> seed_;
  Word share_ = undivided;
  BitVector open_;      // the slots that may yet complete a pair in this row
  BitVector slots_;     // those of the row; while it grows, the open ones too
  BitVector partners_;  // the slots that the seed may still be made with
  BitVector batch_;     // by place
  std::vector<Advantage, BlockAllocator<Advantage>> advantages_;  // by place; 0 unless it is open
  std::vector<std::uint32_t> voters_, invalid_;
  // A lighter literal casts this vote, with a chance in proportion to its weight.
  std::uint32_t least_vote_ = 0;
  std::uint64_t degree_scale_ = 0;  // from a degree to its step, with 32 binary places
  std::size_t offers_ = 0;
  unsigned gap_ = 1;
};

}  // namespace twise::detail
