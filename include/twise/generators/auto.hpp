#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "twise/generators/generator.hpp"
#include "twise/support/definitions.hpp"

namespace twise {

/// Features whose interactions matter more than the others'.
struct Focus {
  std::vector<Feature> features{};
  /// Above the strength of the whole sample.
  std::size_t strength = 3;
};

/// The default generator. It makes a `Greedy` sample, then shrinks it by local search while it raises a
/// lower bound beside it, and stops as soon as the two meet.
///
/// With a time limit it works on all threads until then. Without one it spends a fixed amount of work,
/// about a second on a thousand features. When it is cancelled or out of time it returns the best
/// complete sample so far, and throws `Interrupted` only if there is none yet.
struct Auto {
  /// Scales the work that is spent without a time limit. 0 keeps the first sample, time limit or not.
  double effort = 1;
  /// The sample starts with these products, in this order; what they leave undecided is filled in as is
  /// most useful. Throws `InputError` for one that is not valid. The bound does not take them into account.
  std::vector<PartialProduct> keep{};
  /// Each is covered at its own strength, and then kept while the rest is added. The bound is the highest
  /// of those for the whole and for each focus; the certificate's strength tells which.
  std::vector<Focus> focus{};

  [[nodiscard]] static constexpr std::string_view name() { return "auto"; }

  Result operator()(const FeatureModel& model, const Options& options = {}) const;
};

static_assert(Generator<Auto>);

/// A small covering array with a lower bound, by `Auto` with its defaults.
[[nodiscard]] Result generate(const FeatureModel& model, const Options& options = {});

}  // namespace twise

#if TWISE_DEFINITIONS

#include <utility>

#include "twise/generators/shrink/shrink.hpp"

namespace twise {

namespace detail {

/// Adds to the products to keep what a sample chose for the focus, and the sample's further products.
inline void keep_focus(const Sample& sample, const Focus& focus, std::vector<PartialProduct>& keep) {
  keep.resize(sample.size());
  for (std::size_t row = 0; row < sample.size(); ++row) {
    for (const Feature feature : focus.features) keep[row].push_back({feature, sample[row].has(feature)});
  }
}

}  // namespace detail

TWISE_INLINE Result Auto::operator()(const FeatureModel& model, const Options& options) const {
  detail::Workshop shop = detail::open_workshop(options);
  std::vector<PartialProduct> kept = keep;
  Certificate strongest;
  for (std::size_t stage = 0; stage < focus.size(); ++stage) {
    if (focus[stage].strength <= options.strength)
      detail::refuse_input({"the strength of a focus must be above that of the sample, ", options.strength});
    const Options focused{
        .strength = focus[stage].strength, .scope = Scope::of(focus[stage].features), .seed = options.seed};
    const double time_share = static_cast<double>(stage + 1) / static_cast<double>(2 * focus.size());
    shop.monitor.set_provisional(true);
    Result part = detail::cover_and_shrink(model, kept, focused, {effort, time_share}, shop);
    detail::keep_focus(part.sample, focus[stage], kept);
    if (part.lower_bound > strongest.bound()) strongest = std::move(part.certificate);
  }
  shop.monitor.set_provisional(false);
  Result result = detail::cover_and_shrink(model, kept, options, {effort}, shop);
  if (strongest.bound() > result.lower_bound) {
    result.lower_bound = strongest.bound();
    result.certificate = std::move(strongest);
  }
  return result;
}

TWISE_INLINE Result generate(const FeatureModel& model, const Options& options) {
  detail::Workshop shop = detail::open_workshop(options);
  return detail::cover_and_shrink(model, {}, options, {}, shop);
}

}  // namespace twise

#endif
