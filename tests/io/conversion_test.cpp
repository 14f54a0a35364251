#include "helpers/corpus.hpp"
#include "helpers/random_models.hpp"
#include "io/fixtures.hpp"
#include "twise/detail/model/encoding/determined_auxiliaries.hpp"
#include "twise/model/choices.hpp"
#include "twise/model/count.hpp"
#include "twise/model/validity.hpp"
#include "twise/sat/cdcl.hpp"

namespace twise::test::io::conversion {

bool has_core_feature(const FeatureModel& model) {
  FeatureSet common = ~FeatureSet(model.size());
  for (const Product& product : brute_force::products(model)) common &= product.selected();
  return common.any();
}

/// Whether the model has a product that agrees with `product` on the features that `names` lists.
bool admits(const FeatureModel& model, CdclSolver& solver, const FeatureNames& names,
            const Product& product) {
  std::vector<Literal> literals;
  for (const Choice c : choices_of(product))
    literals.emplace_back(model[names[c.feature]].index(), c.selected);
  return solver.solve(literals) == Answer::satisfiable;
}

TEST_CASE("every format keeps the products of random models, and adds nothing but a root that is needed") {
  for (const FeatureModel& model : small_models(240)) {
    const auto expected = named_products(model);
    const bool can_have_root = has_core_feature(model);
    for (const auto& format : feature_formats) {
      Warnings warnings;
      const std::string text = written(model, {.format = format.second, .on_warning = warnings.handler()});
      CAPTURE(text);
      const FeatureModel back = parse_model(text);
      const bool adds_root = !can_have_root && format.second != ModelFormat::dimacs;
      REQUIRE(back.size() == model.size() + (adds_root ? 1 : 0));
      CHECK((warnings.text.find("'Root' was added") != std::string::npos) == adds_root);
      if (back.given_clauses().variables() <= 12) {
        CHECK(named_products(back, model.names()) == expected);
        continue;
      }
      CdclSolver solver(back.cnf());
      std::vector<Product> admitted;
      for (std::uint64_t values = 0; values < 1U << model.size(); ++values) {
        const Product product = brute_force::product_of(values, model.size());
        if (admits(back, solver, model.names(), product)) admitted.push_back(product);
      }
      CHECK(admitted == brute_force::products(model));
    }
  }
}

TEST_CASE("converting a hard case from any format to any other keeps its number of products") {
  for (TsvRow row : read_tsv(cases() / "expected.tsv")) {
    if (row["products"] == "error") continue;
    CAPTURE(row["file"]);
    const FeatureModel model = read_model(cases() / row["file"]);
    for (const auto& first : feature_formats) {
      const FeatureModel once = parse_model(written(model, {.format = first.second, .rename = true}));
      for (const auto& second : feature_formats) {
        const FeatureModel twice = parse_model(written(once, {.format = second.second, .rename = true}));
        CHECK(brute_force::products(twice).size() == std::stoul(row["products"]));
      }
    }
  }
}

TEST_CASE("a tree is written as its format's users would write it") {
  ModelBuilder car("Car");
  car.mandatory("Car", {"Drive"}).optional("Car", {"or"}).exclusive_or("Drive", {"A&B", "Gas"});
  const FeatureModel model = car.abstract({"Drive"}).require("or", "Gas").build();
  CHECK(written(model, {}) ==
        "features\n\tCar\n\t\tmandatory\n\t\t\tDrive {abstract}\n\t\t\t\talternative\n\t\t\t\t\t\"A&B\"\n"
        "\t\t\t\t\tGas\n\t\toptional\n\t\t\t\"or\"\n\nconstraints\n\t\"or\" => Gas\n");
  const std::string xml = written(model, {.format = ModelFormat::featureide});
  check_says(
      xml, "<alt abstract=\"true\" mandatory=\"true\" name=\"Drive\">\n\t\t\t\t<feature name=\"A&amp;B\"/>");
  check_says(xml, "<rule><imp><var>or</var><var>Gas</var></imp></rule>");
  Warnings warnings;
  check_says(
      written(model, {.format = ModelFormat::sxfm, .on_warning = warnings.handler()}),
      ":r Car(Car)\n\t:m Drive(Drive)\n\t\t:g [1,1]\n\t\t\t: A&amp;B(_f3)\n\t\t\t: Gas(Gas)\n\t:o or(_f2)\n"
      "</feature_tree>\n<constraints>\nc1: ~_f2 or Gas\n");
  check_says(warnings.text, "SXFM cannot mark a feature as abstract, so 1 became concrete");
}

TEST_CASE("constants and constraints on a CNF model survive every format") {
  const FeatureModel base = random_tree_model(2, 5, 0);
  const Feature one(1);
  for (const FeatureModel& model :
       {base.with(all_of({})), base.with(any_of({})), base.with(at_most_one({}) & one),
        base.with(iff(any_of({}), one)), free_features_model().with(!one)}) {
    for (const auto& format : feature_formats) {
      const FeatureModel back = parse_model(written(model, {.format = format.second}));
      CHECK(named_products(back, model.names()) == named_products(model));
    }
  }
}

TEST_CASE("a rule that would explode gets auxiliary features and a warning, and keeps its meaning") {
  const std::vector<std::string> names = numbered_names(60);
  ModelBuilder pairs("R");
  pairs.optional("R", names);
  std::vector<Formula> terms;
  for (std::size_t i = 0; i < names.size(); i += 2) terms.push_back(pairs[names[i]] & pairs[names[i + 1]]);
  const std::vector<std::pair<FeatureModel, ModelFormat>> hard{
      {pairs.constraint(any_of(terms)).build(), ModelFormat::sxfm},
      {ModelBuilder("R").group("R", 10, 14, names).build(), ModelFormat::featureide}};
  for (const auto& [model, format] : hard) {
    Warnings warnings;
    const FeatureModel back =
        parse_model(written(model, {.format = format, .on_warning = warnings.handler()}));
    check_says(warnings.text, std::to_string(back.size() - model.size()) + " abstract features were added");
    check_says(warnings.text, "the other features determine them");
    CdclSolver solver(back.cnf());
    Random random(1);
    for (int trial = 0; trial < 200; ++trial) {
      Product product = model.product({"R"});
      for (std::size_t i = 1; i < model.size(); ++i) product.set(Feature(i), random.below(5) == 0);
      const std::size_t members = product.selected().count() - 1;
      const bool valid = model.groups().empty() ? satisfies(product, model.constraints()[0].formula)
                                                : members >= 10 && members <= 14;
      CHECK(admits(back, solver, model.names(), product) == valid);
    }
  }
}

/// "Both features of some pair", as a formula too large to rid of its auxiliary variables. Each implies
/// its pair, but not the reverse. A toss is two more, of which either one is true.
FeatureModel some_pair(std::size_t pairs, bool has_toss) {
  Cnf cnf(2 * pairs);
  std::vector<Literal> some;
  for (std::size_t pair = 0; pair < pairs; ++pair) {
    const Literal output = some.emplace_back(cnf.add_variable());
    cnf.add({~output, Literal(2 * pair, true)});
    cnf.add({~output, Literal(2 * pair + 1, true)});
  }
  cnf.add(some);
  if (has_toss) {
    const Literal a = cnf.add_variable();
    const Literal b = cnf.add_variable();
    cnf.add({a, b});
    cnf.add({~a, ~b});
  }
  return {FeatureNames(numbered_names(2 * pairs)), cnf};
}

TEST_CASE(
    "auxiliary variables that become features keep the number of products, or a warning says otherwise") {
  constexpr std::size_t pairs = 16;
  const BigInteger expected = BigInteger(4'294'967'296) - 43'046'721;  // 4^16 - 3^16
  for (const ModelFormat format : {ModelFormat::uvl, ModelFormat::featureide, ModelFormat::sxfm}) {
    for (const bool has_toss : {false, true}) {
      Warnings warnings;
      const FeatureModel back = parse_model(
          written(some_pair(pairs, has_toss), {.format = format, .on_warning = warnings.handler()}));
      check_says(warnings.text,
                 has_toss ? "the number of products may grow" : "the other features determine them");
      CHECK((count_products(back) == expected) == !has_toss);
    }
  }
  Warnings warnings;
  std::ostringstream out;
  write_casa(out, out, some_pair(pairs, true), 2, warnings.handler());
  check_says(warnings.text, "the number of products may grow");
}

TEST_CASE("the features determine the auxiliary variables of groups, formulas and sums") {
  const FeatureModel model = parse_model(
      "features\n R\n  [2..3]\n   A {w 2}\n   B {w 3}\n   C {w 5}\n   D {w 7}\n   E {w 4}\n"
      "constraints\n sum(w) < 11 | (A & B <=> C)\n");
  REQUIRE(model.cnf().variables() > model.size());
  CHECK(detail::undetermined_variables(model.cnf(), model.size()).empty());
}

TEST_CASE("making auxiliary variables determined keeps each product, once") {
  constexpr std::size_t features = 4;
  constexpr std::size_t variables = 7;
  Random random(5);
  std::size_t completed = 0;
  for (int trial = 0; trial < 300; ++trial) {
    Cnf cnf(variables);
    for (std::size_t variable = features; variable < variables; ++variable) {
      for (std::uint64_t clauses = 1 + random.below(3); clauses-- > 0;) {
        std::vector<Literal> clause{Literal(variable, random.below(4) == 0)};
        for (std::uint64_t more = 1 + random.below(2); more-- > 0;) {
          const auto other = static_cast<std::size_t>(random.below(variables));
          clause.emplace_back(other, random.coin());
        }
        cnf.add(clause);
      }
    }
    const std::optional<Cnf> determined = detail::with_determined_auxiliaries(cnf, features);
    if (!determined) continue;
    completed += determined->size() > cnf.size() ? 1U : 0U;
    const auto products = [](const Cnf& clauses, std::size_t shown) {
      return brute_force::products(FeatureModel(FeatureNames(numbered_names(shown)), clauses));
    };
    CHECK(products(*determined, features) == products(cnf, features));
    CHECK(products(*determined, variables).size() == products(cnf, features).size());
  }
  CHECK(completed > 50);
}

TEST_CASE("SXFM that other tools misread is written with a warning") {
  const auto warnings_for = [](const ModelBuilder& builder) {
    Warnings warnings;
    const FeatureModel model = builder.build();
    const std::string text = written(model, {.format = ModelFormat::sxfm, .on_warning = warnings.handler()});
    CHECK(named_products(parse_model(text)) == named_products(model));
    return warnings.text;
  };
  check_says(warnings_for(ModelBuilder("R").group("R", 0, 1, {"A", "B"})), "the group [0,1] below 'R'");
  check_says(warnings_for(ModelBuilder("R").group("R", 2, Group::unbounded, {"A", "B"})), "the group [2,*]");
  check_says(warnings_for(ModelBuilder("R").optional("R", {"A (old)"})), "misread names such as 'A (old)'");
  CHECK(warnings_for(ModelBuilder("R").exclusive_or("R", {"A", "B"}).inclusive_or("A", {"C", "D"})).empty());
}

TEST_CASE("a name survives a model format, or is refused before anything is written, or renamed on request") {
  // With the formats that cannot hold it.
  const std::vector<std::pair<std::string, std::string>> names{{"a, b; c", ""},
                                                               {"=SUM(A1)", ""},
                                                               {"<x> & 'y' (z)", ""},
                                                               {"// c", ""},
                                                               {"Größe 日本", ""},
                                                               {"12", ""},
                                                               {"~a or b", ""},
                                                               {"say \"hi\"", "uvl"},
                                                               {"../../up", "uvl"},
                                                               {" pad ", "sxfm dimacs"},
                                                               {"a\nb", "uvl sxfm dimacs"},
                                                               {"bell\a", "featureide sxfm"},
                                                               {"\xFF", "uvl featureide sxfm dimacs"}};
  for (const auto& [name, unfit] : names) {
    const FeatureModel model = ModelBuilder("R").optional("R", {name, "B"}).require(name, "B").build();
    for (const auto& format : feature_formats) {
      if (unfit.find(format.first) == std::string::npos) {
        CHECK(named_products(parse_model(written(model, {.format = format.second}))) ==
              named_products(model));
        continue;
      }
      std::ostringstream out;
      check_says(refusal<OutputError>([&] { write_model(out, model, {.format = format.second}); }),
                 "cannot hold the name");
      CHECK(out.str().empty());
      Warnings warnings;
      const std::string text =
          written(model, {.format = format.second, .on_warning = warnings.handler(), .rename = true});
      CHECK(brute_force::products(parse_model(text)) == brute_force::products(model));
      check_says(warnings.text, "; it is now '");
    }
  }
}

TEST_CASE("CASA's input numbers the values across factors, with the even one for selected") {
  std::ostringstream factors;
  std::ostringstream constraints;
  write_casa(factors, constraints, parse_model("c 1 A\nc 3 B\nc 4 C\np cnf 4 3\n-1 2 0\n-2 4 0\n3 0\n"), 3);
  CHECK(factors.str() == "3\n3\n2 2 2\n");
  CHECK(constraints.str() == "2\n1\n+ 2\n2\n- 0 + 4\n");
}

TEST_CASE("CASA is asked for no more factors at once than there are") {
  std::ostringstream factors;
  std::ostringstream constraints;
  Warnings warnings;
  write_casa(factors, constraints, free_model({"A", "B"}), 3, warnings.handler());
  CHECK(factors.str().starts_with("2\n2\n"));
  check_says(warnings.text, "lowered to 2");
}

}  // namespace twise::test::io::conversion
