#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/bounds/refuting/sample_formula.hpp"
#include "twise/detail/bounds/searching/bound_problem.hpp"
#include "twise/detail/coverage/walking/critical_tsets.hpp"
#include "twise/detail/sat/solving/trail_solver.hpp"
#include "twise/detail/support/keyed.hpp"
#include "twise/detail/support/run/step_costs.hpp"

// Tries to prove with a SAT solver that no complete sample has a given number of *rows* (products). `Prover`
// uses it to raise a lower bound by one where counting t-sets that exclude each other gets no further.
//
// A formula that asks for all t-sets (combinations of t literals) to be covered would be huge, so they are
// added lazily. It starts with the *pinned* ones alone, which exclude each other and get a row each. Whenever
// the solver finds rows, some t-sets that these miss are required too: those that the fewest rows can still
// take, and of those the rarest. Each required t-set is valid, so once the formula is unsatisfiable the bound
// holds, and it rests only on a hard part of the model. That can take exponential time, so the work is cut
// into calls of about a hundred conflicts.

namespace twise::detail {

class Refuter {
 public:
  enum class Outcome : std::uint8_t {
    refuted,      ///< So many rows cannot cover the pinned and the required t-sets.
    all_covered,  ///< The solver's rows are a complete sample.
    undecided,
  };

  Refuter(const BoundProblem& problem, std::size_t rows, std::vector<std::vector<Literal>> pinned,
          RunContext& context)
      : complete_(problem.complete),
        implications_(problem.implications),
        strength_(problem.strength),
        context_(context),
        rows_(rows),
        pinned_(std::move(pinned)),
        formula_(problem.model, rows, pinned_) {
    formula_.sink().save_phases(true);
  }

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::span<const std::vector<Literal>> pinned() const { return pinned_; }
  /// The t-sets that have been added to the formula.
  [[nodiscard]] std::span<const LiteralSet> required() const { return required_; }
  /// Work done so far.
  [[nodiscard]] Steps steps() const { return steps_ + cost::solving(formula_.sink().ticks()); }
  /// After `all_covered`.
  [[nodiscard]] BitMatrix solution() const { return as_rows(formula_.sink().trail()); }

  /// Solves for a short while. If that gives rows, it requires a few t-sets that they miss. Throws
  /// `Interrupted`.
  Outcome iterate() {
    const Answer answer = formula_.sink().solve({}, conflicts_per_call);
    if (answer == Answer::unsatisfiable) return Outcome::refuted;
    if (answer == Answer::unknown) return Outcome::undecided;
    const std::size_t before = required_.size();
    add_hardest_missed(1 + complete_.literals() / literals_per_extra_tset + before / required_per_extra_tset);
    for (const LiteralSet& tset : required().subspan(before)) formula_.require(tset);
    return required_.size() == before ? Outcome::all_covered : Outcome::undecided;
  }

 private:
  /// A call requires at most one new t-set, plus one for every so many literals, and for every so many that
  /// are required already.
  static constexpr std::size_t literals_per_extra_tset = 100, required_per_extra_tset = 10;
  static constexpr std::uint64_t conflicts_per_call = 100;

  /// Some of the formula's literals, as those of the model in each row.
  [[nodiscard]] BitMatrix as_rows(std::span<const Literal> literals) const {
    BitMatrix rows(rows_, complete_.rows().columns());
    for (const Literal literal : literals) {
      if (literal.index() < rows_ * rows.columns())
        set_bit(rows[literal.index() / rows.columns()], literal.index() % rows.columns());
    }
    return rows;
  }

  /// Appends up to so many valid t-sets that the solver's rows miss to `required_`.
  void add_hardest_missed(std::size_t most) {
    // A frequency has 8 bits, and a t-set at most 6 of them.
    constexpr unsigned commonness_bits = 48;
    const Incidence sample(solution(), complete_.literals(), context_.kernels);
    const BitMatrix fixed = as_rows(formula_.sink().facts()).transposed(complete_.literals());
    std::vector<std::uint32_t> frequencies(complete_.literals());
    for (std::size_t literal = 0; literal < frequencies.size(); ++literal)
      frequencies[literal] = static_cast<std::uint32_t>(
          1 + 254 * context_.kernels.count(complete_.column(literal)) / (complete_.rows().rows() + 1));
    LeanVector<Keyed> missed;  // the ids are places in `tsets`
    std::vector<LiteralSet> tsets;
    std::uint64_t cutoff = ~std::uint64_t{0};
    const auto trim = [&] {
      sort_by_key(missed);
      if (missed.size() <= most) return;
      cutoff = missed[most].key;
      missed.resize(most);
    };
    const auto rate = [&](const LiteralSet& tset, std::size_t holder) {
      if (holder != CriticalTSets::no_row) return;
      std::uint64_t open_rows = rows_;
      for (std::size_t word = 0; word < words_for(rows_); ++word) {
        Word closed = 0;
        for (const Literal literal : tset) closed |= fixed[(~literal).index()][word];
        open_rows -= portable::count_bits(closed);
      }
      std::uint64_t commonness = 1;
      for (const Literal literal : tset) commonness *= frequencies[literal.index()];
      const std::uint64_t key = (open_rows << commonness_bits) + commonness;
      if (key >= cutoff || !complete_.covers(tset)) return;
      missed.push_back({key, tsets.size()});
      tsets.push_back(tset);
      if (missed.size() > 2 * most) trim();
    };
    CriticalTSets critical(sample, implications_, strength_);
    for (std::size_t first = 0; first < sample.literals(); ++first) {
      context_.monitor.throw_if_stopped();
      critical.starting_with(sample, Literal::from_index(first), rate, &complete_);
    }
    steps_ += critical.steps() + formula_.sink().trail().size();
    trim();
    for (const Keyed entry : missed) required_.push_back(tsets[entry.id]);
  }

  const Incidence& complete_;
  const Implications& implications_;
  std::size_t strength_;
  RunContext& context_;
  std::size_t rows_;
  std::vector<std::vector<Literal>> pinned_;
  SampleFormula<TrailSolver> formula_;
  std::vector<LiteralSet> required_;
  Steps steps_ = 0;
};

}  // namespace twise::detail
