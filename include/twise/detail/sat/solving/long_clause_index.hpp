#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "twise/detail/support/assert.hpp"
#include "twise/sat/cnf.hpp"

// The clauses of three or more literals, by the literals that they have. It serves those who mend a known
// solution so that it holds a solver's trail: only a clause that has lost one of the solution's literals can
// be false, and propagation has seen to the shorter ones.

namespace twise::detail {

class LongClauseIndex {
 public:
  explicit LongClauseIndex(const Cnf& cnf) : starts_(2 * cnf.variables() + 1) {
    for (const Clause clause : cnf) {
      if (clause.size() < 3) continue;
      clauses_.add(clause);
      for (const Literal literal : clause) ++starts_[literal.index()];
    }
    for (std::size_t index = 1; index < starts_.size(); ++index) starts_[index] += starts_[index - 1];
    numbers_.resize(clauses_.length());
    for (std::uint32_t number = 0; number < clauses_.size(); ++number) {
      for (const Literal literal : clauses_[number]) numbers_[--starts_[literal.index()]] = number;
    }
  }

  /// The numbers of the clauses that have the literal.
  [[nodiscard]] std::span<const std::uint32_t> with(Literal literal) const {
    return {numbers_.data() + starts_[literal.index()], numbers_.data() + starts_[literal.index() + 1]};
  }
  [[nodiscard]] Clause operator[](std::uint32_t number) const { return clauses_[number]; }

  /// Nothing if a clause holds once the solver's open variables have their values in the known solution.
  /// Otherwise its open literal that takes a literal from the fewest clauses. Propagation has left it one.
  template <class S, class IsKnown>
  [[nodiscard]] std::optional<Literal> remedy(std::uint32_t number, const S& solver,
                                              const IsKnown& in_solution) const {
    const Clause clause = clauses_[number];
    for (const Literal literal : clause) {
      if (solver.is_open(literal) ? in_solution(literal) : solver.holds(literal)) return std::nullopt;
    }
    std::optional<Literal> best;
    for (const Literal literal : clause) {
      if (solver.is_open(literal) && (!best || with(~literal).size() < with(~*best).size())) best = literal;
    }
    TWISE_ASSERT(best.has_value());
    return best;
  }

 private:
  Cnf clauses_;
  std::vector<std::uint32_t> numbers_;
  std::vector<std::uint32_t> starts_;  // by literal: where its clauses start in `numbers_`
};

}  // namespace twise::detail
