#include "twise/model/validity.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <string>
#include <vector>

#include "helpers/brute_force.hpp"
#include "helpers/gpl.hpp"
#include "helpers/random_models.hpp"

namespace twise::test::validity {

std::string complaint(const FeatureModel& model, const std::vector<std::string_view>& selected) {
  const std::optional<Rule> rule = broken_rule(model, model.product(selected));
  return rule ? describe(model, *rule) : "valid";
}

TEST_CASE("the study's eight gpl products are valid") {
  const Sample sample = gpl_paper_sample();
  CHECK(sample.size() == 8);
  for (const Product& product : sample) CHECK(is_valid(gpl(), product));
}

TEST_CASE("validity agrees with brute force on every assignment") {
  for (const FeatureModel& model : small_models(120, 8)) {
    const std::vector<Product> valid = brute_force::products(model);
    const bool has_auxiliaries = model.given_clauses().variables() > model.size();
    for (brute_force::Assignment values = 0; values >> model.size() == 0; ++values) {
      const Product product = brute_force::product_of(values, model.size());
      const std::optional<Rule> rule = broken_rule(model, product);
      REQUIRE(is_valid(model, product) == std::binary_search(valid.begin(), valid.end(), product));
      REQUIRE(is_valid(model, product) == !rule);
      if (rule && !has_auxiliaries) REQUIRE_FALSE(brute_force::obeys(model, *rule, values));
    }
  }
}

TEST_CASE("a broken rule is told in the user's terms") {
  ModelBuilder car("Car");
  car.mandatory("Car", {"Engine"}).optional("Car", {"Media"}).exclusive_or("Engine", {"Gas", "Electric"});
  car.group("Media", 1, 2, {"Radio", "CD", "USB"});
  const FeatureModel model = car.constraint(implies(car["CD"], !car["Electric"]), {"car.uvl", 14}).build();
  CHECK(complaint(model, {}) == "the root 'Car' is always selected");
  CHECK(complaint(model, {"Car"}) == "'Engine' is mandatory under 'Car'");
  CHECK(complaint(model, {"Car", "Engine"}) == "'Engine' takes exactly 1 of 'Gas', 'Electric'");
  CHECK(complaint(model, {"Car", "Engine", "Gas"}) == "valid");
  CHECK(complaint(model, {"Car", "Engine", "Gas", "CD"}) == "'CD' needs its parent 'Media'");
  CHECK(complaint(model, {"Car", "Engine", "Gas", "Media"}) ==
        "'Media' takes 1 to 2 of 'Radio', 'CD', 'USB'");
  CHECK(complaint(model, {"Car", "Engine", "Electric", "Media", "CD"}) ==
        "car.uvl:14: constraint CD => !Electric");
}

TEST_CASE("a large group is described in one line") {
  const FeatureModel model = ModelBuilder("Root").inclusive_or("Root", numbered_names(1000)).build();
  const std::string text = complaint(model, {"Root"});
  CHECK(text.starts_with("'Root' takes at least 1 of 'F0', 'F1'"));
  CHECK(text.ends_with("'F11' and 988 more"));
}

TEST_CASE("where auxiliary variables rule a product out, the clause that tips it is named") {
  Cnf cnf;
  cnf.add({Literal(0, false), Literal(2, true)});
  cnf.add({Literal(1, false), Literal(2, false)});
  cnf.add({Literal(0, true), Literal(1, true)});
  const FeatureModel model(FeatureNames({"A", "B", "C"}), cnf);
  const FeatureModel hidden(FeatureNames(std::vector<std::string>{"A", "B"}), cnf);
  CHECK(complaint(model, {"A", "B"}) == "clause 1: !A | C");
  CHECK(complaint(hidden, {"A", "B"}) == "clause 2: !B | !(auxiliary 1)");
  CHECK(complaint(hidden, {"A"}) == "valid");
}

TEST_CASE("a product or rule of another model is refused") {
  CHECK_THROWS_AS((void)is_valid(gpl(), Product(3)), InputError);
  for (const Rule::Kind kind :
       {Rule::Kind::parent, Rule::Kind::group, Rule::Kind::constraint, Rule::Kind::clause}) {
    CHECK_THROWS_AS((void)describe(one_feature_model(), {kind, 0}), InputError);
  }
}

}  // namespace twise::test::validity
