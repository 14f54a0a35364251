#pragma once

#include <cstddef>

#include "twise/detail/coverage/reducing/implications.hpp"
#include "twise/detail/coverage/reducing/reduced_model.hpp"
#include "twise/detail/coverage/walking/incidence.hpp"

// The input of the searches for a lower bound.

namespace twise::detail {

struct BoundProblem {
  const ReducedModel& model;
  /// A complete sample, which shows which t-sets are valid.
  const Incidence& complete;
  const Implications& implications;
  /// From 1 to the number of dimensions.
  std::size_t strength;
};

}  // namespace twise::detail
