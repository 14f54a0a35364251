#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "helpers/random_models.hpp"
#include "twise/model/parameter_builder.hpp"

namespace twise::test {

/// Parameters P0, P1, ... with so many values v0, v1, ... each.
inline ParameterBuilder parameters_of(const std::vector<std::size_t>& sizes) {
  ParameterBuilder builder;
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    Parameter parameter{"P" + std::to_string(i)};
    for (const std::string& name : numbered_names(sizes[i], "v")) parameter.values.push_back({.name = name});
    builder.add(parameter);
  }
  return builder;
}

}  // namespace twise::test
