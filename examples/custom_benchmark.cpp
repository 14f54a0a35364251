// Times a generator of your own beside the library's, with Google Benchmark.

#include <benchmark/benchmark.h>

#include <twise/experiment/models.hpp>
#include <twise/twise.hpp>

namespace {

/// Runs another generator with several seeds, and keeps the smallest sample.
struct BestOf {
  twise::AnyGenerator generator;
  std::uint64_t tries;

  [[nodiscard]] std::string name() const { return "best-" + generator.name(); }

  twise::Sample operator()(const twise::FeatureModel& model, twise::Options options) const {
    twise::Sample best;
    options.seed *= tries;
    for (std::uint64_t i = 0; i < tries; ++i, ++options.seed) {
      twise::Sample sample = generator(model, options).sample;
      if (best.empty() || sample.size() < best.size()) best = std::move(sample);
    }
    return best;
  }
};

void sample_gpl(benchmark::State& state, const twise::AnyGenerator& generator) {
  const twise::FeatureModel model = twise::study_model("gpl");
  twise::Options options{.threads = 1};
  twise::Sample sample;
  double products = 0;
  for ([[maybe_unused]] auto iteration : state) {
    sample = generator(model, options).sample;
    products += static_cast<double>(sample.size());
    ++options.seed;
  }
  state.counters["size"] = benchmark::Counter(products, benchmark::Counter::kAvgIterations);
  if (!twise::check_coverage(model, sample).complete()) state.SkipWithError("the sample is not complete");
}

BENCHMARK_CAPTURE(sample_gpl, best_icpl, BestOf{twise::Icpl(), 10});
BENCHMARK_CAPTURE(sample_gpl, icpl, twise::Icpl());
BENCHMARK_CAPTURE(sample_gpl, greedy, twise::Greedy());
BENCHMARK_CAPTURE(sample_gpl, casa, twise::Casa());

}  // namespace
