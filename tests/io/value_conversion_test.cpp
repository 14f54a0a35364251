#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <set>
#include <string>
#include <vector>

#include "helpers/corpus.hpp"
#include "helpers/random_models.hpp"
#include "helpers/value_models.hpp"
#include "io/fixtures.hpp"
#include "twise/model/parameter_builder.hpp"

namespace twise::test::io::value_conversion {

constexpr std::array languages{ModelFormat::pict, ModelFormat::acts, ModelFormat::ctwedge, ModelFormat::casa};

FeatureModel converted(const FeatureModel& model, ModelFormat format, bool rename = false) {
  return parse_model(written(model, {.format = format, .rename = rename}));
}

/// The rows of a model that was read from CASA's numbers, by the names of the `original`.
std::multiset<ValueRow> renumbered_rows(const FeatureModel& numbered, const FeatureModel& original) {
  std::multiset<ValueRow> rows;
  for (const Product& product : all_products(numbered)) rows.insert(row_of(original, product));
  return rows;
}

void check_conversions(const FeatureModel& model, const std::multiset<ValueRow>& expected) {
  for (const ModelFormat format : languages) {
    const std::string text = written(model, {.format = format});
    CAPTURE(text);
    const FeatureModel back = parse_model(text);
    REQUIRE((format == ModelFormat::casa ? renumbered_rows(back, model) : value_rows(back)) == expected);
  }
  REQUIRE(value_rows(converted(converted(model, ModelFormat::uvl), ModelFormat::pict)) == expected);
}

TEST_CASE("random models keep their rows in every other language, and through UVL") {
  for (const ModelFormat language : languages) {
    for (std::uint64_t seed = 1'000; seed < 1'060; ++seed) {
      const RandomValueModel original(language, seed);
      CAPTURE(original.text);
      check_conversions(parse_model(original.text), original.rows);
    }
  }
}

TEST_CASE("the cases of each language keep their number of rows in every format") {
  for (const char* language : {"pict", "acts", "ctwedge"}) {
    for (TsvRow& row : read_tsv(cases() / "values" / language / "expected.tsv")) {
      const FeatureModel model = read_model(cases() / "values" / language / row["file"]);
      for (const auto& format : model_formats) {
        CAPTURE(row["file"] + " as " + std::string(format.first));
        std::size_t count = 0;
        for ([[maybe_unused]] const Product& each : all_products(converted(model, format.second, true)))
          ++count;
        CHECK(count == std::stoul(row["products"]));
      }
    }
  }
}

/// The features that a row of a converted feature model selects, as far as its parameters name them.
std::set<std::string> named_in(const FeatureModel& parameters, const Product& row,
                               const FeatureModel& original) {
  std::set<std::string> selected;
  for (const Parameter& parameter : parameters.parameters()) {
    const std::string& value = parameter.value_in(row).name;
    if (value != "false" && value != "none") selected.insert(parameter.name);
    if (original.names().find(value)) selected.insert(value);
  }
  return selected;
}

TEST_CASE("the rows of a feature model that became parameters are its products") {
  for (const FeatureModel& model : small_models(60)) {
    const std::string text = written(model, {.format = languages.at(model.cnf().size() % 3)});
    CAPTURE(text);
    const FeatureModel parameters = parse_model(text);
    std::vector<std::string> kept;
    for (const std::string& name : model.names()) {
      const bool is_parameter = parameters.names().find(name).value_or(Feature(0)) != Feature(0);
      if (is_parameter || model.group_of(model[name])) kept.push_back(name);
    }
    std::multiset<std::set<std::string>> found;
    for (const Product& row : all_products(parameters)) found.insert(named_in(parameters, row, model));
    const auto expected = named_products(model, FeatureNames(kept));
    CHECK(found.size() == brute_force::products(model).size());
    CHECK(std::set(found.begin(), found.end()) == expected);
  }
}

TEST_CASE("a language keeps what it can say, and a warning names the rest") {
  const std::string pict =
      "A @ 3: a | b (2), ~c, d (1) (1), <A> (1)\n$B: x, y\n\n{ A, $B } @ 2\n\nIF [A] = \"a\" THEN [$B] = "
      "\"x\";\n";
  const std::string acts =
      "[System]\nName: m\n\n[Parameter]\nA (int) : [1], 2; 3\nB (boolean) : true, false\n\n[Relation]\nR1 : "
      "(B, A, 2)\n\n"
      "[Constraint]\nA == 2 => B == true\n\n[Test Set]\nA,B\n*,false\n";
  const auto lost = [](const std::string& text, ModelFormat format, const std::string& expected = "") {
    Warnings warnings;
    const std::string result =
        written(parse_model(text), {.format = format, .on_warning = warnings.handler(), .rename = true});
    if (!expected.empty()) CHECK(result == expected);
    return warnings.text;
  };
  CHECK(lost(pict, ModelFormat::pict, pict).empty());
  CHECK(lost(acts, ModelFormat::acts, acts).empty());
  check_says(lost(pict, ModelFormat::acts),
             "not carried over: the strengths of single parameters, aliases, weights, which parameters are "
             "results, that "
             "a relation was a sub-model; the valid rows are the same, but a sample may differ");
  check_says(lost(acts, ModelFormat::pict), "not carried over: base choices, relations, the test set;");
  check_says(lost(acts, ModelFormat::uvl),
             "base choices, which values are negative, relations, the test set;");
  check_says(lost(acts, ModelFormat::casa), "CASA has no names");
}

TEST_CASE("any name is read back as it was, or refused, or replaced on request") {
  const std::vector<std::string> odd{
      "a b", "a,b",   "a:b", "a;b",   "a|b", "~a",  "$a",   "#a",  "{a}",         "[a]", "a]",   "(a",
      "<P>", "a (2)", "a@2", "\"a\"", "a\\", " a",  "a\nb", "--a", "*",           "é",   "IF",   "if [",
      "not", "true",  "P",   "X",     "-1",  "1e1", "nan",  "//",  "IsNegative(", "c",   "Model"};
  for (const std::string& name : odd) {
    for (const bool as_value : {true, false}) {
      ParameterBuilder setup;
      const Parameter first =
          setup.add(as_value || name == "P" ? "Q" : name, {as_value ? name : "y", "x", "10"});
      const Parameter second = setup.add("P", {as_value ? name : "y", "10"});
      const FeatureModel model =
          setup.constraint(first.values[0].choice | Formula(second.values[1].choice)).build();
      for (const ModelFormat format : {ModelFormat::pict, ModelFormat::acts, ModelFormat::ctwedge}) {
        CAPTURE(name);

        CHECK(value_rows(converted(model, format, true)).size() == 4);
        const std::string message = refusal<OutputError>([&] {
          const FeatureModel back = converted(model, format);
          CHECK(back.parameters()[0].name == first.name);
          CHECK(value_rows(back) == value_rows(model));
        });
        CHECK(
            (message == "(nothing was thrown)" || message.find("the option 'rename'") != std::string::npos));
      }
    }
  }
}

TEST_CASE("a rule with exponentially many clauses is written as a formula, or refused") {
  ParameterBuilder setup;
  std::vector<Formula> pairs;
  for (int i = 0; i < 40; ++i) {
    const Parameter left = setup.add("L" + std::to_string(i), {0, 1});
    pairs.push_back((left == 1) & (setup.add("R" + std::to_string(i), {0, 1}) == 1));
  }
  const FeatureModel model = setup.constraint(any_of(pairs), {"m", 7}).build();
  const std::string text = written(model, {.format = ModelFormat::pict});
  CHECK(text.size() < 3'000);
  const FeatureModel back = parse_model(text);
  for (const FeatureModel& difference :
       {back.with(!any_of(pairs)), model.with(!back.constraints()[0].formula)})
    CHECK(all_products(difference).begin() == std::default_sentinel);
  check_says(refusal<OutputError>([&] { written(model, {.format = ModelFormat::casa}); }),
             "m:7: CASA cannot say this rule");
}

TEST_CASE("arithmetic stays as it was written between CTWedge and ACTS, unless a name changes") {
  const std::string text =
      "Model m Parameters: a: [1..99] b: [1..99] kind: {x y} Constraints: # kind == x or not (a+b <= 9) -> a "
      "% 2 == 0 #";
  const std::string acts = written(parse_model(text), {.format = ModelFormat::acts});
  check_says(acts, "\nkind == \"x\" || !(a+b <= 9) => a % 2 == 0\n");
  check_says(written(parse_model(acts), {.format = ModelFormat::ctwedge}), "!(a+b <= 9) => a % 2 == 0 #\n");
  const FeatureModel dotted =
      parse_model("Model m Parameters: a.1: [1..4] a_1: [3..5] Constraints: # a.1 + 1 > a_1 #");
  CHECK(value_rows(converted(dotted, ModelFormat::acts, true)) ==
        std::multiset<ValueRow>{{"3", "3"}, {"4", "3"}, {"4", "4"}});
}

TEST_CASE("a suffix names each language, and CASA's constraints go beside its model") {
  const Scratch folder;
  const FeatureModel model = parse_model("A: x, y\nB: 1, 2\nIF [A] = \"x\" THEN [B] = 1;");
  for (const char* name : {"m.pict", "m.acts", "m.ctw", "m.citmodel"}) {
    write_model(folder / name, model);
    CHECK(value_rows(read_model(folder / name)).size() == 3);
  }
  CHECK(content(folder / "m.citmodel") == "2\n2\n2 2\n");
  CHECK(content(folder / "m.constraints") == "1\n2\n- 0 - 3\n");
}

}  // namespace twise::test::io::value_conversion
