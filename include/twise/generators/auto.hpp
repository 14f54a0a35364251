#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "twise/coverage/covering.hpp"
#include "twise/generators/generator.hpp"
#include "twise/generators/shrink/shrink.hpp"

namespace twise {

/// Features whose interactions matter more than the others'.
struct Focus {
  std::vector<Feature> features{};
  /// Above the strength of the whole sample.
  std::size_t strength = 3;
};

namespace detail {

inline std::vector<Feature> features_decided(const FeatureModel& model,
                                             std::span<const PartialProduct> products) {
  FeatureSet decided(model.size());
  for (const PartialProduct& product : products) {
    for (const Choice choice : product) {
      model.names().require(choice.feature);
      decided[choice.feature.index()] = true;
    }
  }
  std::vector<Feature> features = model.features();
  std::erase_if(features, [&](Feature feature) { return !decided[feature.index()]; });
  return features;
}

/// Throws `InputError` if no valid product agrees with one of them.
inline std::vector<std::vector<Literal>> translate_kept(const ReducedModel& model,
                                                        std::span<const PartialProduct> kept,
                                                        Monitor& monitor) {
  std::vector<std::vector<Literal>> translated;
  if (kept.empty()) return translated;
  CdclSolver solver(model.cnf());
  solver.set_poll([&] { monitor.throw_if_stopped(); });
  for (const PartialProduct& product : kept) {
    monitor.throw_if_stopped();
    auto literals = model.translate(product);
    if (!literals || solver.solve(*literals) != Answer::satisfiable) {
      throw InputError("product " + std::to_string(translated.size() + 1) +
                       " of those to keep breaks the model's rules; update the sample to have it mended");
    }
    translated.push_back(std::move(*literals));
  }
  return translated;
}

inline Result cover_and_shrink(const FeatureModel& model, std::span<const PartialProduct> keep,
                               const Options& options, Effort effort, Workshop& shop) {
  effort.validate();
  const ReducedModel reduced(model, options.scope, shop.monitor, features_decided(model, keep));
  require_strength(options.strength, reduced.scope().size());
  const std::vector<std::vector<Literal>> kept = translate_kept(reduced, keep, shop.monitor);
  BitMatrix rows = first_rows(reduced, options.strength, kept, options.seed, shop);
  return shrink(reduced, std::move(rows), kept, options, effort, shop);
}

/// Adds to the products to keep what a sample chose for the focus, and the sample's further products.
inline void keep_focus(const Sample& sample, const Focus& focus, std::vector<PartialProduct>& keep) {
  keep.resize(sample.size());
  for (std::size_t row = 0; row < sample.size(); ++row) {
    for (const Feature feature : focus.features) keep[row].push_back({feature, sample[row].has(feature)});
  }
}

}  // namespace detail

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

  Result operator()(const FeatureModel& model, const Options& options = {}) const {
    detail::Workshop shop(options.threads, options.memory_limit, options.time_limit, options.on_progress);
    std::vector<PartialProduct> kept = keep;
    Certificate strongest;
    for (std::size_t stage = 0; stage < focus.size(); ++stage) {
      if (focus[stage].strength <= options.strength)
        throw InputError("the strength of a focus must be above that of the sample, " +
                         std::to_string(options.strength));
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
      result.minimal = result.sample.size() == result.lower_bound;
      result.certificate = std::move(strongest);
    }
    return result;
  }
};

static_assert(Generator<Auto>);

/// A small covering array with a lower bound, by `Auto`.
inline Result generate(const FeatureModel& model, const Options& options = {}) {
  return Auto()(model, options);
}

}  // namespace twise
