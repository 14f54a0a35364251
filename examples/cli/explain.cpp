#include "twise/model/explain.hpp"

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "command.hpp"
#include "console.hpp"
#include "input.hpp"
#include "options.hpp"
#include "request.hpp"
#include "time_limit.hpp"
#include "twise/model/analysis.hpp"
#include "twise/model/describe.hpp"

namespace twise::cli {
namespace {

struct ExplainArguments {
  Input input;
  NamedChoices choices;
  TimeLimit time_limit;
  std::size_t most_listed = 20;
  bool json = false;
};

std::string conclusion_of(const Explanation& explanation, const FeatureModel& model) {
  const PartialProduct& choices = explanation.choices;
  if (choices.empty()) return "The model is void";
  if (choices.size() > 1) return "No valid product has " + to_string(choices, model.names());
  return "'" + model.name(choices[0].feature) + (choices[0].selected ? "' is dead" : "' is core");
}

Json as_json(const Explanation& explanation, const FeatureModel& model) {
  Json rules = Json::array();
  for (const Rule rule : explanation.rules) rules.push_back(describe(model, rule));
  return {{"conclusion", conclusion_of(explanation, model)},
          {"choices", choices_json(explanation.choices, model)},
          {"rules", rules}};
}

struct ExplainFindings {
  /// Whether some valid product has the choices.
  bool possible = true;
  /// They are sought only if there are no choices, and the model is not void.
  std::size_t dead_features = 0;
  std::vector<Explanation> explanations{};
};

ExplainFindings find_explanations(const ExplainArguments& arguments, const FeatureModel& model,
                                  const PartialProduct& choices, const ProgressCallback& on_progress) {
  const auto limits = [&] { return arguments.time_limit.remaining(on_progress); };
  if (auto found = explain(model, choices, limits()))
    return {.possible = false, .explanations = {std::move(*found)}};
  if (!choices.empty()) return {};

  const FeatureSet dead = classify(model, limits()).dead;
  ExplainFindings findings{.dead_features = dead.count()};
  for (auto i = dead.find_first(); i != FeatureSet::npos; i = dead.find_next(i)) {
    if (findings.explanations.size() == arguments.most_listed) break;
    if (auto found = explain(model, {on(Feature(i))}, limits()))
      findings.explanations.push_back(std::move(*found));
  }
  return findings;
}

ExitStatus run_explain(const ExplainArguments& arguments) {
  const FeatureModel model = arguments.time_limit.reading([&] { return arguments.input.load_model(); });
  const PartialProduct choices = arguments.choices.in(model);
  const auto [possible, dead_features, explanations] =
      interruptibly("explaining", [&](const ProgressCallback& on_progress) {
        return find_explanations(arguments, model, choices, on_progress);
      });
  const std::string noun = model.parameters().empty() ? "dead feature" : "dead value";
  if (dead_features > explanations.size()) {
    say("twise: explaining " + std::to_string(explanations.size()) + " of " + counted(dead_features, noun) +
        "; --list shows more");
  }

  if (arguments.json) {
    Json list = Json::array();
    for (const Explanation& each : explanations) list.push_back(as_json(each, model));
    print_json({{"possible", possible}, {"explanations", list}});
  } else if (possible && dead_features == 0) {
    print(choices.empty() ? "The model has products, and no " + noun + "."
                          : "Some valid product has " + to_string(choices, model.names()) + ".");
  } else {
    for (const Explanation& each : explanations) {
      print(conclusion_of(each, model) +
            (each.rules.empty() ? ": the choices contradict each other." : ", because:"));
      for (const Rule rule : each.rules) print("  " + describe(model, rule));
    }
  }
  return unless_interrupted(ExitStatus::done);
}

}  // namespace

Action define_explain(CLI::App& command) {
  const auto arguments = std::make_shared<ExplainArguments>();
  arguments->input.add_to(command);
  arguments->choices.add_to(command, "Ask about products with this feature, or NAME=VALUE",
                            "Ask about products without it");
  add_number(command, "--list", arguments->most_listed, "Explain at most N dead features (default 20)");
  arguments->time_limit.add_to(command);
  add_json_flag(command, arguments->json);
  command.footer("With no --on or --off, it explains why the model is void, or else each dead feature.");
  return [arguments] { return run_explain(*arguments); };
}

}  // namespace twise::cli
