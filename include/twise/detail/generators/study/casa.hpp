#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "twise/detail/coverage/reducing/setup.hpp"
#include "twise/detail/generators/study/common.hpp"
#include "twise/detail/generators/study/narrowing.hpp"
#include "twise/detail/generators/study/valid_table.hpp"
#include "twise/generators/generator.hpp"

// One run of CASA, Covering Arrays by Simulated Annealing (Garvin, Cohen and Dwyer, Empirical Software
// Engineering 16, 2011), for the public generator `Casa`. It reduces the model to the variables that have to
// be varied, lists their valid t-sets, takes a lower bound from that list, and lets `OneSidedNarrowing`
// search for a small array above the bound.
//
// The bound is the greatest number of valid t-sets over any one choice of t variables, or over the t largest
// parameters: no product holds two of them, so each needs its own. These t-sets are returned as the bound's
// certificate.

namespace twise::detail::study {

/// The valid t-sets over that choice of variables which has the most. Without variables it is the empty set
/// alone, since a sample needs a product even then. Costs one pass over the table.
inline std::vector<LiteralSet> exclusive_tsets(const TSetTable& valid) {
  const TSetIndex& index = valid.index();
  std::vector<LiteralSet> most(1);
  // The table splits a t-set into its lowest literal, the head, and the rest, the tail. Tails with the same
  // variables have the same *rank* and consecutive numbers, so within each rank it is enough to group the
  // t-sets by the variable of the head.
  std::vector<std::vector<std::size_t>> by_head_variable(index.variables());
  std::size_t rank = 0;
  valid.for_each([&](std::size_t tail, std::size_t head) {
    if (rank != tail / index.tails_per_rank()) {
      rank = tail / index.tails_per_rank();
      for (std::vector<std::size_t>& group : by_head_variable) group.clear();
    }
    std::vector<std::size_t>& group = by_head_variable[head / 2];
    group.push_back(index.first_tset(tail) + head);
    if (group.size() <= most.size()) return;
    most.clear();
    for (const std::size_t tset : group) most.push_back(index.tset(tset));
  });
  return most;
}

/// The valid t-sets over the dimensions that have the most literals.
inline std::vector<LiteralSet> tsets_of_largest(const TSetTable& valid, const Dimensions& dimensions) {
  const std::vector<std::uint32_t> by_size = dimensions.by_size();
  const TSetIndex& index = valid.index();
  BitVector largest = make_bits(2 * index.variables());
  for (std::size_t place = 0; place < index.strength(); ++place) {
    for (const Literal literal : dimensions[by_size[place]]) set_bit(largest, literal.index());
  }
  std::vector<LiteralSet> tsets;
  valid.for_each([&](std::size_t tail, std::size_t head) {
    if (test_bit(largest, head) && index.literals(tail).within(largest))
      tsets.push_back(index.tset(index.first_tset(tail) + head));
  });
  return tsets;
}

/// If the run is stopped once a complete sample exists, it returns the smallest so far.
inline Result run_casa(CoolingSchedule schedule, std::size_t retries, const FeatureModel& model,
                       const Options& options, RunContext& context) {
  const ReducedModel reduced = reduce(model, options, context);
  const std::size_t strength = working_strength(reduced, options);
  TSetTable::require_room("casa", reduced.size(), strength, CoverCounts::bytes_per_tset, context);
  reduced.dimensions().require_tractable(strength);
  const TSetTable valid =
      valid_table(reduced.cnf(), reduced.size(), reduced.literals_to_cover(), strength, context);

  Certificate certificate{.strength = options.strength};
  const Dimensions& dimensions = reduced.dimensions();
  for (const LiteralSet& tset :
       dimensions.are_boolean() ? exclusive_tsets(valid) : tsets_of_largest(valid, dimensions))
    certificate.blocks.push_back({.context = reduced.choices(tset)});
  const std::size_t bound = certificate.bound();

  OneSidedNarrowing search(reduced.cnf(), valid, bound, schedule, options.seed, context.monitor);
  search.find_upper_bound();
  Stop stop = Stop::finished;
  try {
    search.narrow(retries);
  } catch (const Interrupted& interruption) {
    stop = interruption.reason();
  }
  return {reduced.expand(search.best()), bound, stop, context.monitor.elapsed(), std::move(certificate)};
}

}  // namespace twise::detail::study
