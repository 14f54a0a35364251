#pragma once

#include <cstddef>
#include <vector>

#include "twise/detail/sat/solving/trail_solver.hpp"
#include "twise/detail/support/run/monitor.hpp"
#include "twise/model/feature_model.hpp"

// A solver that speaks of choices and products, for the few questions that a model's demands raise.

namespace twise::detail {

class ChoiceSolver {
 public:
  /// The monitor has to outlast it.
  [[gnu::cold]] ChoiceSolver(const FeatureModel& model, Monitor& monitor)
      : features_(model.size()), solver_(model.cnf()) {
    solver_.set_poll([&monitor] { monitor.throw_if_stopped(); });
  }

  /// Whether some valid product has the choices. Throws `InputError` for a feature of another model.
  [[gnu::cold]] bool is_valid(ChoiceSpan choices) {
    literals_.clear();
    for (const Choice choice : choices) {
      require_feature(choice.feature, features_);
      literals_.push_back(choice.literal());
    }
    return solver_.solve(literals_) == Answer::satisfiable;
  }

  /// Later products are like this one where they are free to be.
  [[gnu::cold]] void prefer(const Product& product) {
    for (std::size_t index = 0; index < features_; ++index)
      solver_.prefer({index, product.selected()[index]});
  }

  /// The one that `is_valid` has just found.
  [[nodiscard, gnu::cold]] Product product() const {
    Product found(features_);
    for (std::size_t index = 0; index < features_; ++index)
      found.set(Feature(index), solver_.holds({index, true}));
    return found;
  }

 private:
  std::size_t features_;
  TrailSolver solver_;
  std::vector<Literal> literals_;
};

}  // namespace twise::detail
