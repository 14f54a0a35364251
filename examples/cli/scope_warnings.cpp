#include "scope_warnings.hpp"

#include <algorithm>
#include <string_view>
#include <vector>

#include "console.hpp"
#include "twise/coverage/check.hpp"
#include "twise/coverage/idle_features.hpp"

namespace twise::cli {
namespace {

/// The option with a feature's name as it is typed in a shell: `--focus GPS`, `--focus 'Wi Fi'`.
std::string as_typed(const std::string& option, const std::string& name) {
  constexpr std::string_view plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./:";
  const std::string start = option + (name.starts_with('-') ? "=" : " ");
  if (name.find_first_not_of(plain) == std::string::npos) return start + name;
  std::string quoted;
  for (const char c : name) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return start + "'" + quoted + "'";
}

/// `--focus A --focus B`, with no more features than a person would read.
std::string all_as_typed(const std::string& option, std::span<const Feature> features,
                         const FeatureModel& model) {
  constexpr std::size_t most_listed = 20;
  std::string typed;
  for (const Feature feature : features.first((std::min)(features.size(), most_listed)))
    typed += (typed.empty() ? "" : " ") + as_typed(option, model.name(feature));
  if (features.size() > most_listed)
    typed += " and " + std::to_string(features.size() - most_listed) + " more";
  return typed;
}

}  // namespace

void warn_of_small_scope(const std::string& subject, const FeatureModel& model, const Options& options) {
  const std::size_t count = effective_strength(model, options);
  if (count >= options.strength) return;
  const std::string noun = options.scope.kind_in(model) == Scope::Kind::parameters ? "parameter" : "feature";
  if (count == 0) {
    warn(subject + " has no " + noun + ", so any one valid product covers it");
    return;
  }
  warn(subject + " has " + counted(count, noun) + ", fewer than its strength, " +
       std::to_string(options.strength) + ", so all the combinations that there are count");
}

void warn_of_idle_features(const std::string& option, std::span<const Feature> named,
                           const FeatureModel& model, const RunLimits& limits) {
  if (named.empty()) return;
  std::vector<Feature> core;  // those with no members to suggest
  std::vector<Feature> dead;
  for (const IdleFeature& idle : idle_features(model, named, limits)) {
    const bool is_core = idle.kind == IdleFeature::Kind::core;
    if (idle.members.empty()) {
      (is_core ? core : dead).push_back(idle.feature);
      continue;
    }
    warn(as_typed(option, model.name(idle.feature)) +
         (is_core ? " adds nothing, since it is in every product" : " covers only whether it is selected") +
         "; for its members, add " + all_as_typed(option, idle.members, model));
  }
  const auto warn_of = [&](std::span<const Feature> features, const std::string& where) {
    if (features.empty()) return;
    warn(all_as_typed(option, features, model) +
         (features.size() == 1 ? " adds nothing, since it is " : " add nothing, since they are ") + where);
  };
  warn_of(core, "in every product");
  warn_of(dead, "in no product ('twise explain --on' says why)");
}

}  // namespace twise::cli
