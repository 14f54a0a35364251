#include "twise/coverage/check.hpp"

#include <algorithm>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "check_report.hpp"
#include "command.hpp"
#include "console.hpp"
#include "estimated_check.hpp"
#include "input.hpp"
#include "options.hpp"
#include "output.hpp"
#include "request.hpp"
#include "stored.hpp"
#include "twise/metrics/standard.hpp"

namespace twise::cli {
namespace {

struct CheckArguments {
  Input input;
  Request request;
  std::string sample;
  std::size_t most_listed = 20;
  bool all_metrics = false;
  bool estimate = false;
  bool json = false;
};

std::vector<Measurement> metrics_of(const TestSuite& suite, double budget) {
  std::vector<Measurement> metrics = measure(suite, budget);
  std::erase_if(metrics, [](const Measurement& metric) { return !is_reported(metric.name); });
  return metrics;
}

std::vector<Measurement> metrics_without_values() {
  std::vector<Measurement> metrics;
  for (const AnyMetric& metric : standard_metrics()) {
    if (is_reported(metric.name())) metrics.push_back({.name = metric.name()});
  }
  return metrics;
}

/// The check of `--focus`.
struct FocusCheck {
  Focus focus;
  Coverage coverage;

  [[nodiscard]] std::string noun() const {
    return "focus " + tset_noun(focus.strength, focus.features.size());
  }
};

/// What the verdict rests on.
struct Findings {
  const StoredProducts& stored;
  TestSuite suite;
  std::optional<FocusCheck> focused{};

