#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "twise/model/feature.hpp"

namespace twise {

/// Why no complete sample is smaller than some size. `verify_certificate` confirms it against the model.
struct Certificate {
  /// Some t-sets, and the number of products that it takes to cover them.
  struct Block {
    enum class Kind : std::uint8_t {
      /// `context` is valid and has at most t choices: one product holds it.
      tset,
      /// With `context`, of at most t - 2 choices, any two `members` are valid in all four combinations.
      /// N products that hold the context have room for C(N - 1, ceil(N / 2)) such members (Kleitman and
      /// Spencer; Katona).
      independent,
      /// With `context`, any two `members` are valid together and each without the other. N products that
      /// hold the context and a member have room for C(N, floor(N / 2) + 1) such members (Milner).
      overlapping,
    };

    Kind kind = Kind::tset;
    PartialProduct context{};
    PartialProduct members{};

    /// The number of products that the block needs.
    [[nodiscard]] std::size_t products() const;

    bool operator==(const Block&) const = default;
  };

  /// A claim that only a SAT solver can confirm: no `products` products cover the blocks and `tsets`.
  struct Refutation {
    std::size_t products = 0;
    std::vector<PartialProduct> tsets{};

    bool operator==(const Refutation&) const = default;
  };

  std::size_t strength = 2;
  /// No product serves two blocks, so their needs add up. With a refutation, all are of kind `tset`.
  std::vector<Block> blocks{};
  std::optional<Refutation> refutation{};

  /// The size that the certificate claims as the least.
  [[nodiscard]] std::size_t bound() const {
    if (refutation) return refutation->products + 1;
    std::size_t sum = 0;
    for (const Block& block : blocks) sum += block.products();
    return sum;
  }

  bool operator==(const Certificate&) const = default;
};

namespace detail {

/// Whether C(n, k) is at least `count`, which is below 2^32.
inline bool binomial_reaches(std::size_t n, std::size_t k, std::size_t count) {
  if (k > n) return count == 0;
  std::uint64_t value = 1;
  for (std::size_t i = 1; i <= k && value < count; ++i) value = value * (n - k + i) / i;
  return value >= count;
}

/// The products that a block of this kind needs for so many members.
inline std::size_t products_for(Certificate::Block::Kind kind, std::size_t members) {
  using Kind = Certificate::Block::Kind;
  std::size_t n = 1;
  while (kind == Kind::independent && !binomial_reaches(n - 1, (n + 1) / 2, members)) ++n;
  while (kind == Kind::overlapping && !binomial_reaches(n, n / 2 + 1, members)) ++n;
  return n;
}

}  // namespace detail

inline std::size_t Certificate::Block::products() const { return detail::products_for(kind, members.size()); }

}  // namespace twise
