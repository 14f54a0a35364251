#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/coverage/reducing/reduced_model.hpp"
#include "twise/detail/coverage/walking/incidence.hpp"
#include "twise/detail/sat/solving/trail_solver.hpp"
#include "twise/detail/support/lean_vector.hpp"
#include "twise/detail/support/run/run_context.hpp"

// Tables of which literal implies which in a reduced (simplified) model, made once before shrinking and
// shared by the local searches and the search for lower bounds.
//
// A complete sample makes them cheap. It holds every valid pair of literals of the variables to cover, even
// of "not this value", so a pair that no row (product) holds is invalid, with no call to a solver. Those
// pairs are taught to a solver as binary clauses, and propagating each literal then gives its *consequences*.
// Among the literals that a sample has to cover, these are all that it implies. For other literals, and at
// strength 1, they are only what unit propagation finds.
//
// At strength 2 it also works out which pairs are *needed*. Only pairs of literals to cover are. If such an
// a' implies a and (a', b) is valid, the row that covers (a', b) covers (a, b), so the second pair need not
// be tracked. Rows that cover the needed pairs cover all. The comparisons are capped, which only leaves more
// pairs needed. Memory is a few bit matrices over the pairs of literals.

namespace twise::detail {

/// One word of a sparse bitset: its bits, and its index in the whole bitset.
struct Patch {
  Word bits;
  std::size_t word;
};

class Implications {
 public:
  /// `sample` covers all valid t-sets of that strength. Throws `Interrupted`.
  Implications(const ReducedModel& model, const Incidence& sample, std::size_t strength, RunContext& context)
      : solver_(model.cnf()), to_cover_(model.literals_to_cover()) {
    const std::size_t literals = sample.literals();
    for (std::size_t index = 0; index < literals; ++index) {
      if (!any_bit(sample.column(index))) solver_.add_clause({~Literal::from_index(index)});
    }
    if (strength >= 2) find_valid_pairs(sample, context);
    BitVector implied = make_bits(2 * solver_.variables());
    for (std::size_t index = 0; index < 2 * solver_.variables(); ++index) {
      if (index % poll_interval == 0) context.monitor.throw_if_stopped();
      record_consequences(Literal::from_index(index), implied);
    }
    solver_.pop_to(0);
    if (strength == 2) find_needed_pairs(context);
  }

  /// An estimate of the most memory that the tables take.
  static double bytes_for(std::size_t variables) {
    return 4 * BitMatrix::bytes_for(2 * variables, 2 * variables);
  }

  /// The consequences of a literal, itself included. They are closed under unit propagation. For a literal
  /// that never holds, they include its opposite.
  [[nodiscard]] std::span<const Patch> of(Literal literal) const {
    return std::span(patches_).subspan(starts_[literal.index()],
                                       starts_[literal.index() + 1] - starts_[literal.index()]);
  }

  /// The literals that share a product with this one. Only from strength 2 on.
  [[nodiscard]] ConstBits partners(Literal literal) const { return valid_[literal.index()]; }

  /// The partners whose pair with this literal is needed. Only for strength 2.
  [[nodiscard]] ConstBits needed_partners(Literal literal) const { return needed_[literal.index()]; }

  /// The model's mask of the literals to cover.
  [[nodiscard]] ConstBits literals_to_cover() const { return to_cover_; }

  /// A solver for the model that also propagates the invalid pairs.
  [[nodiscard]] const TrailSolver& solver() const { return solver_; }

 private:
  static constexpr std::size_t poll_interval = 64, literals_per_task = 512;
  /// The cap on the work of `drop_dominated`, for all literals together.
  static constexpr std::size_t most_word_operations = 1'000'000'000;

  void find_valid_pairs(const Incidence& sample, RunContext& context) {
    valid_ = BitMatrix(sample.literals(), sample.literals());
    context.pool.for_blocks(valid_.rows(), literals_per_task,
                            [&](std::size_t begin, std::size_t end, std::size_t) {
                              BitVector never = make_bits(valid_.rows());
                              for (std::size_t index = begin; index < end; ++index) {
                                context.monitor.throw_if_stopped();
                                fill_below(valid_[index], valid_.rows());
                                clear_bit(valid_[index], index);
                                copy_bits(valid_[index], never);
                                sample.clear_covered(sample.column(index), never);
                                subtract(valid_[index], never);
                              }
                            });
  }

