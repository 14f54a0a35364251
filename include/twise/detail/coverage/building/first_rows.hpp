#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/coverage/building/greedy_cover.hpp"
#include "twise/detail/support/lean_vector.hpp"

// The first complete sample of a run: the best of a few attempts of `GreedyCover` with different seeds. The
// size of a greedy sample varies by chance, and relatively most where the model is small. There an attempt
// costs microseconds, so it is repeated for a few milliseconds' worth of work. A large model gets one
// attempt. The number of attempts follows from the model and the first attempt's size, never from the clock
// or the threads.

namespace twise::detail {

/// A complete sample, with a row of literals for each product. Row i holds `starts[i]`. Throws as
/// `GreedyCover` does, except that a stop during the attempts that follow one by one returns the best so far.
inline BitMatrix first_rows(const ReducedModel& model, std::size_t strength,
                            std::span<const std::vector<Literal>> starts, std::uint64_t seed,
                            RunContext& context) {
  // A unit of work is a variable or a clause in one row, or so many t-sets.
  constexpr double affordable_work = 50'000, tsets_per_unit_of_work = 500;
  // Up to this work for a row, a second attempt is likely.
  constexpr double light_row = 1500;
  constexpr std::size_t most_attempts = 32;
  const double work_per_row =
      static_cast<double>(model.size() + model.cnf().variables() + model.cnf().size() + 1) +
      model.dimensions().tsets(strength) / tsets_per_unit_of_work;
  Random random(seed);
  std::array<std::uint64_t, most_attempts> seeds{seed};
  std::generate(seeds.begin() + 1, seeds.end(), [&] { return random.bits(); });
  const auto attempt = [&](std::size_t number) {
    return GreedyCover(model, strength, seeds[number], context).complete(model.no_rows(), starts);
  };

  // A spare thread starts a likely second attempt at once, unless the model is too small to repay starting
  // it.
  const bool two_at_once =
      context.pool.size() > 1 && strength <= 2 && work_per_row <= light_row && model.size() > word_bits;
  LeanVector<std::optional<BitMatrix>> early(two_at_once ? 2 : 1);
  context.pool.for_each(early.size(), [&](std::size_t number, std::size_t /*worker*/) {
    try {
      early[number] = attempt(number);
    } catch (...) {
      if (number == 0) throw;  // The second is made again below, if one thread would have made it.
    }
  });
  BitMatrix best = std::move(*early[0]);
  const double attempts = affordable_work / (work_per_row * static_cast<double>(best.rows()));
  try {
    for (std::size_t made = 1; made < most_attempts && static_cast<double>(made) < attempts; ++made) {
      BitMatrix rows = made < early.size() && early[made] ? std::move(*early[made]) : attempt(made);
      if (rows.rows() < best.rows()) best = std::move(rows);
    }
  } catch (const Interrupted&) {
    return best;
  }
  return best;
}

}  // namespace twise::detail
