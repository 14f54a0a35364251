#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "helpers/random_models.hpp"
#include "twise/model/parameter_builder.hpp"
#include "twise/support/random.hpp"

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

/// Random clauses of two or three "not this value", which tie small parameters to large ones.
inline FeatureModel constrained_parameters(const std::vector<std::size_t>& sizes, std::size_t clauses,
                                           std::uint64_t seed) {
  ParameterBuilder builder = parameters_of(sizes);
  Random random(seed);
  const auto not_a_value_of = [&](std::size_t parameter) {
    parameter %= sizes.size();
    return builder["P" + std::to_string(parameter)] !=
           "v" + std::to_string(1 + random.below(sizes[parameter] - 1));
  };
  for (std::size_t i = 0; i < clauses; ++i) {
    const std::size_t first = random.below(sizes.size());
    Formula clause = not_a_value_of(first);
    clause = clause | not_a_value_of(first + 2 + random.below(sizes.size() - 2));
    builder.constraint(random.coin() ? clause : clause | not_a_value_of(first + 1));
  }
  return builder.build();
}

}  // namespace twise::test
