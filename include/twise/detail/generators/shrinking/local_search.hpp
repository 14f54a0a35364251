#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/generators/shrinking/repair.hpp"
#include "twise/detail/generators/shrinking/row_ranking.hpp"
#include "twise/detail/generators/shrinking/weighting_scheme.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/run/step_costs.hpp"

// Local search for a covering array with a fixed number of rows (products). `Shrinker` drops a row from a
// complete sample, and calls `iterate` until no t-set is uncovered.
//
// An iteration picks an uncovered t-set, the *target*, at random. `RowRanking` estimates which rows could
// take it most cheaply, and in the best few, `Repair` plans a *move*: the *cells* (variables of that row) to
// flip so that the row holds the t-set and is still valid. Each t-set has a weight, at first 1. A move's
// score is the weight of the t-sets that it covers, less its *loss*, the weight of those that it uncovers.
// The best move that flips no tabu (recently flipped) cell is made if its score is at least 0. If the score
// is not above 0, the `WeightingScheme` says which weights rise, and whether a losing move is made. Every row
// is valid at all times.
//
// Moves that cover a chosen t-set, with a tabu list, are those of TCA (Lin et al.) and its successors.
// Weights on t-sets and moves of many cells let it work on models where almost no cell can change alone. An
// iteration costs about a pass over the rows for each literal that the t-set implies, and a
// `SearchState::change` if it moves.

namespace twise::detail {

class LocalSearch {
 public:
  enum class Start : std::uint8_t { complete, incomplete };

  /// The `rows` are valid. Only from strength 2 on may they be incomplete. The `locks` include the task's,
  /// and outlast the search. Throws `Interrupted`.
  LocalSearch(const ShrinkingTask& task, const Locks& locks, BitMatrix rows, WeightingScheme scheme,
              std::uint64_t seed, RunContext& context, Start start = Start::complete, TSetFilter filter = {})
      : task_(task),
        locks_(locks),
        scheme_(scheme),
        random_(seed),
        state_(Incidence(std::move(rows), 2 * task.model.size(), context.kernels), task.implications,
               task.strength, context.monitor, start == Start::complete ? nullptr : &task.first, filter),
        ranking_(state_, task, locks, context.kernels),
        repair_(state_.uncovered(), task, locks),
        tabu_until_((std::min)(most_tabu_entries, std::bit_ceil(state_.variables() * state_.size()))),
        weight_capacity_((std::min)(most_weights, context.memory_limit / memory_per_weight)) {}

  /// An estimate of the memory for one search: the losses, the tabu table and the rows. Beyond that, the
  /// weights take at most a fiftieth of the memory limit, at up to 100 bytes each while their table grows.
  static double bytes_for(std::size_t variables, const BitMatrix& rows) {
    constexpr double copies_of_rows = 3;
    const double cells = static_cast<double>(variables) * static_cast<double>(rows.rows() + word_bits);
    return cells * sizeof(std::uint32_t) +
           (std::min)(2 * cells, double{most_tabu_entries}) * sizeof(std::uint64_t) +
           copies_of_rows * BitMatrix::bytes_for(rows.rows(), rows.columns());
  }

  /// An estimate of the steps that setting one up takes.
  static Steps setup_steps(const ShrinkingTask& task) {
    const BitMatrix& rows = task.first.rows();
    const double prefixes = task.model.dimensions().tsets(task.strength - 1);
    return static_cast<Steps>(prefixes) * 4 * cost::prefix(rows.stride() + words_for(rows.rows()));
  }

  [[nodiscard]] const SearchState& state() const { return state_; }
  [[nodiscard]] Steps steps() const { return steps_ + state_.steps() + ranking_.steps() + repair_.steps(); }
  [[nodiscard]] bool complete() const { return state_.uncovered().size() == 0; }

  /// Takes over what another search has learnt about which t-sets are hard.
  void inherit(const TSetWeights& weights) {
    state_.set_weights(weights, /*divisor=*/1);
    state_.limit_weights();
  }

