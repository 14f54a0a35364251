#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "twise/detail/coverage/reducing/reduced_model.hpp"
#include "twise/detail/coverage/walking/incidence.hpp"
#include "twise/detail/coverage/walking/tset_walk.hpp"
#include "twise/detail/sat/solving/partial_solution.hpp"
#include "twise/detail/support/lean_vector.hpp"
#include "twise/detail/support/run/run_context.hpp"

// Lists the t-sets of a reduced model that a sample does not cover, by a `TSetWalk`. Unlike `UncoveredStream`
// it does not need a sample that is complete at the strength below. It walks once to count, so that a list
// that does not fit is never begun, and once to write.
//
// It leaves out each t-set with an *exclusion*: a pair of literals that unit propagation refutes, or that it
// has been told is invalid. On feature models nearly every invalid t-set has such a pair, but a listed one
// may still be invalid. The exclusions take a bit for each pair of literals.

namespace twise::detail {

class UncoveredLister {
 public:
  /// Entry l is the number of t-sets whose lowest literal is below l, and the last is that of all.
  using Starts = std::vector<std::size_t>;

  /// All arguments have to outlast it. `solution` is of the model's formula.
  UncoveredLister(const ReducedModel& model, const Incidence& sample, PartialSolution& solution,
                  RunContext& context)
      : dimensions_(model.dimensions()),
        sample_(sample),
        solution_(solution),
        context_(context),
        mask_(model.literals_to_cover()) {}

  /// What it takes beside the lists.
  [[nodiscard]] double bytes(std::size_t strength) const {
    return strength > 1 ? BitMatrix::bytes_for(sample_.literals(), sample_.literals()) : 0;
  }

  /// Remembers an invalid t-set of an earlier list, if it is a pair.
  void exclude(const LiteralSet& invalid) {
    if (invalid.size() == 2) exclude(exclusions_, invalid[0], invalid[1]);
  }

  /// `strength` is from 1 to the number of dimensions.
  Starts count(std::size_t strength) {
    if (strength > 1 && exclusions_.rows() == 0) find_exclusions();
    Starts starts(sample_.literals() + 1);
    walk_all(strength, nullptr, starts);
    for (std::size_t first = 1; first < starts.size(); ++first) starts[first] += starts[first - 1];
    return starts;
  }

  /// The t-sets that have just been counted, in rising order.
  LeanVector<TSetKey> list(std::size_t strength, Starts starts) {
    LeanVector<TSetKey> tsets(starts.back());
    if (!tsets.empty()) walk_all(strength, tsets.begin(), starts);
    return tsets;
  }

  /// Counts the uncovered t-sets of a valid row that have one of the literals of `through`, and writes them
  /// to `out` if that is set. Only after `count` for this strength.
  std::size_t within(std::size_t strength, ConstBits row, ConstBits through, TSetKey* out) const {
    const BitVector rows = sample_.all_rows();
    TSetWalk walk(mask_, strength);
    walk.start(sample_.columns(), rows, row);
    Visitor visitor{{}, *this, TSetPacking(strength), out};
    for_each_bit(through.first(mask_.size()), [&](std::size_t literal) { walk.through(literal, visitor); });
    return visitor.count;
  }

 private:
  /// Fewer t-sets are not worth waking a thread for.
  static constexpr double tsets_per_task = 1e6;

  /// Counts, and writes to `out` if that is set.
  struct Visitor : WalkDefaults {
    bool enter(const Prefix& prefix) {
      if (prefix.lacking == 0) {
        if (!prefix.covered) put(prefix.literals);
        return false;
      }
      if (prefix.lacking > 1) lister.context_.monitor.throw_if_stopped();
      subtract(prefix.candidates, lister.exclusions_[prefix.newest]);
      if (prefix.lacking > 1) return true;
      lister.sample_.clear_covered(prefix.rows, prefix.candidates, prefix.from);
      if (out == nullptr) {
        count += lister.context_.kernels.count(prefix.candidates);
      } else {
        for_each_bit(prefix.candidates,
                     [&](std::size_t last) { put(prefix.literals.with(Literal::from_index(last))); });
      }
      return false;
    }

    void put(const LiteralSet& tset) {
      if (out != nullptr) out[count] = packing.pack(tset);
      ++count;
    }

    const UncoveredLister& lister;
    TSetPacking packing;
    TSetKey* out = nullptr;
    std::size_t count = 0;
  };

  static void exclude(BitMatrix& exclusions, Literal a, Literal b) {
    set_bit(exclusions[a.index()], b.index());
    set_bit(exclusions[b.index()], a.index());
  }

  void find_exclusions() {
    BitMatrix exclusions(sample_.literals(), sample_.literals());
    for (const Literal literal : first_literals(sample_.literals())) {
      context_.monitor.throw_if_stopped();
      const bool possible = solution_.for_each_consequence(literal, [&](Literal implied) {
        if (implied.index() < sample_.literals()) exclude(exclusions, literal, ~implied);
      });
      if (!possible) clear_bit(mask_, literal.index());
    }
    exclusions_ = std::move(exclusions);
  }

  /// Writes the t-sets of each lowest literal to their start in `list`. Without a list, it puts their number
  /// into the next entry of `starts`.
  void walk_all(std::size_t strength, TSetKey* list, Starts& starts) const {
    const BitVector rows = sample_.all_rows();
    const std::size_t literals = sample_.literals();
    const double tasks = 1 + dimensions_.tsets(strength) / tsets_per_task;
    const auto block = static_cast<std::size_t>(1 + static_cast<double>(literals) / tasks);
    context_.pool.for_blocks(literals, block, [&](std::size_t begin, std::size_t end, std::size_t) {
      context_.monitor.throw_if_stopped();
      TSetWalk walk(mask_, strength);
      walk.start(sample_.columns(), rows);
      for (std::size_t first = begin; first < end; ++first) {
        Visitor visitor{{}, *this, TSetPacking(strength), list == nullptr ? nullptr : list + starts[first]};
        walk.starting_with(first, visitor);
        if (list == nullptr) starts[first + 1] = visitor.count;
      }
    });
  }

  const Dimensions& dimensions_;
  const Incidence& sample_;
  PartialSolution& solution_;
  RunContext& context_;
  BitVector mask_;        // the literals to cover, less some that never hold
  BitMatrix exclusions_;  // by literal: those that no solution holds with it, its opposite among them
};

}  // namespace twise::detail
