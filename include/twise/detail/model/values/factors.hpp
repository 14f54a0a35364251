#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "twise/detail/support/flat_lists.hpp"
#include "twise/model/feature_model.hpp"

// What a t-set combines. A *factor* is a list of choices, its *values*, of which every valid product has
// exactly one, and a t-set is a value for each of t factors. In a scope of features, each feature is a factor
// with the values on and off. `Scope::parameters` says what the factors are otherwise.
//
// No choice is a value of two factors. So of several groups of alternatives under a parent that can be off,
// only the first is a factor, and the members of the others are ordinary features.

namespace twise::detail {

class Factors {
 public:
  /// Throws `InputError` if a chosen feature is not the model's. `S` is `Scope`, whose definitions need this.
  template <class S>
  Factors(const FeatureModel& model, const S& scope) {
    if (scope.kind_in(model) == S::Kind::parameters) {
      add_parameters(model, scope.is_whole_, scope.chosen_);
    } else {
      for (const Feature feature : scope.features(model)) add_feature(feature);
    }
  }

  [[nodiscard]] std::size_t size() const { return values_.size(); }
  [[nodiscard]] std::span<const Choice> operator[](std::size_t factor) const { return values_[factor]; }
  /// Those of all factors, one after the other.
  [[nodiscard]] std::span<const Choice> values() const { return values_.items(); }
  /// For each factor the place of its first value in `values()`, and at last their number.
  [[nodiscard]] std::span<const std::uint32_t> starts() const { return values_.starts(); }

 private:
  void add_feature(Feature feature) {
    values_.append(on(feature));
    values_.append(off(feature));
    values_.end_list();
  }

  [[gnu::cold]] void add_parameters(const FeatureModel& model, bool whole, std::span<const Feature> chosen) {
    FeatureSet wanted(model.size());
    if (whole) wanted.set();
    for (const Feature feature : chosen) {
      require_feature(feature, model.size());
      wanted.set(feature.index());
    }
    for (const Parameter& parameter : model.parameters()) {
      if (!whole || !parameter.is_result) continue;
      wanted.reset(parameter.feature.index());
      for (const Parameter::Value& value : parameter.values) wanted.reset(value.choice.feature.index());
    }
    FeatureSet is_fixed(model.size());  // by the tree alone
    FeatureSet is_value(model.size());
    for (const Feature feature : model.features()) {
      const Relation relation = model.relation(feature);
      const std::size_t at = feature.index();
      is_fixed[at] = relation == Relation::root || (relation == Relation::mandatory &&
                                                    is_fixed[structure_of(model).nodes[at].parent.index()]);
      if (!wanted[at] || add_groups(model, feature, is_fixed[at], is_value) || is_value[at]) continue;
      if (!(whole && is_fixed[at] && (relation == Relation::root || model.is_abstract(feature))))
        add_feature(feature);
    }
  }

  /// Returns whether the parent has a group of alternatives.
  [[gnu::cold]] bool add_groups(const FeatureModel& model, Feature parent, bool is_fixed,
                                FeatureSet& is_value) {
    const std::size_t before = size();
    for (const Feature child : model.children(parent)) {
      const auto number = model.group_of(child);
      if (!number || is_value[child.index()]) continue;
      const Group& group = model.groups()[*number];
      if (group.least != 1 || group.most != 1) continue;
      for (const Feature member : group.members) {
        values_.append(on(member));
        is_value.set(member.index());
      }
      if (!is_fixed) values_.append(off(parent));
      values_.end_list();
      if (!is_fixed) break;
    }
    return size() > before;
  }

  FlatLists<Choice> values_;
};

}  // namespace twise::detail
