#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "twise/detail/coverage/walking/incidence.hpp"
#include "twise/detail/coverage/walking/tset_walk.hpp"
#include "twise/detail/sat/solving/trail_solver.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/lean_vector.hpp"
#include "twise/detail/support/run/run_context.hpp"
#include "twise/support/random.hpp"

// Lists the t-sets that a sample has yet to cover, at strength 3 and up, for the greedy generator to build
// rows (products) from. There are often too many to store, so it can list a pseudo-random share instead: one
// in 2^k, where k is the *thinning*.
//
// The sample already covers all valid (t - 1)-sets. So a t-set is invalid if some subset of it is in no row,
// and such t-sets are left out, as are those that unit propagation refutes. A listed t-set may still be
// invalid; none that is valid and uncovered is missed without thinning. Which t-sets the thinning keeps
// depends on a hash alone, so the list is the same on any number of threads.
//
// It costs a `TSetWalk` over the covered (t - 1)-sets, with a pass over the rows of each. The walk grows a
// set, the *prefix*, a literal at a time, from the *candidates* that may still be added to it. Thinning
// beyond one in 64 skips whole (t - 1)-sets, and so saves time in proportion.

namespace twise::detail {

class UncoveredStream {
 public:
  /// Only t-sets of the literals in `to_cover` are listed. `solver` has the model's clauses.
  UncoveredStream(const Incidence& sample, ConstBits to_cover, const TrailSolver& solver,
                  std::size_t strength, RunContext& context)
      : sample_(sample),
        all_rows_(sample.all_rows()),
        walk_(to_cover, strength),
        solver_(solver),
        strength_(strength),
        packing_(strength),
        context_(context),
        workers_(context.pool.size()) {
    TWISE_ASSERT(strength >= 3);
  }

  /// One t-set in 2^`thinning`, chosen by `salt`, in rising order; or nothing if they exceed `capacity`.
  std::optional<std::vector<TSetKey>> collect(unsigned thinning, std::uint64_t salt, std::size_t capacity) {
    // Dropping last literals spreads the share over many prefixes. Dropping prefixes saves time.
    literal_thinning_ = (std::min)(thinning, most_literal_thinning);
    prefix_mask_ = bit_of(thinning - literal_thinning_) - 1;
    salt_ = salt;
    capacity_ = capacity;
    found_ = 0;
    std::vector<std::vector<TSetKey>> lists(sample_.literals());
    context_.pool.for_each(
        lists.size(), [&](std::size_t first, std::size_t worker) { walk_from(first, worker, lists[first]); });
    if (found_ > capacity) return std::nullopt;
    std::vector<TSetKey> all;
    all.reserve(found_);
    for (const std::vector<TSetKey>& list : lists) all.insert(all.end(), list.begin(), list.end());
    return all;
  }

  /// All whose lowest literal has this index.
  std::vector<TSetKey> starting_with(std::size_t first) {
    literal_thinning_ = 0;
    prefix_mask_ = 0;
    capacity_ = ~std::size_t{0};
    std::vector<TSetKey> list;
    walk_from(first, 0, list);
    return list;
  }

 private:
  /// Up to one in 2^6 = 64, thinning drops last literals. The rest of it drops prefixes.
  static constexpr unsigned most_literal_thinning = 6;

  /// What each thread has of its own.
  struct Worker {
    explicit Worker(const UncoveredStream& stream)
        : solver(stream.solver_), walk(stream.walk_), uncovered(make_bits(stream.sample_.literals())) {
      // The copied solver still has the decisions of the last row. Undo them, so that propagation starts
      // afresh and finds the same on every thread.
      solver.pop_to(0);
      walk.start(stream.sample_.columns(), stream.all_rows_);
    }

    TrailSolver solver;
    TSetWalk walk;
    BitVector uncovered;
  };

  /// The walk calls `enter` for each prefix that is admitted and that some row holds. `lacking` is the number
  /// of literals that it is short of a t-set, and `newest` the one added last.
  struct Visitor : WalkDefaults {
    static constexpr bool covered_only = true;

    [[nodiscard]] bool admits(const LiteralSet& literals) const { return stream.admits(literals); }

