#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "command.hpp"
#include "console.hpp"
#include "input.hpp"
#include "options.hpp"
#include "request.hpp"
#include "twise/model/analysis.hpp"
#include "twise/model/count.hpp"

namespace twise::cli {
namespace {

struct InfoArguments {
  Input input;
  Request request;
  CountOptions counting;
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

std::string product_count_text(const Json& products) {
  constexpr std::size_t most_digits = 30;
  if (products.is_null()) return "unknown: counting gave up (--count-steps gives it longer)";
  auto digits = products.get<std::string>();
  if (digits == "0") return "0: the model is void ('twise explain' says why)";
  if (digits.size() <= most_digits) return digits;
  return "about " + digits.substr(0, 1) + "." + digits.substr(1, 3) + "e" +
         std::to_string(digits.size() - 1) + " (--json has all digits)";
}

void print_info(const Json& facts, const Request& request) {
  print_field("features", facts["features"].dump());
  print_field("core", number_and_names(facts["core_features"]));
  print_field("dead", number_and_names(facts["dead_features"]));
  print_field("variant", facts["variant"].dump());
  print_field("products", product_count_text(facts["products"]));
  if (facts.contains("valid_tsets"))
    print_field("valid " + request.tset_noun() + "s", facts["valid_tsets"].dump());
}

ExitStatus run_info(const InfoArguments& arguments, bool counts_tsets) {
  const FeatureModel model = arguments.request.narrowed(arguments.input.load_model());
  const Classification features = classify(model);
  const bool has_products = !features.dead.all() || !is_void(model);
  const std::optional<BigInteger> products =
      has_products ? count_products(model, arguments.counting) : BigInteger(0);
  Json facts{{"features", model.size()},
             {"core", features.core.count()},
             {"dead", features.dead.count()},
             {"variant", features.variant.count()},
             {"products", products ? Json(products->str()) : Json()},
             {"core_features", names_in(features.core, model)},
             {"dead_features", names_in(features.dead, model)}};
  if (counts_tsets) {
    ProgressLine progress;
    facts["valid_tsets"] = count_valid_tsets(model, arguments.request.options(model, progress.callback()));
  }
  arguments.json ? print_json(facts) : print_info(facts, arguments.request);
  return ExitStatus::done;
}

}  // namespace

Action define_info(CLI::App& command) {
  const auto arguments = std::make_shared<InfoArguments>();
  arguments->input.add_to(command);
  arguments->request.add_to(command, "Also count the valid combinations of N features, 1 to 6");
  add_number(
      command, "--count-steps", arguments->counting.steps,
      "Give up counting products after N steps (default " + std::to_string(CountOptions().steps) + ")");
  add_json_flag(command, arguments->json);
  return [arguments, &command] { return run_info(*arguments, command.count("--strength") > 0); };
}

}  // namespace twise::cli
