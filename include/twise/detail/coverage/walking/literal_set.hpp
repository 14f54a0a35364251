#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "twise/coverage/tset.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/bits/bits.hpp"
#include "twise/sat/literal.hpp"

// How the engine represents a t-set: as up to six literals in a fixed array, or, for long lists and hash
// tables, packed into one 64-bit key.

namespace twise::detail {

/// A t-set of a reduced model, or part of one, for a strength that is known only at run time.
class LiteralSet {
 public:
  LiteralSet() = default;
  explicit LiteralSet(std::span<const Literal> literals) {
    for (const Literal literal : literals) push_back(literal);
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] const Literal* begin() const { return literals_.data(); }
  [[nodiscard]] const Literal* end() const { return literals_.data() + size_; }
  [[nodiscard]] Literal operator[](std::size_t index) const { return literals_[index]; }
  [[nodiscard]] Literal back() const { return literals_[size_ - 1]; }
  void push_back(Literal literal) {
    TWISE_ASSERT(size_ < max_strength);
    literals_[size_++] = literal;
  }
  void pop_back() { --size_; }

  /// This set with one more literal. A sorted set stays sorted.
  [[nodiscard]] LiteralSet with(Literal literal) const {
    TWISE_ASSERT(size_ < max_strength);
    LiteralSet result = *this;
    std::size_t at = result.size_++;
    for (; at > 0 && literal < literals_[at - 1]; --at) result.literals_[at] = literals_[at - 1];
    result.literals_[at] = literal;
    return result;
  }

  /// Whether a row, a bitset over literals, holds all of these.
  [[nodiscard]] bool within(ConstBits row) const {
    return std::all_of(begin(), end(), [&](Literal literal) { return test_bit(row, literal.index()); });
  }

 private:
  std::array<Literal, max_strength> literals_{};
  std::uint32_t size_ = 0;
};

/// The literals with an index below `count`, in rising order.
inline std::vector<Literal> first_literals(std::size_t count) {
  std::vector<Literal> literals(count);
  for (std::size_t index = 0; index < count; ++index) literals[index] = Literal::from_index(index);
  return literals;
}

/// A sorted t-set in one word. Sets of one strength compare as their lists of literals do.
enum class TSetKey : std::uint64_t {};

/// Packs and unpacks the t-sets of one strength. Each literal gets an equal share of 63 bits, and at most
/// half. `Dimensions::require_tractable` ensures that its index fits.
class TSetPacking {
 public:
  explicit TSetPacking(std::size_t strength)
      : strength_(strength), bits_(63 / (std::max)(strength, std::size_t{2})) {}

  [[nodiscard]] std::size_t most_literals() const { return bit_of(bits_); }

  [[nodiscard]] TSetKey pack(const LiteralSet& sorted) const {
    std::uint64_t key = 0;
    TWISE_ASSERT(std::is_sorted(sorted.begin(), sorted.end()) &&
                 (sorted.empty() || sorted.back().index() < bit_of(bits_)));
    for (const Literal literal : sorted) key = (key << bits_) | literal.index();
    return TSetKey{key};
  }

  /// Calls `visit` with each literal, the highest first.
  template <class Visit>
  void for_each(TSetKey key, Visit&& visit) const {
    auto left = static_cast<std::uint64_t>(key);
    for (std::size_t i = 0; i < strength_; ++i, left >>= bits_)
      visit(Literal::from_index(left & (bit_of(bits_) - 1)));
  }

  [[nodiscard]] LiteralSet unpack(TSetKey key) const {
    LiteralSet set;
    for (std::size_t i = strength_; i-- > 0;) {
      set.push_back(
          Literal::from_index((static_cast<std::uint64_t>(key) >> (i * bits_)) & (bit_of(bits_) - 1)));
    }
    return set;
  }

  [[nodiscard]] bool within(TSetKey key, ConstBits row) const {
    bool all = true;
    for_each(key, [&](Literal literal) { all &= test_bit(row, literal.index()); });
    return all;
  }

 private:
  std::size_t strength_, bits_;
};

/// The number of t-sets over so many Boolean variables, valid or not: 2^t C(n, t).
inline double count_possible_tsets(std::size_t variables, std::size_t strength) {
  double count = 1;
  for (std::size_t k = 0; k < strength; ++k)
    count = count * 2 * static_cast<double>(variables - k) / static_cast<double>(k + 1);
  return count;
}

}  // namespace twise::detail
