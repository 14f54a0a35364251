#include "twise/model/builder.hpp"

#include <doctest/doctest.h>

#include <string>
#include <utility>
#include <vector>

#include "helpers/gpl.hpp"
#include "helpers/random_models.hpp"
#include "twise/model/choices.hpp"
#include "twise/model/describe.hpp"
#include "twise/model/scope.hpp"

namespace twise::test::builder {

TEST_CASE("a built model keeps its tree") {
  const FeatureModel model = gpl();
  CHECK(model.root() == model["GPL"]);
  CHECK(model.parent(model["DFS"]) == model["Search"]);
  CHECK_FALSE(model.parent(model["GPL"]).has_value());
  CHECK(model.relation(model["Driver"]) == Relation::mandatory);
  CHECK(model.relation(model["Weight"]) == Relation::optional);
  CHECK(model.group_of(model["BFS"]) == 1);
  CHECK(model.children(model["Algorithms"]).size() == 7);
  CHECK(model.constraints().size() == 13);
}

TEST_CASE("the builder names the cause of a mistake") {
  ModelBuilder car("Car");
  car.optional("Car", {"Radio"});
  CHECK_THROWS_WITH_AS(car.require("Radoi", "Car"), "unknown feature 'Radoi' (did you mean 'Radio'?)",
                       InputError);
  CHECK_THROWS_WITH_AS(car.optional("Car", {"Radio"}), "feature 'Radio' is declared twice", InputError);
  CHECK_THROWS_WITH_AS(car.mandatory("Car", {""}), "a feature has an empty name", InputError);
  CHECK_THROWS_WITH_AS(car.group("Car", 3, 2, {"A"}),
                       "a group under 'Car' has the bounds [3..2]: the lower one exceeds the upper",
                       InputError);
  CHECK_THROWS_AS(car.add_optional(Feature(9), "B"), InputError);
  CHECK_THROWS_AS(car.add_member(0, "B"), InputError);
  CHECK(car.build().size() == 2);

  CHECK_THROWS_AS((void)ModelBuilder(car).constraint(Feature(9)).build(), InputError);
  CHECK_THROWS_WITH_AS((void)car.exclusive_or("Radio", {}).build(), "a group under 'Radio' has no member",
                       InputError);
}

TEST_CASE("nodes that are not one formula are refused") {
  using Nodes = std::vector<Formula::Node>;
  const Formula::Node feature{Formula::Kind::feature, 0};
  CHECK_THROWS_AS(Formula(Nodes{}), InputError);
  CHECK_THROWS_AS(Formula(Nodes{feature, feature}), InputError);
  CHECK_THROWS_AS(Formula(Nodes{feature, {Formula::Kind::conjunction, 2}}), InputError);
  CHECK_THROWS_AS(Formula(Nodes{feature, {Formula::Kind::implication, 1}}), InputError);
}

TEST_CASE("a formula is printed with the brackets that it needs") {
  const FeatureNames names({"A", "B", "C"});
  const Feature a(0);
  const Feature b(1);
  const Feature c(2);
  CHECK(to_string(implies(a, b | !c), names) == "A => (B | !C)");
  CHECK(to_string(iff(!(a & b & c), at_most_one({a, b})), names) == "!(A & B & C) <=> at_most_one(A, B)");
  CHECK(to_string(any_of({}), names) == "false");
}

TEST_CASE("a scope is all, the concrete, the leaf or the chosen features") {
  using Features = std::vector<Feature>;
  const FeatureModel model =
      ModelBuilder("R").optional("R", {"A", "B"}).optional("A", {"C"}).abstract({"R", "B"}).build();
  CHECK(Scope::all().features(model).size() == 4);
  CHECK(Scope::concrete().features(model) == Features{model["A"], model["C"]});
  CHECK(Scope::leaves().features(model) == Features{model["B"], model["C"]});
  CHECK(Scope::of({model["C"], model["R"], model["C"]}).features(model) == Features{model["R"], model["C"]});
  CHECK_THROWS_AS((void)Scope::of({Feature(4)}).features(model), InputError);
}

TEST_CASE("a parent may be named by the builder's own string") {
  ModelBuilder builder("A root whose name is too long to be stored in place");
  const FeatureModel model = builder.optional(builder.names()[0], numbered_names(100)).build();
  CHECK(model.children(Feature(0)).size() == 100);
  CHECK(model["F99"] == Feature(100));
}

/// How many of the calls that return a view into a model compile for it.
template <class Model>
constexpr int views_of() {
  int count = 0;
  if constexpr (requires { std::declval<Model>().cnf().size(); }) ++count;
  if constexpr (requires { std::declval<Model>().given_clauses().size(); }) ++count;
  if constexpr (requires { std::declval<Model>().groups().size(); }) ++count;
  if constexpr (requires { std::declval<Model>().constraints().size(); }) ++count;
  if constexpr (requires { std::declval<Model>().children(Feature()).size(); }) ++count;
  if constexpr (requires { std::declval<Model>().names().all().size(); }) ++count;
  if constexpr (requires { std::declval<Model>().names()[Feature()].size(); }) ++count;
  return count;
}

TEST_CASE("a temporary model hands out copies, and nothing that could dangle") {
  CHECK(views_of<const FeatureModel&>() == 7);
  CHECK(views_of<FeatureModel>() == 0);
  const std::string& name = gpl().name(Feature(1));
  const FeatureNames& names = gpl().names();
  CHECK(name == "Driver");
  CHECK(names.size() == 18);
}

TEST_CASE("a feature or a place beyond the end is an error") {
  Product product(3);
  CHECK_THROWS_AS(product.has(Feature(3)), InputError);
  CHECK_THROWS_AS(product.set(Feature(64)), InputError);
  CHECK_THROWS_AS(product.covers({on(Feature(0)), off(Feature(3))}), InputError);
  CHECK_THROWS_AS(gpl_paper_sample()[8], InputError);
}

TEST_CASE("a sample becomes choices by name, without the features that a model lacks") {
  const FeatureModel before = ModelBuilder("R").optional("R", {"A", "B", "Gone"}).build();
  const FeatureModel after = ModelBuilder("R").optional("R", {"New", "B", "A"}).build();
  const Sample sample(before.names(), {before.product({"R", "A", "Gone"})});
  CHECK(selected_features(sample[0]) == std::vector{before["R"], before["A"], before["Gone"]});
  CHECK(choices_of(sample, after) ==
        std::vector<PartialProduct>{{on(after["R"]), off(after["B"]), on(after["A"])}});
}

TEST_CASE("a sample is rearranged for a model with its features in another order") {
  const FeatureModel before = ModelBuilder("R").optional("R", {"A", "B"}).build();
  const FeatureModel after = ModelBuilder("R").optional("R", {"B", "A"}).build();
  const Sample sample(before.names(), {before.product({"R", "A"}), before.product({"R"})});
  CHECK(rearranged(sample, after) ==
        Sample(after.names(), {after.product({"R", "A"}), after.product({"R"})}));
  CHECK_THROWS_AS(rearranged(sample, ModelBuilder("R").optional("R", {"A", "C"}).build()), InputError);
  CHECK_THROWS_AS(rearranged(sample, ModelBuilder("R").optional("R", {"A"}).build()), InputError);
}

TEST_CASE("a sample refuses a product of another size") {
  Sample sample(gpl().names());
  CHECK_THROWS_AS(sample.add(Product(17)), InputError);
  CHECK(sample.empty());
}

}  // namespace twise::test::builder
