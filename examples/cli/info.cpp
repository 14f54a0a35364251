#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <future>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "command.hpp"
#include "console.hpp"
#include "input.hpp"
#include "options.hpp"
#include "output.hpp"
#include "request.hpp"
#include "twise/coverage/check.hpp"
#include "twise/model/analysis.hpp"
#include "twise/model/anomalies.hpp"
#include "twise/model/count.hpp"
#include "twise/model/describe.hpp"

namespace twise::cli {
namespace {

struct InfoArguments {
  Input input;
  Request request;
  CountOptions counting;
  bool counts_tsets = false;
  bool anomalies = false;
  bool json = false;
};

std::vector<std::string> names_in(const FeatureSet& set, const FeatureModel& model) {
  std::vector<std::string> names;
  for (auto i = set.find_first(); i != FeatureSet::npos; i = set.find_next(i))
    names.push_back(model.name(Feature(i)));
  return names;
}

/// `3 (A, B, C)`, with no more names than fit a line.
std::string number_and_names(const std::vector<std::string>& names) {
  constexpr std::size_t widest = 70;
  std::string listed;
  for (const std::string& name : names) {
    listed += listed.empty() ? " (" : ", ";
    const bool fits = listed.size() + name.size() <= widest;
    listed += fits ? name : "...";
    if (!fits) break;
  }
  return std::to_string(names.size()) + listed + (names.empty() ? "" : ")");
}

std::string product_count_text(const std::optional<BigInteger>& products) {
  constexpr std::size_t most_digits = 30;
  if (!products) return "unknown: counting gave up (--count-steps gives it longer)";
  std::string digits = products->str();
  if (digits == "0") return "0: the model is void ('twise explain' says why)";
  if (digits.size() <= most_digits) return digits;
  return "about " + digits.substr(0, 1) + "." + digits.substr(1, 3) + "e" +
         std::to_string(digits.size() - 1) + " (--json has all digits)";
}

/// What is known of a model. A part is missing if the work was stopped first.
struct ModelFacts {
  std::optional<Classification> features;
  bool counting_ended = false;
  std::optional<BigInteger> products;  // also empty if counting gave up
  std::optional<std::uint64_t> valid_tsets;
  std::optional<std::vector<Feature>> false_optional;
  std::optional<std::vector<Rule>> redundant;
  Stop stop = Stop::finished;
};

/// Counts products on a thread of its own, so that a hard count holds up nothing else. With `--threads 1` it
/// counts only when it is asked for the result.
class BackgroundCount {
 public:
  BackgroundCount(const InfoArguments& arguments, const FeatureModel& model)
      : arguments_(arguments), model_(model) {
    if (arguments.request.options(model, {}).threads == 1) return;
    count_ = std::async(std::launch::async | std::launch::deferred, [this] {
      return count([this](const Progress& /*progress*/) {
        return abandoned_ || interrupted() ? Verdict::cancel : Verdict::proceed;
      });
    });
  }
  BackgroundCount(const BackgroundCount&) = delete;
  BackgroundCount& operator=(const BackgroundCount&) = delete;
  ~BackgroundCount() { abandoned_ = true; }

  /// Calls `on_progress` until the count has ended. Throws `Interrupted`.
  std::optional<BigInteger> get(const ProgressCallback& on_progress) {
    constexpr std::chrono::milliseconds interval{50};
    if (!count_.valid()) return count(on_progress);
    while (count_.wait_for(interval) == std::future_status::timeout) on_progress({});
    return count_.get();
  }

 private:
  [[nodiscard]] std::optional<BigInteger> count(const ProgressCallback& on_progress) const {
    return count_products(model_, arguments_.counting,
                          arguments_.request.time_limit().remaining(on_progress));
  }

