// Compares a generator of your own with two of the library's, by a metric of your own as well.

#include <iostream>
#include <twise/experiment/runner.hpp>
#include <twise/twise.hpp>

/// Adds a random product for a random missing t-set until none is missing.
struct RandomFill {
  static std::string name() { return "random-fill"; }

  twise::Sample operator()(const twise::FeatureModel& model, const twise::Options& options) const {
    twise::Random random(options.seed);
    twise::ProductFinder finder(model);
    twise::Sample sample(model.names());
    while (true) {
      const twise::Coverage coverage = twise::check_coverage(model, sample, options);
      if (coverage.complete()) return sample;
      sample.add(finder.find(coverage.missing[random.below(coverage.missing.size())], random).value());
    }
  }
};

/// The features that have to be built to test all products.
struct BuildCost {
  static std::string name() { return "build_cost"; }

  double operator()(const twise::TestSuite& suite) const {
    double cost = 0;
    for (const twise::Product& product : suite.sample())
      cost += static_cast<double>(product.selected().count());
    return cost;
  }
};

int main() try {
  const twise::Experiment experiment{
      .models = {{"gpl", twise::study_model("gpl")}, {"Curl", twise::study_model("Curl")}},
      .generators = {RandomFill(), twise::Greedy(), twise::Icpl()},
      .metrics = {BuildCost()},
      .runs = 10};
  const twise::ExperimentResults results = twise::run_experiment(experiment, "custom-experiment");
  std::cout << "A12 of the build cost, random-fill against icpl: "
            << twise::a12(results.values("build_cost", "random-fill"), results.values("build_cost", "icpl"))
            << "\nThe tables and figures are in custom-experiment/report.html\n";
  return results.failure_count() == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
