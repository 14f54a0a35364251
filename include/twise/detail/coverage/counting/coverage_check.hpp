#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "twise/detail/coverage/counting/tset_counter.hpp"
#include "twise/detail/coverage/reducing/reduced_model.hpp"
#include "twise/detail/coverage/reducing/strength.hpp"
#include "twise/detail/sat/solving/trail_solver.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/keyed.hpp"
#include "twise/detail/support/lean_vector.hpp"
#include "twise/detail/support/run/run_context.hpp"

// The heart of `check_coverage`: it counts a model's valid t-sets and those that a sample covers, and lists
// some that are missing. It runs a `TSetCounter` on each thread, and is the judge that tells them which sets
// are valid.
//
// A set is valid if a row (a valid product) holds it, and invalid only if the SAT solver refutes it, so the
// verdict does not rest on whatever made the sample. Beside the rows that are judged there may be *witness*
// rows, which only show sets to be valid and so spare solver calls.
//
// Sets are grown a literal at a time, and a set on the way is a *prefix*. The literals are numbered as
// *columns*, the rarest first, and are added in that order. So either few rows hold a prefix, or its
// extensions are common and are found in the first of those rows.
//
// It costs a pass over the rows of each valid (t - 1)-set, and for each invalid set with no invalid prefix a
// look at the result of unit propagation or, seldom, a solver call.

namespace twise::detail {

struct CoverageTotals {
  std::uint64_t valid = 0;
  std::uint64_t covered = 0;
  /// Valid sets of at most t literals of the reduced model that no judged row holds. `TSetExpander` turns
  /// them into t-sets.
  std::vector<LiteralSet> missing{};
};

class CoverageCheck {
 public:
  /// What to do on meeting a valid set that is in no row at all. Each costs a solver call.
  enum class Unwitnessed : std::uint8_t { count, give_up };

  /// The first `judged` rows are those whose coverage counts, and any others are witnesses. Throws
  /// `LimitError`.
  CoverageCheck(const ReducedModel& model, const BitMatrix& rows, std::size_t judged, std::size_t strength,
                RunContext& context)
      : model_(model),
        strength_(fitted_strength(strength, model.factors().size())),
        context_(context),
        columns_(2 * model.size()),
        sample_(sort_by_rarity(rows)),
        judged_(make_bits(rows.rows())),
        witnesses_(sample_.all_rows()),
        multiplicities_(model, literals_, strength_, context.kernels) {
    TWISE_ASSERT(judged <= rows.rows());
    fill_below(judged_, judged);
    subtract(witnesses_, judged_);
  }

  /// Lists at least `listed` missing sets if there are so many. Returns nothing only if it gives up.
  std::optional<CoverageTotals> run(std::size_t listed, Unwitnessed unwitnessed) && {
    listed_ = listed;
    unwitnessed_ = unwitnessed;
    const bool parallel = model_.dimensions().tsets(strength_) >= least_parallel_sets;
    const std::size_t block = (parallel ? literals_.size() / most_tasks : literals_.size()) + 1;
    // The first part is the empty set, which stands for the t-sets of core and dead features alone.
    LeanVector<Part> parts(literals_.size() / block + 2);
    parts[0].tally.valid = multiplicities_.constants()[strength_];
    if (!any_bit(judged_) && parts[0].tally.valid != Count()) {
      parts[0].tally.uncovered = parts[0].tally.valid;
      parts[0].missing.emplace_back();
    }
    LeanVector<std::optional<Judge>> judges(context_.pool.size());
    context_.pool.for_blocks(literals_.size(), block,
                             [&](std::size_t begin, std::size_t end, std::size_t worker) {
                               if (!judges[worker]) judges[worker].emplace(*this);
                               judges[worker]->count(begin, end, parts[1 + begin / block]);
                             });
    if (gave_up_) return std::nullopt;
    return sum_of(parts);
  }

 private:
  static constexpr std::size_t most_tasks = 256;
  /// Fewer sets are not worth waking a thread for.
  static constexpr double least_parallel_sets = 1e5;

  /// What one task has found.
  struct Part {
    TSetCounter<Count>::Tally tally;
    std::vector<LiteralSet> missing;
  };

  /// One thread's solver and counter. It satisfies the concept `SetJudge`.
  class Judge {
   public:
    static constexpr bool counts_covered = true;

    explicit Judge(CoverageCheck& check)
        : check_(check),
          solver_(check.model_.cnf()),
          counter_(check.multiplicities_, make_full_bits(check.literals_.size()), check.context_.monitor),
          has_witnesses_(any_bit(check.witnesses_)),
          witnesses_(check.witnesses_),
          doubtful_(make_bits(check.literals_.size())) {
      solver_.set_poll([&monitor = check.context_.monitor] { monitor.throw_if_stopped(); });
    }

    /// Counts the sets whose lowest column is from `begin` to before `end`.
    void count(std::size_t begin, std::size_t end, Part& part) {
      missing_ = &part.missing;
      for (std::size_t first = begin; first < end && !check_.gave_up_; ++first) {
        check_.context_.monitor.throw_if_stopped();
        if (!any_bit(check_.sample_.column(first)) && !is_valid(LiteralSet(), first)) continue;
        const auto tally = counter_.starting_with(check_.sample_, check_.judged_, first, *this);
        part.tally.valid += tally.valid;
        part.tally.uncovered += tally.uncovered;
      }
    }

