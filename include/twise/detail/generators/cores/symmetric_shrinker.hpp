#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/generators/constructions/symmetric_arrays.hpp"
#include "twise/detail/generators/cores/core_shrinker.hpp"

// Seeks a smaller sample by way of `SymmetricArrays` for the sizes of the core, which ignore the constraints.
// A `CoreShrinker` then mends each array, lifts it and shrinks it further, until that has long been in vain.
// Each array that leads to nothing lowers the share of work, so a model with many constraints loses little.

namespace twise::detail {

class SymmetricShrinker final : public SampleSearch {
 public:
  /// Whether no rows are kept, and the core is small enough to try many symmetries.
  static bool suits(const ShrinkingTask& task, const Core& core) {
    constexpr double smaller_by = 8;
    return task.locks.rows() == 0 &&
           fits_table(task.model.dimensions(), core.dimensions, task.strength, core.most_bytes / smaller_by);
  }

  /// As for `CoreShrinker`.
  [[gnu::cold]] SymmetricShrinker(const ShrinkingTask& task, Core core, std::uint64_t seed,
                                  RunContext& context)
      : task_(task),
        core_(std::move(core)),
        random_(seed),
        context_(context),
        to_beat_(task.first.rows().rows()) {}

  bool work(const TracedSample& best, std::size_t goal, WorkBudget& budget) override {
    to_beat_ = (std::min)(to_beat_, best.rows.rows());
    if (!arrays_)
      arrays_.emplace(sizes_of(task_.model.dimensions(), core_.dimensions), task_.strength, to_beat_,
                      random_.bits());
    for (Steps counted = arrays_->steps();
         !mender_ && !arrays_->is_exhausted() && budget.spend(arrays_->steps() - counted);) {
      counted = arrays_->steps();
      SymbolArray array = arrays_->go_on(to_beat_);
      if (array.empty()) continue;
      to_beat_ = array.rows();
      mender_.emplace(task_, core_, Escape::annealing, random_.bits(), context_).start_from(std::move(array));
      give_up_at_ = (std::max)(least_patience, arrays_->steps() / patience_divisor);
      ++arrays_in_vain_;
    }
    if (!mender_) return false;
    bool has_arrived = false;
    try {
      has_arrived = mender_->work(best, goal, budget);
    } catch (const Interrupted&) {
      // What it found before stands. The monitor knows that the run is over.
    }
    improvement_ = mender_->take_improvement();
    if (improvement_) arrays_in_vain_ = 0;
    if (mender_->steps_in_vain() > give_up_at_ || !mender_->is_on_given_array()) mender_.reset();
    return has_arrived;
  }

  [[nodiscard]] std::uint64_t base_share() const override {
    if (!mender_ && arrays_ && arrays_->is_exhausted()) return 1;
    const bool is_uniform = task_.model.dimensions()[core_.dimensions[0]].size() ==
                            task_.model.dimensions()[core_.dimensions.back()].size();
    return (is_uniform ? share_if_uniform : share_if_mixed) / (1 + arrays_in_vain_ / 2);
  }

 private:
  /// Few symmetries suit columns of several sizes.
  static constexpr std::uint64_t share_if_uniform = 2000, share_if_mixed = 300;
  static constexpr Steps least_patience = 10'000'000, patience_divisor = 4;

  const ShrinkingTask& task_;
  Core core_;
  Random random_;
  RunContext& context_;
  std::size_t to_beat_;
  std::optional<SymmetricArrays> arrays_;
  std::optional<CoreShrinker> mender_;
  Steps give_up_at_ = 0;
  std::uint64_t arrays_in_vain_ = 0;
};

}  // namespace twise::detail
