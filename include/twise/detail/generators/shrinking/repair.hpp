#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "twise/detail/generators/shrinking/task.hpp"
#include "twise/detail/generators/shrinking/uncovered_list.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/run/step_costs.hpp"
#include "twise/support/random.hpp"

// Plans a move of a local search: which cells of a row (a valid product, as a bitset over literals) to flip
// so that it holds a given t-set and is valid again. It works on a copy of the row, and changes nothing in
// the sample. A *cell* is one variable's value in the row, and its *loss* is the weight of the t-sets that
// flipping it would uncover. A move's *score* is the weight that it covers, less the weight that it uncovers.
//
// It *forces* the t-set's literals, each with all that it implies, which settles every clause of two
// literals. Then it looks at the longer clauses that a flip has made false, and forces in each the literal
// that loses the least coverage, which may flip further cells. A forced literal is never undone, and neither
// is one that the user fixed in a kept row. So each cell flips at most once, and the plan ends with a valid
// row or gets stuck. It costs a look at the long clauses of each flipped literal. When it gets stuck in all
// rows tried, `plan_by_solver` asks the SAT solver instead.

namespace twise::detail {

/// A row of a search's sample, with the losses of its cells.
struct ScoredRow {
  std::size_t number;
  ConstBits literals;
  /// The loss of a variable to cover is at `losses[variable * stride]`.
  const std::uint32_t* losses;
  std::size_t stride;
};

class Repair {
 public:
  /// A t-set with two flipped cells is in the loss of both. Estimates assume that such double counting is at
  /// most the summed losses divided by this.
  static constexpr std::int64_t shared_loss_divisor = 4;

  Repair(const UncoveredList& uncovered, const ShrinkingTask& task, const Locks& locks)
      : uncovered_(uncovered),
        variables_(task.model.size()),
        implications_(task.implications),
        clauses_(task.clauses),
        locks_(locks),
        row_(task.first.rows().stride()),
        forced_(row_) {}

  /// Returns false if it gets stuck, or once the flips so far make a score of `least_score` unlikely.
  bool plan(const ScoredRow& row, const LiteralSet& tset, std::int64_t least_score, Random& random) {
    old_row_ = row;
    copy_bits(row.literals, row_);
    clear_all(forced_);
    if (row.number < locks_.rows()) copy_bits(locks_.in_row(row.number), forced_);
    flips_.clear();
    steps_ += cost::starting_repair(row_.size());
    for (const Literal literal : tset) {
      if (!force(literal)) return false;
    }
    // Credits a flip with every uncovered t-set that has its literal, and discounts its loss for sharing.
    std::int64_t optimistic_score = 0;
    std::size_t weighed = 0;
    // NOLINTNEXTLINE(modernize-loop-convert): mending adds flips.
    for (std::size_t next = 0; next < flips_.size(); ++next) {
      for (; weighed < flips_.size(); ++weighed) {
        const Literal flip = flips_[weighed];
        if (flip.variable() < variables_)
          optimistic_score += uncovered_.weight_with(flip) -
                              loss(flip.variable()) * (shared_loss_divisor - 1) / shared_loss_divisor;
      }
      if (optimistic_score < least_score) return false;
      steps_ += cost::scanning_clauses(clauses_.with(~flips_[next]).size());
      for (const LongClauses::Entry& entry : clauses_.with(~flips_[next])) {
        if (either_holds(entry.blocker, entry.second_blocker)) continue;
        const Clause clause = clauses_[entry];
        if (is_satisfied(clause)) continue;
        const std::optional<Literal> chosen = cheapest_literal(clause, random);
        if (!chosen || !force(*chosen)) return false;
      }
    }
    TWISE_ASSERT(tset.within(row_));
    return true;
  }

