#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "twise/detail/generators/shrinking/local_search.hpp"
#include "twise/detail/generators/shrinking/sample_search.hpp"
#include "twise/detail/generators/shrinking/widening.hpp"
#include "twise/detail/support/assert.hpp"

// Makes a complete sample smaller, one row (product) at a time. Whenever the sample of its `LocalSearch` is
// complete, it saves it, drops the row that covers least alone, and lets the search cover again what that row
// did.
//
// At the start of a turn it may begin a new search. If another shrinker has found a sample as small as the
// one that it is working on, it goes on from that sample, with its own weights, which tell the t-sets that it
// has found hard. If it has not completed a sample within its *patience*, an amount of work, it forgets its
// weights and restarts, from the best sample and from the first one by turns. Going back to the first
// matters, because which rows select the model's large subtrees is settled early in a descent and hardly
// changes later. The patience grows with each such restart.
//
// It may be given *pins*: t-sets that exclude each other, so that each needs a row of its own. If they are
// nearly as many as the rows, it locks each in a row. That loses no sample. Without it, an uncovered pin is
// covered at the cost of another, and the search wanders among the pins while the hard t-sets stay where they
// are.
//
// At strength 2, the one that raises all weights has more patience. When it stalls, it goes on by the stages
// of a `Widening`, with a larger share of the work.

