#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "twise/coverage/covering.hpp"
#include "twise/coverage/setup.hpp"
#include "twise/generators/generator.hpp"
#include "twise/generators/shrink/kept.hpp"
#include "twise/generators/shrink/portfolio.hpp"

namespace twise::detail {

/// How long to shrink.
struct Effort {
  /// Scales the work of a run without a time limit. With 0, nothing is shrunk, time limit or not.
  double factor = 1;
  /// The share of a time limit by which to be done.
  double time_share = 1;

  void validate() const {
    constexpr double largest_factor = 1e9;
    if (!(factor >= 0 && factor <= largest_factor))
      refuse_input({"the effort must be a number from 0 to a billion"});
  }

  /// For each of two lanes.
  [[nodiscard]] std::uint64_t ticks(std::size_t variables, std::size_t strength) const {
    constexpr double ticks_per_variable = 250'000, ticks_per_tset = 60, least = 40e6, most = 2e9;
    const double wanted =
        (std::max)(ticks_per_variable * static_cast<double>(variables),
                   ticks_per_tset * count_candidates(variables, (std::min)(strength, variables)));
    return static_cast<std::uint64_t>(factor * std::clamp(wanted, least, most));
  }
};

/// Shrinks complete rows, of which the first hold `kept`, and bounds their number from below. With too
/// little effort or memory even to begin, the rows stand as they are.
inline Result shrink(const ReducedModel& model, BitMatrix rows, std::span<const std::vector<Literal>> kept,
                     const Options& options, Effort effort, Workshop& shop) {
  Certificate certificate{.blocks = {{}}};
  if (model.size() == 0) rows.resize((std::max<std::size_t>)(1, kept.size()));
  shop.monitor.report({.phase = Phase::shrinking, .products = rows.rows(), .lower_bound = 1, .coverage = 1});
  const std::uint64_t ticks = effort.ticks(model.size(), options.strength);
  const bool worth_starting =
      shop.monitor.time_limit() || Portfolio::setup_ticks(model, rows) <= static_cast<double>(ticks);
  const bool wanted = effort.factor > 0 && model.size() > 0 && worth_starting;
  bool had_room = !wanted || Portfolio::shared_bytes(model, rows) <= static_cast<double>(shop.memory_limit);
  if (wanted && had_room) {
    try {
      Portfolio portfolio(model, rows, (std::min)(options.strength, model.size()), kept, options.seed, shop);
      portfolio.run(ticks, effort.time_share);
      had_room = portfolio.can_shrink();
      rows = portfolio.best();
      certificate = portfolio.certificate();
    } catch (const Interrupted&) {
      // The run was stopped before the search began. The monitor knows why.
    }
  }
  certificate.strength = options.strength;
  const std::size_t bound = certificate.bound();
  const bool cramped = !had_room && rows.rows() > bound && shop.monitor.reason() == Stop::finished;
  return {model.expand(rows), bound, cramped ? Stop::memory_limit : shop.monitor.reason(),
          shop.monitor.elapsed(), std::move(certificate)};
}

/// A first sample that starts with `keep`, shrunk.
inline Result cover_and_shrink(const FeatureModel& model, std::span<const PartialProduct> keep,
                               const Options& options, Effort effort, Workshop& shop) {
  effort.validate();
  const ReducedModel reduced = reduce(model, options, shop, features_decided(model, keep));
  const std::vector<std::vector<Literal>> kept = translate_kept(reduced, keep, shop.monitor);
  BitMatrix rows = first_rows(reduced, options.strength, kept, options.seed, shop);
  return shrink(reduced, std::move(rows), kept, options, effort, shop);
}

}  // namespace twise::detail
