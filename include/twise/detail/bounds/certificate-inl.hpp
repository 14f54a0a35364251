#pragma once

#include <algorithm>
#include <cstddef>

#include "twise/bounds/certificate.hpp"
#include "twise/detail/bounds/checking/family_sizes.hpp"

// The definitions of bounds/certificate.hpp: how many products a certificate of a lower bound claims. Whether
// the claim is true is for `verify_certificate` to say.

namespace twise {

TWISE_INLINE std::size_t Certificate::Block::products() const {
  if (kind == Kind::independent) return detail::products_for_independent_family(members.size());
  if (kind == Kind::overlapping) return detail::products_for_overlapping_family(members.size());
  return kind == Kind::exclusive ? members.size() : 1;
}

TWISE_INLINE std::size_t Certificate::bound() const {
  std::size_t sum = 0;
  for (const Block& block : blocks) sum += block.products();
  return (std::max)(refutation ? refutation->products + 1 : sum, crowding ? crowding->products + 1 : 0);
}

}  // namespace twise
