#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "twise/detail/coverage/demands/demands.hpp"

// PICT's sub-models. Each has a list of *sub-rows*, values for its parameters, and these act as the values of
// one parameter. The *outer model* is the user's with such a parameter added for each sub-model, and its
// demand is the t-sets of those and of the loose parameters. A generator chooses the lists, and the check
// reads them off the sample. Sub-models may overlap and constraints may cross them, so a sub-row can be dead
// in the outer model.

namespace twise::detail {

/// A sample of an outer model as one of the user's.
[[gnu::cold]] inline Sample inner_sample(const Sample& outer, const FeatureModel& model) {
  Sample inner(model.names());
  for (const Product& product : outer) {
    FeatureSet selected = product.selected();
    selected.resize(model.size());
    inner.add(Product(std::move(selected)));
  }
  return inner;
}

class SubModelRows {
 public:
  /// The lists are empty at first. The demands have to outlast it.
  [[gnu::cold]] explicit SubModelRows(const Demands& demands) : demands_(demands) {
    for (const Demand& demand : demands.list()) {
      if (demand.kind == Demand::Kind::sub_model) lists_.push_back({&demand, {}});
    }
  }

  [[nodiscard]] std::size_t size() const { return lists_.size(); }
  [[nodiscard]] const Demand& demand(std::size_t sub_model) const { return *lists_[sub_model].demand; }
  [[nodiscard]] std::span<const PartialProduct> operator[](std::size_t sub_model) const {
    return lists_[sub_model].rows;
  }

  /// Adds the product's sub-row, unless that is listed. The product may be one of an outer model.
  [[gnu::cold]] void add(std::size_t sub_model, const Product& product) {
    PartialProduct row;
    for (const Feature parameter : demand(sub_model).parameters) {
      for (const Feature value : demands_.positive_model().children(parameter)) {
        if (product.has(value)) row.push_back(on(value));
      }
    }
    std::vector<PartialProduct>& rows = lists_[sub_model].rows;
    if (std::find(rows.begin(), rows.end(), row) == rows.end()) rows.push_back(std::move(row));
  }

  /// Its first features are the user's. A sub-model whose list is empty is left out.
  [[nodiscard, gnu::cold]] FeatureModel outer_model() const {
    Structure outer = structure_of(demands_.positive_model());
    std::vector<std::string> names(outer.names.all().begin(), outer.names.all().end());
    const auto add_feature = [&](Relation relation, Feature parent) {
      const Feature feature(names.size());
      names.push_back(concat({"#", feature.index()}));
      while (outer.names.find(names.back())) names.back() += '#';
      outer.nodes.push_back({relation, parent, true, outer.groups.size()});
      outer.nodes[parent.index()].children.push_back(feature);
      return feature;
    };
    for (const List& list : lists_) {
      if (list.rows.empty()) continue;
      const Feature parameter = add_feature(Relation::mandatory, Feature(0));
      for (const PartialProduct& row : list.rows) {
        const Feature value = add_feature(Relation::member, parameter);
        for (const Choice choice : row) outer.clauses.add({off(value).literal(), choice.literal()});
      }
      outer.groups.push_back({parameter, 1, 1, outer.nodes[parameter.index()].children});
    }
    outer.names = FeatureNames(std::move(names));
    return model_of(std::move(outer));
  }

  /// No list is empty.
  [[nodiscard, gnu::cold]] Demand outer_demand() const {
    std::vector<Feature> parameters(demands_.loose_parameters().begin(), demands_.loose_parameters().end());
    std::size_t next = demands_.positive_model().size();
    for (const List& list : lists_) parameters.emplace_back(std::exchange(next, next + 1 + list.rows.size()));
    Scope scope = Scope::parameters(parameters).plain();
    return {Demand::Kind::primary, demands_.outer_strength(), std::move(parameters), std::move(scope)};
  }

  /// A product whose sub-rows are listed, as one of the outer model.
  [[nodiscard]] Product to_outer(const Product& product) const {
    FeatureSet selected = product.selected();
    for (const List& list : lists_) {
      selected.push_back(true);
      for (const PartialProduct& row : list.rows) selected.push_back(product.covers(row));
    }
    return Product(std::move(selected));
  }

  /// A t-set of the outer demand in the user's values.
  [[nodiscard]] PartialProduct from_outer(const PartialProduct& tset) const {
    PartialProduct values;
    for (const Choice choice : tset) {
      std::size_t first = demands_.positive_model().size() + 1;
      if (choice.feature.index() < first) values.push_back(choice);
      for (const List& list : lists_) {
        if (const std::size_t row = choice.feature.index() - first; row < list.rows.size())
          values.insert(values.end(), list.rows[row].begin(), list.rows[row].end());
        first += list.rows.size() + 1;
      }
    }
    std::sort(values.begin(), values.end());
    values.erase(std::unique(values.begin(), values.end()), values.end());
    return values;
  }

 private:
  struct List {
    const Demand* demand;
    std::vector<PartialProduct> rows;
  };

  const Demands& demands_;
  LeanVector<List> lists_;
};

}  // namespace twise::detail
