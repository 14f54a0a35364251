#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "twise/detail/support/assert.hpp"

// The field GF(q), for a prime power q. An element is a number below q, whose digits to the prime's base are
// the coefficients of a polynomial. Products are looked up by logarithms to the base x, modulo the first
// polynomial for which the powers of x are all nonzero elements. Finding it takes at most q² steps.

namespace twise::detail {

/// The least prime that divides a number of at least 2.
constexpr std::size_t least_prime_factor(std::size_t number) {
  for (std::size_t factor = 2; factor * factor <= number; ++factor) {
    if (number % factor == 0) return factor;
  }
  return number;
}

/// The least prime power that is no less than a number of at least 2.
constexpr std::size_t next_prime_power(std::size_t number) {
  for (;; ++number) {
    const std::size_t prime = least_prime_factor(number);
    std::size_t rest = number;
    while (rest % prime == 0) rest /= prime;
    if (rest == 1) return number;
  }
}

class FiniteField {
 public:
  [[gnu::cold]] explicit FiniteField(std::size_t order)
      : order_(order), prime_(least_prime_factor(order)), powers_(order - 1), logarithms_(order) {
    TWISE_ASSERT(next_prime_power(order) == order);
    for (std::size_t remainder = 1; !list_powers(remainder); ++remainder) TWISE_ASSERT(remainder < order);
  }

  [[nodiscard]] std::size_t order() const { return order_; }
  /// It also adds vectors over the field, whose coordinates are the digits of a number to the base q.
  [[nodiscard]] std::size_t add(std::size_t a, std::size_t b) const { return add_multiple(a, b, 1); }
  [[nodiscard]] std::size_t subtract(std::size_t a, std::size_t b) const {
    return add_multiple(a, b, prime_ - 1);
  }
  [[nodiscard]] std::size_t multiply(std::size_t a, std::size_t b) const {
    return a == 0 || b == 0 ? 0 : powers_[(logarithms_[a] + logarithms_[b]) % powers_.size()];
  }
  /// Of a nonzero element.
  [[nodiscard]] std::size_t logarithm(std::size_t element) const { return logarithms_[element]; }

  /// Of x, for an exponent below q − 1.
  [[nodiscard]] std::size_t power(std::size_t exponent) const { return powers_[exponent]; }

  /// The scalar product of two vectors.
  [[nodiscard]] std::size_t dot(std::size_t a, std::size_t b) const {
    std::size_t sum = 0;
    for (; a > 0 && b > 0; a /= order_, b /= order_) sum = add(sum, multiply(a % order_, b % order_));
    return sum;
  }

  [[nodiscard]] std::size_t scale(std::size_t vector, std::size_t factor) const {
    std::size_t scaled = 0;
    for (std::size_t place = 1; vector > 0; vector /= order_, place *= order_)
      scaled += place * multiply(vector % order_, factor);
    return scaled;
  }

 private:
  [[nodiscard, gnu::noinline]] std::size_t add_multiple(std::size_t a, std::size_t b,
                                                        std::size_t times) const {
    std::size_t sum = 0;
    for (std::size_t place = 1; a > 0 || b > 0; a /= prime_, b /= prime_, place *= prime_)
      sum += place * ((a + times * b) % prime_);
    return sum;
  }

  /// Lists the powers of x, where that of the field's degree equals `remainder`. Returns whether they are all
  /// nonzero elements.
  bool list_powers(std::size_t remainder) {
    std::size_t element = 1;
    for (std::size_t exponent = 0; exponent < powers_.size(); ++exponent) {
      if (exponent > 0 && element == 1) return false;
      powers_[exponent] = static_cast<std::uint32_t>(element);
      logarithms_[element] = static_cast<std::uint32_t>(exponent);
      element = add_multiple(element * prime_ % order_, remainder, element * prime_ / order_);
    }
    return element == 1;
  }

  std::size_t order_, prime_;
  std::vector<std::uint32_t> powers_, logarithms_;
};

}  // namespace twise::detail
