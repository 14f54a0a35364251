#include <iostream>
#include <twise/generators/greedy.hpp>
#include <twise/version.hpp>

static_assert(TWISE_VERSION >= 100);

twise::FeatureModel make_model();

// Each of three engines goes with and without the radio, so all six products are needed.
int main() {
  const twise::Result result = twise::generate(make_model(), twise::Greedy(), {.strength = 2});
  std::cout << result.sample.size() << " products\n";
}
