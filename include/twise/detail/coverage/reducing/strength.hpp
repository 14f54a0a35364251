#pragma once

#include <algorithm>
#include <cstddef>

#include "twise/coverage/tset.hpp"
#include "twise/detail/support/messages/refuse.hpp"
#include "twise/support/error.hpp"

// Validates the strength that a user asks for, and fits it to a scope with fewer features than that. Taken
// literally, such a scope has no t-set and any sample would pass as complete. So the t-sets are then the
// combinations of all its features. Without any feature, that is the empty combination, which takes a
// product.

namespace twise::detail {

/// Throws `InputError`.
inline void require_strength(std::size_t strength) {
  if (strength >= 1 && strength <= max_strength) return;
  refuse_input({"the strength must be from 1 to ", max_strength, ", not ", strength});
}

/// The number of choices in each t-set.
constexpr std::size_t fitted_strength(std::size_t strength, std::size_t factors) {
  return (std::min)(strength, factors);
}

}  // namespace twise::detail
