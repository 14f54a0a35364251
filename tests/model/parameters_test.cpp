#include <doctest/doctest.h>

#include <cstddef>
#include <functional>
#include <set>
#include <string>
#include <vector>

#include "twise/model/describe.hpp"
#include "twise/model/parameter_builder.hpp"
#include "twise/model/products.hpp"
#include "twise/support/random.hpp"

namespace twise::test::parameters {

/// Each valid product as its values, joined by spaces.
std::set<std::string> rows_of(const FeatureModel& model) {
  std::set<std::string> rows;
  for (const Product& product : all_products(model)) {
    std::string row;
    for (const Parameter& each : model.parameters())
      row += (row.empty() ? "" : " ") + model.value(product, each.name);
    rows.insert(row);
  }
  return rows;
}

TEST_CASE("a parameter is a mandatory feature with a group of alternatives") {
  ParameterBuilder setup("Setup");
  const Parameter os = setup.add("OS", {"Linux", "macOS"});
  const Parameter cores = setup.add("Cores", {1, 2.5, 8});
  const FeatureModel model = setup.constraint(implies(os == "macOS", cores >= 2)).build();
  CHECK(std::vector(model.names().begin(), model.names().end()) ==
        std::vector<std::string>{"Setup", "OS", "OS=Linux", "OS=macOS", "Cores", "Cores=1", "Cores=2.5",
                                 "Cores=8"});
  CHECK((model.is_abstract(model["Setup"]) && model.is_abstract(model["OS"])));
  CHECK_FALSE(model.is_abstract(model["OS=Linux"]));
  CHECK(model.relation(os.feature) == Relation::mandatory);
  CHECK(model.group_of(model["Cores=8"]) == 1);
  CHECK(model.parameter("OS")["macOS"].choice == on(model["OS=macOS"]));
  CHECK(rows_of(model) == std::set<std::string>{"Linux 1", "Linux 2.5", "Linux 8", "macOS 2.5", "macOS 8"});
  CHECK(rows_of(model.with(os != "Linux").with(!is_in(cores, {1, "8.0"}))) ==
        std::set<std::string>{"macOS 2.5"});
  CHECK(describe(model, {Rule::Kind::group, 0}) == "'OS' takes one of the values 'Linux', 'macOS'");
}

TEST_CASE("a Boolean model has no parameters") {
  const FeatureModel model(FeatureNames({"A"}), Cnf(1));
  CHECK((model.parameters().empty() && model.parameter_sets().empty() && model.seed_rows().empty()));
  CHECK_THROWS_WITH_AS(model.parameter("A"), "unknown parameter 'A'", InputError);
}

TEST_CASE("names of values that collide stay distinct") {
  ParameterBuilder setup("A");
  setup.add("A", {"B=C", ""});
  setup.add("A=B", {"C"});
  setup.add({.name = "A=", .values = {{.name = "x", .negative = true}, {.name = "x"}}});
  const FeatureModel model = setup.build();
  CHECK(std::vector(model.names().begin(), model.names().end()) ==
        std::vector<std::string>{"A_2", "A", "A=B=C", "A=", "A=B", "A=B=C_2", "A=_2", "A==~x", "A==x"});
}

TEST_CASE("no product has two negative values, however many there are") {
  for (const std::size_t negatives : {1U, 2U, 40U}) {
    ParameterBuilder setup;
    for (const char* name : {"A", "B", "C"}) {
      Parameter parameter{name, {{"p"}, {"q"}}};
      for (std::size_t i = 0; i < negatives; ++i)
        parameter.values.push_back({.name = std::to_string(i), .negative = true});
      setup.add(parameter);
    }
    CHECK(rows_of(setup.build()).size() == 8 + 3 * negatives * 4);
  }
}

TEST_CASE("comparisons of parameters agree with those of their numbers") {
  Random random(15);
  const auto agree = [&](auto compare) {
    std::vector<std::set<int>> numbers(2);
    for (std::set<int>& each : numbers) {
      for (std::size_t i = 0, count = 1 + random.below(70); i < count; ++i)
        each.insert(static_cast<int>(random.below(241)) - 120);
    }
    ParameterBuilder setup;
    const Parameter a = setup.add("A", numbers[0]);
    const Parameter b = setup.add("B", std::vector(numbers[1].rbegin(), numbers[1].rend()));
    const int bound = *numbers[0].rbegin();
    std::set<std::string> expected;
    std::set<std::string> within_bound;
    for (const int x : numbers[0]) {
      for (const int y : numbers[1]) {
        if (compare(x, y)) expected.insert(std::to_string(x) + " " + std::to_string(y));
        if (compare(x, bound)) within_bound.insert(std::to_string(x) + " " + std::to_string(y));
      }
    }
    CHECK(rows_of(setup.build().with(compare(a, b))) == expected);
    CHECK(rows_of(setup.build().with(compare(a, bound))) == within_bound);
  };
  for (int round = 0; round < 2; ++round) {
    agree(std::equal_to());
    agree(std::not_equal_to());
    agree(std::less());
    agree(std::less_equal());
    agree(std::greater());
    agree(std::greater_equal());
  }
}

TEST_CASE("numbers compare exactly, however they are spelt") {
  const std::vector<std::string> ascending{"-1e400",
                                           "-12",
                                           "-1.25",
                                           "-1.2",
                                           "-.001",
                                           "-0",
                                           "1e-400",
                                           "0.5",
                                           "9.",
                                           "0x10",
                                           "+1e2",
                                           "9223372036854775806",
                                           "9223372036854775807"};
  ParameterBuilder setup;
  const Parameter number = setup.add("N", ascending);
  for (auto bound = ascending.begin(); bound != ascending.end(); ++bound)
    CHECK(rows_of(setup.build().with(number < *bound)) == std::set(ascending.begin(), bound));
  CHECK(rows_of(setup.build().with(is_in(number, {0, 16, "100.00"}))) ==
        std::set<std::string>{"-0", "0x10", "+1e2"});
}

TEST_CASE("parameters of a thousand values and their comparison take few clauses") {
  std::vector<int> numbers(1000);
  for (std::size_t i = 0; i < numbers.size(); ++i) numbers[i] = static_cast<int>(i);
  ParameterBuilder setup;
  const Parameter low = setup.add("Low", numbers);
  const Parameter high = setup.add("High", numbers);
  const FeatureModel model = setup.constraint(low < high).build();
  CHECK(model.cnf().size() < 20'000);
}

TEST_CASE("a model keeps its relations and seed rows") {
  ParameterBuilder setup;
  for (const char* name : {"A", "B", "C"}) setup.add(name, {true, false});
  setup.relation({"C", "A"}, 2).seed_row({setup["B"]["false"].choice});
  const FeatureModel model = setup.build().with(setup["A"] == true);
  REQUIRE(model.parameter_sets().size() == 1);
  CHECK(model.parameter_sets()[0].parameters == std::vector<std::size_t>{2, 0});
  CHECK(model.parameter_sets()[0].strength == 2);
  REQUIRE(model.seed_rows().size() == 1);
  CHECK(to_string(model.seed_rows()[0], model.names()) == "B=false");
}

TEST_CASE("the builder of parameters names the cause of a mistake") {
  ParameterBuilder setup;
  CHECK_THROWS_WITH_AS(setup.build(), "the model has no parameter", InputError);
  const Parameter os = setup.add("System", {"Linux", "macOS"});
  const Parameter cores = setup.add("Cores", {1, 2});
  CHECK_THROWS_WITH(setup.add("Cores", {4}), "parameter 'Cores' is declared twice");
  CHECK_THROWS_WITH(setup.add("Disk", {"a", "a"}), "'Disk' has the value 'a' twice");
  CHECK_THROWS_WITH(setup.add("Disk", {}), "'Disk' has no value");
  CHECK_THROWS_WITH(setup.add({"Disk", {{.name = "a", .negative = true}}}),
                    "'Disk' has no value that is not negative");
  CHECK_THROWS_WITH(setup["Sytem"], "unknown parameter 'Sytem' (did you mean 'System'?)");
  CHECK_THROWS_WITH(os == "Linus", "'System' has no value 'Linus' (did you mean 'Linux'?)");
  CHECK_THROWS_WITH(cores != 3, "'Cores' has no value '3'");
  CHECK_THROWS_WITH(os < 3, "'System' cannot be compared with '3': only one of them is a number");
  CHECK_THROWS_WITH(os == cores, "'System' cannot be compared with 'Cores': only one of them is a number");
  CHECK_THROWS_WITH(setup.relation({"System", "Cores"}, 3),
                    "a set of 2 parameters cannot have the strength 3");
  CHECK_THROWS_WITH(setup.relation({"Cores", "Cores"}, 1), "a set of parameters has 'Cores' twice");
  const FeatureModel model = setup.build();
  CHECK_THROWS_WITH(model.value(model.product({}), "Cores"), "a product gives 'Cores' no value");
  CHECK_THROWS_WITH(model.value(model.product({"Cores=1", "Cores=2"}), "Cores"),
                    "a product gives 'Cores' both the values '1' and '2'");
}

}  // namespace twise::test::parameters
