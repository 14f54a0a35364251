#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "twise/detail/support/definitions.hpp"
#include "twise/model/feature.hpp"
#include "twise/model/product.hpp"
#include "twise/support/error.hpp"

// The parameters of a model, as `FeatureModel` hands them out and `ParameterBuilder` takes them.

namespace twise {

/// Something that takes exactly one of its values in every product, such as `OS: Linux, Windows`.
///
/// In the model's tree it is an abstract, mandatory child of the abstract root, with a group of alternatives.
/// Each of those is a value, and is named like `OS=Linux`.
struct Parameter {
  struct Value {
    /// It may be empty. PICT's `~` is no part of it.
    std::string name{};
    /// Further names, which a table shows in rotation with the first.
    std::vector<std::string> aliases{};
    /// How much it is preferred where any value would do; at least 1.
    std::uint32_t weight = 1;
    /// Whether it is an invalid input: PICT's `~`, or after the `;` in ACTS. The model has a constraint that
    /// no product takes two such values.
    bool negative = false;
    /// Whether ACTS marks it as a base choice.
    bool base = false;
    /// Holds exactly when the parameter takes this value. The builder sets it.
    Choice choice{};
  };

  std::string name{};
  /// In the order of their declaration. At least one is not negative.
  std::vector<Value> values{};
  /// Whether it is an outcome of a test and no input, as PICT's `$Name` is.
  bool is_result = false;
  /// The strength that the model asks for it, as in PICT's `Name @ 3`.
  std::optional<std::size_t> strength{};
  /// The parent of its values in the tree. The builder sets it.
  Feature feature{};

  /// The value of that name, or else with that alias. Throws `InputError`, with the nearest name, if there is
  /// none.
  [[nodiscard]] const Value& operator[](std::string_view value_name) const;
  /// The value that it takes in a product. Throws `InputError` unless there is exactly one.
  [[nodiscard]] const Value& value_in(const Product& product) const;
};

/// Parameters that a model wants covered at a strength of their own. It changes no product's validity.
struct ParameterSet {
  enum class Kind : std::uint8_t {
    relation,   ///< as in ACTS: its tuples are needed besides all the others
    sub_model,  ///< as in PICT: it is covered by itself, and its rows then act as the values of one parameter
  };

  /// Places in `FeatureModel::parameters()`, each once.
  std::vector<std::size_t> parameters{};
  /// From 1 to the number of its parameters. Empty for the strength of the whole sample.
  std::optional<std::size_t> strength{};
  Kind kind = Kind::relation;
  Location source{};
};

namespace detail {

/// For messages: `'OS' has no value 'Linus' (did you mean 'Linux'?)`.
std::string no_such_value(const Parameter& parameter, std::string_view name);

}  // namespace detail
}  // namespace twise

#if TWISE_DEFINITIONS
#include "twise/detail/model/parameter-inl.hpp"
#endif
