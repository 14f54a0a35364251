#include "twise/coverage/check.hpp"

#include <algorithm>
#include <limits>
#include <memory>
#include <string>
#include <vector>

#include "command.hpp"
#include "console.hpp"
#include "input.hpp"
#include "options.hpp"
#include "request.hpp"
#include "twise/metrics/standard.hpp"
#include "twise/model/validity.hpp"

namespace twise::cli {
namespace {

struct CheckArguments {
  Input input;
  Request request;
  std::string sample;
  std::size_t most_listed = 20;
  bool all_metrics = false;
  bool json = false;
};

/// The first invalid products, numbered from 1, each with a rule that it breaks.
Json faults_of(const Coverage& coverage, const FeatureModel& model, const Sample& sample, std::size_t most) {
  Json faults = Json::array();
  for (const std::size_t row : coverage.invalid_products) {
    if (faults.size() == most) break;
    if (const auto rule = broken_rule(model, sample[row]))
      faults.push_back({{"product", row + 1}, {"rule", describe(model, *rule)}});
  }
  return faults;
}

void print_remainder(std::uint64_t all, std::size_t listed) {
  if (all > listed) print("  ... and " + std::to_string(all - listed) + " more (--list shows them)");
}

void print_coverage(const TestSuite& suite, const Json& faults, const std::string& noun) {
  const Coverage& coverage = suite.coverage();
  print_field("products", std::to_string(suite.sample().size()));
  print_field("invalid products", std::to_string(coverage.invalid_products.size()));
  for (const Json& fault : faults)
    print("  product " + fault["product"].dump() + " breaks: " + fault["rule"].get<std::string>());
  print_remainder(coverage.invalid_products.size(), faults.size());
  print_field("valid " + noun + "s", std::to_string(coverage.valid_tsets));
  print_field("covered " + noun + "s", std::to_string(coverage.covered_tsets) + " (" +
                                           percentage(coverage.covered_tsets, coverage.valid_tsets) + ")");
  for (const PartialProduct& tset : coverage.missing)
    print("  missing: " + to_string(tset, suite.model().names()));
  print_remainder(coverage.valid_tsets - coverage.covered_tsets, coverage.missing.size());
}

void print_metrics(const std::vector<Measurement>& metrics) {
  constexpr int digits = 4;
  for (Measurement metric : metrics) {
    std::replace(metric.name.begin(), metric.name.end(), '_', ' ');
    print_field(metric.name,
                metric.value ? decimal(*metric.value, digits) : "left out as slow (see --all-metrics)");
  }
}

std::string verdict_on(const Coverage& coverage, const std::string& noun) {
  if (coverage.complete())
    return "The sample is complete: its products are valid, and cover every valid " + noun + ".";
  return "The check failed: " + counted(coverage.invalid_products.size(), "invalid product") + ", " +
         counted(coverage.valid_tsets - coverage.covered_tsets, "missing " + noun) + ".";
}

Json check_json(const TestSuite& suite, const Json& faults, const std::vector<Measurement>& metrics) {
  const Coverage& coverage = suite.coverage();
  Json facts{{"size", suite.sample().size()},
             {"invalid_products", coverage.invalid_products.size()},
             {"valid_tsets", coverage.valid_tsets},
             {"covered_tsets", coverage.covered_tsets},
             {"complete", coverage.complete()}};
  for (const Measurement& metric : metrics) facts[metric.name] = metric.value ? Json(*metric.value) : Json();
  facts["faults"] = faults;
  facts["missing"] = Json::array();
  for (const PartialProduct& tset : coverage.missing)
    facts["missing"].push_back(choices_json(tset, suite.model()));
  return facts;
}

ExitStatus run_check(const CheckArguments& arguments) {
  const FeatureModel model = arguments.request.narrowed(arguments.input.load_model());
  ProgressLine progress;
  const Options options = arguments.request.options(model, [&](const Progress& state) {
    progress.show(decimal(state.elapsed.count(), 1) + " s  checking");
    return Verdict::proceed;
  });

  const TestSuite suite(model, arguments.input.load_sample(arguments.sample, model), options, {},
                        arguments.most_listed);
  std::vector<Measurement> metrics =
      measure(suite, arguments.all_metrics ? std::numeric_limits<double>::infinity() : default_metric_budget);
  std::erase_if(metrics, [](const Measurement& metric) { return metric.name == "size"; });
  const Json faults = faults_of(suite.coverage(), model, suite.sample(), arguments.most_listed);
  progress.erase();

  if (arguments.json) {
    print_json(check_json(suite, faults, metrics));
  } else {
    print_coverage(suite, faults, arguments.request.tset_noun());
    print_metrics(metrics);
    print(verdict_on(suite.coverage(), arguments.request.tset_noun()));
  }
  return suite.coverage().complete() ? ExitStatus::done : ExitStatus::check_failed;
}

}  // namespace

Action define_check(CLI::App& command) {
  const auto arguments = std::make_shared<CheckArguments>();
  arguments->input.add_to(command);
  arguments->input.add_sample(command, arguments->sample);
  arguments->request.add_to(command);
  add_number(command, "--list", arguments->most_listed,
             "List at most N invalid products and N missing t-sets (default 20)");
  command.add_flag("--all-metrics", arguments->all_metrics,
                   "Work out even the metrics that are slow on this sample");
  add_json_flag(command, arguments->json);
  command.footer("The exit status is 1 if a product is invalid or a valid t-set is not covered.");
  return [arguments] { return run_check(*arguments); };
}

}  // namespace twise::cli
