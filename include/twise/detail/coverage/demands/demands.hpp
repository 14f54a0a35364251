#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "twise/coverage/focus.hpp"
#include "twise/coverage/options.hpp"
#include "twise/detail/coverage/demands/choice_solver.hpp"
#include "twise/detail/coverage/reducing/strength.hpp"
#include "twise/detail/support/lean_vector.hpp"
#include "twise/detail/support/run/monitor.hpp"

// All that a sample is asked for, as a list of *demands*, each of which is all t-sets of one scope. The
// engine knows only such lists of t-sets. Mostly there is just the *primary* demand, that of the options. The
// user's foci and a model's relations and sub-models add one each. And for each strength that a parameter
// has, the parameters with at least that strength are a demand, as in PICT.
//
// Three things are no such demand. The model's test set has to be among the rows. The rows of a sub-model act
// as values, which `SubModelRows` sees to. And a row with a negative value covers only the t-sets with that
// value, and those that no other row can hold.

namespace twise::detail {

struct Demand {
  enum class Kind : std::uint8_t { primary, focus, strength, relation, sub_model };

  Kind kind = Kind::primary;
  std::size_t strength = 0;
  /// The chosen features of `scope`, if those are parameters.
  std::vector<Feature> parameters{};
  /// It is plain.
  Scope scope{};
};

/// The options for one demand, without a clock of their own.
inline Options options_for(const Demand& demand, const Options& whole) {
  return {.strength = demand.strength,
          .scope = demand.scope,
          .seed = whole.seed,
          .threads = whole.threads,
          .memory_limit = whole.memory_limit};
}

/// The model's products that have these choices.
[[gnu::cold]] inline FeatureModel with_choices(const FeatureModel& model, ChoiceSpan choices) {
  Structure structure = structure_of(model);
  for (const Choice choice : choices) structure.clauses.add({choice.literal()});
  return model_of(std::move(structure));
}

class Demands {
 public:
  /// Throws `InputError` for a strength out of range, or a focus that has no higher strength than the whole,
  /// and `Interrupted`.
  [[gnu::cold]] Demands(const FeatureModel& model, const Options& options, std::span<const Focus> foci,
                        Monitor& monitor)
      : positive_(model) {
    require_strength(options.strength);
    const Scope& scope = options.scope;
    list_.push_back({Demand::Kind::primary, options.strength, scope.chosen_, scope.plain()});
    for (const Focus& focus : foci) {
      if (focus.strength <= options.strength)
        refuse_input({"the strength of a focus must be above that of the sample, ", options.strength});
      list_.push_back({Demand::Kind::focus, focus.strength, focus.features,
                       focus_options(focus, model, options).scope.plain()});
    }
    if (scope.is_plain() || scope.kind_in(model) != Scope::Kind::parameters || model.parameters().empty())
      return;
    if (scope.is_whole_) add_own_demands(model, options.strength);
    find_valid_marks(model, scope.is_whole_, monitor);
  }

  /// The primary one comes first.
  [[nodiscard]] std::span<const Demand> list() const { return {list_.begin(), list_.end()}; }
  /// The negative values of inputs that some row has. There are none if no row can do without.
  [[nodiscard]] std::span<const Choice> negative_values() const { return negatives_; }
  /// The model without those values.
  [[nodiscard]] const FeatureModel& positive_model() const { return positive_; }
  /// The valid rows of the model's test set.
  [[nodiscard]] std::span<const PartialProduct> test_set() const { return test_set_; }
  /// The parameters that are in no sub-model of several, or also in one of their own. Empty without
  /// sub-models.
  [[nodiscard]] std::span<const Feature> loose_parameters() const { return loose_; }
  /// The strength of the options, at which sub-models and loose parameters are combined.
  [[nodiscard]] std::size_t outer_strength() const { return outer_strength_; }
  [[nodiscard]] bool has_sub_models() const { return has_sub_models_; }
  /// Whether the model has any demand of its own.
  [[nodiscard]] bool come_from_model() const { return has_own_ || !negatives_.empty() || !test_set_.empty(); }

 private:
  [[gnu::cold]] void add(Demand::Kind kind, std::size_t strength, std::vector<Feature> parameters) {
    strength = (std::min)(strength, (std::max)(parameters.size(), std::size_t{1}));
    if (strength > max_strength)
      refuse_input({"the model asks for strength ", strength, ", and the highest is ", max_strength});
    Scope scope = Scope::parameters(parameters).plain();
    list_.push_back({kind, strength, std::move(parameters), std::move(scope)});
    has_own_ = true;
  }