  const InfoArguments& arguments_;
  const FeatureModel& model_;
  std::atomic<bool> abandoned_ = false;
  std::future<std::optional<BigInteger>> count_;  // waits for the thread when it is destroyed
};

Json redundant_json(const std::vector<Rule>& rules, const FeatureModel& model) {
  Json list = Json::array();
  for (const Rule rule : rules) {
    const Location source =
        rule.kind == Rule::Kind::constraint ? model.constraints()[rule.index].source : Location();
    list.push_back({{"file", source.file.empty() ? Json() : Json(source.file)},
                    {"line", source.line == 0 ? Json() : Json(source.line)},
                    {"rule", describe(model, rule)}});
  }
  return list;
}

Json anomalies_json(const FeatureModel& model, const ModelFacts& facts) {
  Json names = facts.false_optional ? Json::array() : Json();
  for (const Feature feature : facts.false_optional.value_or(std::vector<Feature>()))
    names.push_back(model.name(feature));
  return {{"false_optional_features", names},
          {"redundant_constraints", facts.redundant ? Json(facts.redundant->size()) : Json()},
          {"redundant_rules", facts.redundant ? redundant_json(*facts.redundant, model) : Json()}};
}

Json info_json(const InfoArguments& arguments, const FeatureModel& model, const ModelFacts& facts) {
  const std::optional<Classification>& features = facts.features;
  Json json{{"features", model.size()},
            {"core", features ? Json(features->core.count()) : Json()},
            {"dead", features ? Json(features->dead.count()) : Json()},
            {"variant", features ? Json(features->variant.count()) : Json()},
            {"products", facts.products ? Json(facts.products->str()) : Json()},
            {"core_features", features ? Json(names_in(features->core, model)) : Json()},
            {"dead_features", features ? Json(names_in(features->dead, model)) : Json()}};
  if (!model.parameters().empty()) json["parameters"] = model.parameters().size();
  if (arguments.counts_tsets) json["valid_tsets"] = facts.valid_tsets ? Json(*facts.valid_tsets) : Json();
  if (arguments.anomalies) json.update(anomalies_json(model, facts));
  if (facts.stop != Stop::finished) json["stop"] = name_of(facts.stop);
  return json;
}

void print_anomalies(const InfoArguments& arguments, const FeatureModel& model, const ModelFacts& facts) {
  const auto print_number = [&](const char* label, const auto& found, const char* noun) {
    const char* const proviso = arguments.request.fixes_features() ? ", given --on and --off" : "";
    print_field(label, found ? counted(found->size(), noun) + proviso : unknown_after(facts.stop));
    return found.has_value();
  };
  if (print_number("false-optional", facts.false_optional, "feature")) {
    for (const Feature feature : *facts.false_optional) {
      const std::string parent = " that has '" + model.name(model.parent(feature).value()) + "'";
      print("  '" + model.name(feature) + "' is in every product" +
            (model.parameters().empty() ? parent : ""));
    }
  }
  if (print_number("redundant", facts.redundant, "constraint")) {
    for (const Rule rule : *facts.redundant) print("  " + describe(model, rule));
  }
}

void print_classification(const FeatureModel& model, const ModelFacts& facts) {
  const std::optional<Classification>& features = facts.features;
  const std::string unknown = unknown_after(facts.stop);
  if (!model.parameters().empty()) {
    FeatureSet fixed = features ? features->core : FeatureSet(model.size());
    for (const Feature feature : model.features()) fixed[feature.index()] &= !model.is_abstract(feature);
    print_field("values in every row", features ? number_and_names(names_in(fixed, model)) : unknown);
    print_field("dead values", features ? number_and_names(names_in(features->dead, model)) : unknown);
    return;
  }
  print_field("core", features ? number_and_names(names_in(features->core, model)) : unknown);
  print_field("dead", features ? number_and_names(names_in(features->dead, model)) : unknown);
  print_field("variant", features ? std::to_string(features->variant.count()) : unknown);
}

/// Works the facts out. Unless JSON is wanted, it prints each as soon as it is known.
ModelFacts analyse(const InfoArguments& arguments, const FeatureModel& model) {
  const DeferredInterrupt until_done;
  ProgressLine progress;
  ModelFacts facts;
  const auto limits = [&](const char* activity) {
    return arguments.request.time_limit().remaining(progress.callback(activity));
  };
  const auto part = [&](const std::function<void()>& work, const std::function<void()>& show) {
    try {
      work();
    } catch (const Interrupted& stopped) {
      facts.stop = stopped.reason();
    }
    progress.erase();
    if (!arguments.json) show();
  };
  if (!arguments.json && model.parameters().empty()) print_field("features", std::to_string(model.size()));
  if (!arguments.json && !model.parameters().empty()) {
    print_field("parameters", std::to_string(model.parameters().size()));
    print_field("values", std::to_string(model.size() - model.parameters().size() - 1));
  }
  BackgroundCount count(arguments, model);
  part([&] { facts.features = classify(model, limits("finding core and dead features")); },
       [&] { print_classification(model, facts); });
  if (arguments.counts_tsets) {
    part(
        [&] {
          facts.valid_tsets = count_valid_tsets(
              model, arguments.request.options(model, progress.callback("counting t-sets")));
        },
        [&] {
          print_field("valid " + arguments.request.tset_noun(model) + "s",
                      facts.valid_tsets ? std::to_string(*facts.valid_tsets) : unknown_after(facts.stop));
        });
  }
  if (arguments.anomalies) {
    part(
        [&] {
          facts.false_optional = false_optional_features(model, limits("finding false-optional features"));
          facts.redundant = redundant_constraints(model, limits("finding redundant constraints"));
          // What `--on` and `--off` fix is the last constraint, and is none of the user's.
          if (arguments.request.fixes_features())
            std::erase(*facts.redundant, Rule{Rule::Kind::constraint, model.constraints().size() - 1});
        },
        [&] { print_anomalies(arguments, model, facts); });
  }
  part(
      [&] {
        const bool has_none =
            facts.features && facts.features->dead.all() && is_void(model, limits("counting products"));
        facts.products = has_none ? BigInteger(0) : count.get(progress.callback("counting products"));
        facts.counting_ended = true;
      },
      [&] {
        print_field("products",
                    facts.counting_ended ? product_count_text(facts.products) : unknown_after(facts.stop));
      });
  return facts;
}

/// `products, valid pairs`.
std::string missing_facts(const InfoArguments& arguments, const FeatureModel& model,
                          const ModelFacts& facts) {
  std::string missing;
  const auto add = [&](const std::string& fact) { missing += (missing.empty() ? "" : ", ") + fact; };
  if (!facts.features) add("core, dead, variant");
  if (!facts.counting_ended) add("products");
  if (arguments.counts_tsets && !facts.valid_tsets) add("valid " + arguments.request.tset_noun(model) + "s");
  if (arguments.anomalies && !facts.false_optional) add("false-optional features");
  if (arguments.anomalies && !facts.redundant) add("redundant constraints");
  return missing;
}

ExitStatus run_info(const InfoArguments& arguments) {
  const FeatureModel model = arguments.request.load_model(arguments.input);
  const ModelFacts facts = analyse(arguments, model);
  if (arguments.json) print_json(info_json(arguments, model, facts));
  if (facts.stop == Stop::finished) return unless_interrupted(ExitStatus::done);
  say_incomplete(facts.stop, missing_facts(arguments, model, facts));
  return unless_interrupted(ExitStatus::bad_input);
}

}  // namespace

Action define_info(CLI::App& command) {
  const auto arguments = std::make_shared<InfoArguments>();
  arguments->input.add_to(command);
  arguments->request.add_to(command, "Also count the valid combinations of N features or parameters, 1 to 6");
  command.add_flag("--anomalies", arguments->anomalies,
                   "Also find false-optional features and redundant constraints");
  add_number(
      command, "--count-steps", arguments->counting.steps,
      "Give up counting products after N steps (default " + std::to_string(CountOptions().steps) + ")");
  arguments->request.add_time_limit(command);
  add_json_flag(command, arguments->json);
  return [arguments, &command] {
    arguments->counts_tsets = command.count("--strength") > 0;
    return run_info(*arguments);
  };
}

}  // namespace twise::cli
