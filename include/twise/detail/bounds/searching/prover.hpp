#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "twise/bounds/certificate.hpp"
#include "twise/detail/bounds/refuting/refuter_pair.hpp"
#include "twise/detail/bounds/searching/block_search.hpp"
#include "twise/detail/bounds/searching/crowding_search.hpp"
#include "twise/detail/coverage/reducing/reduced_model.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/run/step_costs.hpp"
#include "twise/detail/support/run/work_budget.hpp"

// Proves lower bounds on the size of a complete sample, and keeps a `Certificate` for the best so far. It
// takes turns with the searches that shrink the sample, and the run can end as soon as size and bound meet.
// It works on the *reduced model*, the simplified formula of the feature model, whose solutions are called
// *rows*.
//
// It has three methods. `BlockSearch` looks for *blocks*, which are single t-sets or families of literals
// that need several rows. No two blocks can share a row, so the rows that they need add up. `Refuter` asks a
// SAT solver whether a sample of just the bound's size can exist, and if not, the bound rises by one. That is
// tried only while the formula is small and all but a few of its rows can be *pinned*: given one t-set each
// from a clique of t-sets that exclude each other. `CrowdingSearch` shows the same by counting, for a small
// sample of many nearly free variables. They share the work by counted steps, so without a time
// limit the result is the same on every machine. The bound never falls, and the certificate always proves it.

namespace twise::detail {

class Prover {
 public:
  /// `first` has the bound to beat.
  Prover(const BoundProblem& problem, Certificate first, std::uint64_t seed, RunContext& context)
      : problem_(problem),
        formula_limit_((std::min)(most_formula_literals, context.memory_limit / memory_limit_per_literal)),
        blocks_(problem.complete, problem.implications, problem.strength, seed, context),
        crowding_(problem, context),
        refuters_(problem, context),
        certificate_(std::move(first)),
        bound_(certificate_.bound()) {}

  /// Its strength is left for the caller to set.
  [[nodiscard]] const Certificate& certificate() const { return certificate_; }
  [[nodiscard]] std::size_t bound() const { return bound_; }
  /// A complete sample of just the bound's size, if the solver found one where it was to refute that. Else no
  /// rows.
  [[nodiscard]] const BitMatrix& tight_sample() const { return tight_sample_; }
  /// Until then, more work is likely to raise the bound.
  [[nodiscard]] bool has_tried_each_plan() const { return blocks_.has_tried_each_plan(); }
  /// Whether the bound is within the solver's reach.
  [[nodiscard]] bool can_refute() const {
    return blocks_.rounds() >= first_refuting_round && refuters_.formula_size(bound_) <= formula_limit_ &&
           bound_ <= blocks_.clique().size() + most_unpinned_rows;
  }
  /// The most t-sets that it has found to exclude each other.
  [[nodiscard]] std::span<const Block> clique() const { return blocks_.clique(); }

  /// Works until the budget is spent or the bound reaches `size`, that of a known complete sample. `rows` are
  /// valid and nearly complete, and show which t-sets are hard to cover. Throws `Interrupted`.
  void work(const BitMatrix& rows, std::size_t size, WorkBudget& budget) {
    Steps charged = steps();
    while (bound_ < size && tight_sample_.rows() == 0 && budget.spend(steps() - charged)) {
      charged = steps();
      if (should_count_room()) {
        count_room();
      } else if (should_refute()) {
        refute();
      } else {
        blocks_.iterate(rows);
        certify_blocks();
      }
    }
    blocks_.record_best();
    certify_blocks();
    TWISE_ASSERT(bound_ == certificate_.bound() && bound_ <= size);
  }

 private:
  /// The rounds of the block search that come first, to find a clique worth pinning.
  static constexpr std::size_t first_refuting_round = 4;
  /// Each of the two refuters' formulas has at most the first number of literals, and at most the memory
  /// limit divided by the second.
  static constexpr std::size_t most_formula_literals = 4'000'000, memory_limit_per_literal = 1000;
  static constexpr std::size_t most_unpinned_rows = 12;
  /// With up to this many variables, refuting gets more steps than the block search.
  static constexpr std::size_t small_model = 256;
  /// A refutation can be given to any solver, so it gets a head start of so many steps of the block search.
  static constexpr Steps steps_before_counting = 10'000'000;

  [[nodiscard]] Steps steps() const { return blocks_.steps() + refuters_.steps() + crowding_.steps(); }

  [[nodiscard]] bool should_count_room() const {
    return blocks_.steps() >= steps_before_counting && crowding_.has_attempts_for(bound_) &&
           crowding_.steps() < blocks_.steps();
  }

  [[nodiscard]] bool should_refute() const {
    return can_refute() && refuters_.steps() < blocks_.steps() * refuting_share();
  }

  /// The steps of refuting for each step of the block search. The smaller a model, the sooner its best clique
  /// is found, and the likelier a refutation.
  /// One refutation also makes the next likely.
  [[nodiscard]] std::uint64_t refuting_share() const {
    return (certificate_.refutation ? 3 : 1) + small_model / problem_.model.size();
  }

  /// Blocks are easier to check than the other claims, so they take over as soon as they show as much.
  void certify_blocks() {
    const std::size_t rows_to_take_over =
        certificate_.refutation || certificate_.crowding ? bound_ : bound_ + 1;
    if (blocks_.best_rows() < rows_to_take_over) return;
    certificate_ = {};
    for (const Block& block : blocks_.best())
      certificate_.blocks.push_back(
          {block.kind, problem_.model.choices(block.context), problem_.model.choices(block.members)});
    bound_ = blocks_.best_rows();
  }

  [[gnu::cold]] void count_room() {
    std::optional<Certificate::Crowding> crowding = crowding_.attempt(bound_);
    if (!crowding) return;
    certificate_ = {.crowding = std::move(crowding)};
    ++bound_;
  }

  void refute() {
    const auto [refuter, outcome] = refuters_.iterate(bound_, blocks_.clique());
    if (outcome == Refuter::Outcome::all_covered) tight_sample_ = refuter.solution();
    if (outcome == Refuter::Outcome::refuted) certify_refutation(refuter);
  }

  void certify_refutation(const Refuter& refuter) {
    Certificate::Refutation refutation{bound_};
    for (const LiteralSet& tset : refuter.required())
      refutation.tsets.push_back(problem_.model.choices(tset));
    certificate_ = {.refutation = std::move(refutation)};
    for (const std::vector<Literal>& pin : refuter.pinned())
      certificate_.blocks.push_back({Block::Kind::tset, problem_.model.choices(pin)});
    ++bound_;
  }

  BoundProblem problem_;
  std::size_t formula_limit_;
  BlockSearch blocks_;
  CrowdingSearch crowding_;
  RefuterPair refuters_;
  Certificate certificate_;
  std::size_t bound_;
  BitMatrix tight_sample_;
};

}  // namespace twise::detail
