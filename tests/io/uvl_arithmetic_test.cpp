#include <algorithm>
#include <cstdint>
#include <numeric>

#include "io/fixtures.hpp"
#include "io/uvl_generator.hpp"
#include "twise/bounds/verify.hpp"
#include "twise/coverage/check.hpp"
#include "twise/generators/auto.hpp"
#include "twise/generators/greedy.hpp"
#include "twise/model/count.hpp"
#include "twise/model/explain.hpp"
#include "twise/model/finder.hpp"
#include "twise/model/products.hpp"
#include "twise/model/validity.hpp"
#include "twise/support/random.hpp"

namespace twise::test::io::uvl_arithmetic {

/// Optional features `F0`, `F1` and so on, which have these prices in hundredths.
std::string priced(const std::vector<std::int64_t>& cents, const std::string& constraint) {
  std::string text = "features\n\tR\n\t\toptional\n";
  for (std::size_t i = 0; i < cents.size(); ++i) {
    const std::int64_t amount = cents[i] < 0 ? -cents[i] : cents[i];
    text += "\t\t\tF" + std::to_string(i) + " {Price " + (cents[i] < 0 ? "-" : "") +
            std::to_string(amount / 100) + "." + std::to_string(100 + amount % 100).substr(1) + "}\n";
  }
  return text + "constraints\n\t" + constraint + "\n";
}

std::vector<std::int64_t> random_prices(std::size_t count, std::size_t most, Random& random) {
  std::vector<std::int64_t> cents(count);
  for (std::int64_t& price : cents) price = 1 + static_cast<std::int64_t>(random.below(most));
  return cents;
}

std::int64_t price_of(const Product& product, const std::vector<std::int64_t>& cents) {
  std::int64_t total = 0;
  for (std::size_t i = 0; i < cents.size(); ++i) total += product.has(Feature(i + 1)) ? cents[i] : 0;
  return total;
}

/// The products of the model's clauses, which is what the generators see.
RandomUvl::Selections listed(const FeatureModel& model, const FeatureNames& among) {
  RandomUvl::Selections found;
  for (const Product& product : all_products(model)) {
    std::set<std::string> names;
    for (const std::string& name : among.all()) {
      if (product.has(model[name])) names.insert(name);
    }
    REQUIRE(found.insert(names).second);
  }
  return found;
}

TEST_CASE(
    "a random model with arithmetic has the products of brute force, or is refused just if the tools "
    "differ") {
  std::size_t refused = 0;
  std::size_t restricted = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const RandomUvl source(seed);
    const std::string text = source.text();
    CAPTURE(text);
    const auto expected = source.products(RandomUvl::Tool::flamapy);
    if (expected != source.products(RandomUvl::Tool::uvl_lsp)) {
      check_says(refusal([&] { parse_model(text); }), "allows and");
      ++refused;
      continue;
    }
    const FeatureModel model = parse_model(text);
    restricted += !expected.empty() && expected.size() < 24 ? 1U : 0U;
    REQUIRE(named_products(model) == expected);  // which walks `nodes`
    REQUIRE(listed(model, model.names()) == expected);
    REQUIRE(count_products(model) == BigInteger(expected.size()));
    std::size_t valid = 0;
    for (brute_force::Assignment values = 0; values < 64; ++values)
      valid += is_valid(model, brute_force::product_of(values, model.size())) ? 1U : 0U;
    REQUIRE(valid == expected.size());
    const ModelFormat format = feature_formats[seed % feature_formats.size()].second;
    REQUIRE(listed(parse_model(written(model, {.format = format})), model.names()) == expected);
  }
  CHECK(refused > 10);
  CHECK(restricted > 50);
}

