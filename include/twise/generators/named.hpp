#pragma once

#include <string_view>
#include <vector>

#include "twise/generators/auto.hpp"
#include "twise/generators/casa.hpp"
#include "twise/generators/generator.hpp"
#include "twise/generators/greedy.hpp"
#include "twise/generators/icpl.hpp"
#include "twise/generators/pgs.hpp"
#include "twise/support/definitions.hpp"

namespace twise {

/// `auto`, `greedy`, `casa`, `pgs` and `icpl`, each with its default parameters.
[[nodiscard]] std::vector<AnyGenerator> builtin_generators();

/// One of the `builtin_generators()`. Throws `InputError`, with the known names, for any other name.
[[nodiscard]] AnyGenerator generator_named(std::string_view name);

}  // namespace twise

#if TWISE_DEFINITIONS

#include <string>

#include "twise/support/suggest.hpp"

namespace twise {

TWISE_INLINE std::vector<AnyGenerator> builtin_generators() {
  return {Auto(), Greedy(), Casa(), Pgs(), Icpl()};
}

TWISE_INLINE AnyGenerator generator_named(std::string_view name) {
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

#endif