    bool enter(const Prefix& prefix) {
      clear_bit(prefix.candidates, (~Literal::from_index(prefix.newest)).index());
      if (prefix.lacking == 1) {
        stream.list_completions(prefix, worker.solver, list);
      } else {
        stream.keep_covered_candidates(prefix, worker.uncovered);
      }
      return true;
    }

    UncoveredStream& stream;
    Worker& worker;
    std::vector<TSetKey>& list;
  };

  [[gnu::noinline]] void walk_from(std::size_t first, std::size_t worker, std::vector<TSetKey>& list) {
    if (!workers_[worker]) workers_[worker].emplace(*this);
    Visitor visitor{{}, *this, *workers_[worker], list};
    visitor.worker.walk.starting_with(first, visitor);
  }

  [[nodiscard]] std::uint64_t hash_of(const LiteralSet& literals) const {
    return Random::mix(static_cast<std::uint64_t>(packing_.pack(literals)) + salt_);
  }

  /// Whether a prefix survives the thinning, and the list still has room.
  [[nodiscard]] bool admits(const LiteralSet& literals) const {
    if (literals.size() + 1 == strength_ && (hash_of(literals) & prefix_mask_) != 0) return false;
    return found_.load(std::memory_order_relaxed) <= capacity_;
  }

  /// A candidate that no row holds with this short prefix is invalid with it, and with all that extend it.
  void keep_covered_candidates(const Prefix& prefix, Bits uncovered) const {
    context_.monitor.throw_if_stopped();
    copy_bits(prefix.candidates, uncovered);
    sample_.clear_covered(prefix.rows, uncovered, prefix.from);
    subtract(prefix.candidates, uncovered);
  }

  /// Appends the uncovered t-sets that are the prefix and one of its candidates.
  void list_completions(const Prefix& prefix, TrailSolver& solver, std::vector<TSetKey>& list) {
    thin(prefix.candidates, hash_of(prefix.literals));
    sample_.clear_covered(prefix.rows, prefix.candidates, prefix.from);
    if (!any_bit(prefix.candidates) || !solver.assume(prefix.literals)) return;
    const std::size_t before = list.size();
    for_each_bit(prefix.candidates, [&](std::size_t index) {
      const Literal last = Literal::from_index(index);
      if (!solver.holds(~last) && subsets_are_covered(prefix.literals, last))
        list.push_back(packing_.pack(prefix.literals.with(last)));
    });
    if (list.size() > before) found_ += list.size() - before;
  }

  /// Whether some row holds `last` with all but one literal of the prefix, whichever is left out. Leaving out
  /// the prefix's highest literal needs no test: `keep_covered_candidates` saw to that.
  [[nodiscard]] bool subsets_are_covered(const LiteralSet& prefix, Literal last) const {
    const std::size_t words = words_for(sample_.rows().rows());
    for (std::size_t left_out = 0; left_out + 1 < prefix.size(); ++left_out) {
      Word rows = 0;
      for (std::size_t word = 0; word < words && rows == 0; ++word) {
        rows = sample_.column(last.index())[word];
        for (std::size_t i = 0; i < prefix.size(); ++i) {
          if (i != left_out) rows &= sample_.column(prefix[i].index())[word];
        }
      }
      if (rows == 0) return false;
    }
    return true;
  }

  /// Keeps each literal with a chance of one in 2^`literal_thinning_`.
  void thin(Bits literals, std::uint64_t hash) const {
    Random random(hash);
    for (Word& word : literals) {
      for (unsigned i = 0; i < literal_thinning_ && word != 0; ++i) word &= random.bits();
    }
  }

  const Incidence& sample_;
  BitVector all_rows_;
  TSetWalk walk_;  // each worker copies this, and the solver
  const TrailSolver& solver_;
  std::size_t strength_;
  TSetPacking packing_;
  RunContext& context_;
  LeanVector<std::optional<Worker>> workers_;
  unsigned literal_thinning_ = 0;
  std::uint64_t prefix_mask_ = 0;  // a prefix survives if its hash has none of these bits
  std::uint64_t salt_ = 0;
  std::size_t capacity_ = 0;
  std::atomic<std::size_t> found_ = 0;
};

}  // namespace twise::detail
