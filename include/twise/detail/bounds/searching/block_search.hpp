#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/bounds/searching/block.hpp"
#include "twise/detail/bounds/searching/clique_search.hpp"
#include "twise/detail/bounds/searching/exclusion_graph.hpp"
#include "twise/detail/bounds/searching/families.hpp"
#include "twise/detail/bounds/searching/hard_tsets.hpp"
#include "twise/detail/bounds/searching/vacant_rows.hpp"
#include "twise/detail/sat/solving/trail_solver.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/lean_vector.hpp"
#include "twise/detail/support/run/step_costs.hpp"

// Searches for a lower bound on the size of a complete sample, on behalf of `Prover`. A *block* is a t-set (a
// valid combination of t literals), which needs one *row* (product), or a *family*: literals whose pairs must
// all occur in three or four combinations, which takes several rows. If no row can serve two blocks of a set,
// their rows add up, so the task is a maximum weight clique in the graph of blocks that exclude each other. A
// block of k rows becomes k mutually adjacent vertices, which leaves an unweighted clique problem for
// `CliqueSearch`.
//
// The graph of all t-sets is far too large, so the search goes in *rounds*, each on a new graph of some
// thousand candidates: t-sets that the current sample finds hard to cover (`HardTSets`), families
// (`FamilyFinder`), and often the best blocks so far, to start from. A fixed cycle of plans varies the mix,
// since no one mix suits all models, and a round that grows is followed up by
// rounds on the t-sets *near* to its blocks. Edges come from unit propagation, which may miss an exclusion
// but never invents one, so each clique is a true bound. A round searches for at least as long as its graph
// took to build, and goes on while it improves.

namespace twise::detail {

class BlockSearch {
 public:
  /// `sample` is the first complete sample, from which the families are found.
  BlockSearch(const Incidence& sample, const Implications& implications, std::size_t strength,
              std::uint64_t seed, RunContext& context)
      : first_sample_(sample),
        implications_(implications),
        strength_(strength),
        context_(context),
        random_(seed),
        solver_(implications.solver()),
        hard_(implications, strength, random_.bits(), context) {}
  BlockSearch(const BlockSearch&) = delete;
  BlockSearch& operator=(const BlockSearch&) = delete;

  /// The blocks that exclude each other and need the most rows, as of the last `record_best`.
  [[nodiscard]] std::span<const Block> best() const { return best_; }
  [[nodiscard]] std::size_t best_rows() const { return best_rows_; }
  /// The largest such set that has single t-sets only.
  [[nodiscard]] std::span<const Block> clique() const { return clique_; }
  /// The number of rounds begun.
  [[nodiscard]] std::size_t rounds() const { return rounds_; }
  [[nodiscard]] bool has_tried_each_plan() const { return plans_begun_ > plans.size(); }
  /// Work done so far.
  [[nodiscard]] Steps steps() const {
    return steps_ + hard_.steps() + cost::solving(solver_.ticks()) + (search_ ? search_->steps() : 0);
  }

  /// Makes a few moves of the clique search, or starts the next round. `rows` are the sample as a local
  /// search has it at present: valid, and perhaps missing a few t-sets. Throws `Interrupted`.
  void iterate(const BitMatrix& rows) {
    if (!search_ || steps() > round_end_) {
      start_round(rows);
      return;
    }
    const std::size_t size_before = search_->best_size();
    for (std::size_t move = 0; move < moves_per_call; ++move) search_->iterate();
    if (search_->best_size() > size_before) {
      round_end_ = (std::max)(round_end_, steps() + round_length_);
      unrecorded_ = true;
    } else {
      record_best();  // Copying the blocks waits until the clique has stopped growing.
    }
  }

  /// Brings `best` and `clique` up to date with the current round.
  void record_best() {
    if (!unrecorded_) return;
    unrecorded_ = false;
    // The vertices of a block are consecutive and exclude the same others, so any of them brings in all.
    LeanVector<Block> blocks;
    std::optional<std::uint32_t> last;
    for_each_bit(search_->best(), [&](std::size_t vertex) {
      const std::uint32_t candidate = candidate_of_[vertex];
      if (candidate != last) blocks.push_back(candidates_[candidate]);
      last = candidate;
    });
    const std::size_t rows = total_rows(blocks);
    TWISE_ASSERT(rows >= search_->best_size());
    if (rows == blocks.size() && rows >= clique_.size()) clique_ = blocks;
    last_ = blocks;
    if (rows < best_rows_) return;
    best_ = std::move(blocks);
    best_rows_ = rows;
  }

