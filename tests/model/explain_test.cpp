#include "twise/model/explain.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <string>
#include <vector>

#include "helpers/brute_force.hpp"
#include "helpers/gpl.hpp"
#include "helpers/random_models.hpp"
#include "twise/model/validity.hpp"
#ifdef TWISE_HAS_CADICAL
#include "twise/sat/cadical.hpp"
#endif

namespace twise::test::explanations {

bool possible(const FeatureModel& model, const std::vector<Rule>& rules, const PartialProduct& choices) {
  const std::vector<Product> products = brute_force::products(model, rules);
  return std::any_of(products.begin(), products.end(), [&](const Product& p) { return p.covers(choices); });
}

template <class T>
std::vector<T> without(std::vector<T> items, std::size_t index) {
  items.erase(items.begin() + static_cast<std::ptrdiff_t>(index));
  return items;
}

/// Returns whether there was something to explain.
template <Solver S>
bool check_explanation(const FeatureModel& model, const PartialProduct& choices) {
  const std::optional<Explanation> found = explain<S>(model, choices);
  CHECK(found.has_value() == !possible(model, brute_force::rules(model), choices));
  if (!found) return false;
  CHECK_FALSE(possible(model, found->rules, found->choices));
  for (std::size_t i = 0; i < found->rules.size(); ++i)
    CHECK(possible(model, without(found->rules, i), choices));
  for (std::size_t i = 0; i < found->choices.size(); ++i) {
    CHECK(possible(model, found->rules, without(found->choices, i)));
    CHECK(std::count(choices.begin(), choices.end(), found->choices[i]) > 0);
  }
  return true;
}

std::vector<std::string> reasons(const FeatureModel& model, const PartialProduct& choices) {
  const Explanation explanation = explain(model, choices).value_or(Explanation{});
  std::vector<std::string> lines;
  lines.reserve(explanation.rules.size());
  for (const Rule rule : explanation.rules) lines.push_back(describe(model, rule));
  return lines;
}

TEST_CASE("an explanation is a contradiction, and none of its parts can be left out") {
  Random random(1);
  int explained = 0;
  for (const FeatureModel& model : small_models(160, 7)) {
    for (PartialProduct choices; choices.size() <= 3;) {
      explained += check_explanation<CdclSolver>(model, choices) ? 1 : 0;
#ifdef TWISE_HAS_CADICAL
      check_explanation<CadicalSolver>(model, choices);
#endif
      choices.push_back({Feature(random.below(model.size())), random.coin()});
    }
  }
  CHECK(explained > 100);
}

TEST_CASE("a void model, a dead feature and an invalid pair are explained by the user's own rules") {
  using Lines = std::vector<std::string>;
  CHECK(reasons(void_model(), {}) == Lines{"the root 'Root' is always selected",
                                           "'A' is mandatory under 'Root'", "'B' is mandatory under 'Root'",
                                           "constraint !(A & B)"});
  const FeatureModel model = gpl();
  CHECK(reasons(model, {on(model["SCC"]), on(model["BFS"])}) ==
        Lines{"'Search' takes exactly 1 of 'DFS', 'BFS'", "constraint SCC => DFS"});
  CHECK(reasons(model.with(implies(model["Prim"], model["Kruskal"])), {on(model["Prim"])}) ==
        Lines{"constraint !(Prim & Kruskal)", "constraint Prim => Kruskal"});
  CHECK_FALSE(explain(model, {on(model["Prim"])}).has_value());
  CHECK_THROWS_AS((void)explain(model, {on(Feature(18))}), InputError);
}

}  // namespace twise::test::explanations
