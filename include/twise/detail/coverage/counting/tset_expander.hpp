#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/coverage/reducing/reduced_model.hpp"
#include "twise/detail/coverage/reducing/strength.hpp"
#include "twise/detail/coverage/walking/literal_set.hpp"
#include "twise/detail/support/run/monitor.hpp"

// Turns the missing sets that the check found on a `ReducedModel` into t-sets of the user's features, for the
// list of what a sample misses.
//
// In the reduced model, equivalent choices are the *members* of one literal, and core and dead features are
// *constants*. So a set of at most t literals stands for every way to pick t features from its literals'
// members and the constants, with at least one member for each literal. This enumerates those by
// backtracking, up to a limit. `Multiplicities` counts the same thing without listing it.

namespace twise::detail {

class TSetExpander {
 public:
  TSetExpander(const ReducedModel& model, std::size_t strength, std::size_t most, Monitor& monitor)
      : model_(model),
        strength_(fitted_strength(strength, model.factors().size())),
        most_(most),
        monitor_(monitor) {}

  /// At most `most` t-sets, sorted. Throws `Interrupted`.
  std::vector<PartialProduct> expand(std::span<const LiteralSet> sets) && {
    for (const LiteralSet& set : sets) pick(set, 0, 0);
    std::sort(tsets_.begin(), tsets_.end());
    return std::move(tsets_);
  }

 private:
  static constexpr std::size_t poll_interval = 4096;

  /// Picks further members, from number `first` on, for the set's literal number `part`; after the last
  /// literal, constants. `first` is above 0 if that literal has a member already, and only then may the next
  /// one follow.
  void pick(const LiteralSet& set, std::size_t part, std::size_t first) {
    const bool constants = part == set.size();
    if (constants && chosen_.size() == strength_ && tsets_.size() < most_) {
      if (tsets_.size() % poll_interval == poll_interval - 1) monitor_.throw_if_stopped();
      PartialProduct& tset = tsets_.emplace_back(chosen_);
      std::sort(tset.begin(), tset.end());
    }
    if (!constants && first > 0) pick(set, part + 1, 0);
    if (chosen_.size() + (constants ? 1 : set.size() - part) > strength_) return;
    const std::span<const Choice> pool = constants ? model_.constants() : model_.members(set[part]);
    for (std::size_t i = first; i < pool.size() && tsets_.size() < most_; ++i) {
      chosen_.push_back(pool[i]);
      pick(set, part, i + 1);
      chosen_.pop_back();
    }
  }

  const ReducedModel& model_;
  std::size_t strength_, most_;
  Monitor& monitor_;
  PartialProduct chosen_;
  std::vector<PartialProduct> tsets_;
};

}  // namespace twise::detail
