#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "twise/model/feature_names.hpp"
#include "twise/model/formula.hpp"
#include "twise/sat/cnf.hpp"
#include "twise/support/error.hpp"

namespace twise {

/// How a feature hangs in the tree.
enum class Relation : std::uint8_t {
  root,
  mandatory,
  optional,
  member,    ///< of a group
  detached,  ///< the model is plain CNF, and has no tree
};

/// While `parent` is selected, from `least` to `most` of the members are.
struct Group {
  /// As `most`: no upper limit.
  static constexpr std::size_t unbounded = ~std::size_t{0};

  Feature parent{};
  std::size_t least = 1;
  std::size_t most = 1;
  std::vector<Feature> members{};
};

/// A cross-tree constraint, and where it was read if it came from a file.
struct Constraint {
  Formula formula;
  Location source{};
};

/// One rule of a model, as its author would count them.
struct Rule {
  enum class Kind : std::uint8_t {
    root,        ///< the root, feature `index`, is selected
    parent,      ///< feature `index` needs its parent
    mandatory,   ///< the parent of feature `index` needs it
    group,       ///< the bounds of `groups()[index]`
    constraint,  ///< `constraints()[index]`
    clause,      ///< `given_clauses()[index]`
  };

  Kind kind = Kind::root;
  std::size_t index = 0;

  bool operator==(const Rule&) const = default;
};

namespace detail {

struct TreeNode {
  Relation relation = Relation::detached;
  Feature parent{};
  bool abstract = false;
  std::size_t group = 0;  // for a member
  std::vector<Feature> children{};
};

/// A model as it was declared.
struct Structure {
  FeatureNames names;
  std::vector<TreeNode> nodes;
  std::vector<Group> groups;
  std::vector<Constraint> constraints;
  Cnf clauses;
  /// Each feature's variable in the DIMACS file that it came from. Empty if that is the feature's index.
  std::vector<std::size_t> source_variables{};
};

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

}  // namespace detail
}  // namespace twise
