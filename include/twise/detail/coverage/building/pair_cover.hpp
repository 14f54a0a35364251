#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "twise/detail/coverage/building/pair_row.hpp"
#include "twise/detail/coverage/reducing/reduced_model.hpp"

// The greedy algorithm at strength 2. In each *round* it has one or two rows (valid products) built by a
// `PairRow` each, from the literals of highest degree in `UncoveredPairs`, and then drops their pairs.
//
// Two rows that are built at once know nothing of each other, and may go for the same pairs. That costs
// little in two cases. While the pairs are *dense*, a row can favour only a few of them; the rows then prefer
// opposite halves, and cover more than they would one after the other. And while progress is *slow*, a row
// covers a small share of the pairs, since most exclude each other; two seldom meet then. In between, a round
// has one row, except on a large model, where two save much time for under 1% more rows.
//
// Which rows a round has follows from the pairs alone, and each `PairRow` has its own random numbers, so the
// sample is the same whether the rows are built on two threads or by turns.

namespace twise::detail {

class PairCover {
 public:
  /// `is_last` says that no higher strength follows, for which rows should differ wherever they can.
  PairCover(const ReducedModel& model, RowBuilder& builder, bool is_last, Random& random, RunContext& context)
      : context_(context),
        random_(random),
        is_large_(model.size() >= least_large_model),
        second_builder_(model.cnf().variables() + model.cnf().size() >= least_shared_formula
                            ? std::optional<RowBuilder>(builder)
                            : std::nullopt),
        pairs_(first_pairs(model, builder), model.cnf().variables(), context),
        lanes_{PairRow(builder, pairs_, round_, random.bits(), context.kernels),
               PairRow(second_builder_ ? *second_builder_ : builder, pairs_, round_, random.bits(),
                       context.kernels)} {
    if (is_last) round_.clauses = &clauses_.emplace(model.cnf());
  }

  [[nodiscard]] std::uint64_t remaining() const { return pairs_.count(); }

  /// Accounts for one of the rows that were there before.
  void cover(ConstBits row) {
    pairs_.find_slots(row, given_);
    pairs_.cover(given_, given_);
    ++round_.first_whole_row;
  }

  /// Appends rows for uncovered pairs, or drops pairs as invalid. There has to be a pair.
  void advance(BitMatrix& rows) {
    if (pairs_.should_compact()) pairs_.compact();
    start_round(rows);
    const bool slow = covered_per_row_ <= pairs_.count() / slow_share_divisor;
    const std::uint64_t mean_degree = 2 * pairs_.count() / context_.kernels.count(pairs_.active());
    const bool dense = mean_degree >= dense_degree;
    const Word share = dense && !slow ? random_.bits() : PairRow::undivided;
    const auto build = [&](std::size_t lane, std::size_t /*worker*/) {
      if (lane == 0) {
        lanes_[0].build_for(seeds_[0], PairRow::no_slot, share);
      } else {
        lanes_[1].build_for(seeds_[1], seeds_[0].front(), share == PairRow::undivided ? share : ~share);
      }
    };
    const std::size_t lanes = dense || slow || (is_large_ && mean_degree >= sparse_degree) ? 2 : 1;
    if (second_builder_) {
      context_.pool.for_each(lanes, build);
    } else {
      for (std::size_t lane = 0; lane < lanes; ++lane) build(lane, 0);
    }
    end_round(lanes, rows);
  }

  /// Appends a row that holds the literals, if there is one.
  void extend(std::span<const Literal> literals, BitMatrix& rows) {
    start_round(rows);
    lanes_[0].build_from(literals);
    end_round(1, rows);
  }

 private:
  /// With fewer variables and clauses, a row is not worth handing to another thread, nor a second solver.
  static constexpr std::size_t least_shared_formula = 1000;
  /// The pairs are dense from this mean degree on.
  static constexpr std::uint64_t dense_degree = 100;
  /// A model of so many variables to cover has two rows in each round until the mean degree is as low as
  /// this.
  static constexpr std::size_t least_large_model = 2000, sparse_degree = 8;
  /// Progress is slow if a row covers at most one pair in so many.
  static constexpr std::uint64_t slow_share_divisor = 80;
  /// The slots that a lane may try in a round.
  static constexpr std::size_t most_seeds = 8;

  PairMatrix first_pairs(const ReducedModel& model, RowBuilder& builder) {
    const std::array solvers{&builder.solver(), second_builder_ ? &second_builder_->solver() : nullptr};
    return {model.size(), model.literals_to_cover(), std::span(solvers).first(second_builder_ ? 2 : 1),
            context_};
  }

  /// Deals the slots of highest degree to the lanes. A lane whose first slot has only invalid pairs goes on
  /// to its next, and so does not wait idly for the other's row.
  void start_round(const BitMatrix& rows) {
    const auto salt = static_cast<std::uint32_t>(random_.bits());
    std::array<std::uint64_t, 2 * most_seeds> highest{};  // ranks, falling
    const std::size_t last = has_idled_ ? highest.size() - 1 : 1;
    for_each_bit(pairs_.active(), [&](std::size_t slot) {
      const std::uint64_t rank = rank_of_slot(pairs_, slot, salt);
      if (rank <= highest[last]) return;
      std::size_t place = last;
      for (; place > 0 && highest[place - 1] < rank; --place) highest[place] = highest[place - 1];
      highest[place] = rank;
    });
    round_.highest_degree = static_cast<std::uint32_t>(highest[0] >> 32U);
    round_.rows = &rows;
    seeds_[0].clear();
    seeds_[1].clear();
    for (std::size_t place = 0; place <= last && highest[place] != 0; ++place)
      seeds_[place % 2].push_back(ranked_slot(highest[place], salt));
  }

  /// Takes over what the first `lanes` have found. The second row is left out if the first has its seed.
  void end_round(std::size_t lanes, BitMatrix& rows) {
    std::array<ConstBits, 2> held;
    std::size_t added = 0;
    const std::uint64_t before = pairs_.count();
    for (const PairRow& lane : std::span(lanes_).first(lanes)) {
      const std::span<const std::uint32_t> invalid = lane.invalid_pairs();
      for (std::size_t i = 0; i < invalid.size(); i += 2) pairs_.drop(invalid[i], invalid[i + 1]);
      has_idled_ = has_idled_ || !lane.has_row();
      if (!lane.has_row() || (added > 0 && holds_all(lanes_[0].row(), lane.seed()))) continue;
      copy_bits(lane.row(), rows.add_row());
      held[added++] = lane.held_slots();
    }
    if (added == 0) return;
    pairs_.cover(held[0], held[added - 1]);
    covered_per_row_ = (before - pairs_.count()) / added;
  }

  RunContext& context_;
  Random& random_;
  bool is_large_;
  std::optional<RowBuilder> second_builder_;
  UncoveredPairs pairs_;
  std::optional<LongClauseIndex> clauses_;
  PairRound round_;
  std::uint64_t covered_per_row_ = ~std::uint64_t{0};  // in the last round
  BitVector given_;
  std::array<std::vector<std::size_t>, 2> seeds_;  // by lane: the slots to try
  bool has_idled_ = false;                         // a lane has ended a round without a row
  std::array<PairRow, 2> lanes_;
};

}  // namespace twise::detail
