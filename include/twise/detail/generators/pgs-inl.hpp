#pragma once

#include "twise/detail/generators/study/pgs.hpp"
#include "twise/detail/support/messages/refuse.hpp"
#include "twise/generators/demands.hpp"
#include "twise/generators/pgs.hpp"

// The definition for twise/generators/pgs.hpp. It checks the parameters of the genetic algorithm, starts the
// run's clock and threads, and hands over to the algorithm in study/pgs.hpp, which checks the priorities.

namespace twise {

TWISE_INLINE Result Pgs::operator()(const FeatureModel& model, const Options& options) const {
  const auto is_chance = [](double chance) { return chance >= 0 && chance <= 1; };
  if (population < 2) detail::refuse_input({"pgs: the population must be at least 2"});
  if (evaluations < population)
    detail::refuse_input({"pgs: the evaluations must be at least the population"});
  if (tournament == 0) detail::refuse_input({"pgs: the tournament must be at least 1"});
  if (!is_chance(crossover) || !is_chance(mutation))
    detail::refuse_input({"pgs: the chances of crossover and mutation must be from 0 to 1"});
  return meet_demands(model, options, [&](const FeatureModel& part, const Options& plain) {
    detail::RunContext context = detail::start_run(plain);
    return detail::study::run_pgs({population, evaluations, tournament, crossover, mutation},
                                  detail::priorities_within(part, priorities, model), part, plain, context);
  });
}

}  // namespace twise
