#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>

#include "twise/detail/generators/shrinking/local_search.hpp"

// *Lifts* rows that cover the tuples of the core to a complete sample. It is a `LocalSearch` in which the
// core's cells are locked: otherwise it would trade easy tuples of small dimensions for hard ones of the
// core, which it cannot win back. Some *spare* rows may follow, in which nothing is locked.
//
// Nearly all that the rows miss has t − 2 values of the core. So from strength 3 on, a *shallow* search for
// those t-sets comes first, whose moves cost a small part of an exact one's. It has *stalled* when doubling
// its work has not cut the uncovered t-sets by a good part.

namespace twise::detail {

class Lift {
 public:
  /// The most that its list of uncovered t-sets takes.
  static constexpr double list_bytes = 2.0 * SearchState::most_listed * sizeof(UncoveredList::Entry);

  /// The first `core_rows` of the `rows` cover the core. It does not stall within `least_steps`. Throws
  /// `Interrupted`.
  [[gnu::cold]] Lift(const ShrinkingTask& task, std::span<const std::uint32_t> core, const BitMatrix& rows,
                     std::size_t core_rows, Steps least_steps, std::uint64_t seed, RunContext& context)
      : task_(task),
        context_(context),
        random_(seed),
        core_(literals_of(task.model, core)),
        locks_(core_cells(rows, core_rows)),
        least_steps_(least_steps) {
    start(rows, task.strength > 2);
  }

  [[nodiscard]] const SearchState& state() const { return search_->state(); }
  [[nodiscard]] Steps steps() const { return earlier_steps_ + search_->steps(); }
  [[nodiscard]] bool complete() const { return !is_shallow_ && search_->complete(); }
  [[nodiscard]] bool has_spare_rows() const { return state().size() > locks_.rows(); }
  /// Whether the rows missed too many t-sets even to list.
  [[nodiscard]] bool is_hopeless() const { return is_hopeless_; }

  /// Works a little on an incomplete sample. Returns false if it has stalled. Throws `Interrupted`.
  bool iterate() {
    if (is_hopeless_) return false;
    if (search_->complete()) {
      start(state().rows(), false);
      return true;
    }
    search_->iterate();
    fewest_ = (std::min)(fewest_, state().uncovered().size());
    // Each t-set needs an iteration, however slow those are.
    if (fewest_ == 0 || ++iterations_ < least_iterations_ || steps() < begun_ + review_) return true;
    review_ = 2 * (steps() - begun_);
    const std::size_t before = std::exchange(fewest_at_review_, fewest_);
    strikes_ = 100 * fewest_ <= most_percent_left * before ? 0 : strikes_ + 1;
    return strikes_ < (fewest_ <= few ? 3 : 1);
  }

  void drop_spare_row() {
    search_->drop(search_->weakest_row().row);
    start_reviews();
  }

 private:
  static constexpr std::size_t most_percent_left = 80;
  /// With so few left, luck matters, and it gets further chances.
  static constexpr std::size_t few = 20;

  static BitVector literals_of(const ReducedModel& model, std::span<const std::uint32_t> core) {
    BitVector mask = make_bits(2 * model.size());
    for (const std::size_t dimension : core) {
      for (const Literal value : model.dimensions()[dimension]) set_bit(mask, value.index());
    }
    return mask;
  }

  [[nodiscard]] BitMatrix core_cells(const BitMatrix& rows, std::size_t core_rows) const {
    BitMatrix cells(core_rows, rows.columns());
    for (std::size_t row = 0; row < core_rows; ++row) {
      intersect(rows[row], core_, cells[row].first(core_.size()));
      if (row < task_.locks.rows()) unite(cells[row], task_.locks.in_row(row));
    }
    return cells;
  }

  [[gnu::cold]] void start(const BitMatrix& rows, bool is_shallow) {
    auto search = std::make_unique<LocalSearch>(
        task_, locks_, rows, raising_by_one, random_.bits(), context_, LocalSearch::Start::incomplete,
        TSetFilter{.leading = is_shallow ? ConstBits(core_) : ConstBits()});
    earlier_steps_ = search_ ? steps() : 0;
    search_ = std::move(search);
    is_shallow_ = is_shallow;
    is_hopeless_ = state().uncovered().size() > SearchState::most_listed;
    least_steps_ = (std::max)(least_steps_, search_->steps());
    start_reviews();
  }

  void start_reviews() {
    begun_ = steps();
    review_ = least_steps_;
    fewest_ = fewest_at_review_ = state().uncovered().size();
    least_iterations_ = iterations_ + 2 * fewest_;
    strikes_ = 0;
  }

  const ShrinkingTask& task_;
  RunContext& context_;
  Random random_;
  BitVector core_;
  Locks locks_;
  std::unique_ptr<LocalSearch> search_;
  bool is_shallow_ = false, is_hopeless_ = false;
  Steps least_steps_, earlier_steps_ = 0, begun_ = 0, review_ = 0;
  std::size_t fewest_ = 0, fewest_at_review_ = 0, strikes_ = 0, iterations_ = 0, least_iterations_ = 0;
};

}  // namespace twise::detail
