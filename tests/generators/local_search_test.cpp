#include "twise/detail/generators/shrinking/local_search.hpp"

#include <doctest/doctest.h>

#include <cstdint>
#include <utility>
#include <vector>

#include "helpers/brute_force.hpp"
#include "helpers/random_models.hpp"
#include "twise/detail/coverage/building/first_rows.hpp"
#include "twise/detail/generators/shrinking/shrinker.hpp"

namespace twise::test::local_search {

using detail::LiteralSet;

/// A search on free features at strength 2, where every pair is valid and needed.
struct Fixture {
  static constexpr std::size_t features = 40;

  explicit Fixture(detail::WeightingScheme scheme, detail::TSetFilter filter = {})
      : search(task, task.locks, sample.rows(), scheme, 1, context, detail::LocalSearch::Start::complete,
               filter) {}

  detail::RunContext context{1};
  detail::ReducedModel model{
      FeatureModel(FeatureNames(numbered_names(features)), Cnf()), {}, context.monitor};
  detail::Incidence sample{detail::first_rows(model, 2, {}, 1, context), 2 * features, context.kernels};
  detail::ShrinkingTask task{{model, model.dimensions(), 2}, sample, context};
  detail::LocalSearch search;
};

template <class Visit>
void for_each_pair(const Visit& visit) {
  for (std::size_t a = 0; a < 2 * Fixture::features; ++a) {
    for (std::size_t b = (a | 1U) + 1; b < 2 * Fixture::features; ++b)
      visit(LiteralSet().with(Literal::from_index(a)).with(Literal::from_index(b)));
  }
}

/// Counts every loss and the uncovered weight anew, in 64 bits, and compares.
void check_scores(const detail::SearchState& state, detail::ConstBits window) {
  const detail::BitMatrix& rows = state.sample().rows();
  std::vector<std::int64_t> losses(rows.rows() * Fixture::features);
  std::int64_t uncovered = 0;
  for_each_pair([&](const LiteralSet& pair) {
    if (!window.empty() && !pair.within(window)) return;
    std::vector<std::size_t> covering;
    for (std::size_t row = 0; row < rows.rows(); ++row) {
      if (pair.within(rows[row])) covering.push_back(row);
    }
    const std::int64_t weight = state.weights()[detail::TSetPacking(2).pack(pair)];
    if (covering.empty()) uncovered += weight;
    if (covering.size() != 1) return;
    for (const Literal literal : pair) losses[covering[0] * Fixture::features + literal.variable()] += weight;
  });
  REQUIRE(state.uncovered().total_weight() == uncovered);
  REQUIRE(uncovered <= INT32_MAX);
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    std::int64_t sum = 0;
    for (std::size_t variable = 0; variable < Fixture::features; ++variable) {
      REQUIRE(state.loss(variable, row) == losses[row * Fixture::features + variable]);
      sum += state.loss(variable, row);
    }
    REQUIRE(sum <= INT32_MAX);
  }
}

/// Drops a row whenever the sample is complete, and checks the scores on the way.
void search_and_check(detail::LocalSearch& search, detail::ConstBits window = {}) {
  for (std::size_t iteration = 0; iteration < 400; ++iteration) {
    if (iteration % 20 == 0) check_scores(search.state(), window);
    if (search.complete()) {
      search.drop(search.weakest_row().row);
    } else {
      search.iterate();
    }
  }
}

TEST_CASE("the local search keeps its losses and uncovered t-sets exact, with each weighting scheme") {
  for (const detail::WeightingScheme scheme : detail::weighting_schemes) {
    Fixture fixture(scheme);
    search_and_check(fixture.search);
    CHECK(fixture.search.state().size() < fixture.sample.rows().rows());
    CHECK(fixture.search.state().weights().size() > 0);
  }
}

TEST_CASE("a search within a window scores its pairs alone, whatever weights it inherits") {
  detail::BitVector window = detail::make_bits(2 * Fixture::features);
  for (std::size_t literal = 0; literal < 2 * Fixture::features; ++literal) {
    if (literal % 3 != 0) detail::set_bit(window, literal);
  }
  detail::TSetWeights weights;
  for_each_pair([&](const LiteralSet& pair) { weights.raise(detail::TSetPacking(2).pack(pair), 5); });
  Fixture fixture(detail::raising_all, {window});
  fixture.search.inherit(weights);
  CHECK(fixture.search.state().weights().size() < weights.size());
  search_and_check(fixture.search, window);
}

TEST_CASE("weights whose sums would leave 31 bits are scaled down, and not forgotten") {
  // A few pairs of this weight come to what thousands do in a long run on a large model.
  constexpr std::uint32_t heavy = 1U << 29U;
  detail::TSetWeights weights;
  for_each_pair([&](const LiteralSet& pair) { weights.raise(detail::TSetPacking(2).pack(pair), heavy); });
  Fixture fixture(detail::weighting_schemes[0]);
  fixture.search.inherit(weights);
  CHECK(fixture.search.state().weights().size() == weights.size());
  search_and_check(fixture.search);
}

TEST_CASE("a shrinker with pins keeps each in its own row, and its samples complete") {
  constexpr std::size_t features = 10, pins = 4;
  const FeatureModel model(FeatureNames(numbered_names(features)), Cnf());
  detail::RunContext context(1);
  const detail::ReducedModel reduced(model, {}, context.monitor);
  detail::TracedSample best{detail::first_rows(reduced, 2, {}, 1, context)};
  const detail::Incidence first(best.rows, 2 * features, context.kernels);
  const detail::ShrinkingTask task({reduced, reduced.dimensions(), 2}, first, context);
  detail::BitMatrix pinned = reduced.no_rows();
  for (std::size_t pin = 0; pin < pins; ++pin) {
    const detail::Bits row = pinned.add_row();
    for (const Literal literal : {Literal(3, pin % 2 == 0), Literal(7, pin < 2)})
      detail::set_bit(row, literal.index());
  }
  detail::Shrinker shrinker(task, nullptr, detail::raising_to_win, 1, context);
  shrinker.use_pins(pinned);
  for (std::size_t turn = 0; turn < 200; ++turn) {
    detail::Round round;
    detail::WorkBudget budget(context.monitor, 10'000, round);
    shrinker.work(best, pins + 1, budget);
    if (const auto found = shrinker.take_improvement()) best = *found;
    REQUIRE(brute_force::is_covering_array(model, reduced.expand(best.rows), 2));
  }
  CHECK(best.rows.rows() <= 7);
  const detail::BitMatrix rows = *shrinker.current();
  for (std::size_t pin = 0; pin < pins; ++pin) CHECK((rows[pin][0] & pinned[pin][0]) == pinned[pin][0]);
}

}  // namespace twise::test::local_search
