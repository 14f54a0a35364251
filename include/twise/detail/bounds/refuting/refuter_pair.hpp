#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/bounds/refuting/refuter.hpp"
#include "twise/detail/bounds/searching/block.hpp"

// Runs two `Refuter`s by turns. Of two cliques of one size, pinning the one may make a refutation fifty times
// as quick as pinning the other, and nothing tells which. Yet some refutations take long with any. So the
// *patient* refuter keeps its clique until there is a larger one, and beside it a *scout* starts anew now and
// then, with the latest clique and a longer allowance.

namespace twise::detail {

class RefuterPair {
 public:
  /// Which of the two has worked, and how far it came.
  struct Report {
    const Refuter& refuter;
    Refuter::Outcome outcome;
  };

  RefuterPair(const BoundProblem& problem, RunContext& context) : problem_(problem), context_(context) {}

  [[nodiscard]] Steps steps() const { return steps_; }
  [[nodiscard]] std::size_t formula_size(std::size_t rows) const {
    return rows * (problem_.model.cnf().length() + problem_.model.cnf().variables());
  }

  /// Works a little on refuting so many rows. The `clique` is of single t-sets. Throws `Interrupted`.
  Report iterate(std::size_t rows, std::span<const Block> clique) {
    if (!patient_ || patient_->rows() != rows || patient_->pinned().size() < clique.size()) {
      scout_.reset();
      scouting_steps_ = 0;
      allowance_ = first_allowance;
      return start(patient_, rows, clique);
    }
    if (patient_->steps() < first_allowance + patient_share * scouting_steps_) return go_on(*patient_);
    const Steps before = steps_;
    const bool is_spent = scout_ && scout_->steps() > allowance_;
    if (is_spent) allowance_ += allowance_ / growth_divisor;
    const Report report = !scout_ || is_spent ? start(scout_, rows, clique) : go_on(*scout_);
    scouting_steps_ += steps_ - before;
    return report;
  }

 private:
  static constexpr Steps first_allowance = 150'000'000, growth_divisor = 4;
  /// Its steps for each of a scout's.
  static constexpr Steps patient_share = 2;

  [[gnu::cold]] Report start(std::unique_ptr<Refuter>& refuter, std::size_t rows,
                             std::span<const Block> clique) {
    std::vector<std::vector<Literal>> pinned;
    for (const Block& block : clique) pinned.emplace_back(block.context.begin(), block.context.end());
    refuter.reset();
    refuter = std::make_unique<Refuter>(problem_, rows, std::move(pinned), context_);
    steps_ += cost::building_formula(formula_size(rows));
    return {*refuter, Refuter::Outcome::undecided};
  }

  Report go_on(Refuter& refuter) {
    const Steps before = refuter.steps();
    const Refuter::Outcome outcome = refuter.iterate();
    steps_ += refuter.steps() - before;
    return {refuter, outcome};
  }

  BoundProblem problem_;
  RunContext& context_;
  std::unique_ptr<Refuter> patient_, scout_;
  Steps steps_ = 0, scouting_steps_ = 0, allowance_ = 0;
};

}  // namespace twise::detail
