#include "twise/detail/coverage/building/pair_cover.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "helpers/random_models.hpp"

namespace twise::test::pair_cover {

using namespace detail;  // NOLINT(google-build-using-namespace): it is what is under test.

/// By two literals: whether neither propagates the other's opposite, or a conflict.
BitMatrix unrefuted_pairs(const Cnf& cnf, ConstBits to_cover) {
  const std::size_t literals = 2 * cnf.variables();
  BitMatrix pairs(literals, literals);
  for (std::size_t a = 0; a < literals; ++a) {
    if (test_bit(to_cover, a)) copy_bits(to_cover, pairs[a]);
  }
  TrailSolver solver(cnf);
  for (std::size_t a = 0; a < literals; ++a) {
    const bool possible = solver.assume(std::vector{Literal::from_index(a)});
    for (std::size_t b = 0; b < literals; ++b) {
      if (possible && a != b && !solver.holds(~Literal::from_index(b))) continue;
      clear_bit(pairs[a], b);
      clear_bit(pairs[b], a);
    }
  }
  return pairs;
}

BitMatrix by_literals(const UncoveredPairs& pairs, std::size_t literals) {
  BitMatrix result(literals, literals);
  for_each_bit(pairs.active(), [&](std::size_t slot) {
    std::size_t degree = 0;
    for_each_bit(pairs.partners(slot), [&](std::size_t partner) {
      set_bit(result[pairs.literal(slot).index()], pairs.literal(partner).index());
      ++degree;
    });
    REQUIRE(degree == pairs.degree(slot));
  });
  return result;
}

TEST_CASE("the uncovered pairs are those of a plain table, while rows cover them and slots are renumbered") {
  constexpr std::size_t variables = 700;
  Random random(1);
  const Cnf cnf = random_cnf(random, variables, 300, 2, 3);
  BitVector to_cover = make_full_bits(2 * variables);
  for (int i = 0; i < 100; ++i) clear_bit(to_cover, random.below(2 * variables));
  BitMatrix expected = unrefuted_pairs(cnf, to_cover);
  RunContext context(2);
  TrailSolver one(cnf);
  TrailSolver other(cnf);
  UncoveredPairs pairs(PairMatrix(variables, to_cover, std::array{&one, &other}, context), variables,
                       context);
  for (int round = 0; round < 150; ++round) {
    if (round % 25 == 0) REQUIRE(by_literals(pairs, 2 * variables) == expected);
    std::array<BitVector, 2> slots;
    for (BitVector& each : slots) {
      // Every tenth variable is seldom true, so that its pairs outlast the others.
      BitVector row = make_bits(2 * variables);
      for (std::size_t v = 0; v < variables; ++v)
        set_bit(row, Literal(v, random.below(v % 10 == 0 ? 8 : 2) == 0).index());
      pairs.find_slots(row, each);
      for_each_bit(row, [&](std::size_t literal) { subtract(expected[literal], row); });
    }
    pairs.cover(slots[0], slots[1]);
    if (pairs.should_compact()) pairs.compact();
  }
  CHECK(by_literals(pairs, 2 * variables) == expected);
  CHECK(pairs.count() > 0);
  CHECK(pairs.variables().size() < variables / 2);
}

TEST_CASE("a row that is finished like an earlier one satisfies every clause, and holds its seed") {
  std::size_t finished = 0;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    Random random(seed);
    const Cnf cnf = random_cnf(random, 120, 100 + 10 * seed, 3, 4);
    const LongClauseIndex clauses(cnf);
    Monitor monitor;
    RowBuilder builder(cnf, monitor);
    BitMatrix rows(0, 2 * cnf.variables());
    REQUIRE((builder.start({}) && builder.finish(rows, [&](std::size_t) { return random.coin(); })));
    for (int i = 0; i < 20; ++i) {
      const std::vector start{Literal::from_index(random.below(240)), Literal::from_index(random.below(240))};
      const BitVector earlier(rows[rows.rows() - 1].begin(), rows[rows.rows() - 1].end());
      if (!builder.start(start) || !builder.finish_like(rows, earlier, clauses)) continue;
      ++finished;
      const ConstBits row = rows[rows.rows() - 1];
      const auto holds = [&](Literal literal) { return test_bit(row, literal.index()); };
      bool valid = holds_all(row, start);
      for (std::size_t v = 0; v < cnf.variables(); ++v)
        valid = valid && holds({v, true}) != holds({v, false});
      for (const Clause clause : cnf) valid = valid && std::any_of(clause.begin(), clause.end(), holds);
      REQUIRE(valid);
    }
  }
  CHECK(finished > 500);
}

}  // namespace twise::test::pair_cover
