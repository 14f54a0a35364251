#include "parameters.hpp"

#include <algorithm>
#include <cctype>
#include <optional>
#include <string_view>
#include <vector>

#include "console.hpp"
#include "twise/model/analysis.hpp"
#include "twise/model/describe.hpp"
#include "twise/model/explain.hpp"
#include "twise/model/finder.hpp"

namespace twise::cli {
namespace {

bool equal_but_for_case(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](unsigned char x, unsigned char y) { return std::tolower(x) == std::tolower(y); });
}

/// The parameters and values that `name` may stand for.
std::vector<Feature> loosely_named(std::string_view name, const FeatureModel& model) {
  std::vector<Feature> found;
  for (const Parameter& parameter : model.parameters()) {
    if (equal_but_for_case(name, parameter.name)) found.push_back(parameter.feature);
    const std::string prefix = parameter.name + "=";
    if (!equal_but_for_case(name.substr(0, prefix.size()), prefix)) continue;
    const std::string_view typed = name.substr(prefix.size());
    for (const Parameter::Value& value : parameter.values) {
      const auto fits = [&](const std::string& spelling) {
        return equal_but_for_case(typed, spelling) ||
               (value.negative && equal_but_for_case(typed, "~" + spelling));
      };
      if (fits(value.name) || std::any_of(value.aliases.begin(), value.aliases.end(), fits))
        found.push_back(value.choice.feature);
    }
  }
  return found;
}

std::string constraints_in(const Explanation& explanation, const FeatureModel& model) {
  std::string text;
  for (const Rule rule : explanation.rules) {
    if (rule.kind == Rule::Kind::constraint) text += (text.empty() ? "" : "; ") + describe(model, rule);
  }
  return text;
}

}  // namespace

Feature feature_named(const std::string& name, const FeatureModel& model) {
  if (model.parameters().empty() || model.names().find(name)) return model[name];
  const std::vector<Feature> found = loosely_named(name, model);
  if (found.size() == 1) return found[0];
  if (found.size() > 1)
    throw InputError("'" + name + "' may mean '" + model.name(found[0]) + "' or '" + model.name(found[1]) +
                     "'");
  for (const Parameter& parameter : model.parameters()) {
    if (const std::vector<Feature> values = loosely_named(parameter.name + "=" + name, model);
        !values.empty())
      throw InputError("'" + name + "' is a value; write '" + model.name(values[0]) + "'");
    if (name.starts_with(parameter.name + ","))
      throw InputError("'" + name + "' is no parameter; repeat the option for each");
  }
  const std::size_t sign = name.find('=');
  const Parameter& parameter = model.parameter(name.substr(0, sign));
  return sign == std::string::npos ? parameter.feature : parameter[name.substr(sign + 1)].choice.feature;
}

Feature value_named(const std::string& option, const std::string& name, const FeatureModel& model) {
  const Feature feature = feature_named(name, model);
  for (const Parameter& parameter : model.parameters()) {
    if (parameter.feature == feature)
      throw InputError(option + " needs a value, such as '" + model.name(parameter.values[0].choice.feature) +
                       "'");
  }
  return feature;
}

void require_valid_row(const FeatureModel& model, const RunLimits& limits) {
  if (model.parameters().empty()) return;
  const std::optional<Explanation> explanation = explain(model, {}, limits);
  if (!explanation) return;
  throw InputError("the model has no valid row, since these rules contradict each other: " +
                   constraints_in(*explanation, model));
}

void require_valid_rows(std::span<const PartialProduct> rows, const StoredProducts& stored,
                        const FeatureModel& model, const RunLimits& limits) {
  if (model.parameters().empty()) return;
  ProductFinder finder(model);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (finder.find(rows[i])) continue;
    const Location& where = stored.origins().at(i).where;
    throw InputError(where, "this row cannot be kept, since it breaks: " +
                                constraints_in(explain(model, rows[i], limits).value(), model) +
                                ". 'twise update MODEL " + where.file +
                                "' keeps the valid rows and mends the others");
  }
}

void warn_of_dead_values(const FeatureModel& model, const RunLimits& limits) {
  constexpr std::size_t most_listed = 10;
  if (model.parameters().empty()) return;
  const FeatureSet dead = classify(model, limits).dead;
  std::string names;
  std::size_t listed = 0;
  for (auto i = dead.find_first(); i != FeatureSet::npos && listed < most_listed; i = dead.find_next(i))
    names += (listed++ == 0 ? "" : ", ") + model.name(Feature(i));
  if (dead.count() > listed) names += " and " + std::to_string(dead.count() - listed) + " more";
  if (listed > 0) warn("no valid row has " + names + "; 'twise explain' says why");
}

void warn_of_unheeded_demands(const std::string& subject, const FeatureModel& model, bool heeds_negatives) {
  bool has_strengths = false;
  bool has_negatives = false;
  for (const Parameter& parameter : model.parameters()) {
    has_strengths = has_strengths || parameter.strength.has_value();
    for (const Parameter::Value& value : parameter.values) has_negatives = has_negatives || value.negative;
  }
  std::string demands;
  const auto add = [&](bool is_there, const std::string& demand) {
    if (is_there) demands += (demands.empty() ? "" : "; ") + demand;
  };
  add(has_strengths, "the parameters' own strengths");
  add(!model.parameter_sets().empty(), "the sub-models or relations");
  add(!model.seed_rows().empty(), "the test set");
  add(has_negatives && !heeds_negatives, "that a row with a negative value covers no other tuple");
  if (!demands.empty()) warn(subject + " does not heed: " + demands);
}

bool lowers_strength(const FeatureModel& model, std::size_t strength) {
  const auto is_weak = [&](const ParameterSet& set) {
    return set.kind == ParameterSet::Kind::sub_model &&
           set.strength.value_or(strength) < (std::min)(strength, set.parameters.size());
  };
  const auto is_lower = [&](const Parameter& parameter) {
    return parameter.strength.value_or(strength) < strength;
  };
  return std::ranges::any_of(model.parameter_sets(), is_weak) ||
         std::ranges::any_of(model.parameters(), is_lower);
}

void warn_of_no_negative_row(const FeatureModel& model, const Sample& sample) {
  bool has_negatives = false;
  for (const Parameter& parameter : model.parameters()) {
    for (const Parameter::Value& value : parameter.values) {
      if (!value.negative || parameter.is_result) continue;
      has_negatives = true;
      if (std::any_of(sample.begin(), sample.end(),
                      [&](const Product& row) { return row.covers({value.choice}); }))
        return;
    }
  }
  if (has_negatives) warn("the budget leaves no row for a negative value; to have some, give them to --keep");
}

void warn_of_invalid_tests(const FeatureModel& model) {
  if (model.seed_rows().empty()) return;
  ProductFinder finder(model);
  std::size_t number = 0;
  for (const PartialProduct& row : model.seed_rows()) {
    ++number;
    if (!finder.find(row)) {
      warn("row " + std::to_string(number) + " of the model's test set is left out, since no valid row has " +
           to_string(row, model.names()));
    }
  }
}

}  // namespace twise::cli
