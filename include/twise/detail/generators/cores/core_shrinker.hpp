#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "twise/detail/generators/cores/core.hpp"
#include "twise/detail/generators/cores/core_search.hpp"
#include "twise/detail/generators/cores/lift.hpp"
#include "twise/detail/generators/shrinking/sample_search.hpp"

// Makes a sample of a model with parameters smaller in two stages. A `CoreSearch` drops rows and covers the
// tuples of the *core*, the largest dimensions, as if there were no others. A move is then both cheaper and
// freer than one in the whole sample. Now and then a `Lift` fits the other dimensions to its last complete
// rows. That waits until the search has worked for a multiple of what the last lift took.
//
// If a lift stalls, the core needs fewer rows than the whole does. The lift then gets spare rows, up to one
// less than the best sample has, and drops them for as long as it can. After that, the dimensions that it
// failed on join the core, and the search starts again from the best sample.

namespace twise::detail {

class CoreShrinker final : public SampleSearch {
 public:
  /// `core` is from `pick_core`, and the first sample has fewer rows than `CoreTable::most_rows`.
  CoreShrinker(const ShrinkingTask& task, Core core, Escape escape, std::uint64_t seed, RunContext& context)
      : task_(task), core_(std::move(core)), escape_(escape), random_(seed), context_(context) {}

  /// Before the first turn: has the search start from an array for the core, and not from the best sample.
  void start_from(SymbolArray array) { array_ = std::move(array); }
  /// Whether it still works on what became of that array.
  [[nodiscard]] bool is_on_given_array() const { return is_on_given_array_ || !array_.empty(); }
  /// The work since the last improvement.
  [[nodiscard]] Steps steps_in_vain() const { return steps_in_vain_; }

  bool work(const TracedSample& best, std::size_t goal, WorkBudget& budget) override {
    best_ = &best;
    if (lift_ && lift_->state().size() >= best_size() && !lift_->has_spare_rows()) lift_.reset();
    if (unlifted_.rows() >= best_size()) unlifted_.resize(0);
    if (search_ && search_->size() >= best_size()) search_.reset();
    for (Steps spent = 0; best_size() > goal && budget.spend(spent); steps_in_vain_ += spent)
      spent = lift_ ? go_on_lifting(goal) : go_on_searching(goal, budget.left_in_run());
    return best_size() <= goal;
  }

  [[nodiscard]] std::uint64_t base_share() const override {
    return (std::max)(usual_share / 4, favoured_share >> (std::min<std::uint64_t>)(8, failures_));
  }

 private:
  /// Its share while its lifts succeed. Each failure halves it.
  static constexpr std::uint64_t favoured_share = 800;
  static constexpr Steps searching_per_lifting = 3;
  /// With no more left of the run than so many lifts would take, the search hurries.
  static constexpr Steps lifts_before_the_end = 6;
  static constexpr Steps least_lifting = 1'000'000;
  /// A stalled lift has at least this fraction of the search's steps since the last.
  static constexpr Steps patience_divisor = 16;
  /// Below the core's safe rows, a lift is due after this fraction of the rows.
  static constexpr std::size_t unsafe_descent_divisor = 40;
  static constexpr std::size_t iterations_per_call = 16;

  [[nodiscard]] const TracedSample& best() const { return improvement_ ? *improvement_ : *best_; }
  [[nodiscard]] std::size_t best_size() const { return best().rows.rows(); }
  [[nodiscard]] bool is_whole() const { return core_.dimensions.size() == task_.model.dimensions().size(); }

  [[nodiscard]] bool has_descended_far() const {
    const std::size_t size = search_->size();
    return size + longest_descent_ <= best_size() ||
           (size <= core_.safe_rows && size + size / unsafe_descent_divisor < best_size());
  }

  [[gnu::cold]] void improve(BitMatrix rows) {
    improvement_ = {std::move(rows), construction_};
    failures_ = 0;
    steps_in_vain_ = 0;
  }

  [[gnu::cold]] void start_search() {
    search_ =
        std::make_unique<CoreSearch>(task_, core_.dimensions, best().rows, escape_, random_.bits(), context_);
    is_on_given_array_ = !array_.empty() && array_.rows() < best_size();
    construction_ = is_on_given_array_ ? array_.name() : best().construction;
    if (is_on_given_array_) search_->overwrite(array_, best_size() - 1, context_.monitor);
    array_ = {};
  }

