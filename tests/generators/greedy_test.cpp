#include "twise/generators/greedy.hpp"
#include "twise/sat/cdcl.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <vector>

#include "helpers/brute_force.hpp"
#include "helpers/gpl.hpp"
#include "helpers/random_models.hpp"
#include "twise/coverage/check.hpp"
#include "twise/detail/coverage/building/first_rows.hpp"
#include "twise/detail/coverage/reducing/setup.hpp"

namespace twise::test::greedy {

TEST_CASE("greedy samples are covering arrays by brute force, for every strength and scope") {
  std::uint64_t seed = 0;
  for (const FeatureModel& model : small_models(50, 8)) {
    if (brute_force::products(model).empty()) {
      CHECK_THROWS_AS(Greedy()(model, {.strength = 1}), VoidModelError);
      continue;
    }
    for (const Scope& scope : {Scope::all(), Scope::concrete(), Scope::leaves(), Scope::of({Feature(0)})}) {
      const std::vector<Feature> features = scope.features(model);
      for (std::size_t t = 1; t <= max_strength; ++t) {
        const Options options{.strength = t, .scope = scope, .seed = ++seed};
        REQUIRE(brute_force::is_covering_array(model, Greedy()(model, options).sample, t, features));
      }
    }
  }
}

TEST_CASE("greedy copes where propagation misleads: random 3-SAT near the threshold") {
  std::size_t satisfiable = 0;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    Random random(seed);
    const FeatureModel model(FeatureNames(numbered_names(25)), random_cnf(random, 90, 365, 3, 3));
    if (CdclSolver(model.cnf()).solve() != Answer::satisfiable) continue;
    ++satisfiable;
    for (const std::size_t t : {1U, 2U, 3U})
      CHECK(check_coverage(model, Greedy()(model, {.strength = t}).sample, {.strength = t}).complete());
  }
  CHECK(satisfiable >= 4);
}

TEST_CASE("a seed gives one sample, with any kernel and on one thread or two") {
  // Small enough for attempts side by side; large enough for the threads to share one, and at strength 3 for
  // the t-sets to be thinned.
  for (const auto& [features, strength] : {std::pair(150U, 2U), std::pair(3000U, 2U), std::pair(110U, 3U)}) {
    Random random(features);
    const FeatureModel model(FeatureNames(numbered_names(features)),
                             random_cnf(random, features, features / 5));
    const Options options{.strength = strength, .threads = 1};
    const Sample expected = Greedy()(model, options).sample;
    CHECK(check_coverage(model, expected, {.strength = strength}).complete());
    for (const detail::Kernels& kernels : detail::available_kernels()) {
      detail::RunContext context(2);
      context.kernels = kernels;
      const detail::ReducedModel reduced = detail::reduce(model, options, context);
      CHECK(reduced.expand(detail::first_rows(reduced, strength, {}, options.seed, context)) == expected);
    }
  }
  CHECK(Greedy()(gpl(), {.seed = 1}).sample != Greedy()(gpl(), {.seed = 2}).sample);
}

TEST_CASE("greedy wastes no row on a small model, where each literal's degree favours leaving it out") {
  // Two groups of three need 9 rows, and those have room for every pair with the optional features.
  ModelBuilder builder("Root");
  builder.mandatory("Root", {"A", "B"}).optional("Root", {"X", "Y"});
  builder.exclusive_or("A", {"A1", "A2", "A3"}).exclusive_or("B", {"B1", "B2", "B3"});
  for (std::uint64_t seed = 1; seed <= 5; ++seed)
    CHECK(Greedy()(builder.build(), {.seed = seed}).sample.size() == 9);
}

TEST_CASE("greedy never hands over a partial sample") {
  const auto cancel_while_covering = [](const Progress& progress) {
    return progress.phase == Phase::covering ? Verdict::cancel : Verdict::proceed;
  };
  CHECK_THROWS_WITH_AS(Greedy()(gpl(), {.on_progress = cancel_while_covering}),
                       doctest::Contains("cancelled"), Interrupted);
  CHECK_THROWS_WITH_AS(Greedy()(gpl(), {.time_limit = Seconds(0)}), doctest::Contains("time limit"),
                       Interrupted);
}

TEST_CASE("a request that cannot fit is refused with its need and the remedies") {
  const FeatureModel model(FeatureNames(numbered_names(2000)), Cnf());
  CHECK_THROWS_WITH_AS(
      Greedy()(model, {.memory_limit = 1'000'000}),
      doctest::Contains("above the memory limit of 1.0 MB; lower the strength, narrow the scope"),
      LimitError);
  CHECK_THROWS_WITH_AS(Greedy()(model, {.strength = 5}),
                       doctest::Contains("lower the strength or narrow the scope"), LimitError);
}

}  // namespace twise::test::greedy
