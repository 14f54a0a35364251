#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "twise/detail/model/structure/name_table.hpp"
#include "twise/detail/model/values/parameter_table.hpp"
#include "twise/model/feature_model.hpp"

// Makes a feature model of parameters, for `ParameterBuilder` and the readers. Feature 0 is the root. Each
// parameter's feature is followed by those of its values, so all are numbered as soon as they are declared,
// and constraints can be compiled at once. Names are given last, when all are known: a value is `OS=Linux`,
// and in the rare case that a name is taken, it gets `_2`, `_3` and so on. Values have the first pick, since
// they are what users see.

namespace twise::detail {

/// The number of features that the parameters and the root make.
[[gnu::cold]] inline std::size_t feature_count(const ParameterTable& table) {
  if (table.parameters.empty()) return 1;
  return table.parameters.back().feature.index() + 1 + table.parameters.back().values.size();
}

/// Appends a parameter, and numbers its features.
[[gnu::cold]] inline const Parameter& append_parameter(ParameterTable& table, Parameter&& parameter) {
  std::size_t next = feature_count(table);
  parameter.feature = Feature(next++);
  for (Parameter::Value& value : parameter.values) value.choice = on(Feature(next++));
  table.parameters.push_back(std::move(parameter));
  return table.parameters.back();
}

/// The name with PICT's `~` if the value is negative. No two values of a parameter have the same.
[[gnu::cold]] inline std::string marked_name(const Parameter::Value& value) {
  return concat({value.negative ? "~" : "", value.name});
}

class ParameterTree {
 public:
  explicit ParameterTree(ParameterTable&& table)
      : table_(std::move(table)), names_(feature_count(table_)), taken_(std::vector<std::string>()) {}

  [[gnu::cold]] FeatureModel build(const std::string& root, std::vector<Constraint>&& constraints) && {
    structure_.constraints = std::move(constraints);
    structure_.nodes = std::vector<TreeNode>(names_.size());
    structure_.nodes[0].relation = Relation::root;
    structure_.nodes[0].abstract = true;
    for (const Parameter& parameter : table_.parameters) plant(parameter);
    for (const Parameter& parameter : table_.parameters)
      give_name(parameter.feature, parameter.name.empty() ? "(unnamed)" : parameter.name);
    give_name(Feature(0), root.empty() ? "Model" : root);
    keep_negative_values_apart();
    structure_.names = FeatureNames(std::move(names_));
    structure_.parameters = std::make_shared<const ParameterTable>(std::move(table_));
    NamedParameters::attach(structure_.names, structure_.parameters);
    return model_of(std::move(structure_));
  }

 private:
  using Kind = Formula::Kind;
  /// Up to this many negative values exclude each other pair by pair, which needs no auxiliary variable.
  static constexpr std::size_t most_pairwise = 100;

  [[gnu::cold]] void give_name(Feature feature, const std::string& wanted) {
    std::string name = wanted;
    for (std::size_t suffix = 2; taken_.find(name); ++suffix) name = concat({wanted, "_", suffix});
    taken_.add(name);
    names_[feature.index()] = std::move(name);
  }

  [[gnu::cold]] void attach(Feature child, Relation relation, Feature parent) {
    TreeNode& node = structure_.nodes[child.index()];
    node.relation = relation;
    node.parent = parent;
    node.abstract = relation != Relation::member;
    if (relation == Relation::member) node.group = structure_.groups.size();
    structure_.nodes[parent.index()].children.push_back(child);
  }

  [[gnu::cold]] void plant(const Parameter& parameter) {
    attach(parameter.feature, Relation::mandatory, Feature(0));
    for (const bool negative : {false, true}) {
      for (const Parameter::Value& value : parameter.values) {
        if (value.negative != negative) continue;
        const std::string name = concat({parameter.name, "=", value.name});
        give_name(value.choice.feature,
                  taken_.find(name) ? concat({parameter.name, "=", marked_name(value)}) : name);
      }
    }
    for (const Parameter::Value& value : parameter.values)
      attach(value.choice.feature, Relation::member, parameter.feature);
    structure_.groups.push_back(
        {parameter.feature, 1, 1, structure_.nodes[parameter.feature.index()].children});
  }

  [[gnu::cold]] void keep_negative_values_apart() {
    std::vector<Feature> negatives;
    for (const Parameter& parameter : table_.parameters) {
      for (const Parameter::Value& value : parameter.values) {
        if (value.negative) negatives.push_back(value.choice.feature);
      }
    }
    const auto parent = [&](Feature value) { return structure_.nodes[value.index()].parent; };
    if (negatives.empty() || parent(negatives[0]) == parent(negatives.back())) return;
    std::size_t operands = 0;
    const bool pairwise = negatives.size() <= most_pairwise;
    for (std::size_t i = 0; i < negatives.size(); ++i) {
      if (!pairwise) write(Kind::feature, negatives[i].index());
      for (std::size_t j = 0; pairwise && parent(negatives[j]) != parent(negatives[i]); ++j, ++operands) {
        write(Kind::feature, negatives[j].index());
        write(Kind::feature, negatives[i].index());
        write(Kind::conjunction, 2);
        write(Kind::negation, 1);
      }
    }
    write(pairwise ? Kind::conjunction : Kind::at_most_one, pairwise ? operands : negatives.size());
    table_.negative_rule = structure_.constraints.size();
    structure_.constraints.push_back({Formula(std::move(nodes_))});
  }

  [[gnu::noinline]] void write(Kind kind, std::size_t value) {
    nodes_.push_back({kind, static_cast<std::uint32_t>(value)});
  }

  ParameterTable table_;
  std::vector<std::string> names_;  // by feature
  NameTable taken_;
  std::vector<Formula::Node> nodes_;  // of the rule for negative values
  Structure structure_;
};

}  // namespace twise::detail
