#include "twise/model/finder.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <set>
#include <vector>

#include "helpers/brute_force.hpp"
#include "helpers/gpl.hpp"
#include "helpers/random_models.hpp"

namespace twise::test::finder {

TEST_CASE("a product is found exactly when brute force has one with those choices") {
  Random random(1);
  for (const FeatureModel& model : small_models(150)) {
    const std::vector<Product> valid = brute_force::products(model);
    ProductFinder finder(model);
    for (int question = 0; question < 20; ++question) {
      PartialProduct choices(random.below(4));
      for (Choice& choice : choices) choice = {Feature(random.below(model.size())), random.coin()};
      const auto found = random.coin() ? finder.find(choices) : finder.find(choices, random);
      REQUIRE(found.has_value() == std::any_of(valid.begin(), valid.end(),
                                               [&](const Product& each) { return each.covers(choices); }));
      if (!found) continue;
      REQUIRE(found->covers(choices));
      REQUIRE(std::binary_search(valid.begin(), valid.end(), *found));
    }
  }
}

TEST_CASE("random products reach the whole model") {
  ProductFinder finder(gpl());
  Random random(1);
  std::set<Product> seen;
  for (int draw = 0; draw < 20'000; ++draw) seen.insert(finder.find({}, random).value());
  CHECK(seen.size() == 73);
  CHECK_THROWS_AS(finder.find({on(Feature(18))}), InputError);
}

}  // namespace twise::test::finder
