#include "twise/detail/bounds/searching/clique_search.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <set>
#include <utility>
#include <vector>

#include "twise/sat/literal.hpp"

namespace twise::test::cliques {

constexpr std::size_t vertices = 12;
/// By vertex: a bit for each neighbour.
using Adjacency = std::vector<std::uint64_t>;

bool is_clique(const Adjacency& graph, std::uint64_t set) {
  for (std::size_t vertex = 0; vertex < vertices; ++vertex) {
    const std::uint64_t self = std::uint64_t{1} << vertex;
    if ((set & self) != 0 && (set & ~self & ~graph[vertex]) != 0) return false;
  }
  return true;
}

std::size_t clique_number(const Adjacency& graph) {
  int largest = 0;
  for (std::uint64_t set = 0; set < (std::uint64_t{1} << vertices); ++set) {
    if (std::popcount(set) > largest && is_clique(graph, set)) largest = std::popcount(set);
  }
  return static_cast<std::size_t>(largest);
}

/// A random graph. Each edge has a variable of its own, on which its two ends disagree, except that one edge
/// in eight is known only to the slow test.
struct RandomGraph {
  explicit RandomGraph(Random& random) {
    for (std::size_t a = 0; a < vertices; ++a) {
      for (std::size_t b = 0; b < a; ++b) {
        if (random.below(3) == 0) continue;
        connect(all, a, b);
        if (random.below(8) == 0) continue;
        connect(implied_edges, a, b);
        detail::set_bit(implied[a], Literal(a * vertices + b, true).index());
        detail::set_bit(implied[b], Literal(a * vertices + b, false).index());
      }
    }
  }

  static void connect(Adjacency& graph, std::size_t a, std::size_t b) {
    graph[a] |= std::uint64_t{1} << b;
    graph[b] |= std::uint64_t{1} << a;
  }

  Adjacency all = Adjacency(vertices), implied_edges = Adjacency(vertices);
  detail::BitMatrix implied{vertices, 2 * vertices* vertices};
};

std::vector<std::uint32_t> numbers_below(std::size_t count) {
  std::vector<std::uint32_t> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0U);
  return numbers;
}

/// The best clique after some moves.
std::uint64_t searched(const RandomGraph& graph, std::size_t memory_limit, std::uint64_t seed) {
  const detail::RunContext context(1, memory_limit);
  const auto slow_test = [&](std::size_t a, std::size_t b) { return ((graph.all[a] >> b) & 1U) != 0; };
  detail::CliqueSearch search({graph.implied, numbers_below(vertices), slow_test, context},
                              {numbers_below(vertices), vertices}, {}, seed);
  for (int move = 0; move < 2000; ++move) search.iterate();
  REQUIRE(search.best_size() == static_cast<std::size_t>(std::popcount(search.best()[0])));
  return search.best()[0];
}

TEST_CASE(
    "the clique search finds the largest clique of a small graph, with or without memory for its cache") {
  Random random(1);
  std::size_t needed_slow_test = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const RandomGraph graph(random);
    const std::uint64_t cached = searched(graph, 1'000'000, seed);
    REQUIRE(is_clique(graph.all, cached));
    REQUIRE(static_cast<std::size_t>(std::popcount(cached)) == clique_number(graph.all));
    // Without a cache there is nowhere to record the slow test's edges.
    const std::uint64_t uncached = searched(graph, 1, seed);
    REQUIRE(is_clique(graph.implied_edges, uncached));
    REQUIRE(static_cast<std::size_t>(std::popcount(uncached)) == clique_number(graph.implied_edges));
    needed_slow_test += std::popcount(cached) > std::popcount(uncached) ? 1U : 0U;
  }
  CHECK(needed_slow_test > 5);
}

TEST_CASE("vertices are drawn from just the rows that hold no member") {
  constexpr std::uint32_t rows = 4;  // row 1 has no vertex, and vertex 3 no row
  detail::VacantRows vacant({2, 0, 2, rows, 3}, rows);
  Random random(1);
  const auto drawn = [&] {
    std::set<std::size_t> seen;
    for (int i = 0; i < 200 && !vacant.empty(); ++i) seen.insert(vacant.draw(random));
    return seen;
  };
  CHECK(drawn() == std::set<std::size_t>{0, 1, 2, 4});
  for (const std::size_t vertex : {1U, 3U, 0U, 2U}) vacant.add(vertex);
  vacant.remove(0);
  CHECK(drawn() == std::set<std::size_t>{4});
  vacant.add(4);
  vacant.remove(3);
  CHECK(vacant.empty());
  vacant.remove(2);
  CHECK(drawn() == std::set<std::size_t>{0, 2});
}

TEST_CASE("the clique search passes a vacancy along a chain of rows, among thousands that are settled") {
  // Row r has the vertices 2r and 2r + 1, except that row 0 has only the second. The even ones are the start.
  // In the chain, an odd vertex is compatible with the even one of the next row, so all of it has to change.
  constexpr std::uint32_t rows = 2000, chain = 10;
  constexpr std::size_t all = 2 * std::size_t{rows};
  const auto adjacent = [](std::size_t a, std::size_t b) {
    const auto [low, high] = std::minmax(a, b);
    return low > 0 && low / 2 != high / 2 && !(low % 2 == 1 && high == low + 1 && low / 2 < chain);
  };
  std::vector<std::uint32_t> holders;
  std::vector<std::uint32_t> start;
  detail::BitMatrix implied(all, 2 * all);
  for (std::uint32_t vertex = 0; vertex < all; ++vertex) {
    holders.push_back(vertex == 0 ? rows : vertex / 2);
    if (vertex > 0 && vertex % 2 == 0) start.push_back(vertex);
    detail::set_bit(implied[vertex], Literal(vertex, true).index());
    for (std::size_t other = 0; other < all; ++other) {
      if (adjacent(vertex, other)) detail::set_bit(implied[vertex], Literal(other, false).index());
    }
  }
  const detail::RunContext context(1, 1'000'000'000);
  const auto best_size = [&](const detail::VacantRows& vacant) {
    const auto no_test = [](std::size_t /*a*/, std::size_t /*b*/) { return false; };
    detail::CliqueSearch search({implied, numbers_below(all), no_test, context}, vacant, start, 1);
    for (int move = 0; move < 500; ++move) search.iterate();
    return search.best_size();
  };
  CHECK(best_size({holders, rows}) == rows);
  CHECK(best_size({std::vector<std::uint32_t>(all, 0), 0}) == rows - 1);
}

}  // namespace twise::test::cliques
