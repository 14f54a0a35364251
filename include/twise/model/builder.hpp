#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "twise/model/feature_model.hpp"
#include "twise/support/error.hpp"
#include "twise/support/suggest.hpp"

namespace twise {

/// Builds a feature tree from the top. A step throws `InputError` for an unknown, empty or repeated name.
///
///     ModelBuilder phone("Phone");
///     phone.mandatory("Phone", {"Calls", "Screen"})
///         .optional("Phone", {"GPS", "Camera"})
///         .exclusive_or("Screen", {"Basic", "Colour", "HD"})
///         .excludes("GPS", "Basic")
///         .constraint(implies(phone["Camera"], phone["HD"] | phone["Colour"]));
///     const FeatureModel model = phone.build();
class ModelBuilder {
 public:
  /// The names of features to add. It exists so that `{"A", "B"}` is never taken for one string.
  class Names : public std::vector<std::string> {
   public:
    Names(std::initializer_list<std::string> names) : std::vector<std::string>(names) {}
    // NOLINTNEXTLINE(google-explicit-constructor): a list of names is what it stands for.
    Names(std::vector<std::string> names) : std::vector<std::string>(std::move(names)) {}
  };

  explicit ModelBuilder(std::string root) { add_node(std::move(root), {.relation = Relation::root}); }

  ModelBuilder& mandatory(std::string_view parent, const Names& children) {
    for (const std::string& child : children) add_mandatory((*this)[parent], child);
    return *this;
  }
  ModelBuilder& optional(std::string_view parent, const Names& children) {
    for (const std::string& child : children) add_optional((*this)[parent], child);
    return *this;
  }
  /// Exactly one of the members, while the parent is selected.
  ModelBuilder& exclusive_or(std::string_view parent, const Names& members) {
    return group(parent, 1, 1, members);
  }
  /// At least one of the members, while the parent is selected.
  ModelBuilder& inclusive_or(std::string_view parent, const Names& members) {
    return group(parent, 1, Group::unbounded, members);
  }
  /// From `least` to `most` of the members, while the parent is selected.
  ModelBuilder& group(std::string_view parent, std::size_t least, std::size_t most, const Names& members) {
    const std::size_t added = add_group((*this)[parent], least, most);
    for (const std::string& member : members) add_member(added, member);
    return *this;
  }

  /// Marks features that only structure the model. The `concrete` scope leaves them out.
  ModelBuilder& abstract(const Names& features) {
    for (const std::string& feature : features) set_abstract((*this)[feature]);
    return *this;
  }

  /// `feature` requires `needed`. (`requires` is a keyword.)
  ModelBuilder& require(std::string_view feature, std::string_view needed) {
    return constraint(implies((*this)[feature], (*this)[needed]));
  }
  ModelBuilder& excludes(std::string_view a, std::string_view b) {
    return constraint(!((*this)[a] & (*this)[b]));
  }
  ModelBuilder& constraint(Formula formula, Location source = {}) {
    structure_.constraints.push_back({std::move(formula), std::move(source)});
    return *this;
  }

  /// A feature that was added before.
  [[nodiscard]] Feature operator[](std::string_view name) const {
    if (const auto feature = find(name)) return *feature;
    throw InputError("unknown feature '" + std::string(name) + "'" + detail::did_you_mean(name, names_));
  }
  [[nodiscard]] std::optional<Feature> find(std::string_view name) const {
    const auto found = index_.find(name);
    return found == index_.end() ? std::nullopt : std::optional(found->second);
  }
  [[nodiscard]] static Feature root() { return Feature(0); }
  [[nodiscard]] std::span<const std::string> names() const { return names_; }

  // One feature at a time, for programs that walk a tree of their own.

  Feature add_mandatory(Feature parent, std::string name) {
    return add_child(std::move(name), {.relation = Relation::mandatory, .parent = parent});
  }
  Feature add_optional(Feature parent, std::string name) {
    return add_child(std::move(name), {.relation = Relation::optional, .parent = parent});
  }
  /// Returns the group's number, for `add_member`.
  std::size_t add_group(Feature parent, std::size_t least, std::size_t most) {
    require_known(parent);
    if (least > most) {
      throw InputError("a group under '" + names_[parent.index()] + "' has the bounds [" +
                       std::to_string(least) + ".." + std::to_string(most) +
                       "]: the lower one exceeds the upper");
    }
    structure_.groups.push_back({parent, least, most});
    return structure_.groups.size() - 1;
  }
  Feature add_member(std::size_t group_number, std::string name) {
    if (group_number >= structure_.groups.size())
      throw InputError("feature '" + name + "' joins an unknown group");
    Group& joined = structure_.groups[group_number];
    return joined.members.emplace_back(add_child(
        std::move(name), {.relation = Relation::member, .parent = joined.parent, .group = group_number}));
  }
  void set_abstract(Feature feature, bool is_abstract = true) {
    require_known(feature);
    structure_.nodes[feature.index()].abstract = is_abstract;
  }

  /// Throws `InputError` if a group has no member.
  [[nodiscard]] FeatureModel build() const {
    for (const Group& each : structure_.groups) {
      if (each.members.empty())
        throw InputError("a group under '" + names_[each.parent.index()] + "' has no member");
    }
    detail::Structure finished = structure_;
    finished.names = FeatureNames(names_);
    return FeatureModel(std::move(finished));
  }

 private:
  void require_known(Feature feature) const {
    if (feature.index() >= names_.size()) throw InputError("the feature belongs to another model");
  }

  Feature add_node(std::string name, detail::TreeNode node) {
    const Feature feature(names_.size());
    if (name.empty()) throw InputError("a feature has an empty name");
    if (!index_.emplace(name, feature).second) throw InputError("feature '" + name + "' is declared twice");
    names_.push_back(std::move(name));
    structure_.nodes.push_back(std::move(node));
    return feature;
  }

  Feature add_child(std::string name, const detail::TreeNode& node) {
    require_known(node.parent);
    const Feature child = add_node(std::move(name), node);
    structure_.nodes[node.parent.index()].children.push_back(child);
    return child;
  }

  detail::Structure structure_;
  std::vector<std::string> names_;
  std::map<std::string, Feature, std::less<>> index_;
};

}  // namespace twise
