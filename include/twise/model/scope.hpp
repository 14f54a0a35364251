#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "twise/detail/support/definitions.hpp"
#include "twise/model/feature_model.hpp"

namespace twise {

namespace detail {
class Demands;
class Factors;
}  // namespace detail

/// The features, or the parameters, whose interactions count. The others still get a valid value in every
/// product.
class Scope {
 public:
  enum class Kind : std::uint8_t { all, concrete, leaves, chosen, parameters };

  /// `parameters()` for a model with parameters, and `all()` for any other.
  Scope() = default;

  static Scope all() { return {Kind::all, {}}; }
  /// The features that are not abstract.
  static Scope concrete() { return {Kind::concrete, {}}; }
  /// The features without children.
  static Scope leaves() { return {Kind::leaves, {}}; }
  /// Just these features, in any order.
  static Scope of(std::vector<Feature> features) { return {Kind::chosen, std::move(features)}; }

  /// A t-set is a tuple of values of t parameters. Results are left out.
  ///
  /// In a feature tree, each group of alternatives is a parameter. Its values are the members, each selected,
  /// and its parent unselected if that can be. Any other feature is a parameter of two values, but for the
  /// root and the abstract features that the tree makes mandatory.
  static Scope parameters() { return {Kind::parameters, {}}; }
  /// The same for just these: the parent of a group stands for it, as `Parameter::feature` does, and any
  /// other feature has two values.
  static Scope parameters(std::vector<Feature> features) {
    Scope scope(Kind::parameters, std::move(features));
    scope.is_whole_ = false;
    return scope;
  }

  /// This scope without the model's demands: its own strengths, relations, sub-models and test set, and the
  /// rule that a row with a negative value covers only the tuples with that value.
  [[nodiscard]] Scope plain() const {
    Scope scope = *this;
    scope.is_plain_ = true;
    return scope;
  }

  [[nodiscard]] bool is_plain() const { return is_plain_; }

  /// `all` for the default.
  [[nodiscard]] Kind kind() const { return kind_; }
  /// `parameters` for the default, if the model has parameters.
  [[nodiscard]] Kind kind_in(const FeatureModel& model) const {
    return is_default_ && !model.parameters().empty() ? Kind::parameters : kind_;
  }

  /// In the model's order, each once. Of parameters, those are the features that their values decide. Throws
  /// `InputError` if a chosen feature is not the model's.
  [[nodiscard]] std::vector<Feature> features(const FeatureModel& model) const;

 private:
  friend detail::Factors;
  friend detail::Demands;

  Scope(Kind kind, std::vector<Feature> chosen)
      : kind_(kind), is_default_(false), chosen_(std::move(chosen)) {}

  Kind kind_ = Kind::all;
  bool is_default_ = true, is_whole_ = true, is_plain_ = false;
  std::vector<Feature> chosen_;
};

}  // namespace twise

#if TWISE_DEFINITIONS
#include "twise/detail/model/scope-inl.hpp"
#endif
