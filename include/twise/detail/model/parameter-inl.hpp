#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "twise/detail/support/messages/refuse.hpp"
#include "twise/detail/support/messages/suggest.hpp"
#include "twise/model/parameter.hpp"

// The definitions of model/parameter.hpp: finding a value by its name or in a product, each by one pass over
// the values.

namespace twise {

[[gnu::cold]] TWISE_INLINE std::string detail::no_such_value(const Parameter& parameter,
                                                             std::string_view name) {
  std::vector<std::string> known;
  for (const Parameter::Value& value : parameter.values) known.push_back(value.name);
  return concat({cite(parameter.name), " has no value ", cite(name), did_you_mean(name, known)});
}

TWISE_INLINE const Parameter::Value& Parameter::operator[](std::string_view value_name) const {
  const Value* by_alias = nullptr;
  for (const Value& value : values) {
    if (value.name == value_name) return value;
    for (const std::string& alias : value.aliases) {
      if (by_alias == nullptr && alias == value_name) by_alias = &value;
    }
  }
  if (by_alias == nullptr) throw InputError(detail::no_such_value(*this, value_name));
  return *by_alias;
}

TWISE_INLINE const Parameter::Value& Parameter::value_in(const Product& product) const {
  const Value* taken = nullptr;
  for (const Value& value : values) {
    if (product.has(value.choice.feature) != value.choice.selected) continue;
    if (taken != nullptr) {
      detail::refuse_input({"a product gives ", detail::cite(name), " both the values ",
                            detail::cite(taken->name), " and ", detail::cite(value.name)});
    }
    taken = &value;
  }
  if (taken == nullptr) detail::refuse_input({"a product gives ", detail::cite(name), " no value"});
  return *taken;
}

}  // namespace twise