  /// These return the steps that they took.
  Steps go_on_searching(std::size_t goal, Steps left_in_run) {
    const Steps before = search_ ? search_->steps() : 0;
    if (!search_) start_search();
    for (std::size_t i = 0; i < iterations_per_call && !search_->complete(); ++i) search_->iterate();
    bool has_arrived = false;
    if (search_->complete()) {
      if (search_->size() < best_size()) {
        search_->restore_other_dimensions();
        unlifted_ = search_->table().rows();
        if (is_whole()) improve(std::exchange(unlifted_, BitMatrix()));
      }
      has_arrived = search_->size() <= goal || has_descended_far();
      if (!has_arrived) search_->drop_weakest_row();
    }
    const Steps spent = search_->steps() - before + 1;
    since_lift_ += spent;
    const bool is_late = left_in_run < lifts_before_the_end * last_lifting_;
    const bool is_due =
        has_arrived || since_lift_ >= (is_late ? last_lifting_ / 4 : searching_per_lifting * last_lifting_);
    if (unlifted_.rows() == 0 || !is_due) return spent;
    core_rows_ = unlifted_.rows();
    return spent + start_lift(std::exchange(unlifted_, BitMatrix()));
  }

  [[gnu::cold]] Steps start_lift(const BitMatrix& rows) {
    lift_.reset();
    lift_ = std::make_unique<Lift>(task_, core_.dimensions, rows, core_rows_,
                                   (std::max)(least_lifting, since_lift_ / patience_divisor), random_.bits(),
                                   context_);
    return lift_->steps();
  }

  Steps go_on_lifting(std::size_t goal) {
    const Steps before = lift_->steps();
    const bool has_stalled = !lift_->complete() && !lift_->iterate();
    if (lift_->complete() && lift_->state().size() < best_size()) improve(lift_->state().rows());
    if (lift_->complete() && lift_->has_spare_rows() && lift_->state().size() > goal) lift_->drop_spare_row();
    const Steps spent = lift_->steps() - before;
    if (has_stalled) return spent + after_stall();
    if (lift_->complete()) end_lift();
    return spent;
  }

  [[gnu::cold]] Steps after_stall() {
    if (!lift_->is_hopeless() && !lift_->has_spare_rows() && core_rows_ + 1 < best_size()) {
      // Few t-sets need no more rows than that.
      BitMatrix rows = lift_->state().rows();
      const std::size_t size = (std::min)(best_size() - 1, core_rows_ + lift_->state().uncovered().size());
      while (rows.rows() < size) copy_bits(best().rows[random_.below(best_size())], rows.add_row());
      return start_lift(rows);
    }
    if (!widen_core()) longest_descent_ = best_size() > core_rows_ ? (best_size() - core_rows_ + 1) / 2 : 1;
    ++failures_;
    search_.reset();
    end_lift();
    return 0;
  }

  void end_lift() {
    last_lifting_ = lift_->steps();
    since_lift_ = 0;
    lift_.reset();
  }

  /// Adds the dimensions that are in the most uncovered t-sets, if the table has room for them.
  [[gnu::cold]] bool widen_core() {
    const Dimensions& dimensions = task_.model.dimensions();
    std::vector<std::uint32_t> blame(dimensions.size());
    const UncoveredList& uncovered = lift_->state().uncovered();
    for (const Literal value : dimensions.literals())
      blame[dimensions.of(value.variable())] += static_cast<std::uint32_t>(uncovered.with(value).size());
    for (const std::size_t dimension : core_.dimensions) blame[dimension] = 0;
    const std::size_t most = *std::max_element(blame.begin(), blame.end());
    std::vector<std::uint32_t> wider = core_.dimensions;
    for (std::uint32_t dimension = 0; dimension < blame.size(); ++dimension) {
      if (2 * std::size_t{blame[dimension]} > most) wider.push_back(dimension);
    }
    if (most == 0 || !fits_table(dimensions, wider, task_.strength, core_.most_bytes)) return false;
    core_.dimensions = std::move(wider);
    return true;
  }

  const ShrinkingTask& task_;
  Core core_;
  Escape escape_;
  Random random_;
  RunContext& context_;
  const TracedSample* best_ = nullptr;  // during a turn
  SymbolArray array_;
  bool is_on_given_array_ = false;
  const char* construction_ = nullptr;  // what the search began with
  std::unique_ptr<CoreSearch> search_;
  BitMatrix unlifted_;  // the last rows that covered the core, unless they have been lifted
  std::unique_ptr<Lift> lift_;
  std::size_t core_rows_ = 0;                           // those of the lift that are not spare
  std::size_t longest_descent_ = CoreTable::most_rows;  // below the best, before a lift
  std::uint64_t failures_ = 0;                          // stalls since the last improvement
  Steps steps_in_vain_ = 0, since_lift_ = 0, last_lifting_ = LocalSearch::setup_steps(task_);
};

}  // namespace twise::detail
