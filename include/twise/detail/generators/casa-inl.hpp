#pragma once

#include <cstddef>

#include "twise/detail/generators/study/casa.hpp"
#include "twise/detail/support/messages/refuse.hpp"
#include "twise/generators/casa.hpp"
#include "twise/generators/demands.hpp"

// The definition for twise/generators/casa.hpp. It checks the parameters of the simulated annealing, starts
// the run's clock and threads, and hands over to the algorithm in study/casa.hpp.

namespace twise {

TWISE_INLINE Result Casa::operator()(const FeatureModel& model, const Options& options) const {
  // Each retry doubles `patience`, the number of moves in vain after which an annealing gives up. That must
  // fit 64 bits.
  constexpr std::size_t most_retries = 30;
  if (!(temperature > 0)) detail::refuse_input({"casa: the temperature must be above 0"});
  if (!(cooling > 0 && cooling <= 1))
    detail::refuse_input({"casa: the cooling must be above 0 and at most 1"});
  if (patience == 0) detail::refuse_input({"casa: the patience must be at least 1"});
  if (retries > most_retries) detail::refuse_input({"casa: there can be at most ", most_retries, " retries"});
  return meet_demands(model, options, [&](const FeatureModel& part, const Options& plain) {
    detail::RunContext context = detail::start_run(plain);
    return detail::study::run_casa({temperature, cooling, patience}, retries, part, plain, context);
  });
}

}  // namespace twise