  [[nodiscard]] bool complete() const {
    return suite.coverage().complete() && (!focused || focused->coverage.complete());
  }
};

/// What is worked out after the verdict, unless the work is stopped first.
struct Details {
  Json faults;  // null until they are known
  std::vector<Measurement> metrics = metrics_without_values();
  Stop stop = Stop::finished;
};

void print_remainder(std::uint64_t all, std::size_t listed) {
  if (all > listed) print("  ... and " + std::to_string(all - listed) + " more (--list shows them)");
}

void print_validity(const Findings& findings, const Details& details) {
  const TestSuite& suite = findings.suite;
  const Coverage& coverage = suite.coverage();
  print_products(suite.sample().size(), coverage.invalid_products.size(), details.faults, findings.stored);
  if (details.faults.is_null()) {
    print("  the rules that they break are " + unknown_after(details.stop));
  } else {
    print_remainder(coverage.invalid_products.size(), details.faults.size());
  }
}

void print_coverage(const Coverage& coverage, const FeatureModel& model, const std::string& noun) {
  // The blanks make this label as long as the next, which may be wider than the column of labels.
  print_field("valid " + noun + "s  ", std::to_string(coverage.valid_tsets));
  print_field("covered " + noun + "s", std::to_string(coverage.covered_tsets) + " (" +
                                           percentage(coverage.covered_tsets, coverage.valid_tsets) + ")");
  print_missing(coverage.missing, model);
  print_remainder(coverage.valid_tsets - coverage.covered_tsets, coverage.missing.size());
}

void print_demands(const Coverage& coverage, const FeatureModel& model) {
  for (const Coverage::Demand& demand : coverage.demands) {
    print(demand.title + ": " + std::to_string(demand.covered_tsets) + " of " +
          std::to_string(demand.valid_tsets) + " covered");
    print_missing(demand.missing, model);
    print_remainder(demand.valid_tsets - demand.covered_tsets, demand.missing.size());
  }
}

void print_metrics(const Details& details) {
  constexpr int digits = 4;
  const std::string absent =
      details.stop == Stop::finished ? "left out as slow (see --all-metrics)" : unknown_after(details.stop);
  for (Measurement metric : details.metrics) {
    std::replace(metric.name.begin(), metric.name.end(), '_', ' ');
    print_field(metric.name, metric.value ? decimal(*metric.value, digits) : absent);
  }
}

std::string verdict_on(const Findings& findings, const std::string& noun) {
  const std::optional<FocusCheck>& focused = findings.focused;
  const Coverage& whole = findings.suite.coverage();
  if (findings.complete()) {
    return "The sample is complete: its products are valid, and cover every valid " + noun +
           (focused ? " and " + focused->noun() : "") +
           (whole.demands.empty() ? "." : ", and all else that the model asks for.");
  }
  const auto missing = [](const Coverage& coverage, const std::string& name) {
    return ", " + counted(coverage.valid_tsets - coverage.covered_tsets, "missing " + name);
  };
  std::uint64_t unmet = 0;
  for (const Coverage::Demand& demand : whole.demands) unmet += demand.valid_tsets - demand.covered_tsets;
  return "The check failed: " + counted(whole.invalid_products.size(), "invalid product") +
         missing(whole, noun) + (focused ? missing(focused->coverage, focused->noun()) : "") +
         (unmet > 0 ? ", " + counted(unmet, "missing combination") + " of the model's other demands." : ".");
}

Json focus_json(const FocusCheck& focused, const FeatureModel& model) {
  Json names = Json::array();
  for (const Feature feature : focused.focus.features) names.push_back(model.name(feature));
  return {{"features", names},
          {"strength", focused.focus.strength},
          {"valid_tsets", focused.coverage.valid_tsets},
          {"covered_tsets", focused.coverage.covered_tsets},
          {"missing", missing_json(focused.coverage.missing, model)}};
}

Json check_json(const Findings& findings, const Details& details) {
  const TestSuite& suite = findings.suite;
  const Coverage& coverage = suite.coverage();
  Json facts{
      {"size", suite.sample().size()},
      {"invalid_products", coverage.invalid_products.size()},
      {"valid_tsets", coverage.valid_tsets},
      {"covered_tsets", coverage.covered_tsets},
      {"complete", findings.complete()},
      {"coverage", static_cast<double>(coverage.covered_tsets) / static_cast<double>(coverage.valid_tsets)},
      {"coverage_margin", 0}};
  for (const Measurement& metric : details.metrics)
    facts[metric.name] = metric.value ? Json(*metric.value) : Json();
  facts["faults"] = details.faults;
  facts["missing"] = missing_json(coverage.missing, suite.model());
  facts["origins"] = findings.stored.differences();
  for (const Coverage::Demand& demand : coverage.demands) {
    facts["demands"].push_back({{"title", demand.title},
                                {"valid_tsets", demand.valid_tsets},
                                {"covered_tsets", demand.covered_tsets},
                                {"missing", missing_json(demand.missing, suite.model())}});
  }
  if (findings.focused) facts["focus"] = focus_json(*findings.focused, suite.model());
  if (details.stop != Stop::finished) facts["stop"] = name_of(details.stop);
  return facts;
}

/// Prints the verdict with whatever details there are, and returns its status.
ExitStatus report_check(const CheckArguments& arguments, const Findings& findings, const Details& details) {
  if (arguments.json) {
    print_json(check_json(findings, details));
  } else {
    const FeatureModel& model = findings.suite.model();
    const std::string noun = arguments.request.required_noun(model);
    print_validity(findings, details);
    print_coverage(findings.suite.coverage(), model, noun);
    print_demands(findings.suite.coverage(), model);
    if (findings.focused) print_coverage(findings.focused->coverage, model, findings.focused->noun());
    print_metrics(details);
    print(verdict_on(findings, noun));
  }
  if (details.stop != Stop::finished)
    say_incomplete(details.stop, details.faults.is_null() ? "the broken rules, the metrics" : "the metrics");
  return unless_interrupted(findings.complete() ? ExitStatus::done : ExitStatus::check_failed);
}

Findings count_findings(const CheckArguments& arguments, const FeatureModel& model,
                        const StoredProducts& stored, const Sample& sample,
                        const ProgressCallback& on_progress) {
  const Request& request = arguments.request;
  Findings findings{stored,
                    TestSuite(model, sample, request.options(model, on_progress), {}, arguments.most_listed)};
  if (const std::optional<Focus> focus = request.focus(model)) {
    findings.focused = {*focus, check_focus(model, sample, *focus, request.options(model, on_progress),
                                            arguments.most_listed)};
  }
  return findings;
}

ExitStatus run_check(const CheckArguments& arguments) {
  const Request& request = arguments.request;
  const FeatureModel whole_model = request.read_model(arguments.input);
  const FeatureModel model = request.restricted(whole_model);
  StoredProducts stored = request.stored_products(arguments.input, whole_model);
  Sample sample = stored.read_whole(arguments.sample);

  ProgressLine progress;
  // The suite keeps its callback for the metrics, whose thread must leave the progress line alone.
  ProgressCallback while_checking =
      progress.callback(arguments.estimate ? "estimating" : "checking; --estimate is quicker");
  const ProgressCallback on_progress = [&](const Progress& state) {
    return while_checking ? while_checking(state) : Verdict::proceed;
  };
  std::optional<Findings> counted_findings;
  try {
    if (!arguments.estimate)
      counted_findings.emplace(count_findings(arguments, model, stored, sample, on_progress));
  } catch (const LimitError& error) {
    progress.erase();
    warn(std::string("the coverage is only estimated, since ") + error.what());
  }
  if (!counted_findings) {
    const EstimatedCheck check(request, model, stored, sample, arguments.most_listed, on_progress);
    progress.erase();
    return check.report(arguments.json);
  }
  sample = {};
  const Findings& findings = *counted_findings;
  const TestSuite& suite = findings.suite;
  while_checking = nullptr;

  // From here on the verdict is known, and a stop costs only details. Printing may be long, or blocked by a
  // pager, so there Ctrl-C ends the process at once again.
  std::optional<DeferredInterrupt> until_reporting(std::in_place);
  Details details;
  const auto report = [&](Stop stop) {
    until_reporting.reset();
    progress.erase();
    details.stop = stop;
    return report_check(arguments, findings, details);
  };
  if (suite.coverage().invalid_products.empty()) {
    details.faults = Json::array();
  } else {
    details.faults = request.time_limit().supervised(
        [&] {
          return faults_of(model, suite.sample(), suite.coverage().invalid_products, stored,
                           arguments.most_listed);
        },
        progress.callback("finding broken rules"), report);
  }
  const double budget =
      arguments.all_metrics ? std::numeric_limits<double>::infinity() : default_metric_budget;
  details.metrics = request.time_limit().supervised([&] { return metrics_of(suite, budget); },
                                                    progress.callback("measuring"), report);
  return report(Stop::finished);
}

}  // namespace

Action define_check(CLI::App& command) {
  const auto arguments = std::make_shared<CheckArguments>();
  arguments->input.add_to(command);
  arguments->input.add_sample(command, arguments->sample);
  arguments->request.add_to(command);
  arguments->request.add_focus_options(command, "Also check the named features at a higher strength");
  add_number(command, "--list", arguments->most_listed,
             "List at most N invalid products and N missing t-sets (default 20)");
  command.add_flag("--estimate", arguments->estimate,
                   "Estimate the coverage from random t-sets, and do not count it");
  command.add_flag("--all-metrics", arguments->all_metrics,
                   "Work out even the metrics that are slow on this sample");
  arguments->request.add_time_limit(command);
  add_json_flag(command, arguments->json);
  command.footer(
      "The exit status is 1 if a product is invalid or a valid t-set is not covered, and after an estimate.");
  return [arguments] { return run_check(*arguments); };
}

}  // namespace twise::cli
