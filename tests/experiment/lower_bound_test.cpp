#include <doctest/doctest.h>

#include <optional>
#include <string>
#include <utility>

#include "fixtures.hpp"
#include "helpers/formulas.hpp"
#include "twise/detail/experiment/running/proven_bound.hpp"
#include "twise/generators/auto.hpp"

namespace twise::test::experiments::lower_bounds {

TEST_CASE("a run records the lower bound that its certificate proves, and no other") {
  const FeatureModel model = study_model("gpl");
  const Result honest = Auto()(model, {});
  REQUIRE(honest.lower_bound == 12);  // the least size in the study too
  const Choice weight = on(model["Weight"]);
  const Certificate::Block with{.context = {weight}};
  const Certificate::Block without{.context = {off(weight.feature)}};
  const auto claiming = [&](const std::string& name, std::size_t bound, const Certificate& certificate) {
    Result result{.sample = honest.sample, .lower_bound = bound, .certificate = certificate};
    return AnyGenerator{name, [held = std::move(result)](auto&, auto&) { return held; }};
  };
  const Experiment experiment{
      .models = {{"gpl", model}},
      .generators = {claiming("honest", 12, honest.certificate), claiming("silent", 0, {}),
                     claiming("bare", 12, {}), claiming("boastful", 12, {.blocks = {with, without}}),
                     claiming("doubled", 2, {.blocks = {with, with}}),
                     claiming("unrefuted", 6,
                              {.blocks = {with, without}, .refutation = Certificate::Refutation{5, {}}}),
                     claiming("foreign", 1, {.blocks = {{.context = {on(Feature(99))}}}})},
      .runs = 1};
  const Scratch folder;
  const ExperimentResults results = run_experiment(experiment, folder.path);
  std::string bounds;
  for (const RunRecord& run : results.runs) {
    bounds +=
        std::to_string(run.lower_bound.value_or(0)) + (mentions(run.message, "is not proven") ? "! " : " ");
  }
  CHECK(bounds == "12 0 0! 2! 0! 2! 0! ");
  CHECK(results.failure_count() == 0);
  CHECK(read_results({folder.path}).runs == results.runs);
}

TEST_CASE("the solver that checks a run's refutation gives up when its allowance is spent") {
  using detail::runner::is_satisfiable_within;
  Cnf hard = pigeonhole(14, 13);
  CHECK_THROWS_AS(is_satisfiable_within(Seconds(0.01), hard, [] {}), LimitError);
  hard.add({Literal(500'000, true)});
  CHECK_THROWS_AS(is_satisfiable_within(Seconds(0.01), hard, [] {}), LimitError);
  CHECK_FALSE(is_satisfiable_within(Seconds(10), pigeonhole(6, 5), [] {}));
  CHECK_THROWS_AS(is_satisfiable_within(Seconds(0), pigeonhole(8, 7), [] {}), LimitError);
  CHECK_FALSE(is_satisfiable_within(Seconds(10), pigeonhole(8, 7), [] {}));
  CHECK(is_satisfiable_within(Seconds(10), pigeonhole(7, 7), [] {}));
}

TEST_CASE("variables that a refutation never touches do not use up its allowance") {
  Cnf wide = pigeonhole(9, 8);
  wide.add({Literal(500'000, true)});
  CHECK_FALSE(detail::runner::is_satisfiable_within(Seconds(10), wide, [] {}));
}

TEST_CASE("a refutation is checked for as long as the run might take, and at least ten seconds") {
  using detail::runner::refutation_allowance;
  CHECK(refutation_allowance(std::nullopt).count() == 10);
  CHECK(refutation_allowance(Seconds(1)).count() == 10);
  CHECK(refutation_allowance(Seconds(600)).count() == 600);
}

}  // namespace twise::test::experiments::lower_bounds
