#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "twise/coverage/tset.hpp"
#include "twise/detail/coverage/walking/validity_oracle.hpp"

// The state of an iterator of the public range `valid_tsets`. It goes through the t-sets of the user's
// features in lexicographic order, by backtracking, and leaves a branch as soon as `ValidityOracle` finds its
// choices invalid.
//
// Unlike `TSetWalk` it has no sample and no reduced model, and stops after each t-set, since the user pulls
// them one at a time. It asks the oracle once for each t-set and each prefix.

namespace twise::detail {

template <std::size_t T>
class ValidTSetCursor {
 public:
  /// `values` are those of the factors in scope, sorted. Two of one factor are never valid together.
  ValidTSetCursor(const FeatureModel& model, std::vector<Choice> values)
      : values_(std::move(values)), oracle_(model) {
    seek(0);
  }

  [[nodiscard]] bool done() const { return done_; }
  [[nodiscard]] TSet<T> tset() const { return TSet<T>(choices_); }
  void next() {
    ++places_[T - 1];
    seek(T - 1);
  }

 private:
  /// Moves on to the next valid t-set, given that the choices before `depth` are valid together.
  void seek(std::size_t depth) {
    while (true) {
      if (places_[depth] + (T - depth) > values_.size()) {
        done_ = depth == 0;
        if (done_) return;
        ++places_[--depth];
        continue;
      }
      choices_[depth] = values_[places_[depth]];
      const bool repeats = depth > 0 && choices_[depth - 1].feature == choices_[depth].feature;
      if (repeats || !oracle_.is_valid(std::span(choices_).first(depth + 1))) {
        ++places_[depth];
      } else if (depth + 1 < T) {
        places_[depth + 1] = places_[depth] + 1;
        ++depth;
      } else {
        return;
      }
    }
  }

  std::vector<Choice> values_;
  ValidityOracle oracle_;
  std::array<std::size_t, T> places_{};  // in `values_`
  std::array<Choice, T> choices_{};
  bool done_ = false;
};

}  // namespace twise::detail