namespace twise::detail {

class Shrinker final : public SampleSearch {
 public:
  /// `first_construction` is that of the task's first sample. A search or a stage *stalls* after
  /// `stalling_iterations` without success.
  Shrinker(const ShrinkingTask& task, const char* first_construction, WeightingScheme scheme,
           std::uint64_t seed, RunContext& context, std::size_t stalling_iterations = 50'000)
      : task_(task),
        first_construction_(first_construction),
        scheme_(scheme),
        random_(seed),
        context_(context),
        locks_(task.locks),
        stalling_iterations_(stalling_iterations),
        may_widen_(task.strength == 2 && scheme.rule == WeightingScheme::Rule::raise_all) {}

  /// A row for each pin, with its literals. They outlast the shrinker, and change only between turns. No rows
  /// are kept.
  void use_pins(const BitMatrix& pins) { pins_ = &pins; }

  bool work(const TracedSample& best, std::size_t goal, WorkBudget& budget) override {
    Steps counted = resume_or_restart(best) ? 0 : steps();
    while (is_complete() || budget.spend(steps() - counted)) {
      if (is_complete()) {
        if (!save_and_drop(best.rows.rows(), goal)) return true;
        continue;
      }
      counted = steps();
      if (!is_stage_over()) {
        ++iterations_;
        search_->iterate();
      } else if (!start_next_stage()) {
        give_up_widening();
        break;
      }
    }
    return false;
  }

  [[nodiscard]] std::optional<BitMatrix> current() const override {
    return search_ && !widening_ ? std::optional(search_->state().rows()) : std::nullopt;
  }

  [[nodiscard]] std::uint64_t base_share() const override {
    return usual_share * (widening_ ? widening_share : 1);
  }

 private:
  /// The least patience: a fixed number of steps, and so many for each step that setting up a search takes.
  static constexpr Steps first_patience = 1'000'000'000, patience_per_setup_step = 100;
  /// Each restart for lack of success adds this fraction to the patience.
  static constexpr Steps patience_growth_divisor = 4;
  /// Pins are used if the rows without one are at most so many, and one more for so many rows.
  static constexpr std::size_t most_unpinned = 3, rows_per_unpinned = 64;
  /// Factors for the share during a widening, and for the patience of a shrinker that may widen.
  static constexpr std::uint64_t widening_share = 4, widening_patience = 10;

  /// Since the last restart.
  [[nodiscard]] Steps steps() const { return earlier_steps_ + search_->steps(); }
  [[nodiscard]] bool is_complete() const {
    return search_->complete() && (!widening_ || widening_->is_whole());
  }

  /// The search on all t-sets counts as the stage before the first.
  [[nodiscard]] bool is_stage_over() const {
    return may_widen_ && (search_->complete() || iterations_ >= stalling_iterations_);
  }

  /// Returns whether there is one that can start.
  [[gnu::cold]] bool start_next_stage() {
    const TSetWeights& weights = search_->state().weights();
    if (!widening_) {
      widening_ = std::make_unique<Widening>(task_.implications.literals_to_cover(), weights);
    } else if (search_->complete()) {
      widening_->widen();
    } else {
      widening_->narrow(weights);
    }
    while (!start_stage()) {
      if (!widening_->retreat()) return false;
    }
    return true;
  }

  /// Returns whether the pairs that it has to cover are few enough to list.
  [[gnu::cold]] bool start_stage() {
    earlier_steps_ = steps();
    start_search(search_->state().rows(), widening_->weights(), LocalSearch::Start::incomplete,
                 widening_->window());
    return search_->state().uncovered().size() <= SearchState::most_listed;
  }

  /// The model is too large for it. The next turn starts anew.
  void give_up_widening() {
    may_widen_ = false;
    search_.reset();
    widening_.reset();
  }

  [[gnu::cold]] void start_search(const BitMatrix& rows, const TSetWeights& weights, LocalSearch::Start start,
                                  ConstBits window) {
    search_.reset();
    search_ = std::make_unique<LocalSearch>(task_, locks_, rows, scheme_, random_.bits(), context_, start,
                                            TSetFilter{window});
    search_->inherit(weights);
    iterations_ = 0;
  }

  /// Returns whether the search is a new one.
  bool resume_or_restart(const TracedSample& traced) {
    const BitMatrix& best = traced.rows;
    const bool stuck = search_ && steps() > last_success_ + patience_ * (may_widen_ ? widening_patience : 1);
    const bool new_best = std::exchange(best_size_seen_, best.rows()) != best.rows();
    const bool pinned = pins_ != nullptr && pins_->rows() > 0 &&
                        pins_->rows() + most_unpinned + best.rows() / rows_per_unpinned >= best.rows();
    const bool new_pins = pinned && locks_.rows() == 0;
    if (search_ && !stuck && !new_pins && (search_->state().size() < best.rows() || !new_best)) return false;
    restarts_in_vain_ = stuck && !new_best ? restarts_in_vain_ + 1 : 0;
    const TSetWeights weights = search_ && !stuck ? search_->state().weights() : TSetWeights();
    widening_.reset();
    const bool from_first = restarts_in_vain_ > 0 && restarts_in_vain_ % 2 == 0;
    construction_ = from_first ? first_construction_ : traced.construction;
    const BitMatrix& rows = from_first ? task_.first.rows() : best;
    if (pinned) locks_ = Locks(*pins_);
    start_search(pinned ? with_pins_first(rows) : rows, weights, LocalSearch::Start::complete, {});
    earlier_steps_ = 0;
    last_success_ = steps();
    patience_ = (std::max)(stuck ? patience_ + patience_ / patience_growth_divisor : patience_,
                           first_patience + patience_per_setup_step * last_success_);
    return true;
  }

  /// A complete sample in another order, in which row i holds pin i.
  [[nodiscard, gnu::cold]] BitMatrix with_pins_first(const BitMatrix& rows) const {
    const Incidence sample(rows, task_.first.literals(), context_.kernels);
    BitVector others = sample.all_rows();
    std::vector<std::uint32_t> order;
    for (std::size_t pin = 0; pin < pins_->rows(); ++pin) {
      BitVector holders = others;
      for_each_bit((*pins_)[pin],
                   [&](std::size_t literal) { intersect(holders, sample.column(literal), holders); });
      TWISE_ASSERT(any_bit(holders));
      order.push_back(static_cast<std::uint32_t>(first_common_bit(holders, holders)));
      clear_bit(others, order.back());
    }
    for_each_bit(others, [&](std::size_t row) { order.push_back(static_cast<std::uint32_t>(row)); });
    return rows.picked(order);
  }

  /// For a complete sample: drops the redundant rows, saves the sample if it has fewer than `to_beat`, and
  /// drops one more row. Returns false, and drops no more, at `goal` rows.
  bool save_and_drop(std::size_t to_beat, std::size_t goal) {
    std::optional<std::size_t> weakest;
    while (!weakest && search_->state().size() > goal) {
      const auto [row, redundant] = search_->weakest_row();
      if (redundant && !context_.monitor.stopped()) {
        search_->drop(row);
      } else {
        weakest = row;
      }
    }
    TWISE_ASSERT(search_->complete());
    if (search_->state().size() < to_beat) improvement_ = {search_->state().rows(), construction_};
    last_success_ = steps();
    iterations_ = 0;
    widening_.reset();
    context_.monitor.throw_if_stopped();
    if (weakest) search_->drop(*weakest);
    return weakest.has_value();
  }

  const ShrinkingTask& task_;
  const char* first_construction_;
  const char* construction_ = nullptr;  // what the search began with
  WeightingScheme scheme_;
  Random random_;
  RunContext& context_;
  const BitMatrix* pins_ = nullptr;
  Locks locks_;
  std::unique_ptr<LocalSearch> search_;
  std::size_t stalling_iterations_;
  bool may_widen_;
  std::unique_ptr<Widening> widening_;
  std::size_t best_size_seen_ = 0, restarts_in_vain_ = 0, iterations_ = 0;
  Steps earlier_steps_ = 0, last_success_ = 0, patience_ = 0;
};

}  // namespace twise::detail
