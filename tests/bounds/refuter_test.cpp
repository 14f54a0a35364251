#include "twise/detail/bounds/refuting/refuter.hpp"

#include <doctest/doctest.h>

#include <cstddef>

#include "helpers/optimum.hpp"
#include "helpers/random_models.hpp"
#include "twise/detail/coverage/building/first_rows.hpp"

namespace twise::test::refuter {

using Outcome = detail::Refuter::Outcome;

TEST_CASE("the refuter refutes one product less than the true minimum, and finds a sample of the minimum") {
  constexpr std::size_t most_products = 20, largest_minimum = 8;
  std::size_t compared = 0;
  for (const FeatureModel& model : small_models(120, 7)) {
    if (brute_force::products(model).empty()) continue;
    for (std::size_t t = 1; t <= 3; ++t) {
      detail::RunContext context(1);
      const detail::ReducedModel reduced(model, {}, context.monitor);
      const brute_force::CoverTable table(model, t, model.features());
      if (reduced.size() < t || table.distinct_products() > most_products) break;
      const std::size_t minimum = table.fewest_products();
      if (minimum > largest_minimum) break;
      const detail::Incidence complete(detail::first_rows(reduced, t, {}, 1, context), 2 * reduced.size(),
                                       context.kernels);
      const detail::Implications implications(reduced, complete, t, context);
      for (std::size_t rows = minimum > 1 ? minimum - 1 : 1; rows <= minimum; ++rows) {
        detail::Refuter refuter({reduced, complete, implications, t}, rows, {}, context);
        Outcome outcome = Outcome::undecided;
        while (outcome == Outcome::undecided) outcome = refuter.iterate();
        REQUIRE(outcome == (rows < minimum ? Outcome::refuted : Outcome::all_covered));
        if (rows == minimum)
          REQUIRE(brute_force::is_covering_array(model, reduced.expand(refuter.solution()), t));
      }
      ++compared;
    }
  }
  CHECK(compared > 100);
}

}  // namespace twise::test::refuter
