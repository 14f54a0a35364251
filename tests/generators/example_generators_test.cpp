#include <doctest/doctest.h>

#include <cstddef>
#include <cstdint>

#include "../../examples/generators/tiny_greedy.hpp"
#include "../../examples/generators/tiny_search.hpp"
#include "helpers/brute_force.hpp"
#include "helpers/gpl.hpp"
#include "helpers/random_models.hpp"

namespace twise::test::example_generators {

TEST_CASE("the examples' generators cover what brute force finds, for every strength and scope") {
  std::uint64_t seed = 0;
  for (const FeatureModel& model : small_models(12, 8)) {
    if (brute_force::products(model).empty()) continue;
    for (const Scope& scope : {Scope::all(), Scope::leaves()}) {
      const Options options{.strength = 1 + seed / 2 % max_strength, .scope = scope, .seed = seed};
      ++seed;
      CAPTURE(seed);
      const Sample first = TinyGreedy()(model, options);
      const Sample shrunk = TinySearch{.start = TinyGreedy(), .patience = 20}(model, options).sample;
      CHECK(brute_force::is_covering_array(model, first, options.strength, scope.features(model)));
      CHECK(brute_force::is_covering_array(model, shrunk, options.strength, scope.features(model)));
      CHECK(shrunk.size() <= first.size());
    }
  }
}

TEST_CASE("the example's local search reaches the known minimum of gpl") {
  const TinySearch search{.start = TinyGreedy()};
  REQUIRE(search.start(gpl(), {}).sample.size() > 12);
  std::size_t reached = 0;
  for (std::uint64_t seed = 1; seed <= 5; ++seed)
    reached += search(gpl(), {.seed = seed}).sample.size() == 12 ? 1U : 0U;
  CHECK(reached >= 3);
}

TEST_CASE("the example's local search hands over a complete sample when it is cancelled") {
  const auto whole = [](const FeatureModel& model, const Options&) { return TinyGreedy()(model, {}); };
  const auto cancel = [](const Progress& now) {
    return now.phase == Phase::covering ? Verdict::cancel : Verdict::proceed;
  };
  const Result result = TinySearch{.start = {"whole", whole}}(gpl(), {.on_progress = cancel});
  CHECK(result.stop == Stop::cancelled);
  CHECK(check_coverage(gpl(), result.sample).complete());
}

}  // namespace twise::test::example_generators