TEST_CASE("a sum with large, decimal and negative prices is judged exactly at its bound") {
  Random random(5);
  const std::vector<std::string> symbols{"<", "<=", "==", "!=", ">=", ">"};
  for (std::size_t round = 0; round < 12; ++round) {
    // The first rounds get a decision diagram, and the others are too wide for one.
    std::vector<std::int64_t> cents = random_prices(round < 6 ? 12 : 40, 100'000'000, random);
    for (std::size_t i = 0; i < cents.size(); i += 7) cents[i] = -cents[i];
    cents[1] = 1;
    cents[2] = -1;
    Product centre(cents.size() + 1);
    centre.set(Feature(0));
    for (std::size_t i = 4; i < centre.size(); ++i) centre.set(Feature(i), random.below(3) <= round % 2);
    const std::int64_t bound = price_of(centre, cents);
    const std::string& symbol = symbols[round % symbols.size()];
    const FeatureModel model =
        parse_model(priced(cents, "100 * sum(Price) " + symbol + " " + std::to_string(bound)));
    CdclSolver solver(model.cnf());
    for (std::size_t flipped = 0; flipped < centre.size(); ++flipped) {
      Product product = centre;
      if (flipped > 0) product.set(Feature(flipped), !centre.has(Feature(flipped)));
      const std::int64_t total = price_of(product, cents);
      const char outcome = total < bound ? '<' : (total > bound ? '>' : '=');
      const bool expected = symbol == "!=" ? total != bound : symbol.find(outcome) != std::string::npos;
      REQUIRE(is_valid(model, product) == expected);
      std::vector<Literal> assumed;
      for (const Choice choice : choices_of(product)) assumed.push_back(choice.literal());
      REQUIRE((solver.solve(assumed) == Answer::satisfiable) == expected);
    }
  }
}

