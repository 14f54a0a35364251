#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "twise/detail/support/definitions.hpp"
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
      /// With `context`, of at most t - 1 choices, each of the `members` is valid, and no two are. Each needs
      /// a product that holds the context and it.
      exclusive,
    };

    Kind kind = Kind::tset;
    /// The choices that each of the block's products has.
    PartialProduct context{};
    /// At least two, or none for a `tset`.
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

  /// A claim that only a search can confirm: `products` products, at most 14, have no room for the `members`
  /// beside the `anchors`.
  struct Crowding {
    std::size_t products = 0;
    /// At most 24 choices, which may constrain each other.
    PartialProduct anchors{};
    /// Each is valid in all four combinations with each other one, and with each anchor.
    PartialProduct members{};

    bool operator==(const Crowding&) const = default;
  };

  /// The strength that it was found for. It holds for higher ones too.
  std::size_t strength = 2;
  /// No product serves two blocks, so their needs add up. With a refutation, all are of kind `tset`.
  std::vector<Block> blocks{};
  /// If there is one, the bound is one more than its products.
  std::optional<Refutation> refutation{};
  /// If there is one, the bound is at least one more than its products.
  std::optional<Crowding> crowding{};

  /// The size that the certificate claims as the least.
  [[nodiscard]] std::size_t bound() const;

  bool operator==(const Certificate&) const = default;
};

}  // namespace twise

#if TWISE_DEFINITIONS
#include "twise/detail/bounds/certificate-inl.hpp"
#endif
