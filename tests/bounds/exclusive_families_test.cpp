#include <doctest/doctest.h>

#include <algorithm>
#include <cstdint>
#include <sstream>
#include <string>
#include <vector>

#include "helpers/brute_force.hpp"
#include "helpers/random_models.hpp"
#include "helpers/value_tuples.hpp"
#include "twise/twise.hpp"

namespace twise::test::exclusive_families {

using Kind = Certificate::Block::Kind;

TEST_CASE("the bound is at least the valid tuples of the largest parameters") {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const TiedModel tied(seed, /*with_marks=*/false);
    const FeatureModel model = tied.builder.build();
    const std::vector<Product> rows = tied.valid_rows(model);
    if (rows.empty()) continue;
    CAPTURE(seed);
    const std::size_t strength = 1 + seed % 3;
    std::vector<Values> parameters = values_of(model);
    const auto live = [&](const Values& values) { return tuples_in(rows, {values}, 1).size(); };
    std::stable_sort(parameters.begin(), parameters.end(),
                     [&](const Values& a, const Values& b) { return live(a) > live(b); });
    parameters.resize(strength);
    const Result result = Auto{.effort = 0.01}(model, {.strength = strength, .threads = 1});
    REQUIRE(result.lower_bound >= tuples_in(rows, parameters, strength).size());
    REQUIRE(verify_certificate(model, result.certificate).lower_bound == result.lower_bound);
  }
}

TEST_CASE("a large product is proven by exclusive families, in version 2 of the format") {
  ParameterBuilder builder;
  const Parameter a = builder.add("A", numbered_names(30));
  const Parameter b = builder.add("B", numbered_names(20));
  builder.add("C", {1, 2});
  const FeatureModel model = builder.constraint(implies(a == "F0", b == "F0")).build();
  for (const std::size_t strength : {2U, 3U}) {
    const Result result = generate(model, {.strength = strength});
    CHECK((result.minimal() && result.lower_bound == 29 * 20 * (strength - 1) + 2));
    std::stringstream file;
    write_certificate(file, result.certificate, model);
    CHECK(file.str().starts_with("twise-certificate 2\n"));
    const Certificate saved = read_certificate(file, model);
    CHECK(
        (saved == result.certificate && verify_certificate(model, saved).lower_bound == result.lower_bound));
    CHECK_FALSE(verify_certificate(model, saved, {.strength = strength - 1}).accepted);
  }
}

TEST_CASE("groups of alternatives in a feature tree multiply too") {
  ModelBuilder builder("Root");
  builder.optional("Root", {"Left", "Right", "Extra"});
  builder.exclusive_or("Left", numbered_names(15, "L"));
  builder.exclusive_or("Right", numbered_names(12, "R"));
  const FeatureModel model = builder.build();
  const Result result = Auto{.effort = 1e-9}(model);
  CHECK(result.lower_bound == 16 * 13);
  CHECK(verify_certificate(model, result.certificate).accepted);
}

TEST_CASE("random claims of exclusive families pass exactly when brute force finds them true") {
  std::size_t accepted = 0;
  std::size_t rejected = 0;
  for (const FeatureModel& model : small_models(150, 7)) {
    const std::vector<Product> products = brute_force::products(model);
    Random random(accepted + rejected);
    const auto any_choice = [&] { return Choice{Feature(random.below(model.size())), random.coin()}; };
    for (int trial = 0; trial < 100; ++trial) {
      Certificate claim;
      std::vector<PartialProduct> tsets;
      for (std::size_t left = 1 + random.below(2); left > 0; --left) {
        Certificate::Block block{Kind::exclusive, PartialProduct(random.below(3)),
                                 PartialProduct(2 + random.below(2))};
        for (Choice& choice : block.context) choice = any_choice();
        for (Choice& choice : block.members) choice = any_choice();
        if (random.coin()) block.members[1] = {block.members[0].feature, !block.members[0].selected};
        for (const Choice member : block.members) tsets.emplace_back(block.context).push_back(member);
        claim.blocks.push_back(block);
      }
      bool holds = true;
      for (const PartialProduct& tset : tsets) {
        holds = holds && tset.size() <= 2 &&
                std::any_of(products.begin(), products.end(),
                            [&](const Product& each) { return each.covers(tset); });
      }
      for (const Product& product : products)
        holds = holds && std::count_if(tsets.begin(), tsets.end(),
                                       [&](const PartialProduct& tset) { return product.covers(tset); }) <= 1;
      REQUIRE(claim.bound() == tsets.size());
      REQUIRE(verify_certificate(model, claim).accepted == holds);
      ++(holds ? accepted : rejected);
    }
  }
  CHECK((accepted > 200 && rejected > 200));
}

}  // namespace twise::test::exclusive_families