  struct WeakestRow {
    std::size_t row;
    bool redundant;  ///< it covers no t-set alone
  };

  /// The row whose loss is least, among those without locks. There must be one.
  WeakestRow weakest_row() {
    const std::vector<std::uint64_t>& losses = state_.row_losses();
    TWISE_ASSERT(state_.size() > locks_.rows());
    std::pair<std::uint64_t, std::size_t> least{~std::uint64_t{0}, 0};
    for_each_bit(state_.alive(), [&](std::size_t row) {
      if (row >= locks_.rows()) least = (std::min)(least, std::pair(losses[row], row));
    });
    steps_ += cost::finding_weakest_row(losses.size());
    return {least.second, least.first == 0};
  }

  void drop(std::size_t row) {
    state_.drop(row);
    state_.limit_weights();
  }

  /// Tries to cover one uncovered t-set. There must be one.
  void iterate() {
    TWISE_ASSERT(!complete());
    ++iteration_;
    const std::size_t target = random_.below(state_.uncovered().size());
    if (!find_best_move(state_.uncovered()[target])) return;
    if (best_.score > 0) {
      make_best_move();
    } else if (scheme_.rule == WeightingScheme::Rule::raise_all) {
      make_best_move();
      raise_all();
    } else {
      raise_by_chance(target);
      if (best_.score == 0) make_best_move();
    }
    state_.limit_weights();
  }

 private:
  /// With `raise_by_one`, a raise is so many times less likely after a tie than after a losing move.
  static constexpr std::size_t tie_odds = 4;
  /// With `raise_all`, a weight also grows by this fraction of itself, so that old raises count less and
  /// less.
  static constexpr std::uint32_t growth_divisor = 1024;
  /// At strength 2, a pair of two flipped cells is in the loss of both. That is corrected if a move has at
  /// most this many cells with a loss, since it takes a look at each two of them.
  static constexpr std::size_t most_exact_flips = 40;
  /// All weights are halved when one exceeds `heaviest`, or when more than `most_weights` t-sets have a
  /// raised one.
  static constexpr std::int64_t heaviest = 1 << 18;
  static constexpr std::size_t most_weights = 1 << 20;
  /// There is also at most one raised weight for so many bytes of the memory limit.
  static constexpr std::size_t memory_per_weight = 5000;
  static constexpr std::size_t most_tabu_entries = std::size_t{1} << 20U;

  struct Move {
    std::size_t row;
    std::int64_t score;
    /// When the last of its cells ceased to be tabu. Of moves with one score, the earliest wins.
    std::uint64_t free_since;
  };

  /// The last iteration in which a cell is tabu. In a large sample, several cells share an entry.
  std::uint64_t& tabu_until(Literal literal, std::size_t row) {
    return tabu_until_[(row * state_.variables() + literal.variable()) & (tabu_until_.size() - 1)];
  }

  [[nodiscard]] ScoredRow scored(std::size_t row) const {
    return {row, state_.sample().rows()[row], &state_.losses(0)[row], state_.losses(0).size()};
  }

  /// Leaves the best move that covers the target in `best_`. Returns whether there is one.
  bool find_best_move(const UncoveredList::Entry& target) {
    found_ = false;
    const std::span<const RowRanking::Entry> rows = ranking_.best_for(target.tset, random_);
    bool all_plans_failed = !rows.empty();
    for (const RowRanking::Entry entry : rows) {
      // An estimate counts twice what two cells both lose, so the real score may be somewhat higher. As a
      // rule of thumb, allow for a part of the estimated loss, and stop if the row would still not be the
      // best.
      const std::int64_t allowance = (target.weight - entry.estimate()) / Repair::shared_loss_divisor;
      if (found_ && entry.estimate() + allowance < best_.score) break;
      if (!repair_.plan(scored(entry.row()), target.tset, found_ ? best_.score : INT64_MIN, random_))
        continue;
      all_plans_failed = false;
      score_plan(entry.row());
    }
    if (all_plans_failed) {
      const std::size_t row = rows[random_.below(rows.size())].row();
      if (repair_.plan_by_solver(scored(row), target.tset)) score_plan(row);
    }
    return found_;
  }

