#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "twise/generators/classic/annealing.hpp"
#include "twise/generators/classic/problem.hpp"
#include "twise/generators/generator.hpp"

namespace twise {

struct CasaParameters {
  /// At the start of each annealing. A move that loses d t-sets is taken with probability e^(-d / T).
  double temperature = 0.5;
  /// Multiplies the temperature after each move. Above 0, and at most 1.
  double cooling = 0.9999;
  /// An annealing gives up after this many moves without a new least cost. At least 1.
  std::uint32_t patience = 1000;
  /// Narrowing ends when a binary search, and then this many more, find nothing smaller. Each one
  /// that finds nothing doubles the patience. At most 30.
  std::size_t retries = 2;
};

namespace detail::classic {

/// The most valid t-sets over any one choice of variables. Each needs a row of its own.
inline std::size_t least_rows(const TSetTable& valid) {
  std::size_t most = 1;
  std::size_t family = 0;
  std::vector<std::size_t> combinations(valid.index().variables());
  valid.for_each([&](std::size_t stem, std::size_t partner) {
    if (std::exchange(family, stem / valid.index().siblings()) != family)
      std::fill(combinations.begin(), combinations.end(), 0);
    most = (std::max)(most, ++combinations[partner / 2]);
  });
  return most;
}

/// CASA's two outer searches. The innermost is the `Annealer`.
class Narrowing {
 public:
  Narrowing(const Cnf& cnf, const TSetTable& valid, const CasaParameters& parameters, std::uint64_t seed,
            Monitor& monitor)
      : annealer_(cnf, valid, seed, monitor),
        schedule_{parameters.temperature, parameters.cooling, parameters.patience},
        retries_(parameters.retries),
        valid_(valid.size()),
        lower_bound_(least_rows(valid)),
        monitor_(&monitor) {}

  [[nodiscard]] const BitMatrix& best() const { return best_; }
  [[nodiscard]] std::size_t lower_bound() const { return lower_bound_; }

  /// Doubles the size until annealing succeeds.
  void find_upper_bound() {
    std::size_t size = lower_bound_;
    do {
      report_covering(*monitor_, annealer_.rows().rows(), annealer_.missing(), valid_);
      size *= 2;
      annealer_.grow(size);
    } while (!annealer_.anneal(schedule_));
    keep();
  }

  /// A success proves that a size is enough, but a failure proves nothing. So only the upper bound is kept
  /// from one binary search to the next.
  void narrow() {
    for (std::size_t fruitless = 0; fruitless <= retries_ && best_.rows() > lower_bound_;) {
      if (binary_search()) continue;
      ++fruitless;
      schedule_.patience *= 2;
    }
  }

 private:
  /// Returns whether it found a smaller array. A failure costs far more than a success, so it splits the
  /// range near its upper end.
  bool binary_search() {
    constexpr std::size_t upper_part = 3;
    const std::size_t before = best_.rows();
    for (std::size_t low = lower_bound_; low < best_.rows();) {
      const std::size_t size = best_.rows() - 1 - (best_.rows() - 1 - low) / upper_part;
      annealer_.restart(best_, size);
      if (annealer_.anneal(schedule_)) {
        keep();
      } else {
        low = size + 1;
      }
    }
    return best_.rows() < before;
  }

  void keep() {
    best_ = annealer_.rows();
    monitor_->report(
        {.phase = Phase::shrinking, .products = best_.rows(), .lower_bound = lower_bound_, .coverage = 1});
  }

  Annealer annealer_;
  Schedule schedule_;
  std::size_t retries_, valid_, lower_bound_;
  BitMatrix best_;
  Monitor* monitor_;
};

inline Result run_casa(const FeatureModel& model, const Options& options, const CasaParameters& parameters) {
  Workshop shop = open_workshop(model, options);
  const ReducedModel reduced(model, options.scope, shop.monitor);
  const std::size_t strength = strength_over(reduced, options);
  TSetTable::require_room("casa", reduced.size(), strength, Annealer::bytes_per_tset, shop);
  Narrowing search(reduced.cnf(), valid_table(reduced.cnf(), reduced.size(), strength, shop), parameters,
                   options.seed, shop.monitor);
  search.find_upper_bound();
  Stop stop = Stop::finished;
  try {
    search.narrow();
  } catch (const Interrupted& interruption) {
    stop = interruption.reason();
  }
  return {reduced.expand(search.best()), search.lower_bound(), search.best().rows() == search.lower_bound(),
          stop, shop.monitor.elapsed()};
}

}  // namespace detail::classic

/// Covering arrays by simulated annealing (Garvin, Cohen and Dwyer): one-sided narrowing around a binary
/// search on the size, around annealing whose moves keep every row valid. It takes some 20 bytes for each
/// t-set. If it is stopped once a complete sample exists, it returns the smallest so far.
class Casa {
 public:
  Casa() = default;
  /// Throws `InputError` for a parameter outside its range.
  explicit Casa(const CasaParameters& parameters) : parameters_(parameters) {
    constexpr std::size_t most_retries = 30;
    if (!(parameters.temperature > 0)) throw InputError("casa: the temperature must be above 0");
    if (!(parameters.cooling > 0 && parameters.cooling <= 1))
      throw InputError("casa: the cooling must be above 0 and at most 1");
    if (parameters.patience == 0) throw InputError("casa: the patience must be at least 1");
    if (parameters.retries > most_retries) throw InputError("casa: there can be at most 30 retries");
  }

  [[nodiscard]] static std::string_view name() { return "casa"; }

  Result operator()(const FeatureModel& model, const Options& options) const {
    return detail::classic::run_casa(model, options, parameters_);
  }

 private:
  CasaParameters parameters_;
};

}  // namespace twise
