#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "twise/detail/support/lean_vector.hpp"
#include "twise/detail/support/messages/suggest.hpp"
#include "twise/model/feature_names.hpp"
#include "twise/model/parameter.hpp"

// What a model with parameters has beyond its tree and its constraints. None of it decides which products are
// valid. A `Structure` only points to it, so a Boolean model pays nothing for it.

namespace twise::detail {

struct ParameterTable {
  LeanVector<Parameter> parameters;
  LeanVector<ParameterSet> sets;
  std::vector<PartialProduct> seed_rows;
  /// Each constraint as its file has it, on one line. The list ends with the last that has a text.
  std::vector<std::string> texts;
  /// The place of the constraint that keeps negative values apart, if two parameters have any.
  std::optional<std::size_t> negative_rule;
  /// What marks a negative value in a table.
  char negative_prefix = '~';
};

/// The table that goes with the names of a model with parameters, and so with its samples.
struct NamedParameters {
  /// Null for the names of any other model.
  [[gnu::cold]] static const ParameterTable* of(const FeatureNames& names) {
    return names.table_ ? names.table_->parameters_.get() : nullptr;
  }
  /// The names have no copies yet.
  [[gnu::cold]] static void attach(FeatureNames& names, std::shared_ptr<const ParameterTable> table) {
    names.table_->parameters_ = std::move(table);
  }
};

/// `unknown parameter 'Sise' (did you mean 'Size'?)`.
[[gnu::cold]] inline std::string no_such_parameter(std::span<const Parameter> parameters,
                                                   std::string_view name) {
  std::vector<std::string> known;
  for (const Parameter& parameter : parameters) known.push_back(parameter.name);
  return concat({"unknown parameter ", cite(name), did_you_mean(name, known)});
}

/// Throws `InputError` if none has that name.
[[gnu::cold]] inline const Parameter& parameter_named(std::span<const Parameter> parameters,
                                                      std::string_view name) {
  for (const Parameter& parameter : parameters) {
    if (parameter.name == name) return parameter;
  }
  throw InputError(no_such_parameter(parameters, name));
}

}  // namespace twise::detail