  /// For when `plan` gets stuck: a solution that keeps what it can of the row, whatever that loses.
  bool plan_by_solver(const ScoredRow& row, const LiteralSet& tset) {
    const ConstBits old_row = row.literals;
    if (!solver_) solver_.emplace(implications_.solver());
    solver_->pop_to(0);
    for_each_bit(old_row, [&](std::size_t index) { solver_->prefer(Literal::from_index(index)); });
    const std::uint64_t before = solver_->ticks();
    std::vector<Literal> assumptions(tset.begin(), tset.end());
    if (row.number < locks_.rows())
      for_each_bit(locks_.in_row(row.number),
                   [&](std::size_t index) { assumptions.push_back(Literal::from_index(index)); });
    const bool solved = solver_->solve(assumptions, most_conflicts) == Answer::satisfiable;
    steps_ += cost::solving(solver_->ticks() - before);
    if (!solved) return false;
    clear_all(row_);
    flips_.clear();
    for (const Literal literal : solver_->trail()) {
      set_bit(row_, literal.index());
      if (!test_bit(old_row, literal.index())) flips_.push_back(literal);
    }
    return true;
  }

  /// The literals that the planned row has in place of their opposites.
  [[nodiscard]] std::span<const Literal> flips() const { return flips_; }
  [[nodiscard]] ConstBits row() const { return row_; }
  [[nodiscard]] Steps steps() const { return steps_; }

 private:
  /// After so many, `plan_by_solver` gives up.
  static constexpr std::uint64_t most_conflicts = 1000;

  [[nodiscard]] std::int64_t loss(std::size_t variable) const {
    return variable < variables_ ? old_row_.losses[variable * old_row_.stride] : 0;
  }

  /// Without a branch, which would be hard to predict.
  [[nodiscard]] bool either_holds(Literal a, Literal b) const {
    return (((row_[a.index() / word_bits] >> (a.index() % word_bits)) |
             (row_[b.index() / word_bits] >> (b.index() % word_bits))) &
            1U) != 0;
  }

  bool is_satisfied(Clause clause) {
    const auto found = std::find_if(clause.begin(), clause.end(),
                                    [&](Literal literal) { return test_bit(row_, literal.index()); });
    steps_ += cost::testing_clause(static_cast<std::size_t>(found - clause.begin()));
    return found != clause.end();
  }

  /// Gives the row a literal and all that it implies. Returns false if that goes against a forced literal.
  bool force(Literal literal) {
    for (const auto [bits, word] : implications_.of(literal)) {
      steps_ += cost::forcing_word;
      forced_[word] |= bits;
      if ((opposites(bits) & forced_[word]) != 0) return false;
      for_each_bit(bits & ~row_[word], word * word_bits,
                   [&](std::size_t index) { flips_.push_back(Literal::from_index(index)); });
      row_[word] = (row_[word] | bits) & ~opposites(bits);
    }
    return true;
  }

  /// What forcing a literal would lose, or nothing if that is impossible or above `most`.
  std::optional<std::int64_t> loss_of_forcing(Literal literal, std::int64_t most) {
    std::int64_t sum = 0;
    for (const auto [bits, word] : implications_.of(literal)) {
      steps_ += cost::pricing_word;
      if ((opposites(bits) & (forced_[word] | bits)) != 0) return std::nullopt;
      for_each_bit(bits & ~row_[word], word * word_bits, [&](std::size_t index) { sum += loss(index / 2); });
      if (sum > most) return std::nullopt;
    }
    return sum;
  }

  /// The literal of a false clause that loses least; of equals, a random one. Nothing if none can be forced.
  std::optional<Literal> cheapest_literal(Clause clause, Random& random) {
    std::optional<Literal> best;
    std::int64_t least = INT64_MAX;
    std::size_t ties = 0;
    for (const Literal literal : clause) {
      steps_ += cost::considering_literal;
      if (test_bit(forced_, (~literal).index())) continue;
      const std::optional<std::int64_t> lost = loss_of_forcing(literal, least);
      if (!lost) continue;
      ties = *lost < least ? 1 : ties + 1;
      least = *lost;
      if (random.below(ties) == 0) best = literal;
    }
    return best;
  }

  const UncoveredList& uncovered_;
  std::size_t variables_;  // to cover
  const Implications& implications_;
  const LongClauses& clauses_;
  const Locks& locks_;
  std::optional<TrailSolver> solver_;
  ScoredRow old_row_{};
  BitVector row_, forced_;
  std::vector<Literal> flips_;
  Steps steps_ = 0;
};

}  // namespace twise::detail
