#include "twise/generators/auto.hpp"
#include "twise/coverage/check.hpp"

#include <doctest/doctest.h>

#include <set>
#include <thread>
#include <utility>
#include <vector>

#include "helpers/brute_force.hpp"
#include "helpers/clock.hpp"
#include "helpers/gpl.hpp"
#include "helpers/random_models.hpp"
#include "twise/detail/generators/shrinking/shrink.hpp"
#include "twise/generators/greedy.hpp"
#include "twise/generators/minimize.hpp"

namespace twise::test::automatic {

/// Far from proven minimal, so that a search on it does not end by itself.
FeatureModel open_model() {
  Random random(3);
  return {FeatureNames(numbered_names(120)), random_cnf(random, 140, 90)};
}

/// The fewest rows for 30 free features at strength 3 are not known, so no bound ends a search on them.
FeatureModel open_problem() { return {FeatureNames(numbered_names(30)), Cnf()}; }

/// `generate`, with time told by a `stepping_clock`.
Result generate_in_steps(const FeatureModel& model, const Options& options) {
  detail::RunContext context(options.threads, options.memory_limit, options.time_limit, options.on_progress,
                             stepping_clock());
  return detail::cover_and_shrink(model, {}, {}, options, 1, context);
}

TEST_CASE("shrunk samples are covering arrays by brute force, with no two products alike in scope") {
  std::uint64_t seed = 0;
  for (const FeatureModel& model : small_models(40, 8)) {
    if (brute_force::products(model).empty()) continue;
    const Scope scope = std::array{Scope::all(), Scope::concrete(), Scope::leaves()}[seed % 3];
    const std::vector<Feature> features = scope.features(model);
    for (std::size_t t = 1; t <= (std::min)(max_strength, features.size()); ++t) {
      const Options options{.strength = t, .scope = scope, .seed = ++seed, .threads = 1};
      const Sample sample = Auto{.effort = 0.03}(model, options).sample;
      REQUIRE(brute_force::is_covering_array(model, sample, t, features));
      REQUIRE(sample.size() <= Greedy()(model, options).sample.size());
      REQUIRE(brute_force::covered_tsets(sample, features.size(), features).size() == sample.size());
    }
  }
}

TEST_CASE("shrinking keeps samples complete where clauses are long and repairs fail") {
  std::size_t shrunk = 0;
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    Random random(seed);
    const FeatureModel model(FeatureNames(numbered_names(24)), random_cnf(random, 40, 130, 3, 4));
    const Options options{.strength = 2 + seed % 2};
    const Sample sample = Auto{.effort = 0.2}(model, options).sample;
    CHECK(check_coverage(model, sample, {.strength = options.strength}).complete());
    shrunk += sample.size() < Greedy()(model, options).sample.size() ? 1U : 0U;
  }
  CHECK(shrunk >= 5);
}

TEST_CASE("gpl needs 12 products, and the run ends with that proof even under a long time limit") {
  const Result result = generate_in_steps(gpl(), {.threads = 1, .time_limit = unreached_limit});
  CHECK(result.sample.size() == 12);
  CHECK(result.minimal());
  CHECK(result.stop == Stop::finished);
}

TEST_CASE("a seed gives one sample and one certificate, with any kernel and on one thread or two") {
  const FeatureModel model = open_model();
  for (const std::size_t strength : {2U, 3U}) {
    std::vector<Feature> scope = model.features();
    if (strength == 3) scope.resize(20);
    const Options options{.strength = strength, .scope = Scope::of(scope), .threads = 1};
    const Result expected = Auto{.effort = 0.2}(model, options);
    for (const detail::Kernels& kernels : detail::available_kernels()) {
      detail::RunContext context(2);
      context.kernels = kernels;
      const Result result = detail::cover_and_shrink(model, {}, {}, options, 0.2, context);
      CHECK(result.sample == expected.sample);
      CHECK(result.certificate == expected.certificate);
    }
  }
}

TEST_CASE("threads may share a const model") {
  const FeatureModel model = gpl();
  Result other;
  std::thread thread([&] { other = generate(model); });
  const Result own = generate(model);
  thread.join();
  CHECK(own.sample == other.sample);
}