TEST_CASE("a sum over a hundred features is small, and is sampled, explained and extended") {
  Random random(1);
  const std::vector<std::int64_t> cents = random_prices(100, 5'000, random);
  const FeatureModel model = parse_model(priced(cents, "sum(Price) <= 900"), {.name = "shop"});
  CHECK(model.cnf().variables() < 30'000);

  const Sample sample = Greedy()(model, {.strength = 1}).sample;
  for (const Product& product : sample) CHECK(price_of(product, cents) <= 90'000);
  CHECK(brute_force::covered_tsets(sample, 1, model.features()).size() == 201);

  const Product everything(~FeatureSet(model.size()));
  CHECK(describe(model, broken_rule(model, everything).value()) == "shop:105: constraint sum(Price) <= 900");

  // The formula takes part in others, though it is too long to be written out.
  const Formula& cheap = model.constraints()[0].formula;
  check_says(refusal<LimitError>([&] { (void)cheap.nodes(); }), "use 'satisfies'");
  CHECK(to_string(cheap, model.names()).size() < 1'000'000);
  CHECK(satisfies(everything, !cheap));
  CHECK_FALSE(satisfies(everything, all_of({model["F0"], implies(model["F1"], cheap)})));
  const FeatureModel narrower = model.with(off(model["F0"]));
  CHECK(describe(narrower, {Rule::Kind::constraint, 0}) == "shop:105: constraint sum(Price) <= 900");
  CHECK(describe(narrower, {Rule::Kind::constraint, 1}) == "constraint !F0");
  check_says(written(narrower, {}), "constraints\n\tsum(Price) <= 900\n\t!F0\n");
}

TEST_CASE("the products under a sum over two dozen features are counted, as a table of totals counts them") {
  Random random(3);
  const std::vector<std::int64_t> cents = random_prices(24, 20, random);
  std::vector<std::uint64_t> subsets(101);  // by their total
  subsets[0] = 1;
  for (const std::int64_t price : cents) {
    for (std::size_t total = 100; total >= static_cast<std::size_t>(price); --total)
      subsets[total] += subsets[total - static_cast<std::size_t>(price)];
  }
  CHECK(count_products(parse_model(priced(cents, "sum(Price) <= 1"))) ==
        BigInteger(std::accumulate(subsets.begin(), subsets.end(), std::uint64_t{0})));
}

TEST_CASE("a formula with shared parts is written out for a program that walks it, also after it changes") {
  const FeatureModel model = parse_model(priced({100, 100, 100, 100, 100, 100}, "sum(Price) <= 3"));
  Formula formula = model.constraints()[0].formula;
  check_says(to_string(formula, model.names()), "@1=(");
  const std::size_t length = formula.nodes().size();
  for (const Formula::Node node : formula.nodes()) CHECK(node.kind <= Formula::Kind::at_most_one);
  formula = !std::move(formula);
  CHECK(formula.nodes().size() == length + 1);
  formula = model["F0"] & formula;
  CHECK(formula.nodes().size() == length + 3);
  const FeatureModel free = parse_model(priced({1, 1, 1, 1, 1, 1}, "R"));
  CHECK(brute_force::products(free.with(formula)).size() == 10 + 5 + 1);
  CHECK(count_products(free.with(formula)) == 10 + 5 + 1);
}

TEST_CASE("a model with arithmetic gets a covering array and a certificate that holds") {
  const FeatureModel model = parse_model(priced({300, 450, 125, 700, 275, 500, 150}, "sum(Price) < 11"));
  const Result result = generate(model, {.strength = 2});
  CHECK(brute_force::is_covering_array(model, result.sample, 2));
  CHECK(verify_certificate(model, result.certificate).accepted);
}

TEST_CASE("an explanation quotes every constraint on the value, each with its line") {
  const FeatureModel model = parse_model(content(cases() / "uvl_integer.uvl"), {.name = "oven"});
  const Explanation why = explain(model, {on(model["Grill"]), on(model["Dry"])}).value();
  REQUIRE(why.rules.size() == 1);
  CHECK(describe(model, why.rules[0]) ==
        "oven:8: constraint Grill => Heat >= 200, taken together with oven:9: Dry => Heat >= 40 & 2 * Heat "
        "<= 160, "
        "and oven:4: Heat <= 250");
}

TEST_CASE("many typed features in one constraint, or around one, do not multiply their values") {
  std::string features = "features\n\tR\n\t\tmandatory\n\t\t\tInteger Hub\n";
  std::string line = "Hub >= 1";
  std::string lines;
  std::string options = "\t\toptional\n";
  for (int i = 1; i <= 30; ++i) {
    const std::string n = std::to_string(i);
    features += "\t\t\tInteger X" + n + "\n";
    options += "\t\t\tLow" + n + "\n\t\t\tHigh" + n + "\n";
    line += " & (Low" + n + " => X" + n + " <= 3) & (High" + n + " => X" + n + " >= 7)";
    lines += "\tHub >= " + n + " => X" + n + " != 5\n";
  }
  const FeatureModel model = parse_model(features + options + "constraints\n\t" + line + "\n" + lines);
  CHECK(count_products(model) == BigInteger(205'891'132'094'649));  // 3 to the 30th
}

TEST_CASE("arithmetic that would explode stops at the limit, with its line") {
  Random random(2);
  const std::string text =
      priced(random_prices(30, 1'000'000, random), "sum(Price) * sum(Price) * sum(Price) * sum(Price) < 9");
  CHECK(
      refusal<LimitError>([&] { parse_model(text, {.limits = {.variables = 20'000}, .name = "m"}); }) ==
      "m:35: more than 20000 steps to compile the arithmetic; if that is meant, raise the limit 'variables'");
}

TEST_CASE("long and deep arithmetic needs no stack") {
  const std::string deep = repeated("(1 + ", 900) + "F0.Price" + repeated(")", 900) + " > 900";
  CHECK(brute_force::products(parse_model(priced({1, 1}, deep))).size() == 2);
  const std::string chain = repeated("F0.Price - -F1.Price + ", 3'000) + "0 == 60";
  CHECK(brute_force::products(parse_model(priced({1, 1}, chain))).size() == 1);
}

}  // namespace twise::test::io::uvl_arithmetic
