#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "twise/detail/bounds/searching/exclusive_families.hpp"
#include "twise/detail/coverage/building/first_rows.hpp"
#include "twise/detail/coverage/reducing/setup.hpp"
#include "twise/detail/generators/demands/demand_cover.hpp"
#include "twise/detail/generators/shrinking/contest.hpp"
#include "twise/detail/generators/shrinking/kept.hpp"
#include "twise/detail/support/messages/refuse.hpp"
#include "twise/generators/generator.hpp"

// The entry to the engine behind `generate`, `minimize`, `update` and `best_coverage`. `cover_and_shrink` is
// the whole pipeline: reduce the model, build a first complete sample greedily, and hand it to `shrink`. That
// decides whether the effort and the memory limit allow a search at all, has a `Contest` run the local
// searches and the prover, and turns the best rows back into products. Once a complete sample exists, a time
// limit or a cancellation only ends the search.

namespace twise::detail {

/// How long to shrink.
struct Effort {
  /// Scales the work of a run without a time limit. With 0, nothing is shrunk and no bound is sought, time
  /// limit or not.
  double factor = 1;
  /// The share of a time limit by which to be done.
  double time_share = 1;
  /// Whether a constructed sample may take the place of the given one.
  bool may_construct = false;

  void validate() const {
    constexpr double largest_factor = 1e9;
    if (!(factor >= 0 && factor <= largest_factor))
      refuse_input({"the effort must be a number from 0 to a billion"});
  }

  /// The work of a run without a time limit, in the units of step_costs.hpp. Two searches run at any time,
  /// and this much is spent on each side.
  [[nodiscard]] std::uint64_t steps(const ReducedModel& model, std::size_t strength) const {
    constexpr double steps_per_variable = 250'000, steps_per_tset = 60, least = 40e6, most = 2e9;
    const double wanted = (std::max)(steps_per_variable * static_cast<double>(model.size()),
                                     steps_per_tset * model.dimensions().tsets(strength));
    return static_cast<std::uint64_t>(factor * std::clamp(wanted, least, most));
  }
};

/// Shrinks a complete sample, and bounds its size from below. Row i holds the literals `kept[i]`, which stay.
/// With too little effort or memory even to begin, the rows stand as they are.
inline Result shrink(const ReducedModel& model, BitMatrix rows, std::span<const std::vector<Literal>> kept,
                     const Options& options, Effort effort, RunContext& context) {
  if (model.size() == 0) rows.resize((std::max<std::size_t>)(1, kept.size()));
  if (effort.factor == 0) {
    return {model.expand(rows),
            0,
            context.monitor.reason(),
            context.monitor.elapsed(),
            {.strength = options.strength}};
  }
  // The empty t-set alone proves the bound 1.
  Certificate certificate{.blocks = {{}}};
  context.monitor.report(
      {.phase = Phase::shrinking, .products = rows.rows(), .lower_bound = 1, .coverage = 1});
  const std::uint64_t steps = effort.steps(model, options.strength);
  const bool worth_starting =
      context.monitor.time_limit() || Portfolio::setup_steps(model, rows) <= static_cast<double>(steps);
  const std::size_t strength = model.dimensions().fitted(options.strength);
  bool had_room = true;
  std::string note;
  try {
    const FlatLists<Literal> groups = exclusive_groups(model, context);
    if (model.size() > 0) certificate = ExclusiveFamilies(model, groups, rows, strength, context).find();
    const std::size_t first_bound = certificate.bound();
    context.monitor.report(
        {.phase = Phase::shrinking, .products = rows.rows(), .lower_bound = first_bound, .coverage = 1});
    const bool wanted = rows.rows() > first_bound && model.size() > 0 && worth_starting;
    had_room = !wanted || Portfolio::shared_bytes(model, rows) <= static_cast<double>(context.memory_limit);
    if (wanted && had_room) {
      const Dimensions parameters = as_parameters(model, groups, strength, rows.rows());
      Contest contest({model, parameters, strength, kept}, std::move(rows), std::move(certificate),
                      options.seed, context);
      contest.run(steps, effort.time_share, effort.may_construct);
      had_room = contest.had_room();
      rows = contest.best().rows;
      certificate = Certificate(contest.certificate());  // copy assignment is slow to compile
      if (contest.best().construction != nullptr)
        note = concat({"started from ", contest.best().construction});
    }
  } catch (const Interrupted&) {
    // The run was stopped before the search began. The monitor knows why.
  }
  certificate.strength = options.strength;
  const std::size_t bound = certificate.bound();
  const bool short_of_memory = !had_room && rows.rows() > bound && context.monitor.reason() == Stop::finished;
  return {model.expand(rows),
          bound,
          short_of_memory ? Stop::memory_limit : context.monitor.reason(),
          context.monitor.elapsed(),
          std::move(certificate),
          {},
          std::move(note)};
}

/// For each demand, a first sample that starts with `keep`, shrunk with so much effort. A model with
/// parameters is quick to cover, so if the run is stopped once a stage has a result, the others still get a
/// first sample.
inline Result cover_and_shrink(const FeatureModel& model, std::span<const PartialProduct> keep,
                               std::span<const Focus> foci, const Options& options, double effort,
                               RunContext& context) {
  Effort{effort}.validate();
  bool must_finish = false;
  std::optional<RunContext> untimed;
  const auto stage = [&](const FeatureModel& part, std::span<const PartialProduct> fixed,
                         const Options& plain, double time_share) {
    if (must_finish && !untimed && context.monitor.stopped())
      untimed.emplace(options.threads, options.memory_limit);
    RunContext& own = untimed ? *untimed : context;
    const ReducedModel reduced = reduce(part, plain, own, features_decided(part, fixed));
    const std::vector<std::vector<Literal>> kept = translate_kept(reduced, fixed, own.monitor);
    BitMatrix rows = first_rows(reduced, plain.strength, kept, plain.seed, own);
    must_finish = !model.parameters().empty();
    return shrink(reduced, std::move(rows), kept, plain, {untimed ? 0 : effort, time_share, true}, own);
  };
  Result result;
  try {
    result = cover_demands(model, keep, foci, stage, options, context);
  } catch (const Interrupted&) {
    if (!must_finish) throw;
    result = cover_demands(model, keep, foci, stage, options,
                           untimed.emplace(options.threads, options.memory_limit));
  }
  if (untimed) result.stop = context.monitor.reason();
  result.elapsed = context.monitor.elapsed();
  return result;
}

}  // namespace twise::detail
