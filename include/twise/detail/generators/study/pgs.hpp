#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "twise/detail/coverage/reducing/setup.hpp"
#include "twise/detail/coverage/reducing/strength.hpp"
#include "twise/detail/generators/budgets/weights.hpp"
#include "twise/detail/generators/study/common.hpp"
#include "twise/detail/generators/study/genetic_algorithm.hpp"
#include "twise/detail/generators/study/valid_table.hpp"
#include "twise/detail/support/messages/refuse.hpp"
#include "twise/generators/generator.hpp"
#include "twise/generators/priorities.hpp"
#include "twise/model/finder.hpp"
#include "twise/model/validity.hpp"

// One run of PGS, the Prioritized Genetic Solver (Ferrer, Kruse, Chicano and Alba, "Evolutionary algorithm
// for prioritized pairwise test data generation", GECCO 2012), for the public generator `Pgs`. It lists all
// valid t-sets of the reduced model, and weighs them by the user's priorities. Then it builds the sample one
// product at a time: a `GeneticAlgorithm` looks for the product that adds the most weight, and the t-sets
// that this covers leave the list. Every product covers a new t-set, so the list runs empty, and the
// weightiest products come first. The publication is about pairs; here the weights apply at any strength.

namespace twise::detail::study {

/// Throws `InputError` for a product that is not valid.
inline std::vector<WeightedRow> weighted_rows(const ReducedModel& reduced,
                                              const std::vector<WeightedProduct>& products) {
  std::vector<WeightedRow> rows;
  for (const WeightedProduct& each : products) {
    if (!is_valid(reduced.model(), each.product))
      refuse_input({"a weighted product breaks the model's rules"});
    rows.push_back({make_bits(2 * reduced.cnf().variables()), each.weight});
    reduced.project(each.product, rows.back().row);
  }
  return rows;
}

inline Result run_pgs(const GeneticParameters& parameters, const Priorities& priorities,
                      const FeatureModel& model, const Options& options, RunContext& context) {
  const std::vector<double> by_feature = feature_weights(model, priorities);  // It checks all weights.
  const ReducedModel reduced = reduce(model, options, context);
  const std::vector<WeightedRow> products = weighted_rows(reduced, priorities.products);
  // With nothing to vary there is no t-set in the table, but a sample has a product.
  if (reduced.size() == 0)
    return {.sample = {model.names(), {*ProductFinder(model).find()}}, .elapsed = context.monitor.elapsed()};
  const std::size_t strength = working_strength(reduced, options);
  TSetTable::require_room("pgs", reduced.size(), strength, products.empty() ? 0 : sizeof(double), context);
  reduced.dimensions().require_tractable(strength);
  require_memory(BitMatrix::bytes_for(parameters.population, 2 * reduced.cnf().variables()),
                 options.memory_limit, {"the population of pgs"});

  FitnessFunction fitness(
      valid_table(reduced.cnf(), reduced.size(), reduced.literals_to_cover(), strength, context),
      {reduced, first_literals(2 * reduced.size()),
       fitted_strength(options.strength, reduced.factors().size()), context.kernels, by_feature},
      products, context);
  const std::size_t valid_tsets = fitness.remaining();
  GeneticAlgorithm search(reduced.cnf(), fitness, parameters, options.seed, context.monitor);
  BitMatrix rows = reduced.no_rows();
  while (fitness.remaining() > 0) {
    report_covering(context.monitor, rows.rows(), fitness.remaining(), valid_tsets);
    const ConstBits row = search.evolve(products);
    fitness.cover(row);
    copy_bits(row, rows.add_row());
  }
  return {.sample = reduced.expand(rows), .elapsed = context.monitor.elapsed()};
}

}  // namespace twise::detail::study
