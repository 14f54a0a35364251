#pragma once

#include <algorithm>
#include <vector>

#include "twise/detail/model/values/factors.hpp"
#include "twise/model/scope.hpp"

// The definition of model/scope.hpp: which features of a given model a scope stands for.

namespace twise {

TWISE_INLINE std::vector<Feature> Scope::features(const FeatureModel& model) const {
  const bool by_values = kind_in(model) == Kind::parameters;
  std::vector<Feature> result = kind_ == Kind::chosen ? chosen_ : model.features();
  if (by_values) {
    const detail::Factors factors(model, *this);
    result.clear();
    for (const Choice value : factors.values()) result.push_back(value.feature);
  }
  std::erase_if(result, [&](Feature feature) {
    detail::require_feature(feature, model.size());
    return (kind_ == Kind::concrete && model.is_abstract(feature)) ||
           (kind_ == Kind::leaves && !model.children(feature).empty());
  });
  std::sort(result.begin(), result.end());
  result.erase(std::unique(result.begin(), result.end()), result.end());
  return result;
}

}  // namespace twise
