// Every generator, t-set enumeration and the metrics, on models of the study.

#include <benchmark/benchmark.h>

#include <cstddef>
#include <cstdint>
#include <string>

#include "twise/coverage/valid_tsets.hpp"
#include "twise/experiment/models.hpp"
#include "twise/generators/named.hpp"
#include "twise/metrics/standard.hpp"

namespace twise::bench::study {

/// The arguments are the model's place in `study_models()` and the strength.
struct Case {
  explicit Case(benchmark::State& state)
      : name(study_models()[static_cast<std::size_t>(state.range(0))].name),
        model(study_model(name)),
        strength(static_cast<std::size_t>(state.range(1))) {
    state.SetLabel(name);
  }

  std::string name;
  FeatureModel model;
  std::size_t strength;
};

void cases(benchmark::internal::Benchmark* family) {
  family->ArgNames({"model", "t"})->Unit(benchmark::kMicrosecond);
  for (std::size_t place = 0; place < study_models().size(); ++place) {
    const std::string_view name = study_models()[place].name;
    if (name != "gpl" && name != "TankWar" && name != "BerkeleyDB") continue;
    for (const int strength : {2, 3}) family->Args({static_cast<std::int64_t>(place), strength});
  }
}

void generator(benchmark::State& state, const char* name) {
  const Case input(state);
  const AnyGenerator chosen = generator_named(name);
  Options options{.strength = input.strength, .threads = 1};
  double products = 0;
  for ([[maybe_unused]] auto iteration : state) {
    products += static_cast<double>(chosen(input.model, options).sample.size());
    ++options.seed;
  }
  state.counters["size"] = benchmark::Counter(products, benchmark::Counter::kAvgIterations);
}
BENCHMARK_CAPTURE(generator, auto, "auto") -> Apply(cases);
BENCHMARK_CAPTURE(generator, greedy, "greedy")->Apply(cases);
BENCHMARK_CAPTURE(generator, casa, "casa")->Apply(cases);
BENCHMARK_CAPTURE(generator, pgs, "pgs")->Apply(cases);
BENCHMARK_CAPTURE(generator, icpl, "icpl")->Apply(cases);

template <std::size_t T>
std::uint64_t enumerate(const FeatureModel& model) {
  std::uint64_t count = 0;
  for (const TSet<T> tset : valid_tsets<T>(model)) {
    benchmark::DoNotOptimize(tset);
    ++count;
  }
  return count;
}

void tsets(benchmark::State& state, std::uint64_t (*count)(const Case&)) {
  const Case input(state);
  std::uint64_t found = 0;
  for ([[maybe_unused]] auto iteration : state) found = count(input);
  state.counters["tsets"] = static_cast<double>(found);
}
std::uint64_t listed(const Case& input) {
  return input.strength == 2 ? enumerate<2>(input.model) : enumerate<3>(input.model);
}
std::uint64_t counted(const Case& input) {
  return count_valid_tsets(input.model, {.strength = input.strength, .threads = 1});
}
BENCHMARK_CAPTURE(tsets, listed, listed)->Apply(cases);
BENCHMARK_CAPTURE(tsets, counted, counted)->Apply(cases);

/// A suite keeps what it has worked out, so each iteration measures a fresh copy.
void metric(benchmark::State& state, const std::string& name) {
  const Case input(state);
  const TestSuite suite(input.model, Greedy()(input.model, {.strength = input.strength}).sample,
                        {.strength = input.strength});
  for (const AnyMetric& each : standard_metrics()) {
    if (each.name() != name) continue;
    for ([[maybe_unused]] auto iteration : state) benchmark::DoNotOptimize(each(TestSuite(suite)));
  }
  state.counters["size"] = static_cast<double>(suite.sample().size());
}
BENCHMARK_CAPTURE(metric, similarity, "similarity")->Apply(cases);
BENCHMARK_CAPTURE(metric, matching_similarity, "matching_similarity")->Apply(cases);
BENCHMARK_CAPTURE(metric, frequency_variance, "frequency_variance")->Apply(cases);
BENCHMARK_CAPTURE(metric, covered_once, "covered_once")->Apply(cases);
BENCHMARK_CAPTURE(metric, coverage_area, "coverage_area")->Apply(cases);

}  // namespace twise::bench::study