TEST_CASE("cancelling threads that shrink hands over the best complete sample so far") {
  // Without a time limit, rounds are counted in steps, so every run reports the same sizes.
  const auto sizes_told = [](const FeatureModel& model, std::size_t most, Result& result) {
    std::set<std::size_t> sizes;
    const auto cancel = [&](const Progress& progress) {
      if (progress.phase == Phase::shrinking) sizes.insert(progress.products);
      return sizes.size() >= most ? Verdict::cancel : Verdict::proceed;
    };
    result = generate(model, {.strength = 3, .threads = 3, .on_progress = cancel});
    return sizes;
  };
  // The free model has a construction, which leaves few sizes to tell. The other has too many constraints for
  // one.
  Cnf implications;
  for (std::size_t i = 0; i < 30; i += 2) implications.add({Literal(i, false), Literal(i + 1, true)});
  const FeatureModel constrained(FeatureNames(numbered_names(30)), implications);
  const std::vector<std::pair<FeatureModel, std::size_t>> cases{
      {open_problem(), 1}, {open_problem(), 2}, {constrained, 2}, {constrained, 4}};
  for (const auto& [model, most] : cases) {
    Result result;
    const std::set<std::size_t> sizes = sizes_told(model, most, result);
    CHECK(sizes.size() == most);
    CHECK(result.stop == Stop::cancelled);
    CHECK(result.sample.size() == *sizes.begin());
    CHECK(check_coverage(model, result.sample, {.strength = 3}).complete());
  }
}

TEST_CASE("threads that shrink under a time limit hand over their best, at the limit or when cancelled") {
  for (const bool cancelling : {false, true}) {
    std::size_t least_told = 0;
    const auto watch = [&](const Progress& progress) {
      if (progress.phase != Phase::shrinking) return Verdict::proceed;
      least_told = progress.products;
      return cancelling && progress.elapsed > Seconds(0.5) ? Verdict::cancel : Verdict::proceed;
    };
    const Result result =
        generate_in_steps(open_problem(), {.strength = 3,
                                           .threads = 3,
                                           .time_limit = cancelling ? unreached_limit : Seconds(0.5),
                                           .on_progress = watch});
    CHECK(result.stop == (cancelling ? Stop::cancelled : Stop::time_limit));
    CHECK(result.sample.size() == least_told);
    CHECK(check_coverage(open_problem(), result.sample, {.strength = 3}).complete());
  }
}

TEST_CASE("a time limit that passes before a complete sample exists is an error") {
  CHECK_THROWS_WITH_AS(generate(gpl(), {.time_limit = Seconds(0)}), doctest::Contains("time limit"),
                       Interrupted);
}

TEST_CASE("with too little memory to shrink, the first sample stands") {
  const FeatureModel model(FeatureNames(numbered_names(1000)), Cnf());
  const Result result = generate(model, {.memory_limit = 1'000'000});
  CHECK(result.sample == Greedy()(model).sample);
  CHECK(result.lower_bound == 4);  // of two features, which needs no search
  CHECK(result.stop == Stop::memory_limit);
}

TEST_CASE(
    "minimize takes all 73 products of gpl to 12, completes a short sample, and refuses an invalid one") {
  const FeatureModel model = gpl();
  for (const Sample& sample : {Sample(model.names(), brute_force::products(model)), gpl_paper_sample(model),
                               Sample(model.names())}) {
    const Result result = minimize(model, sample, {.strength = 2});
    CHECK(result.sample.size() == 12);
    CHECK(result.minimal());
    CHECK(brute_force::is_covering_array(model, result.sample, 2));
  }
  Sample invalid = gpl_paper_sample(model);
  invalid.add(model.product({"GPL"}));
  CHECK_THROWS_WITH_AS(minimize(model, invalid, {.strength = 2}), doctest::Contains("product 9 breaks"),
                       InputError);
}

TEST_CASE("where nothing in scope varies, minimize leaves one product") {
  const FeatureModel model = gpl();
  CHECK(minimize(model, gpl_paper_sample(model), {.scope = Scope::of({model["GPL"], model["Driver"]})})
            .sample.size() == 1);
}

TEST_CASE("minimize finds the values of auxiliary variables") {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const FeatureModel model = random_cnf_model(seed, 7, 5);
    const Sample all(model.names(), brute_force::products(model));
    if (!all.empty())
      CHECK(brute_force::is_covering_array(model, minimize(model, all, {.strength = 2}).sample, 2));
  }
}

}  // namespace twise::test::automatic