  /// Makes the plan that `repair_` holds the best move, if it is better and not tabu.
  void score_plan(std::size_t row) {
    std::int64_t score = 0;
    std::uint64_t free_since = 0;
    losing_.clear();
    for (const Literal flip : repair_.flips()) {
      if (flip.variable() >= state_.variables()) continue;
      free_since = (std::max)(free_since, tabu_until(flip, row));
      if (free_since >= iteration_) return;
      const std::int64_t loss = state_.loss(flip.variable(), row);
      if (loss > 0) losing_.push_back(~flip);
      score += gain(flip, row) - loss;
    }
    if (task_.strength == 2 && losing_.size() <= most_exact_flips) {
      steps_ += cost::comparing_flips(losing_.size());
      for (std::size_t i = 0; i < losing_.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) score += state_.shared_loss(losing_[i], losing_[j]);
      }
    }
    if (found_ && (score < best_.score || (score == best_.score && free_since >= best_.free_since))) return;
    found_ = true;
    best_ = {row, score, free_since};
    best_flips_.assign(repair_.flips().begin(), repair_.flips().end());
  }

  /// The weight of the uncovered t-sets with the literal `flip` that the planned row covers. One with several
  /// flipped literals counts only for the lowest of them.
  std::int64_t gain(Literal flip, std::size_t row) {
    const ConstBits old_row = state_.sample().rows()[row];
    const auto is_new = [&](Literal literal) { return !test_bit(old_row, literal.index()); };
    std::int64_t sum = 0;
    steps_ += cost::summing_gain(state_.uncovered().with(flip).size());
    for (const std::uint32_t id : state_.uncovered().with(flip)) {
      const UncoveredList::Entry& entry = state_.uncovered()[id];
      if (entry.tset.within(repair_.row()) &&
          *std::find_if(entry.tset.begin(), entry.tset.end(), is_new) == flip)
        sum += entry.weight;
    }
    return sum;
  }

  void make_best_move() {
    state_.change(best_.row, best_flips_);
    for (const Literal flip : best_flips_) {
      if (flip.variable() < state_.variables())
        tabu_until(flip, best_.row) = iteration_ + scheme_.tabu_tenure + random_.below(scheme_.tabu_spread);
    }
  }

  /// For a target whose best move does not win.
  void raise_by_chance(std::size_t target) {
    const bool by_one = scheme_.rule == WeightingScheme::Rule::raise_by_one;
    const std::size_t odds = state_.uncovered().size() * (by_one && best_.score == 0 ? tie_odds : 1);
    if (random_.below(odds) < scheme_.raise_chance_numerator) raise(target, by_one ? 1 : 1 - best_.score);
  }

  void raise_all() {
    for (std::size_t id = 0; id < state_.uncovered().size(); ++id)
      raise(id, 1 + state_.uncovered()[id].weight / growth_divisor);
  }

  void raise(std::size_t id, std::int64_t amount) {
    steps_ += cost::raising_weight;
    state_.raise(id, static_cast<std::uint32_t>((std::min)(amount, heaviest)));
    if (state_.uncovered()[id].weight > heaviest || state_.weights().size() > weight_capacity_)
      state_.halve_weights();
  }

  const ShrinkingTask& task_;
  const Locks& locks_;
  WeightingScheme scheme_;
  Random random_;
  SearchState state_;
  RowRanking ranking_;
  Repair repair_;
  std::vector<std::uint64_t> tabu_until_;
  std::size_t weight_capacity_;
  Move best_{};
  bool found_ = false;  // whether `best_` is of this iteration
  std::vector<Literal> best_flips_;
  std::vector<Literal> losing_;  // the literals with a loss that a plan takes out
  std::uint64_t iteration_ = 0;
  Steps steps_ = 0;
};

}  // namespace twise::detail
