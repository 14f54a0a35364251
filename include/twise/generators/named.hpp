#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "twise/generators/auto.hpp"
#include "twise/generators/casa.hpp"
#include "twise/generators/generator.hpp"
#include "twise/generators/greedy.hpp"
#include "twise/generators/icpl.hpp"
#include "twise/generators/pgs.hpp"
#include "twise/support/suggest.hpp"

namespace twise {

/// A generator under another name, so that an experiment can compare it with other parameters of itself.
inline AnyGenerator renamed(std::string name, AnyGenerator generator) {
  struct Renamed {
    std::string label;
    AnyGenerator held;
    [[nodiscard]] const std::string& name() const { return label; }
    Result operator()(const FeatureModel& model, const Options& options) const {
      return held(model, options);
    }
  };
  return Renamed{std::move(name), std::move(generator)};
}

/// `auto`, `greedy`, `casa`, `pgs` and `icpl`, each with its default parameters.
inline std::vector<AnyGenerator> builtin_generators() { return {Auto(), Greedy(), Casa(), Pgs(), Icpl()}; }

/// One of the `builtin_generators()`. Throws `InputError`, with the known names, for any other name.
inline AnyGenerator generator_named(std::string_view name) {
  std::vector<std::string> known;
  std::string listed;
  for (const AnyGenerator& generator : builtin_generators()) {
    if (generator.name() == name) return generator;
    listed += (known.empty() ? "" : ", ") + generator.name();
    known.push_back(generator.name());
  }
  throw InputError("unknown algorithm '" + std::string(name) + "'" + detail::did_you_mean(name, known) +
                   "; the algorithms are " + listed);
}

}  // namespace twise
