#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "twise/detail/model/structure/arithmetic_source.hpp"
#include "twise/model/feature_names.hpp"
#include "twise/model/rule.hpp"
#include "twise/sat/cnf.hpp"

// The data inside a `FeatureModel`: its features and rules as they were declared, before any encoding as CNF.
// The builder and the file readers fill it in; the encoder, the validity check and the writers read it. A
// model has a feature tree with groups, or else plain clauses, and either kind may have constraints. Features
// are known by their indices, and in a tree a parent has a lower index than its children.

namespace twise::detail {

struct ParameterTable;

/// A feature's place in the tree.
struct TreeNode {
  Relation relation = Relation::detached;
  Feature parent{};  // meaningless for the root, and without a tree
  bool abstract = false;
  std::size_t group = 0;  // for a member of a group: its place in `Structure::groups`
  std::vector<Feature> children{};
};

struct Structure {
  FeatureNames names;
  std::vector<TreeNode> nodes;  // one for each feature, even without a tree
  std::vector<Group> groups;
  std::vector<Constraint> constraints;
  Cnf clauses;  // of a model without a tree; variables beyond the features are auxiliary
  /// Each feature's variable in the DIMACS file that it came from. Empty if that is the feature's index.
  std::vector<std::size_t> source_variables{};
  /// For each feature, another label by which stored samples may know it. For SXFM that is its id, as
  /// SPLCATool writes it. For DIMACS it is the whole text of its comment, such as `CONFIG_NET bool`, if
  /// that differs from the name for any feature. Empty for any other model. No two are equal, but a feature
  /// without one has "".
  std::vector<std::string> source_ids{};
  /// Null unless the model's file has attributes, types or arithmetic.
  std::shared_ptr<const ArithmeticSource> arithmetic{};
  /// Null unless the model was made of parameters.
  std::shared_ptr<const ParameterTable> parameters{};
};

/// What was written for constraint `index`. Empty unless it was compiled from arithmetic.
inline std::span<const WrittenConstraint> written_constraints(const Structure& model, std::size_t index) {
  if (!model.arithmetic || index >= model.arithmetic->constraints.size()) return {};
  return model.arithmetic->constraints[index];
}

/// Calls `visit` with every rule: the tree from the top, groups, constraints, clauses.
template <class Visit>
void for_each_rule(const Structure& model, Visit visit) {
  for (std::size_t i = 0; i < model.nodes.size(); ++i) {
    const Relation relation = model.nodes[i].relation;
    if (relation == Relation::detached) continue;
    visit(Rule{relation == Relation::root ? Rule::Kind::root : Rule::Kind::parent, i});
    if (relation == Relation::mandatory) visit(Rule{Rule::Kind::mandatory, i});
  }
  for (std::size_t i = 0; i < model.groups.size(); ++i) visit(Rule{Rule::Kind::group, i});
  for (std::size_t i = 0; i < model.constraints.size(); ++i) visit(Rule{Rule::Kind::constraint, i});
  for (std::size_t i = 0; i < model.clauses.size(); ++i) visit(Rule{Rule::Kind::clause, i});
}

}  // namespace twise::detail
