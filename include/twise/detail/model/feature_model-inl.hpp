#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "twise/detail/model/encoding/encoding.hpp"
#include "twise/detail/model/values/parameter_table.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/messages/refuse.hpp"
#include "twise/model/feature_model.hpp"

// The definitions of model/feature_model.hpp and of structure/model_access.hpp. All copies of a model share
// one immutable `Structure`, the rules as they were declared. The CNF of those rules is made on first use,
// and is published by an atomic pointer, so that threads can share a model without a lock.

namespace twise {
namespace detail {

/// The structure of a model in plain CNF.
inline Structure without_tree(FeatureNames names, Cnf clauses) {
  std::vector<TreeNode> nodes(names.size());
  return {std::move(names), std::move(nodes), {}, {}, std::move(clauses)};
}

TWISE_INLINE FeatureModel model_of(Structure structure) { return FeatureModel(std::move(structure)); }

TWISE_INLINE const Structure& structure_of(const FeatureModel& model) { return model.data_->structure; }

TWISE_INLINE void require_product(const FeatureModel& model, const Product& product) {
  require_product_size(product.size(), model.size());
}

TWISE_INLINE void require_same_features(const FeatureModel& model, const Sample& sample) {
  if (sample.names() != model.names())
    refuse_input(
        {"the sample's features are not those of the model, or not in its order; 'rearranged' mends the "
         "order"});
}

}  // namespace detail

TWISE_INLINE FeatureModel::FeatureModel(FeatureNames names, Cnf clauses)
    : FeatureModel(detail::without_tree(std::move(names), std::move(clauses))) {}

TWISE_INLINE std::vector<Feature> FeatureModel::features() const {
  std::vector<Feature> all(size());
  for (std::size_t i = 0; i < all.size(); ++i) all[i] = Feature(i);
  return all;
}

TWISE_INLINE std::span<const Parameter> FeatureModel::parameters() const& {
  if (!data_->structure.parameters) return {};
  return data_->structure.parameters->parameters;
}

TWISE_INLINE const Parameter& FeatureModel::parameter(std::string_view parameter_name) const& {
  return detail::parameter_named(parameters(), parameter_name);
}

TWISE_INLINE std::span<const ParameterSet> FeatureModel::parameter_sets() const& {
  if (!data_->structure.parameters) return {};
  return data_->structure.parameters->sets;
}

TWISE_INLINE std::span<const PartialProduct> FeatureModel::seed_rows() const& {
  if (!data_->structure.parameters) return {};
  return data_->structure.parameters->seed_rows;
}

TWISE_INLINE Product FeatureModel::product(const std::vector<std::string_view>& selected) const {
  Product result(size());
  for (const std::string_view feature_name : selected) result.set((*this)[feature_name]);
  return result;
}

TWISE_INLINE FeatureModel FeatureModel::with(Formula constraint) const {
  detail::Structure extended = data_->structure;
  extended.constraints.push_back({std::move(constraint)});
  return FeatureModel(std::move(extended));
}

TWISE_INLINE FeatureModel::FeatureModel(detail::Structure&& structure)
    : data_(std::make_shared<Data>(std::move(structure))) {
  TWISE_ASSERT(data_->structure.nodes.size() == size());
  for (const Constraint& constraint : constraints()) {
    const auto nodes = detail::StoredFormula::nodes(constraint.formula);
    if (nodes.empty()) detail::refuse_input({"a constraint was moved from, and is empty"});
    for (const Formula::Node each : nodes) {
      if (each.kind == Formula::Kind::feature) detail::require_feature(Feature(each.value), size());
    }
  }
}

TWISE_INLINE const Cnf& FeatureModel::cnf() const& {
  if (const Cnf* const known = data_->encoded.load()) return *known;
  // Plain CNF is its own encoding, if it has a variable for each feature.
  if (!root() && constraints().empty() && given_clauses().variables() >= size()) return given_clauses();
  // Threads that come here together all do the work, and the first result stands.
  const Cnf* const made = new Cnf(detail::encode(data_->structure));
  const Cnf* first = nullptr;
  if (data_->encoded.compare_exchange_strong(first, made)) return *made;
  delete made;
  return *first;
}

}  // namespace twise