    bool classify(const Prefix& prefix, Bits uncovered) {
      const Dimensions& dimensions = check_.model_.dimensions();
      for (const Literal rival : dimensions[dimensions.of(check_.literals_[prefix.newest].variable())])
        clear_bit(prefix.candidates, check_.columns_[rival.index()]);
      copy_bits(prefix.candidates, uncovered);
      check_.sample_.clear_covered(prefix.rows, uncovered, prefix.from);
      if (any_bit(uncovered)) {
        drop_invalid(prefix, uncovered);
        if (prefix.lacking == 1 && missing_->size() < check_.listed_) list_completions(prefix, uncovered);
      }
      return !check_.gave_up_;
    }

    void note_uncovered(const Prefix& prefix) {
      if (missing_->size() < check_.listed_) missing_->push_back(check_.literals_of(prefix));
    }

   private:
    /// Clears the literals of `uncovered` that are invalid with the prefix, both there and among the prefix's
    /// candidates.
    void drop_invalid(const Prefix& prefix, Bits uncovered) {
      copy_bits(uncovered, doubtful_);
      if (has_witnesses_) {
        copy_bits(check_.witnesses_, witnesses_);
        for (const Literal column : prefix.literals)
          intersect(witnesses_, check_.sample_.column(column.index()), witnesses_);
        check_.sample_.clear_covered(witnesses_, doubtful_, prefix.from);
      }
      const LiteralSet literals = check_.literals_of(prefix);
      for_each_bit(doubtful_, [&](std::size_t column) {
        if (check_.gave_up_ || is_valid(literals, column)) return;
        clear_bit(prefix.candidates, column);
        clear_bit(uncovered, column);
      });
    }

    /// Asks the solver about a set that no row holds.
    bool is_valid(const LiteralSet& prefix, std::size_t column) {
      const Literal last = check_.literals_[column];
      if (!solver_.assume(prefix) || solver_.holds(~last)) return false;
      LiteralSet set = prefix;
      set.push_back(last);
      if (solver_.solve(set) == Answer::unsatisfiable) return false;
      if (check_.unwitnessed_ == Unwitnessed::give_up) check_.gave_up_ = true;
      return true;
    }

    void list_completions(const Prefix& prefix, ConstBits uncovered) {
      for_each_bit(uncovered, [&](std::size_t column) {
        if (missing_->size() < check_.listed_)
          missing_->emplace_back(check_.literals_of(prefix)).push_back(check_.literals_[column]);
      });
    }

    CoverageCheck& check_;
    TrailSolver solver_;
    TSetCounter<Count> counter_;
    bool has_witnesses_;
    BitVector witnesses_;  // those that hold the present prefix
    BitVector doubtful_;   // the candidates that no row at all holds with it
    std::vector<LiteralSet>* missing_ = nullptr;
  };

  /// The rows with a column for each literal to cover, the rarest first. Fills `literals_` and `columns_`.
  Incidence sort_by_rarity(const BitMatrix& rows) {
    model_.dimensions().require_tractable(strength_);
    const BitMatrix by_literal = rows.transposed(2 * model_.size());
    LeanVector<Keyed> counts;
    for_each_bit(model_.literals_to_cover(), [&](std::size_t literal) {
      counts.push_back({context_.kernels.count(by_literal[literal]), literal});
    });
    sort_by_key(counts);
    std::vector<std::uint32_t> order;
    for (const auto& [count, literal] : counts) {
      columns_[literal] = static_cast<std::uint32_t>(order.size());
      order.push_back(static_cast<std::uint32_t>(literal));
      literals_.push_back(Literal::from_index(literal));
    }
    std::vector<std::uint32_t> all_rows(rows.rows());
    std::iota(all_rows.begin(), all_rows.end(), 0U);
    return {by_literal.columns_picked(order, all_rows), order.size(), context_.kernels};
  }

  /// The walk numbers literals by their columns. This gives the model's literals, in that order.
  [[nodiscard]] LiteralSet literals_of(const Prefix& prefix) const {
    LiteralSet result;
    for (const Literal column : prefix.literals) result.push_back(literals_[column.index()]);
    return result;
  }

  [[nodiscard]] CoverageTotals sum_of(const LeanVector<Part>& parts) const {
    Count valid;
    Count uncovered;
    std::vector<LiteralSet> missing;
    for (const Part& part : parts) {
      valid += part.tally.valid;
      uncovered += part.tally.uncovered;
      if (missing.size() < listed_) missing.insert(missing.end(), part.missing.begin(), part.missing.end());
    }
    TWISE_ASSERT(uncovered.value() <= valid.value());
    return {valid.value(), valid.value() - uncovered.value(), std::move(missing)};
  }

  const ReducedModel& model_;
  std::size_t strength_;
  RunContext& context_;
  std::vector<Literal> literals_;       // by column
  std::vector<std::uint32_t> columns_;  // by literal to cover
  Incidence sample_;
  BitVector judged_, witnesses_;
  Multiplicities<Count> multiplicities_;
  std::size_t listed_ = 0;
  Unwitnessed unwitnessed_ = Unwitnessed::count;
  std::atomic<bool> gave_up_ = false;
};

/// The coverage of the first `judged` rows, where all rows together cover every valid t-set.
inline CoverageTotals count_with_witnesses(const ReducedModel& model, const BitMatrix& rows,
                                           std::size_t judged, std::size_t strength, std::size_t listed,
                                           RunContext& context) {
  return CoverageCheck(model, rows, judged, strength, context)
      .run(listed, CoverageCheck::Unwitnessed::count)
      .value();
}

}  // namespace twise::detail