 private:
  /// What a round has besides hard t-sets.
  enum class Start : std::uint8_t {
    nothing,
    families,  ///< The families, as candidates.
    clique,    ///< `clique()` to start from and t-sets near to it, which could join it or replace a member.
    best,      ///< `best()` to start from, the families, and t-sets near to it.
    last,      ///< The last round's blocks to start from, and t-sets near to them.
  };
  struct RoundPlan {
    Start start;
    std::size_t tsets_per_row;  // hard t-sets among the candidates, for each row of the sample
  };
  static constexpr std::array<RoundPlan, 8> plans{{{Start::nothing, 8},
                                                   {Start::families, 16},
                                                   {Start::clique, 64},
                                                   {Start::nothing, 3},
                                                   {Start::nothing, 32},
                                                   {Start::best, 8},
                                                   {Start::nothing, 128},
                                                   {Start::clique, 256}}};
  /// At most `most_tsets` hard t-sets are listed, or `least_tsets_per_row` for each row if that is more.
  static constexpr std::size_t most_tsets = 12'000, least_tsets_per_row = 3;
  /// The listed t-sets take at most `most_graph_bytes` in the graph, and at most the memory limit over the
  /// divisor.
  static constexpr std::size_t most_graph_bytes = 400'000'000, graph_memory_divisor = 8;
  /// Families are added to the candidates until they have this many vertices.
  static constexpr std::size_t most_family_rows = 1000;
  static constexpr std::size_t moves_per_call = 16, most_opening_moves = 500, candidates_per_poll = 64;
  /// A round searches for a multiple of the work that preparing it took. That multiple grows by 1 every so
  /// many plans.
  static constexpr std::uint64_t plans_per_lengthening = 8;
  /// So many rounds follow up on the last one that grew, once the first plans have had their turn.
  static constexpr std::size_t follow_ups = 4, plans_before_follow_ups = 2, follow_up_tsets_per_row = 32;
  /// Beyond this, too few near t-sets fit beside the blocks, and a fresh start does better.
  static constexpr std::size_t most_rows_followed_up = 1000;
  /// Near t-sets are sought as if up to so many blocks were not there, so that several can be replaced at
  /// once.
  static constexpr std::size_t most_left_out = 5;

  /// The most t-sets to list. The graph has a bit for each vertex and literal, stored both ways round.
  [[nodiscard]] std::size_t tset_limit(const BitMatrix& rows) const {
    const std::size_t bytes = (std::min)(most_graph_bytes, context_.memory_limit / graph_memory_divisor);
    const std::size_t affordable = bytes / (2 * sizeof(Word) * rows.stride()) + 1;
    return (std::min)((std::max)(most_tsets, least_tsets_per_row * rows.rows()), affordable);
  }

  /// What a round has found is followed up for as long as it grows.
  RoundPlan next_plan() {
    const std::size_t rows = total_rows(last_);
    follow_ups_left_ =
        rows > rows_carried_ ? follow_ups : follow_ups_left_ - (std::min<std::size_t>)(1, follow_ups_left_);
    if (follow_ups_left_ > 0 && plans_begun_ >= plans_before_follow_ups && strength_ >= 2 &&
        rows <= most_rows_followed_up)
      return {Start::last, follow_up_tsets_per_row};
    return plans[plans_begun_++ % plans.size()];
  }

  void start_round(const BitMatrix& rows) {
    unrecorded_ = search_.has_value();  // An equal clique is a new place to go on from.
    record_best();
    if (search_) steps_ += search_->steps();
    search_.reset();
    const Steps before = steps();
    const RoundPlan plan = next_plan();
    const std::size_t most = tset_limit(rows);
    const Incidence sample(rows, first_sample_.literals(), context_.kernels);
    hard_.update(sample, most);
    const std::size_t carried = gather_candidates(plan, (std::min)(most, plan.tsets_per_row * rows.rows()));
    rows_carried_ = carried;
    std::vector<std::uint32_t> start(carried);
    std::iota(start.begin(), start.end(), 0U);
    ExclusionGraph graph = make_graph();
    search_.emplace(std::move(graph), vacant_rows(sample), start, random_.bits());
    ++rounds_;
    round_length_ = (steps() - before) * (1 + plans_begun_ / plans_per_lengthening);
    // Preparing may have used up the caller's turn, so a first clique is grown at once.
    for (std::size_t move = 0; move < (std::min)(rows.rows(), most_opening_moves); ++move) search_->iterate();
    unrecorded_ = true;
    round_end_ = steps() + round_length_;
  }

  /// Fills `candidates_`, the most promising first. Returns the number of vertices, at their front, that are
  /// the clique to start from.
  std::size_t gather_candidates(RoundPlan plan, std::size_t tsets) {
    candidates_.clear();
    if (plan.start == Start::clique) candidates_ = clique_;
    if (plan.start == Start::best) candidates_ = best_;
    if (plan.start == Start::last) candidates_ = last_;
    const std::size_t carried = total_rows(candidates_);
    if (carried > 0 && strength_ >= 2)
      add_tsets(hard_.nearby(allowed_literals(), first_sample_, (std::min)(tsets, most_tsets / 2)));
    if ((plan.start == Start::families || plan.start == Start::best) && strength_ >= 2) add_families();
    add_tsets(hard_.list().first((std::min)(tsets, hard_.list().size())));
    if (candidates_.empty()) candidates_.emplace_back();  // the empty t-set, so that the graph has a vertex
    return carried;
  }

