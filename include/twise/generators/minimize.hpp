#pragma once

#include "twise/generators/generator.hpp"
#include "twise/support/definitions.hpp"

namespace twise {

/// Shrinks a sample from any tool as `Auto` shrinks its own, with a bound. Products are changed as well as
/// dropped. The result is no larger than a complete input; an incomplete one is completed first.
/// Only the strength and scope of `options` stay covered, which is why they have no default here.
/// Throws `InputError` for an invalid product, and otherwise what `generate` throws.
[[nodiscard]] Result minimize(const FeatureModel& model, const Sample& sample, const Options& options);

}  // namespace twise

#if TWISE_DEFINITIONS

#include <utility>

#include "twise/coverage/product_rows.hpp"
#include "twise/generators/shrink/shrink.hpp"

namespace twise {

TWISE_INLINE Result minimize(const FeatureModel& model, const Sample& sample, const Options& options) {
  detail::Workshop shop = detail::open_workshop(options);
  const detail::ReducedModel reduced = detail::reduce(model, options, shop);
  detail::Covering covering(reduced, options.strength, options.seed, shop);
  return detail::shrink(reduced, std::move(covering).complete(detail::valid_rows(reduced, sample, shop)), {},
                        options, {}, shop);
}

}  // namespace twise

#endif
