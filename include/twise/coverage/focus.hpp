#pragma once

#include <cstddef>
#include <vector>

#include "twise/coverage/options.hpp"
#include "twise/model/feature.hpp"

namespace twise {

/// Features whose interactions matter more than the others'. `Auto` covers them, and `check_focus` checks
/// that. They count whether or not they are in the scope of the whole sample. A parent does not stand for the
/// features below it (see `idle_features`), unless that scope is of parameters.
struct Focus {
  std::vector<Feature> features{};
  /// Above the strength of the whole sample. With fewer features, all their combinations count.
  std::size_t strength = 3;
};

/// The options of the whole sample, with the strength and the scope of the focus in place of theirs.
[[nodiscard]] inline Options focus_options(const Focus& focus, const FeatureModel& model, Options whole) {
  const bool by_values = whole.scope.kind_in(model) == Scope::Kind::parameters;
  const Scope scope = by_values ? Scope::parameters(focus.features) : Scope::of(focus.features);
  whole.strength = focus.strength;
  whole.scope = whole.scope.is_plain() ? scope.plain() : scope;
  return whole;
}

}  // namespace twise
