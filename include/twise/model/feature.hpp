#pragma once

#include <bit>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "twise/sat/literal.hpp"
#include "twise/support/error.hpp"
#include "twise/support/suggest.hpp"

namespace twise {

/// A feature of a model, by its place in the order of declaration. In the model's CNF it is the
/// variable of the same number.
class Feature {
 public:
  constexpr Feature() = default;
  constexpr explicit Feature(std::size_t index) : index_(static_cast<std::uint32_t>(index)) {}

  [[nodiscard]] constexpr std::size_t index() const { return index_; }
  constexpr auto operator<=>(const Feature&) const = default;

 private:
  std::uint32_t index_ = 0;
};

/// A feature, selected or not.
struct Choice {
  Feature feature{};
  bool selected = true;

  /// The choice that a literal of a feature's variable stands for.
  static constexpr Choice of(Literal literal) { return {Feature(literal.variable()), literal.value()}; }
  [[nodiscard]] constexpr Literal literal() const { return {feature.index(), selected}; }
  constexpr auto operator<=>(const Choice&) const = default;
};

constexpr Choice on(Feature feature) { return {feature, true}; }
constexpr Choice off(Feature feature) { return {feature, false}; }

/// A product in which only some features are decided.
using PartialProduct = std::vector<Choice>;

/// The distinct names of a model's features. Copies share one list.
class FeatureNames {
 public:
  FeatureNames() = default;

  /// Throws `InputError` if a name is empty or occurs twice.
  explicit FeatureNames(std::vector<std::string> names) {
    auto table = std::make_shared<Table>();
    table->names = std::move(names);
    table->index.resize(std::bit_ceil(2 * table->names.size() + 1));
    std::uint32_t count = 0;
    for (const std::string& name : table->names) {
      if (name.empty()) throw InputError("a feature has an empty name");
      if (std::exchange(table->index[table->slot_of(name)], ++count) != 0) {
        throw InputError("feature '" + name + "' is declared twice");
      }
    }
    table_ = std::move(table);
  }

  [[nodiscard]] std::span<const std::string> all() const {
    return table_ ? std::span<const std::string>(table_->names) : std::span<const std::string>();
  }
  [[nodiscard]] std::size_t size() const { return all().size(); }

  /// Throws `InputError` for a feature of another, larger model.
  [[nodiscard]] const std::string& operator[](Feature feature) const {
    require(feature);
    return table_->names[feature.index()];
  }

  /// Throws `InputError` unless the feature is one of these.
  void require(Feature feature) const {
    if (feature.index() < size()) return;
    throw InputError("there is no feature number " + std::to_string(feature.index()) + " among the model's " +
                     std::to_string(size()));
  }

  [[nodiscard]] std::optional<Feature> find(std::string_view name) const {
    if (!table_) return std::nullopt;
    const std::uint32_t found = table_->index[table_->slot_of(name)];
    return found == 0 ? std::nullopt : std::optional(Feature(found - 1));
  }

  /// Throws `InputError`, with the nearest name, if there is no such feature.
  [[nodiscard]] Feature at(std::string_view name) const {
    if (const auto feature = find(name)) return *feature;
    throw InputError("unknown feature '" + std::string(name) + "'" + detail::did_you_mean(name, all()));
  }

  bool operator==(const FeatureNames& other) const {
    return table_ == other.table_ ||
           (size() == other.size() && (size() == 0 || table_->names == other.table_->names));
  }

 private:
  struct Table {
    std::vector<std::string> names;
    /// Open addressing, since a node for each name would cost a quarter of the time to read a model.
    std::vector<std::uint32_t> index;  // a feature's index plus 1, or 0 where free

    /// Where the name is, or would go.
    [[nodiscard]] std::size_t slot_of(std::string_view name) const {
      for (std::size_t slot = std::hash<std::string_view>()(name);; ++slot) {
        slot &= index.size() - 1;
        if (index[slot] == 0 || names[index[slot] - 1] == name) return slot;
      }
    }
  };
  std::shared_ptr<const Table> table_;
};

/// `A, !B` for A selected and B not.
inline std::string to_string(std::span<const Choice> choices, const FeatureNames& names) {
  std::string text;
  for (const Choice choice : choices) {
    text.append(text.empty() ? "" : ", ").append(choice.selected ? "" : "!").append(names[choice.feature]);
  }
  return text;
}

}  // namespace twise
