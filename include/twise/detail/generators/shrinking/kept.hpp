#pragma once

#include <span>
#include <utility>
#include <vector>

#include "twise/detail/coverage/reducing/reduced_model.hpp"
#include "twise/detail/support/messages/refuse.hpp"

// Prepares the products that the user asks to keep, perhaps with some features undecided, for the engine,
// which works on the literals of a `ReducedModel`. The features that they decide must survive the reduction,
// so `features_decided` comes before it, and `translate_kept` after.

namespace twise::detail {

/// `place` counts from 0.
[[noreturn]] inline void refuse_kept(std::size_t place) {
  refuse_input({"product ", place + 1,
                " of those to keep breaks the model's rules; update the sample to have it mended"});
}

/// The features that any of the products decides. Throws `InputError` for a feature of another model.
inline std::vector<Feature> features_decided(const FeatureModel& model,
                                             std::span<const PartialProduct> products) {
  FeatureSet decided(model.size());
  for (const PartialProduct& product : products) {
    for (const Choice choice : product) {
      require_feature(choice.feature, model.size());
      decided[choice.feature.index()] = true;
    }
  }
  std::vector<Feature> features = model.features();
  std::erase_if(features, [&](Feature feature) { return !decided[feature.index()]; });
  return features;
}

/// Each product as reduced literals. Throws `InputError` if no valid product agrees with one of them.
inline std::vector<std::vector<Literal>> translate_kept(const ReducedModel& model,
                                                        std::span<const PartialProduct> kept,
                                                        Monitor& monitor) {
  std::vector<std::vector<Literal>> translated;
  if (kept.empty()) return translated;
  TrailSolver solver(model.cnf());
  solver.set_poll([&] { monitor.throw_if_stopped(); });
  for (const PartialProduct& product : kept) {
    monitor.throw_if_stopped();
    auto literals = model.translate(product);
    if (!literals || solver.solve(*literals) != Answer::satisfiable) refuse_kept(translated.size());
    translated.push_back(std::move(*literals));
  }
  return translated;
}

}  // namespace twise::detail
