#pragma once

#include <array>
#include <charconv>
#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "twise/detail/model/values/parameter_table.hpp"
#include "twise/detail/support/definitions.hpp"
#include "twise/model/feature_model.hpp"
#include "twise/model/parameter.hpp"

namespace twise {

/// A value as a program spells it: text, a number, or `true` or `false`.
class ValueName {
 public:
  // NOLINTBEGIN(google-explicit-constructor): callers never name this type.
  ValueName(const char* text) : text_(text) {}
  ValueName(std::string text) : text_(std::move(text)) {}
  ValueName(std::string_view text) : text_(text) {}
  template <std::same_as<bool> Truth>
  ValueName(Truth truth) : text_(truth ? "true" : "false") {}
  /// In the fewest digits that give the number back.
  template <class Number>
    requires(std::is_arithmetic_v<Number> && !std::same_as<Number, bool> && !std::same_as<Number, char>)
  ValueName(Number number) : is_number_(true) {
    std::array<char, longest_number> digits{};
    text_.assign(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr);
  }
  // NOLINTEND(google-explicit-constructor)

  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] bool is_number() const { return is_number_; }

 private:
  static constexpr std::size_t longest_number = 64;

  std::string text_;
  bool is_number_ = false;
};

/// A list of values in braces, or any range of text or numbers.
class ValueNames {
 public:
  ValueNames(std::initializer_list<ValueName> names) : names_(names) {}
  template <class Range>
    requires requires(const Range& range) { ValueName(*std::begin(range)); }
  ValueNames(const Range& range) {  // NOLINT(google-explicit-constructor): callers never name this type.
    for (const auto& each : range) names_.push_back(ValueName(each));
  }

  [[nodiscard]] const ValueName* begin() const { return names_.begin(); }
  [[nodiscard]] const ValueName* end() const { return names_.end(); }

 private:
  detail::LeanVector<ValueName> names_;
};

/// Builds a model of parameters. A step throws `InputError` for an unknown or repeated name.
///
///     ParameterBuilder setup;
///     const Parameter os = setup.add("OS", {"Linux", "Windows", "macOS"});
///     const Parameter cores = setup.add("Cores", {1, 2, 8});
///     const FeatureModel model = setup.constraint(implies(os == "macOS", cores >= 2)).build();
class ParameterBuilder {
 public:
  /// The name becomes that of the root.
  explicit ParameterBuilder(std::string name = "Model") : name_(std::move(name)) {}

  /// Adds a parameter, and returns a copy for use in constraints. Throws `InputError` if it has no value.
  Parameter add(std::string name, const ValueNames& values);
  /// The same with aliases, weights, negative values or a strength. Throws `InputError` if all values are
  /// negative, or if a weight or the strength is 0.
  Parameter add(Parameter parameter);

  /// A copy of a parameter that was added before.
  [[nodiscard]] Parameter operator[](std::string_view name) const;

  /// Any formula over values, such as the operators below make. `describe` cites its `source`.
  ParameterBuilder& constraint(Formula formula, Location source = {});
  /// Asks for every tuple of `strength` of these parameters. Throws `InputError` unless that is from 1 to
  /// their number.
  ParameterBuilder& relation(std::initializer_list<std::string_view> parameters, std::size_t strength);
  /// Any relation or sub-model. Throws as `relation` does.
  ParameterBuilder& parameter_set(ParameterSet set);
  /// Asks for a product with these values, such as `{os["Linux"].choice}`. Throws `InputError` for a feature
  /// that the model does not have.
  ParameterBuilder& seed_row(PartialProduct row);

  /// The model so far; the builder can go on. Throws `InputError` if there is no parameter, or a constraint
  /// has a feature of another model.
  [[nodiscard]] FeatureModel build() const;

 private:
  std::string name_;
  detail::ParameterTable table_;
  detail::NameTable names_{std::vector<std::string>()};  // of the parameters
  std::vector<Constraint> constraints_;
};

// Formulas about values, for `ParameterBuilder::constraint` and `FeatureModel::with`. A parameter whose
// values are all numbers compares as a number, and any other as text, byte by byte.

/// These three throw `InputError`, with the nearest name, for a value that the parameter does not have.
Formula operator==(const Parameter& parameter, const ValueName& value);
Formula operator!=(const Parameter& parameter, const ValueName& value);
Formula is_in(const Parameter& parameter, const ValueNames& values);

/// These throw `InputError` if one side is a number and the other is not.
Formula operator<(const Parameter& parameter, const ValueName& bound);
Formula operator<=(const Parameter& parameter, const ValueName& bound);
Formula operator>(const Parameter& parameter, const ValueName& bound);
Formula operator>=(const Parameter& parameter, const ValueName& bound);

/// Two parameters compare by their values, not by the places of those. These throw as the last four do.
Formula operator==(const Parameter& a, const Parameter& b);
Formula operator!=(const Parameter& a, const Parameter& b);
Formula operator<(const Parameter& a, const Parameter& b);
Formula operator<=(const Parameter& a, const Parameter& b);
Formula operator>(const Parameter& a, const Parameter& b);
Formula operator>=(const Parameter& a, const Parameter& b);

}  // namespace twise

#if TWISE_DEFINITIONS
#include "twise/detail/model/parameter_builder-inl.hpp"
#endif
