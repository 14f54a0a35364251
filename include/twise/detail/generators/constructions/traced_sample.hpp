#pragma once

#include "twise/detail/support/bits/bit_matrix.hpp"

// A complete sample that knows what it was made from, so that a result can name it.

namespace twise::detail {

struct TracedSample {
  BitMatrix rows;
  /// The name of a construction, or null for the greedy sample.
  const char* construction = nullptr;
};

}  // namespace twise::detail