  /// Appends a literal's consequences to `patches_`. `implied` is clear before and after.
  void record_consequences(Literal literal, Bits implied) {
    const bool possible = push_with_exclusions(literal);
    set_bit(implied, literal.index());
    if (!possible) set_bit(implied, (~literal).index());
    for (const Literal consequence : solver_.trail().subspan(solver_.facts().size()))
      set_bit(implied, consequence.index());
    for (std::size_t word = 0; word < implied.size(); ++word) {
      if (implied[word] != 0) patches_.push_back({std::exchange(implied[word], 0), word});
    }
    starts_.push_back(patches_.size());
  }

  /// Propagates a literal. For each of its invalid pairs that propagation does not see, the solver first gets
  /// a clause. Returns false if the literal never holds.
  bool push_with_exclusions(Literal literal) {
    solver_.pop_to(0);
    if (!solver_.push(literal)) return false;
    if (literal.index() >= valid_.rows()) return true;
    BitVector excluded = make_bits(valid_.rows());
    fill_below(excluded, valid_.rows());
    subtract(excluded, partners(literal));
    std::vector<Literal> unseen;
    for_each_bit(excluded, [&](std::size_t index) {
      const Literal other = Literal::from_index(index);
      if (solver_.is_open(other) && solver_.push(~other)) unseen.push_back(other);
    });
    for (const Literal other : unseen) solver_.add_clause({~literal, ~other});
    return unseen.empty() || solver_.push(literal);
  }

  void find_needed_pairs(RunContext& context) {
    needed_ = BitMatrix(valid_.rows(), valid_.rows());
    for_each_bit(to_cover_, [&](std::size_t index) { intersect(valid_[index], to_cover_, needed_[index]); });
    const std::size_t most_compared = most_word_operations / (valid_.rows() * valid_.stride() + 1) + 1;
    narrow_needed(context, [&](std::size_t weak) { drop_dominated(weak, most_compared); });
    narrow_needed(context, [&](std::size_t strong) { drop_implied(strong); });
  }

  /// Lets `narrow(literal)` take partners from each literal. A pair is gone if either literal drops it.
  template <class Narrow>
  void narrow_needed(RunContext& context, const Narrow& narrow) {
    context.pool.for_blocks(needed_.rows(), literals_per_task,
                            [&](std::size_t begin, std::size_t end, std::size_t) {
                              context.monitor.throw_if_stopped();
                              for (std::size_t index = begin; index < end; ++index) {
                                if (test_bit(to_cover_, index)) narrow(index);
                              }
                            });
    const BitMatrix mirrored = needed_.transposed(needed_.columns());
    for (std::size_t index = 0; index < needed_.rows(); ++index)
      intersect(needed_[index], mirrored[index], needed_[index]);
  }

  /// Drops each pair (weak, b) for which some literal `strong` implies `weak` and is valid with b. The
  /// literals that imply `weak` are the opposites of what its opposite, `weak ^ 1`, implies.
  void drop_dominated(std::size_t weak, std::size_t comparisons_left) {
    for (const Patch patch : of(Literal::from_index(weak ^ 1U))) {
      if (comparisons_left == 0) return;
      for_each_bit(opposites(patch.bits), patch.word * word_bits, [&](std::size_t strong) {
        if (strong >= valid_.rows() || !test_bit(to_cover_, strong) || strong == weak ||
            comparisons_left == 0)
          return;
        --comparisons_left;
        // Of two equivalent literals, the first stands for the second.
        if (strong < weak || test_bit(valid_[weak], strong ^ 1U)) subtract(needed_[weak], valid_[strong]);
      });
    }
  }

  /// A pair of `strong` and a literal that it implies is in every row that holds `strong`, so one such pair
  /// will do for all.
  void drop_implied(std::size_t strong) {
    bool kept_one = false;
    for (std::size_t word = 0; word < needed_.stride(); ++word) {
      // The b for which (strong, not b) is invalid and (not strong, b) is valid: implied, but not equivalent.
      // The lowest of them stays needed.
      Word implied = needed_[strong][word] & ~opposites(valid_[strong][word]) & valid_[strong ^ 1U][word];
      if (implied != 0 && !std::exchange(kept_one, true)) implied &= implied - 1;
      needed_[strong][word] &= ~implied;
    }
  }

  TrailSolver solver_;
  BitVector to_cover_;
  BitMatrix valid_, needed_;
  LeanVector<Patch> patches_;           // each literal's consequences, one after the other
  std::vector<std::size_t> starts_{0};  // by literal: where they start
};

}  // namespace twise::detail
