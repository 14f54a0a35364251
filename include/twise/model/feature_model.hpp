#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "twise/model/encoding.hpp"
#include "twise/model/feature.hpp"
#include "twise/model/product.hpp"
#include "twise/model/sample.hpp"
#include "twise/model/structure.hpp"
#include "twise/sat/cnf.hpp"
#include "twise/support/error.hpp"

namespace twise {

/// A tree of features with cross-tree constraints (see `ModelBuilder`), or plain CNF over named features.
///
/// A model never changes. Copies are cheap and share their data, so whatever needs a model keeps a copy
/// and cannot dangle, and threads may share one. A call with a feature of another, larger model throws
/// `InputError`.
class FeatureModel {
 public:
  /// A model without a tree. The first variables of `clauses` are the features, in the order of `names`.
  /// Any others are auxiliary: a product is valid if some values for them satisfy all clauses.
  FeatureModel(FeatureNames names, Cnf clauses)
      : FeatureModel(without_tree(std::move(names), std::move(clauses))) {}

  explicit FeatureModel(detail::Structure structure) {
    for (const Constraint& constraint : structure.constraints) {
      for (const Formula::Node node : constraint.formula.nodes()) {
        if (node.kind == Formula::Kind::feature) structure.names.require(Feature(node.value));
      }
    }
    auto data = std::make_shared<Data>(Data{std::move(structure), std::nullopt});
    const detail::Structure& declared = data->structure;
    const bool clauses_say_all = declared.constraints.empty() &&
                                 declared.clauses.variables() >= declared.nodes.size() &&
                                 (declared.nodes.empty() || declared.nodes[0].relation == Relation::detached);
    if (!clauses_say_all) data->encoded = detail::encode(declared);
    data_ = std::move(data);
  }

  // There are no move operations, so no model is ever left empty.
  FeatureModel(const FeatureModel&) = default;
  FeatureModel& operator=(const FeatureModel&) = default;
  ~FeatureModel() = default;

  /// The number of features.
  [[nodiscard]] std::size_t size() const { return names().size(); }
  /// All features, in the order of declaration: a parent comes before its children.
  [[nodiscard]] std::vector<Feature> features() const {
    std::vector<Feature> all(size());
    for (std::size_t i = 0; i < all.size(); ++i) all[i] = Feature(i);
    return all;
  }

  [[nodiscard]] const FeatureNames& names() const { return structure().names; }
  [[nodiscard]] const std::string& name(Feature feature) const { return names()[feature]; }
  /// The feature of that name. Throws `InputError` if there is none.
  [[nodiscard]] Feature operator[](std::string_view feature_name) const { return names().at(feature_name); }

  /// Empty for a plain CNF model.
  [[nodiscard]] std::optional<Feature> root() const {
    return size() > 0 && relation(Feature(0)) == Relation::root ? std::optional(Feature(0)) : std::nullopt;
  }
  [[nodiscard]] Relation relation(Feature feature) const { return node(feature).relation; }
  [[nodiscard]] std::optional<Feature> parent(Feature feature) const {
    const bool has_one = relation(feature) != Relation::root && relation(feature) != Relation::detached;
    return has_one ? std::optional(node(feature).parent) : std::nullopt;
  }
  /// Group members included.
  [[nodiscard]] std::span<const Feature> children(Feature feature) const { return node(feature).children; }
  /// The place in `groups()` of the group that the feature is a member of.
  [[nodiscard]] std::optional<std::size_t> group_of(Feature feature) const {
    return relation(feature) == Relation::member ? std::optional(node(feature).group) : std::nullopt;
  }
  [[nodiscard]] bool is_abstract(Feature feature) const { return node(feature).abstract; }

  [[nodiscard]] std::span<const Group> groups() const { return structure().groups; }
  [[nodiscard]] std::span<const Constraint> constraints() const { return structure().constraints; }
  /// The clauses that a plain CNF model was made from; none for a tree.
  [[nodiscard]] const Cnf& clauses() const { return structure().clauses; }

  /// All rules as clauses. Variable i is `Feature(i)`; variables from `size()` on are auxiliary.
  [[nodiscard]] const Cnf& cnf() const { return data_->encoded ? *data_->encoded : clauses(); }

  /// The product with exactly these features selected. Throws `InputError` for an unknown name.
  [[nodiscard]] Product product(const std::vector<std::string_view>& selected) const {
    Product result(size());
    for (const std::string_view feature_name : selected) result.set((*this)[feature_name]);
    return result;
  }

  /// This model with one more cross-tree constraint.
  [[nodiscard]] FeatureModel with(Formula constraint) const {
    detail::Structure extended = structure();
    extended.constraints.push_back({std::move(constraint)});
    return FeatureModel(std::move(extended));
  }

  /// For the library's own use.
  [[nodiscard]] const detail::Structure& structure() const { return data_->structure; }

 private:
  struct Data {
    detail::Structure structure;
    std::optional<Cnf> encoded;
  };

  static detail::Structure without_tree(FeatureNames names, Cnf clauses) {
    std::vector<detail::TreeNode> nodes(names.size());
    return {std::move(names), std::move(nodes), {}, {}, std::move(clauses)};
  }

  [[nodiscard]] const detail::TreeNode& node(Feature feature) const {
    names().require(feature);
    return structure().nodes[feature.index()];
  }

  std::shared_ptr<const Data> data_;
};

namespace detail {

/// Throws `InputError` unless the sample has the model's features, in the model's order.
inline void require_same_features(const FeatureModel& model, const Sample& sample) {
  if (sample.names() == model.names()) return;
  throw InputError("the sample's features are not those of the model, or not in its order");
}

}  // namespace detail
}  // namespace twise
