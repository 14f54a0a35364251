#include <doctest/doctest.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <set>
#include <vector>

#include "helpers/brute_force.hpp"
#include "helpers/random_models.hpp"
#include "twise/detail/sat/simplifying/elimination.hpp"
#include "twise/detail/sat/simplifying/equivalences.hpp"

namespace twise::test::simplifying {

using brute_force::Assignment;

std::set<Assignment> solutions_of(const Cnf& cnf) {
  std::set<Assignment> solutions;
  for (Assignment values = 0; values < (Assignment{1} << cnf.variables()); ++values) {
    bool satisfied = true;
    for (std::size_t i = 0; satisfied && i < cnf.size(); ++i)
      satisfied = brute_force::satisfies(values, cnf[i]);
    if (satisfied) solutions.insert(values);
  }
  return solutions;
}

std::vector<std::uint32_t> numbers_between(std::uint32_t first, std::uint32_t end) {
  std::vector<std::uint32_t> numbers(end - first);
  std::iota(numbers.begin(), numbers.end(), first);
  return numbers;
}

/// The solutions of what is left in the store, each extended to all variables.
std::set<Assignment> reconstructed_solutions(const detail::ClauseStore& store) {
  if (store.contradictory()) return {};
  const auto variables = static_cast<std::uint32_t>(store.variables());
  Assignment kept = 0;
  for (std::size_t variable = 0; variable < variables; ++variable) {
    if (store.is_kept(variable)) kept |= Assignment{1} << variable;
  }
  const Cnf& stack = store.reconstruction_stack();
  std::set<Assignment> solutions;
  for (Assignment values : solutions_of(store.renumbered(numbers_between(0, variables), variables))) {
    values &= kept;
    for (std::size_t i = stack.size(); i-- > 0;) {
      if (!brute_force::satisfies(values, stack[i])) values |= Assignment{1} << stack[i][0].variable();
    }
    solutions.insert(values);
  }
  return solutions;
}

std::set<Assignment> projected(const std::set<Assignment>& solutions, std::size_t variables) {
  std::set<Assignment> result;
  for (const Assignment values : solutions) result.insert(values % (Assignment{1} << variables));
  return result;
}

TEST_CASE("simplifying keeps the solutions over the frozen variables, and each extends to a whole one") {
  constexpr std::uint32_t variables = 8;
  constexpr std::uint32_t frozen = 4;
  Random random(1);
  std::size_t equivalences = 0;
  std::size_t eliminated = 0;
  for (std::size_t round = 0; round < 400; ++round) {
    const Cnf cnf = random_cnf(random, variables, 4 + round % 20, 2, 2 + round % 3);
    const std::set<Assignment> expected = solutions_of(cnf);
    detail::ClauseStore store(cnf);
    const auto found = detail::equivalences_on_cycles(store);
    equivalences += found.size();
    detail::merge_equivalents(store, found, numbers_between(0, variables));
    REQUIRE(reconstructed_solutions(store) == expected);

    detail::Elimination(store).run(numbers_between(frozen, variables));
    const std::set<Assignment> solutions = reconstructed_solutions(store);
    REQUIRE(std::includes(expected.begin(), expected.end(), solutions.begin(), solutions.end()));
    REQUIRE(projected(solutions, frozen) == projected(expected, frozen));
    eliminated += solutions.size() < expected.size() ? 1U : 0U;
  }
  CHECK(equivalences > 50);
  CHECK(eliminated > 100);
}

TEST_CASE("a cycle of 50,000 implications is found without exhausting the stack") {
  constexpr std::size_t length = 50'000;
  Cnf cnf;
  for (std::size_t i = 0; i < length; ++i) cnf.add({Literal(i, false), Literal((i + 1) % length, true)});
  // One component of the positive literals and one of the negative ones.
  CHECK(detail::equivalences_on_cycles(detail::ClauseStore(cnf)).size() == 2 * (length - 1));
}

TEST_CASE("probing finds a failed literal, and an equivalence that no cycle of binary clauses shows") {
  const Literal a(0, true);
  const Literal b(1, true);
  const Literal c(2, true);
  const Literal d(3, true);
  Cnf cnf;
  cnf.add({~a, c});
  cnf.add({~a, ~c, b});
  cnf.add({~b, a});
  cnf.add({~d, c});
  cnf.add({~d, ~c});
  CHECK(detail::equivalences_on_cycles(detail::ClauseStore(cnf)).empty());
  detail::TrailSolver solver(cnf);
  detail::Monitor monitor;
  const auto found = detail::equivalences_by_probing(solver, 4, monitor);
  REQUIRE(found.size() == 1);
  CHECK(found[0] == detail::Equivalence{a, b});
  CHECK(solver.holds(~d));
}

}  // namespace twise::test::simplifying
