#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include "twise/detail/generators/constructions/traced_sample.hpp"
#include "twise/detail/support/run/work_budget.hpp"

// What `Portfolio` asks of a member that seeks a smaller complete sample. It gets turns of limited work, and
// keeps its state from one to the next.

namespace twise::detail {

class SampleSearch {
 public:
  static constexpr std::uint64_t usual_share = 100;

  SampleSearch() = default;
  SampleSearch(const SampleSearch&) = delete;
  SampleSearch& operator=(const SampleSearch&) = delete;
  virtual ~SampleSearch() = default;

  /// Seeks a complete sample smaller than `best`, down to `goal` rows, and returns whether it got there.
  /// Throws `Interrupted`.
  virtual bool work(const TracedSample& best, std::size_t goal, WorkBudget& budget) = 0;

  /// The rows as they are now, valid but perhaps not complete, if it searches on all t-sets.
  [[nodiscard]] virtual std::optional<BitMatrix> current() const { return std::nullopt; }

  /// How much of the work it should get while it finds nothing.
  [[nodiscard]] virtual std::uint64_t base_share() const { return usual_share; }

  /// The smallest complete sample that the last turn found, if it beat the one that it was given.
  std::optional<TracedSample> take_improvement() { return std::exchange(improvement_, std::nullopt); }

 protected:
  std::optional<TracedSample> improvement_;
};

}  // namespace twise::detail
