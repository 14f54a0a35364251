#pragma once

// Floating point that gives the same result everywhere, so that a seed gives the same sample.

namespace twise::detail {

/// `sum += a * b`. The product is rounded by itself, since compilers differ in whether they fuse the two, and
/// C libraries in how `std::fma` rounds.
inline void multiply_add(double& sum, double a, double b) {
  const volatile double product = a * b;
  sum += product;
}

}  // namespace twise::detail
