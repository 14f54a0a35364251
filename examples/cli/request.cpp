#include "request.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "console.hpp"
#include "options.hpp"
#include "parameters.hpp"
#include "scope_warnings.hpp"
#include "twise/coverage/check.hpp"
#include "twise/coverage/tset.hpp"
#include "twise/model/analysis.hpp"

namespace twise::cli {
namespace {

constexpr std::uint64_t most_threads = 1024;

/// In the model's order, each once.
std::vector<Feature> features_named(const std::vector<std::string>& names, const FeatureModel& model) {
  std::vector<Feature> features;
  features.reserve(names.size());
  for (const std::string& name : names) features.push_back(feature_named(name, model));
  return Scope::of(std::move(features)).features(model);
}

}  // namespace

std::string tset_noun(std::size_t strength, std::size_t features) {
  if (features < strength) return "combination";
  return strength == 2 ? "pair" : std::to_string(strength) + "-set";
}

void NamedChoices::add_to(CLI::App& command, const std::string& on_help, const std::string& off_help) {
  add_features(command, "--on", selected, on_help);
  add_features(command, "--off", unselected, off_help);
}

PartialProduct NamedChoices::in(const FeatureModel& model) const {
  PartialProduct choices;
  for (const std::string& name : selected) choices.push_back(on(value_named("--on", name, model)));
  for (const std::string& name : unselected) choices.push_back(off(value_named("--off", name, model)));
  return choices;
}

void Weights::add_to(CLI::App& command) {
  add_each(command, "--weight", "F=W", "Multiply the worth of t-sets that select F by W; may be repeated",
           [this](const std::string& text) {
             const std::size_t split = text.rfind('=');
             const auto weight = decimal_in(split == std::string::npos ? "" : text.substr(split + 1));
             if (!weight)
               throw CLI::ValidationError(
                   "--weight", "'" + text + "' is not a feature and a number, such as GPS=2.5 or OS=Linux=2");
             by_name.emplace_back(text.substr(0, split), *weight);
           });
}

Priorities Weights::in(const FeatureModel& model) const {
  Priorities priorities;
  for (const auto& [name, weight] : by_name)
    priorities.features.push_back({value_named("--weight", name, model), weight});
  return priorities;
}

void Request::add_to(CLI::App& command) {
  add_to(command, "Cover every combination of N features or parameters, 1 to 6 (default 2)");
  optional_strength_ = nullptr;
}

void Request::add_to(CLI::App& command, const std::string& strength_help) {
  optional_strength_ =
      add_number(command, "-t,--strength", options_.strength, strength_help, 1, max_strength);
  add_word(command, "--scope", "What counts (default: parameters if the model has any, else all)",
           {"all", "concrete", "leaves", "parameters"}, [this](std::size_t index) {
             has_scope_ = true;
             options_.scope =
                 std::array{Scope::all(), Scope::concrete(), Scope::leaves(), Scope::parameters()}[index];
           });
  add_features(command, "--feature", chosen_, "Let only the named features or parameters count");
  fixed_.add_to(command, "Select a feature, or NAME=VALUE, in every product", "Select it in no product");
  add_number(command, "--threads", options_.threads, "Use N threads (default 0: one per core)", 0,
             most_threads);
  add_parsed(command, "--memory-limit", "SIZE",
             "Refuse work that needs more, such as 500M or 16G (default 4G)",
             [this](const std::string& option, const std::string& text) {
               options_.memory_limit = static_cast<std::size_t>(parse_bytes(option, text));
             });
}

void Request::add_focus_options(CLI::App& command, const std::string& help) {
  add_features(command, "--focus", focused_, help);
  add_number(command, "--focus-strength", focus_strength_, "That strength (default: one more than -t)", 2,
             max_strength);
}

void Request::add_search_options(CLI::App& command) {
  add_number(command, "--seed", options_.seed,
             "Without a time limit, a seed always gives the same sample (default 1)");
  time_limit_.add_to(command, "Keep improving the sample for this long");
}

FeatureModel Request::read_model(const Input& input) const {
  return time_limit_.reading([&] { return input.load_model(); });
}

FeatureModel Request::restricted(const FeatureModel& model) const {
  const PartialProduct choices = fixed_.in(model);
  if (optional_strength_ == nullptr) {
    require_valid_row(model, time_limit_.remaining());
    warn_of_dead_values(model, time_limit_.remaining());
  }
  const FeatureModel result = choices.empty() ? model : model.with(all_of({choices.begin(), choices.end()}));
  if (!choices.empty() && is_void(result, time_limit_.remaining()) &&
      !is_void(model, time_limit_.remaining())) {
    throw InputError("no valid product has " + to_string(choices, model.names()) +
                     "; 'twise explain' with the same --on and --off says why");
  }
  warn_of_empty_promises(result);
  return result;
}

void Request::warn_of_empty_promises(const FeatureModel& model) const {
  const Options whole = options(model, {});
  const std::optional<Focus> raised = focus(model);
  if (optional_strength_ == nullptr || optional_strength_->count() > 0)
    warn_of_small_scope("the scope", model, whole);
  if (optional_strength_ == nullptr && heeds_demands(model)) warn_of_invalid_tests(model);
  if (optional_strength_ == nullptr && !heeds_demands(model))
    warn_of_unheeded_demands(chosen_.empty() ? "this scope" : "--feature", model,
                             /*heeds_negatives=*/!chosen_.empty());
  const auto warn_of_idle = [&](const std::string& option, std::vector<Feature> named) {
    // Among parameters, a parent does stand for its alternatives.
    if (whole.scope.kind_in(model) == Scope::Kind::parameters)
      std::erase_if(named, [&](Feature feature) {
        return Scope::parameters({feature}).features(model) != std::vector{feature};
      });
    warn_of_idle_features(option, named, model, time_limit_.remaining());
  };
  warn_of_idle("--feature", features_named(chosen_, model));
  if (raised) {
    warn_of_small_scope("the focus", model, focus_options(*raised, model, whole));
    warn_of_idle("--focus", raised->features);
  } else if (has_focus()) {
    warn("--focus adds nothing: its strength, " + std::to_string(focus_strength()) + ", is not above -t " +
         std::to_string(strength()) +
         (strength() < max_strength ? "; raise --focus-strength or leave it out" : ", the highest there is"));
  }
}

std::size_t Request::focus_strength() const {
  return focus_strength_ > 0 ? focus_strength_ : (std::min)(strength() + 1, max_strength);
}

std::optional<Focus> Request::focus(const FeatureModel& model) const {
  if (!has_focus()) {
    if (focus_strength_ > 0) throw InputError("--focus-strength needs features named by --focus");
    return std::nullopt;
  }
  Focus named{features_named(focused_, model), focus_strength()};
  if (named.strength > strength()) return named;
  const std::vector<Feature> scope = options(model, {}).scope.features(model);
  for (const Feature feature : focus_options(named, model, options(model, {})).scope.features(model)) {
    if (std::binary_search(scope.begin(), scope.end(), feature)) continue;
    throw InputError("--focus " + model.name(feature) +
                     " is not in scope, so its strength must be above -t " + std::to_string(strength()) +
                     "; raise --focus-strength, lower -t or widen the scope");
  }
  return std::nullopt;
}

Options Request::options(const FeatureModel& model, ProgressCallback on_progress) const {
  Options result = options_;
  if (!chosen_.empty()) {
    const bool by_values = options_.scope.kind_in(model) == Scope::Kind::parameters;
    if (has_scope_ && !by_values) throw InputError("give --scope or --feature, but not both");
    std::vector<Feature> features = features_named(chosen_, model);
    result.scope = by_values ? Scope::parameters(std::move(features)) : Scope::of(std::move(features));
  }
  result.time_limit = time_limit_.remaining().time_limit;
  result.on_progress = std::move(on_progress);
  return result;
}

std::vector<Feature> Request::values_that_matter(const FeatureModel& model) const {
  if (model.parameters().empty()) return {};
  const Options whole = options(model, {});
  std::vector<Feature> features = whole.scope.features(model);
  if (const std::optional<Focus> raised = focus(model)) {
    for (const Feature feature : focus_options(*raised, model, whole).scope.features(model))
      features.push_back(feature);
  }
  for (const Choice choice : fixed_.in(model)) features.push_back(choice.feature);
  return features;
}

std::string Request::required_noun(const FeatureModel& model) const {
  return heeds_demands(model) && lowers_strength(model, strength()) ? "required tuple" : tset_noun(model);
}

bool Request::heeds_demands(const FeatureModel& model) const {
  return chosen_.empty() && options_.scope.kind_in(model) == Scope::Kind::parameters;
}

std::string Request::tset_noun(const FeatureModel& model) const {
  return cli::tset_noun(strength(), effective_strength(model, options(model, {})));
}

}  // namespace twise::cli
