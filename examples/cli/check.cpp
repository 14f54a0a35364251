#include "twise/coverage/check.hpp"

#include <algorithm>
#include <memory>
#include <string>

#include "command.hpp"
#include "console.hpp"
#include "input.hpp"
#include "options.hpp"
#include "request.hpp"
#include "twise/model/validity.hpp"

namespace twise::cli {
namespace {

struct CheckArguments {
  Input input;
  Request request;
  std::string sample;
  std::size_t most_listed = 20;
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

void print_check(const Json& facts, const Coverage& coverage, const FeatureModel& model,
                 const std::string& noun) {
  const std::uint64_t missing = coverage.valid_tsets - coverage.covered_tsets;
  print_field("products", facts["size"].dump());
  print_field("invalid products", facts["invalid_products"].dump());
  for (const Json& fault : facts["faults"])
    print("  product " + fault["product"].dump() + " breaks: " + fault["rule"].get<std::string>());
  print_remainder(coverage.invalid_products.size(), facts["faults"].size());
  print_field("valid " + noun + "s", std::to_string(coverage.valid_tsets));
  print_field("covered " + noun + "s", std::to_string(coverage.covered_tsets) + " (" +
                                           percentage(coverage.covered_tsets, coverage.valid_tsets) + ")");
  for (const PartialProduct& tset : coverage.missing) print("  missing: " + to_string(tset, model.names()));
  print_remainder(missing, coverage.missing.size());
  print(coverage.complete()
            ? "The sample is complete: all products are valid, and cover every valid " + noun + "."
            : "The check failed: " + counted(coverage.invalid_products.size(), "invalid product") + ", " +
                  counted(missing, "missing " + noun) + ".");
}

ExitStatus run_check(const CheckArguments& arguments) {
  const FeatureModel model = arguments.request.narrowed(arguments.input.load_model());
  const Sample sample = arguments.input.load_sample(arguments.sample, model);
  ProgressLine progress;
  CoverageOptions options = arguments.request.coverage_options(model, progress.callback());
  options.max_missing = arguments.most_listed;
  const Coverage coverage = check_coverage(model, sample, options);
  progress.erase();

  Json facts{{"size", sample.size()},
             {"invalid_products", coverage.invalid_products.size()},
             {"valid_tsets", coverage.valid_tsets},
             {"covered_tsets", coverage.covered_tsets},
             {"complete", coverage.complete()},
             {"faults", faults_of(coverage, model, sample, arguments.most_listed)},
             {"missing", Json::array()}};
  for (const PartialProduct& tset : coverage.missing) facts["missing"].push_back(choices_json(tset, model));
  arguments.json ? print_json(facts) : print_check(facts, coverage, model, arguments.request.tset_noun());
  return coverage.complete() ? ExitStatus::done : ExitStatus::check_failed;
}

}  // namespace

Action define_check(CLI::App& command) {
  const auto arguments = std::make_shared<CheckArguments>();
  arguments->input.add_to(command);
  arguments->input.add_sample(command, arguments->sample);
  arguments->request.add_to(command);
  add_number(command, "--list", arguments->most_listed,
             "List at most N invalid products and N missing t-sets (default 20)");
  add_json_flag(command, arguments->json);
  command.footer("The exit status is 1 if a product is invalid or a valid t-set is not covered.");
  return [arguments] { return run_check(*arguments); };
}

}  // namespace twise::cli