  [[gnu::cold]] void add_own_demands(const FeatureModel& model, std::size_t strength) {
    outer_strength_ = strength;
    const std::span<const Parameter> parameters = model.parameters();
    std::vector<std::size_t> strengths(parameters.size(), strength);  // 0 for a result
    FeatureSet is_bound(parameters.size());
    FeatureSet is_alone(parameters.size());
    for (const ParameterSet& set : model.parameter_sets()) {
      std::vector<Feature> inputs;
      for (const std::size_t place : set.parameters) {
        if (!parameters[place].is_result) inputs.push_back(parameters[place].feature);
      }
      const std::size_t own = set.strength.value_or(strength);
      const bool is_sub_model = set.kind == ParameterSet::Kind::sub_model;
      for (const std::size_t place :
           std::span(set.parameters).first(is_sub_model ? set.parameters.size() : 0)) {
        (inputs.size() > 1 ? is_bound : is_alone).set(place);
        if (own < inputs.size()) strengths[place] = (std::min)(strengths[place], own);
      }
      if (inputs.size() <= 1 || (!is_sub_model && own <= strength)) continue;
      has_sub_models_ = has_sub_models_ || is_sub_model;
      add(is_sub_model ? Demand::Kind::sub_model : Demand::Kind::relation, own, std::move(inputs));
    }
    for (std::size_t place = 0; place < parameters.size(); ++place) {
      const Parameter& parameter = parameters[place];
      if (!is_bound[place]) strengths[place] = parameter.strength.value_or(strength);
      if (parameter.is_result) strengths[place] = 0;
      if (has_sub_models_ && !parameter.is_result && (!is_bound[place] || is_alone[place]))
        loose_.push_back(parameter.feature);
    }
    add_strengths(parameters, strengths, strength);
  }

  /// The primary demand is the highest that is not above the strength of the options.
  [[gnu::cold]] void add_strengths(std::span<const Parameter> parameters,
                                   std::span<const std::size_t> strengths, std::size_t overall) {
    const auto at_least = [&](std::size_t strength) {
      std::vector<Feature> features;
      for (std::size_t place = 0; place < parameters.size(); ++place) {
        if (strengths[place] >= strength) features.push_back(parameters[place].feature);
      }
      return features;
    };
    Demand primary{Demand::Kind::primary, overall};
    while (primary.strength > 1 && at_least(primary.strength).empty()) --primary.strength;
    primary.parameters = at_least(primary.strength);
    primary.scope = Scope::parameters(primary.parameters).plain();
    for (std::size_t place = 0; place < strengths.size(); ++place) {
      const std::size_t strength = strengths[place];
      const std::span<const std::size_t> earlier = strengths.first(place);
      if (strength == 0 || strength == primary.strength ||
          std::find(earlier.begin(), earlier.end(), strength) != earlier.end())
        continue;
      std::vector<Feature> features = at_least(strength);
      if (strength < primary.strength || features.size() > primary.strength)
        add(Demand::Kind::strength, strength, std::move(features));
    }
    has_own_ = has_own_ || primary.strength != overall;
    list_[0] = std::move(primary);
  }

  [[gnu::cold]] void find_valid_marks(const FeatureModel& model, bool with_test_set, Monitor& monitor) {
    PartialProduct all_positive;
    for (const Parameter& parameter : model.parameters()) {
      for (const Parameter::Value& value : parameter.values) {
        if (value.negative && !parameter.is_result) all_positive.push_back(off(value.choice.feature));
      }
    }
    const std::span<const PartialProduct> rows =
        model.seed_rows().first(with_test_set ? model.seed_rows().size() : 0);
    if (all_positive.empty() && rows.empty()) return;
    ChoiceSolver solver(model, monitor);
    for (const PartialProduct& row : rows) {
      if (solver.is_valid(row)) test_set_.push_back(row);
    }
    if (!solver.is_valid(all_positive)) return;
    for (const Choice choice : all_positive) {
      if (solver.is_valid({on(choice.feature)})) negatives_.push_back(on(choice.feature));
    }
    if (!negatives_.empty()) positive_ = with_choices(model, all_positive);
  }

  LeanVector<Demand> list_;
  PartialProduct negatives_;
  FeatureModel positive_;
  std::vector<PartialProduct> test_set_;
  std::vector<Feature> loose_;
  std::size_t outer_strength_ = 0;
  bool has_own_ = false, has_sub_models_ = false;
};

}  // namespace twise::detail
