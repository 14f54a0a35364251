#pragma once

#include <atomic>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "twise/detail/model/structure/model_access.hpp"
#include "twise/detail/model/structure/require_feature.hpp"
#include "twise/detail/model/structure/structure.hpp"
#include "twise/detail/support/definitions.hpp"
#include "twise/model/feature_names.hpp"
#include "twise/model/parameter.hpp"
#include "twise/model/product.hpp"
#include "twise/model/sample.hpp"
#include "twise/sat/cnf.hpp"

namespace twise {

/// A tree of features with cross-tree constraints (see `ModelBuilder`), or plain CNF over named features.
/// A model of parameters with values (see `ParameterBuilder`) is such a tree too.
///
/// A model never changes. Copies are cheap and share their data, so whatever needs a model keeps a copy
/// and cannot dangle, and threads may share one. A call with a feature of another, larger model throws
/// `InputError`.
class FeatureModel {
 public:
  /// A model without a tree. The first variables of `clauses` are the features, in the order of `names`.
  /// Any others are auxiliary: a product is valid if some values for them satisfy all clauses.
  FeatureModel(FeatureNames names, Cnf clauses);

  // There are no move operations, so no model is ever left empty.
  FeatureModel(const FeatureModel&) = default;
  FeatureModel& operator=(const FeatureModel&) = default;
  ~FeatureModel() = default;

  /// The number of features.
  [[nodiscard]] std::size_t size() const { return names().size(); }
  /// All features, in the order of declaration: a parent comes before its children.
  [[nodiscard]] std::vector<Feature> features() const;

  [[nodiscard]] const FeatureNames& names() const& { return data_->structure.names; }
  [[nodiscard]] const std::string& name(Feature feature) const& { return names()[feature]; }
  /// The feature of that name. Throws `InputError` if there is none.
  [[nodiscard]] Feature operator[](std::string_view feature_name) const { return names().at(feature_name); }

  /// Empty for a plain CNF model.
  [[nodiscard]] std::optional<Feature> root() const {
    return size() > 0 && relation(Feature(0)) == Relation::root ? std::optional(Feature(0)) : std::nullopt;
  }
  [[nodiscard]] Relation relation(Feature feature) const { return node(feature).relation; }
  /// Empty for the root, and in a plain CNF model.
  [[nodiscard]] std::optional<Feature> parent(Feature feature) const {
    const bool has_one = relation(feature) != Relation::root && relation(feature) != Relation::detached;
    return has_one ? std::optional(node(feature).parent) : std::nullopt;
  }
  /// The features directly below this one, members of its groups included.
  [[nodiscard]] std::span<const Feature> children(Feature feature) const& { return node(feature).children; }
  /// The place in `groups()` of the group that the feature is a member of; empty if it is in none.
  [[nodiscard]] std::optional<std::size_t> group_of(Feature feature) const {
    return relation(feature) == Relation::member ? std::optional(node(feature).group) : std::nullopt;
  }
  /// Whether the feature only structures the model.
  [[nodiscard]] bool is_abstract(Feature feature) const { return node(feature).abstract; }

  [[nodiscard]] std::span<const Group> groups() const& { return data_->structure.groups; }
  [[nodiscard]] std::span<const Constraint> constraints() const& { return data_->structure.constraints; }
  /// The clauses that a plain CNF model was made from; none for a tree. A solver needs `cnf()`.
  [[nodiscard]] const Cnf& given_clauses() const& { return data_->structure.clauses; }

  /// In the order of declaration. Empty unless the model was made of parameters.
  [[nodiscard]] std::span<const Parameter> parameters() const&;
  /// The parameter of that name. Throws `InputError`, with the nearest name, if there is none.
  [[nodiscard]] const Parameter& parameter(std::string_view parameter_name) const&;
  /// The name of the value that a parameter takes in a product. Throws as `parameter` and
  /// `Parameter::value_in` do.
  [[nodiscard]] std::string value(const Product& product, std::string_view parameter_name) const {
    return parameter(parameter_name).value_in(product).name;
  }
  /// The relations and sub-models that the model declares.
  [[nodiscard]] std::span<const ParameterSet> parameter_sets() const&;
  /// The rows that the model wants in every sample, as the `[Test Set]` of ACTS does. They may be invalid.
  [[nodiscard]] std::span<const PartialProduct> seed_rows() const&;

  /// All rules as clauses. Variable i is `Feature(i)`; variables from `size()` on are auxiliary. The first
  /// call works them out, for all copies of the model.
  [[nodiscard]] const Cnf& cnf() const&;

  // A reference into a temporary model would dangle. Names are copied; for the rest, keep the model in a
  // variable.
  [[nodiscard]] FeatureNames names() const&& { return names(); }
  [[nodiscard]] std::string name(Feature feature) const&& { return name(feature); }
  void children(Feature feature) const&& = delete;
  void groups() const&& = delete;
  void constraints() const&& = delete;
  void given_clauses() const&& = delete;
  void parameters() const&& = delete;
  void parameter(std::string_view parameter_name) const&& = delete;
  void parameter_sets() const&& = delete;
  void seed_rows() const&& = delete;
  void cnf() const&& = delete;

  /// The product with exactly these features selected. Throws `InputError` for an unknown name.
  [[nodiscard]] Product product(const std::vector<std::string_view>& selected) const;

  /// This model with one more cross-tree constraint. It costs a copy of the model's rules.
  [[nodiscard]] FeatureModel with(Formula constraint) const;

 private:
  friend FeatureModel detail::model_of(detail::Structure structure);
  friend const detail::Structure& detail::structure_of(const FeatureModel& model);

  struct Data {
    explicit Data(detail::Structure&& declared) : structure(std::move(declared)) {}
    ~Data() { delete encoded.load(); }

    detail::Structure structure;
    std::atomic<const Cnf*> encoded = nullptr;  // owned, and set at most once
  };

  explicit FeatureModel(detail::Structure&& structure);

  [[nodiscard]] const detail::TreeNode& node(Feature feature) const {
    detail::require_feature(feature, size());
    return data_->structure.nodes[feature.index()];
  }

  std::shared_ptr<Data> data_;
};

}  // namespace twise

#if TWISE_DEFINITIONS
#include "twise/detail/model/feature_model-inl.hpp"
#endif
