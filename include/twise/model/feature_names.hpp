#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "twise/detail/model/structure/name_table.hpp"
#include "twise/detail/model/structure/require_feature.hpp"
#include "twise/detail/support/definitions.hpp"
#include "twise/model/feature.hpp"

namespace twise {

namespace detail {
struct NamedParameters;
}  // namespace detail

/// The distinct names of a model's features. Copies share one list. Those of a model with parameters also
/// know these, so a sample of it can be written as a table of values.
class FeatureNames {
 public:
  FeatureNames() = default;
  /// Throws `InputError` if a name is empty or occurs twice.
  explicit FeatureNames(std::vector<std::string> names)
      : table_(std::make_shared<detail::NameTable>(std::move(names))) {}

  [[nodiscard]] std::size_t size() const { return all().size(); }
  /// In the order of the features.
  [[nodiscard]] std::span<const std::string> all() const& {
    return table_ ? std::span(table_->all()) : std::span<const std::string>();
  }
  [[nodiscard]] const std::string* begin() const { return all().data(); }
  [[nodiscard]] const std::string* end() const { return begin() + size(); }
  /// Throws `InputError` for a feature of another, larger model.
  [[nodiscard]] const std::string& operator[](Feature feature) const& {
    detail::require_feature(feature, size());
    return table_->all()[feature.index()];
  }
  // What these return would outlive a temporary list.
  void all() const&& = delete;
  void operator[](Feature feature) const&& = delete;

  /// The feature of that name, if there is one. Costs a lookup in a hash table.
  [[nodiscard]] std::optional<Feature> find(std::string_view name) const {
    return table_ ? table_->find(name) : std::nullopt;
  }
  /// Throws `InputError`, with the nearest name, if there is no such feature.
  [[nodiscard]] Feature at(std::string_view name) const;

  /// Whether the names and their order are the same.
  bool operator==(const FeatureNames& other) const {
    return table_ == other.table_ || (size() == other.size() && std::equal(begin(), end(), other.begin()));
  }

 private:
  friend struct detail::NamedParameters;

  std::shared_ptr<detail::NameTable> table_;
};

/// `A, !B` for A selected and B not. Throws `InputError` for a feature that has no name there.
[[nodiscard]] std::string to_string(ChoiceSpan choices, const FeatureNames& names);

}  // namespace twise

#if TWISE_DEFINITIONS
#include "twise/detail/model/feature_names-inl.hpp"
#endif
