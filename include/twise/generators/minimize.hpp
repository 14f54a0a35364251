#pragma once

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "twise/coverage/check.hpp"
#include "twise/generators/shrink/shrink.hpp"

namespace twise {
namespace detail {

/// The whole rows of a sample's products. Throws `InputError` if one of them is not valid.
inline BitMatrix valid_rows(const ReducedModel& model, const Sample& sample, Workshop& shop) {
  require_same_features(model.model(), sample);
  if (const std::vector<std::size_t> invalid = invalid_products(model.model(), sample, shop);
      !invalid.empty()) {
    throw InputError("product " + std::to_string(invalid.front() + 1) +
                     " breaks the model's rules; update the sample to have it mended");
  }
  BitMatrix rows = project_sample(model, sample);
  if (rows.rows() == 0 || shop.kernels.count(rows[0]) == model.cnf().variables()) return rows;
  CdclSolver solver(model.cnf());
  solver.set_poll([&] { shop.monitor.throw_if_stopped(); });
  std::vector<Literal> decided;
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    shop.monitor.throw_if_stopped();
    decided.clear();
    for_each_bit(rows[row], [&](std::size_t index) { decided.push_back(Literal::from_index(index)); });
    solver.solve(decided);
    store_solution(solver, rows[row]);
  }
  return rows;
}

}  // namespace detail

/// Shrinks a sample from any tool as `Auto` shrinks its own, with a bound. Products are changed as well as
/// dropped. The result is no larger than a complete input; an incomplete one is completed first.
/// Throws `InputError` for an invalid product, and otherwise what `generate` throws.
inline Result minimize(const FeatureModel& model, const Sample& sample, const Options& options = {}) {
  detail::Workshop shop(options.threads, options.memory_limit, options.time_limit, options.on_progress);
  const detail::ReducedModel reduced(model, options.scope, shop.monitor);
  detail::require_strength(options.strength, reduced.scope().size());
  detail::Covering covering(reduced, options.strength, options.seed, shop);
  return detail::shrink(reduced, std::move(covering).complete(detail::valid_rows(reduced, sample, shop)), {},
                        options, {}, shop);
}

}  // namespace twise
