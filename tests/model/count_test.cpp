#include "twise/model/count.hpp"

#include <doctest/doctest.h>

#include <ranges>
#include <string>

#include "helpers/brute_force.hpp"
#include "helpers/formulas.hpp"
#include "helpers/gpl.hpp"
#include "helpers/random_models.hpp"
#include "twise/model/products.hpp"

namespace twise::test::counting {

std::string count_of(const FeatureModel& model, const CountOptions& options = {}) {
  const std::optional<BigInteger> count = count_products(model, options);
  return count ? count->str() : "gave up";
}

std::string power_of_two_less(unsigned exponent, unsigned less) {
  BigInteger value = 1;
  value <<= exponent;
  value -= less;
  return value.str();
}

TEST_CASE("gpl counts 73 products") { CHECK(count_of(gpl()) == "73"); }

TEST_CASE("counts agree with brute force") {
  for (const FeatureModel& model : small_models(600)) {
    CHECK(count_of(model) == std::to_string(brute_force::products(model).size()));
  }
  CHECK(count_of({FeatureNames(), Cnf()}) == "1");
}

TEST_CASE("counts agree with listing where many auxiliary variables cannot be resolved away") {
  Random random(1);
  for (std::size_t round = 0; round < 100; ++round) {
    FeatureModel model(FeatureNames(numbered_names(10)), random_cnf(random, 22, 70 + round, 3, 5));
    if (round % 2 == 0) model = model.with(random_formula(random, 10, 3));
    CHECK(count_of(model) == std::to_string(std::ranges::distance(all_products(model))));
  }
}

TEST_CASE("large groups have the counts that combinatorics gives") {
  const auto group = [](std::size_t least, std::size_t most, std::size_t size) {
    return count_of(ModelBuilder("Root").group("Root", least, most, numbered_names(size)).build());
  };
  CHECK(group(1, 1, 10'000) == "10000");
  CHECK(group(1, Group::unbounded, 10'000) == power_of_two_less(10'000, 1));
  CHECK(group(2, Group::unbounded, 200) == power_of_two_less(200, 201));
  CHECK(group(2, 3, 100) == std::to_string(4950 + 161'700));
}

TEST_CASE("a tree may be 10,000 features deep") {
  ModelBuilder chain("Root");
  Feature last = ModelBuilder::root();
  for (const std::string& name : numbered_names(10'000)) last = chain.add_optional(last, name);
  CHECK(count_of(chain.build()) == "10001");
}

TEST_CASE("a long clause over features and auxiliary variables is counted over the features") {
  Cnf cnf;
  std::vector<Literal> clause;
  for (std::size_t i = 0; i < 100; ++i) {
    clause.emplace_back(i % 40 != 0 ? i : 100 + i, true);
    cnf.add({Literal(100 + i, false), Literal(i, true)});
  }
  cnf.add(clause);
  CHECK(count_of({FeatureNames(numbered_names(100)), cnf}) == power_of_two_less(100, 1));
}

TEST_CASE("counting gives up, and does not guess, when the budget is spent") {
  const FeatureModel permutations(FeatureNames(numbered_names(64)), pigeonhole(8, 8));
  CHECK(count_of(permutations) == "40320");
  CHECK(count_of(permutations, {.steps = 10'000}) == "gave up");
  const FeatureModel hard_to_refute(FeatureNames(numbered_names(380)), pigeonhole(20, 19));
  CHECK(count_of(hard_to_refute, {.steps = 1'000'000}) == "gave up");
}

}  // namespace twise::test::counting