  /// For each candidate, the literals that its rows may have. One of several rows is there twice, since no
  /// t-set can replace it.
  BitMatrix allowed_literals() {
    BitMatrix allowed(0, first_sample_.literals());
    BitVector implied = make_bits(2 * solver_.variables());
    const std::size_t left_out = random_.below(most_left_out + 1);
    for (const Block& block : candidates_) {
      if (allowed.rows() > 0 && random_.below(candidates_.size()) < left_out) continue;
      clear_all(implied);
      find_implied_literals(block, implied);
      for (std::size_t copy = 0; copy < (block.members.empty() ? 1 : 2); ++copy) {
        const Bits row = allowed.add_row();
        fill_below(row, first_sample_.literals());
        for (std::size_t word = 0; word < row.size(); ++word) row[word] &= ~opposites(implied[word]);
      }
    }
    return allowed;
  }

  void add_families() {
    if (!families_) families_ = FamilyFinder(first_sample_, implications_, strength_, context_).find();
    std::size_t rows = 0;
    for (const Block& family : *families_) {
      if (rows >= most_family_rows) break;
      candidates_.push_back(family);
      rows += family.rows();
    }
  }

  void add_tsets(std::span<const LiteralSet> tsets) {
    for (const LiteralSet& tset : tsets) candidates_.push_back({Block::Kind::tset, tset});
  }

  ExclusionGraph make_graph() {
    BitMatrix implied(total_rows(candidates_), 2 * solver_.variables());
    candidate_of_.clear();
    for (std::uint32_t id = 0; id < candidates_.size(); ++id) {
      if (id % candidates_per_poll == 0) context_.monitor.throw_if_stopped();
      const std::size_t first = candidate_of_.size();
      find_implied_literals(candidates_[id], implied[first]);
      candidate_of_.resize(first + candidates_[id].rows(), id);
      for (std::size_t vertex = first + 1; vertex < candidate_of_.size(); ++vertex)
        copy_bits(implied[first], implied[vertex]);
    }
    steps_ += cost::building_graph(implied.rows() * implied.stride());
    const auto refuted_together = [this](std::size_t a, std::size_t b) {
      const LiteralSet& first = candidates_[candidate_of_[a]].context;
      const LiteralSet& second = candidates_[candidate_of_[b]].context;
      std::vector<Literal> both(first.begin(), first.end());
      both.insert(both.end(), second.begin(), second.end());
      return !solver_.assume(both);
    };
    return {std::move(implied), candidate_of_, refuted_together, context_};
  }

  /// For the vertices of the latest graph. There are none if it has families, whose rows would seem vacant.
  [[gnu::cold]] VacantRows vacant_rows(const Incidence& sample) {
    const std::size_t rows = candidate_of_.size() == candidates_.size() ? sample.rows().rows() : 0;
    std::vector<std::uint32_t> holders(candidate_of_.size());
    for (std::size_t vertex = 0; vertex < holders.size() && rows > 0; ++vertex)
      holders[vertex] =
          static_cast<std::uint32_t>(sample.only_holder(candidates_[vertex].context).value_or(rows));
    steps_ += cost::building_graph(holders.size() * words_for(rows));
    return {std::move(holders), rows};
  }

  /// Sets literals that hold in every row that counts for a block: those that its context implies or, for an
  /// overlapping family, those that each member implies.
  void find_implied_literals(const Block& block, Bits implied) {
    if (block.kind != Block::Kind::overlapping) {
      const bool valid = solver_.assume(block.context);
      TWISE_ASSERT(valid);
      for (const Literal literal : solver_.trail()) set_bit(implied, literal.index());
      return;
    }
    TWISE_ASSERT(block.context.empty());
    fill_below(implied, 2 * solver_.variables());
    BitVector of_member(implied.size());
    for (const Literal member : block.members) {
      clear_all(of_member);
      for (const auto [bits, word] : implications_.of(member)) of_member[word] = bits;
      intersect(implied, of_member, implied);
    }
  }

  const Incidence& first_sample_;
  const Implications& implications_;
  std::size_t strength_;
  RunContext& context_;
  Random random_;
  TrailSolver solver_;
  HardTSets hard_;
  std::optional<LeanVector<Block>> families_;  // found when first wanted
  LeanVector<Block> candidates_, best_, clique_, last_;
  std::vector<std::uint32_t> candidate_of_;  // by vertex
  std::optional<CliqueSearch> search_;
  std::size_t rounds_ = 0, plans_begun_ = 0, follow_ups_left_ = 0, rows_carried_ = 0, best_rows_ = 0;
  Steps round_end_ = 0, round_length_ = 0, steps_ = 0;
  bool unrecorded_ = false;  // `search_` has a clique that `record_best` has not seen
};

}  // namespace twise::detail
