#include <doctest/doctest.h>

#include <cctype>
#include <cstddef>
#include <set>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "helpers/corpus.hpp"
#include "helpers/value_models.hpp"
#include "io/fixtures.hpp"
#include "twise/model/analysis.hpp"
#include "twise/model/explain.hpp"

namespace twise::test::io::value_languages {

using Rows = std::multiset<ValueRow>;

Rows rows_in(std::string_view text, const ReadModelOptions& options = {}) {
  return value_rows(parse_model(text, options));
}

std::string as_acts(const std::string& parameters, const std::string& rest = "") {
  return "[System]\n[Parameter]\n" + parameters + "\n" + rest;
}

std::string as_ctwedge(const std::string& parameters, const std::string& constraint = "true") {
  return "Model m\nParameters: " + parameters + "\nConstraints:\n# " + constraint + " #\n";
}

void check_expected(const fs::path& folder) {
  for (TsvRow& expected : read_tsv(folder / "expected.tsv")) {
    CAPTURE(expected["file"]);
    const FeatureModel model = read_model(folder / expected["file"]);
    const Rows rows = value_rows(model);
    std::set<std::tuple<std::size_t, std::string, std::size_t, std::string>> pairs;
    for (const ValueRow& row : rows) {
      for (std::size_t i = 0; i < row.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) pairs.emplace(i, row[i], j, row[j]);
      }
    }
    CHECK(model.parameters().size() == std::stoul(expected["parameters"]));
    CHECK(rows.size() == std::stoul(expected["products"]));
    CHECK(pairs.size() == std::stoul(expected["valid_pairs"]));
  }
}

TEST_CASE("each construct of the languages of parameters gives the known rows") {
  for (const char* language : {"pict", "acts", "ctwedge", "casa"})
    check_expected(cases() / "values" / language);
}

CORPUS_TEST_CASE("published models with parameters have the known rows") {
  for (const char* language : {"acts", "ctwedge"}) check_expected(corpus() / "values" / language);
  for (TsvRow& row : read_tsv(corpus() / "values/pict/expected.tsv")) {
    const FeatureModel model = read_model(corpus() / "values/pict" / row["file"]);
    CHECK(model.parameters().size() == std::stoul(row["parameters"]));
  }
}

CORPUS_TEST_CASE("the functional tests of PICT are accepted and refused as it does") {
  for (TsvRow& row : read_tsv(corpus() / "values/pict-verdicts/expected.tsv")) {
    CAPTURE(row["file"]);
    bool has_rows = false;
    refusal([&] { has_rows = !is_void(read_model(corpus() / "values/pict-verdicts" / row["file"])); });
    if (row["verdict"] != "either") CHECK(has_rows == (row["verdict"] == "accept"));
  }
}

TEST_CASE("random models in each language have the rows that brute force finds") {
  for (const ModelFormat language :
       {ModelFormat::pict, ModelFormat::acts, ModelFormat::ctwedge, ModelFormat::casa}) {
    std::size_t with_rows = 0;
    for (std::uint64_t seed = 0; seed < 300; ++seed) {
      const RandomValueModel expected(language, seed);
      CAPTURE(expected.text);
      REQUIRE(rows_in(expected.text) == expected.rows);
      with_rows += expected.rows.empty() ? 0U : 1U;
    }
    CHECK(with_rows > 200);
  }
}

TEST_CASE("a PICT model keeps its aliases, weights, marks, strengths and sub-models") {
  Warnings warnings;
  const FeatureModel model = parse_model(
      "Shell @ 3: bash | sh (4), ~ zsh|z, bash (2)\nCopy: <shell>, x@y\n$Outcome: ok, fails\n{ copy, Shell } "
      "@ 2\n{ Copy }\n",
      {.on_warning = warnings.handler()});
  const Parameter::Value& bash = model.parameter("Copy")["sh"];
  CHECK((bash.name == "bash" && bash.weight == 6 && !bash.negative));
  CHECK((model.parameter("Shell")["zsh"].negative && model.parameter("Shell")["z"].name == "zsh"));
  CHECK(warnings.text == "line 1: 'Shell' has the value 'bash' twice; it counts once\n");
  CHECK((model.parameter("Shell").strength == 3 && !model.parameter("Copy").strength));
  CHECK((model.parameter("$Outcome").is_result && !model.parameter("Copy").is_result));
  REQUIRE(model.parameter_sets().size() == 2);
  const ParameterSet& set = model.parameter_sets()[0];
  CHECK((set.kind == ParameterSet::Kind::sub_model && set.strength == 2 && set.source.line == 4));
  CHECK(set.parameters == std::vector<std::size_t>{1, 0});
  CHECK_FALSE(model.parameter_sets()[1].strength.has_value());
}

TEST_CASE("the corners of PICT's language") {
  CHECK(rows_in("A: 1, 2\nNOT [A] IN {1, 3};") == Rows{{"2"}});
  CHECK(rows_in("A: 1, ~2\nB: 3, ~4\nIsNegative();") == Rows{{"1", "4"}, {"2", "3"}});
  CHECK(rows_in("A: 1, 2\nB: 3, 4\nIF[A]=1THEN[B]=3ELSE[B]NOTIN{3};") == Rows{{"1", "3"}, {"2", "4"}});
  CHECK(rows_in("Wait: 5, 0x20, inf, -INF, nan\n[Wait] > 31;") == Rows{{"0x20"}, {"inf"}});
  CHECK(rows_in("A: _, a, Z\n[A] > \"b\";") == Rows{{"_"}, {"Z"}});
  CHECK(rows_in("Città: Évry, Łódź, Тверь, x\n[CITTÀ] IN {\"éVRY\", \"łÓDŹ\"} OR [città] LIKE \"т?ЕРЬ\";")
            .size() == 3);
  CHECK(rows_in("A: ab, b\nB: a*, ?\n[A] LIKE [B];") == Rows{{"ab", "a*"}, {"b", "?"}});
  CHECK(rows_in("Iface: eth[0], lo\nNotes: (a), b\n").size() == 4);
  const PictSyntax syntax{
      .value_separator = ';', .alias_separator = '/', .negative_prefix = '!', .case_sensitive = true};
  CHECK(rows_in("A; a,b/c; !A\na: x; !y\n{A; a}\n[A] <> \"a\";", {.pict = syntax}) ==
        Rows{{"a,b", "x"}, {"a,b", "y"}, {"A", "x"}});
}

TEST_CASE("a parameter may have a name with which another format begins") {
  for (const std::string name :
       {"features", "include", "c", "C compiler", "p", "config", "Model", "Model name", "1", "Not"}) {
    CAPTURE(name);
    for (const char* colon : {": ", " : ", ", "})
      CHECK(rows_in(name + colon + "a, b\nParameters: c, d\n").size() == 4);
  }
  CHECK(rows_in("--verbose: on, off\n--jobs: 1, 2\n").size() == 4);
  CHECK(parse_model("c made by: a, b\np cnf 2 0\n").size() == 2);
  CHECK(parse_model("// Model: a, b\nfeatures\n R\n").size() == 1);
}

TEST_CASE("an ACTS model keeps its invalid values, base choices, relations and test set") {
  const FeatureModel model = parse_model(
      "-- note\n[SYSTEM]\nName: Disks\n[Constraint]\nC1 : size * 2 > 2 || Kind = \"SSD\"\n[Parameter]\n"
      "Size (int): [1], 2 ; big\nKind: ssd, hdd; none\n[Relation]\nR1 : (Kind, Size, 2)\n[Test "
      "Set]\nKind,Size\nhdd,*\n");
  CHECK(model.name(Feature(0)) == "Disks");
  CHECK((model.parameter("Size")["1"].base && model.parameter("Size")["big"].negative));
  CHECK(value_rows(model) == Rows{{"1", "ssd"}, {"2", "ssd"}, {"2", "hdd"}, {"2", "none"}, {"big", "ssd"}});
  REQUIRE(model.parameter_sets().size() == 1);
  CHECK((model.parameter_sets()[0].kind == ParameterSet::Kind::relation &&
         model.parameter_sets()[0].strength == 2));
  REQUIRE(model.seed_rows().size() == 1);
  CHECK(to_string(model.seed_rows()[0], model.names()) == "Kind=hdd");
}

TEST_CASE("the corners of CTWedge") {
  CHECK(rows_in(as_ctwedge("a: {a b} step: [1..2] step 5", "a == a")) == Rows{{"a", "1"}});
  CHECK(rows_in(as_ctwedge("a: Boolean b: {FALSE, TRUE}", "a == b")) ==
        Rows{{"true", "TRUE"}, {"false", "FALSE"}});
  CHECK(rows_in(as_ctwedge("v: {1.1 1.10 2 NA}", "v == \"1.10\" || v >= 1.5")) == Rows{{"1.10"}, {"2"}});
  CHECK(rows_in(as_ctwedge("v: {\"a b\" 16MC \"#\"}", "16MC != v /* # */ && v != '#'")) == Rows{{"a b"}});
  CHECK(rows_in(as_ctwedge("x: [-1 .. 1]", "-x * 7 / 2 == -3 || 1 / x < 0")) == Rows{{"1"}, {"-1"}});
  CHECK(rows_in("Model m Parameters: Constraints: Boolean").size() == 2);
}

TEST_CASE("CASA's constraints are read from the file beside the model") {
  const Scratch folder;
  Warnings warnings;
  const fs::path path = folder.save("m.citmodel", "3\n2\n2 2\n");
  CHECK(value_rows(read_model(path, {.on_warning = warnings.handler()})).size() == 4);
  check_says(warnings.text, "there is no .constraints file of the same name");
  const fs::path clauses = folder.save("m.constraints", "1\r\n2\r\n-0 -3\r\n");
  fs::path imported;
  const FeatureModel model = read_model(path, {.on_import = [&](const fs::path& file) { imported = file; }});
  CHECK(value_rows(model) == Rows{{"0", "2"}, {"1", "2"}, {"1", "3"}});
  CHECK(imported == clauses);
  check_says(describe(model, {Rule::Kind::constraint, 0}), "m.constraints:3: constraint -0 -3");
  check_says(refusal([&] { read_model(clauses); }), "name the .citmodel");
}

TEST_CASE("a model without a valid row is explained in its own rules") {
  const FeatureModel model = parse_model(
      "A: 1, ~2\nB: x, ~y\n\n[A] > 1;\nIF [A] = 2\n# note\n  THEN [B] <> \"x\";\n[A] < 5;\n", {.name = "m"});
  std::string rules;
  for (const Rule rule : explain(model).value_or(Explanation()).rules) rules += describe(model, rule) + "\n";
  CHECK(
      rules ==
      "'A' takes one of the values '1', '2'\n'B' takes one of the values 'x', 'y'\nm:4: constraint [A] > 1\n"
      "m:5: constraint IF [A] = 2 THEN [B] <> \"x\"\na row has at most one negative value\n");
}

TEST_CASE("a fault in a model with parameters is told with its line, cause and remedy") {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"Size: s, m\n\n[Sise] = \"s\";", "m:3: unknown parameter 'Sise' (did you mean 'Size'?); correct"},
      {"Size: s, m\n{ Size, Wrap }", "m:2: unknown parameter 'Wrap'"},
      {"A: 1, ~2\nIF IsNegative(B) THEN [A] = 1;", "m:2: unknown parameter 'B'"},
      {"A: 1, 2\nIF A = 1 THEN A IN {1, 2};", "m:2: expected a parameter in brackets"},
      {"A: 1, 2\n[A] = 1\nIF [A] = 1 THEN [A] = 1;", "m:2: the constraint does not end; put ';' after it"},
      {"A: 1, 2\nIF [A = 1 THEN [A] = 1;", "m:2: a '[' is never closed"},
      {"A: 1, 2\n[A] = \"1\";", "m:2: 'A' has only numbers as values; compare it with a number"},
      {"A: 1, x\n[A] = 1;", "put quotes around '1'"},
      {"A: x, y\n[A] = \"c:\\x\";", "write \\\\ for a backslash"},
      {"A: 1, 2\n[A] = [a];", "'A' is compared with itself"},
      {"A: 1\na: 2", "m:2: parameter 'a' is declared twice"},
      {"A: ~1", "m:1: 'A' has only negative values"},
      {"# sizes\nA\t1\t2", "m:2: 'A\\x091\\x092' has no values"},
      {as_acts("A (int): 1, x"), "m:3: 'x' is no number"},
      {as_acts("A (real): 1"), "m:3: unknown type 'real'"},
      {as_acts("A: x", "[Rules]"), "m:4: unknown section '[Rules]'"},
      {as_acts("A: x", "[Relation]\nR1: (A, B)"), "m:5: expected a relation"},
      {as_acts("A: x", "[Test Set]\nA\ny"), "m:6: 'A' has no value 'y'"},
      {as_acts("Mode: x", "[Constraint]\nMood = \"x\""),
       "m:5: unknown parameter 'Mood' (did you mean 'Mode'?)"},
      {as_acts("A: x", "[Constraint]\n!A = \"x\""), "m:5: 'A' is neither true nor false"},
      {as_acts("A: x", "[Constraint]\nA + 1 > 2"), "m:5: arithmetic needs whole numbers"},
      {as_acts("A: x", "[Constraint]\nA > 2"), "m:5: 'A' is no number, so it has no order"},
      {as_acts("A: 1", "[Constraint]\n0 < A < 2"), "m:5: a condition has no order"},
      {as_acts("A: 1", "[Constraint]\n(A = 1"), "m:5: expected an operator or ')', but nothing follows"},
      {as_ctwedge("a: {red blue}", "a == reed"), "m:4: 'a' has no value 'reed' (did you mean 'red'?)"},
      {as_ctwedge("a: [3 .. 1]"), "m:2: the range is empty"},
      {as_ctwedge("a: [1 .. 3] step 0"), "m:2: the step must be at least 1"},
      {as_ctwedge("a: {}"), "m:2: 'a' has no value"},
      {as_ctwedge("a: {x\nb: Boolean"), "m:3: expected a value or '}'"},
      {as_ctwedge("a: {1000000000000}", "a * a > 1"),
       "m:4: a result in this constraint has more than 18 digits"},
      {as_ctwedge("a: Boolean /* note"), "m:2: a comment is never closed"},
      {"2\n2\n2 2\n1\n1\n- 4", "m:6: there is no value 4; the model has 4"},
      {"2\n3\n2 2\n", "m:3: expected the size of a parameter"},
      {"2\n1\n2 2\n", "m:3: there are more sizes than the 1 parameters"},
  };
  for (const auto& fault : faults)
    check_says(refusal([&] { parse_model(fault.first, {.name = "m"}); }), fault.second);
}

TEST_CASE("the limits on input hold for ranges, sizes, nesting and arithmetic") {
  const auto exceeded = [](const std::string& text) {
    const ReadLimits limits{.model_bytes = 1'000'000, .features = 5'000, .variables = 50'000};
    return refusal<LimitError>([&] { parse_model(text, {.limits = limits}); });
  };
  check_says(exceeded(as_ctwedge("a: [0 .. 2000000000]")), "line 2: more than 5000 parameters and values");
  check_says(exceeded("2\n1\n99999999999999999999999\n"), "raise the limit 'features'");
  check_says(exceeded("A: " + repeated("x,", 10'000)), "raise the limit 'features'");
  check_says(exceeded("A: " + repeated("x", 100'000) + "\nB: " + repeated("<A>,", 20)),
             "raise the limit 'model-bytes'");
  check_says(exceeded("A: 1\n" + repeated("(", 100'000) + "[A] = 1"), "raise the limit 'nesting'");
  check_says(exceeded(as_ctwedge("a: [1 .. 999] b: [1 .. 999]", "a * b > 5")), "raise the limit 'variables'");
  CHECK(rows_in(as_ctwedge("a: Boolean", repeated("!", 100'000) + "a" + repeated(" => a", 20'000) +
                                             " => !a")) == Rows{{"false"}});
}

TEST_CASE("sums and comparisons of wide ranges compile without listing rows") {
  const auto clauses = [](const std::string& parameters, const std::string& rule) {
    const FeatureModel model = parse_model(as_ctwedge(parameters, rule));
    return model.cnf().size();
  };
  CHECK(clauses("a: [1 .. 1000] b: [1 .. 1000]", "a + b <= 1200") < 20'000);
  std::string parameters;
  std::string total = "0";
  for (int i = 0; i < 12; ++i) {
    parameters += "x" + std::to_string(i) + ": [0 .. 9] ";
    total += " + x" + std::to_string(i);
  }
  CHECK(clauses(parameters, total + " == 50") < 40'000);
}

TEST_CASE("models with parameters read the same however they were saved") {
  for (const char* language : {"pict", "acts", "ctwedge", "casa"}) {
    for (TsvRow& row : read_tsv(cases() / "values" / language / "expected.tsv")) {
      CAPTURE(row["file"]);
      const std::string text = content(cases() / "values" / language / row["file"]);
      const Rows expected = rows_in(text);
      std::string capitals = text;
      std::string utf16 = "\xFF\xFE";
      for (char& c : capitals) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
      for (const char c : replaced(text, "é", "\xE9")) utf16 += {c, '\0'};
      for (const std::string& saved :
           {"\xEF\xBB\xBF" + text, replaced(text, "\n", "\r\n"), replaced(text, "\n", "\r"),
            "\n" + replaced(text, "\n", " \t\n\n  "), replaced(text, "é", "\xE9"), utf16})
        CHECK(rows_in(saved) == expected);
      CHECK(rows_in(replaced(replaced(text, ", ", ",\xC2\xA0"), "Model ", "Model\xC2\xA0")) == expected);
      CHECK(rows_in(capitals).size() == expected.size());
    }
  }
}

TEST_CASE("a model with parameters is not taken for a sample, whatever its name") {
  const Scratch folder;
  for (const std::string& text :
       {std::string("# bits\nA: 0, 1\nB: 0, 1\n"), std::string("A: x, y\n[A] = \"x\";"), as_acts("A: 0, 1"),
        "// note\n" + as_ctwedge("a: Boolean")})
    CHECK(file_kind(folder.save("model.txt", text)) == FileKind::model);
  CHECK(file_kind(folder.save("table.csv", "a:b,c\n09:00,x\n")) == FileKind::sample);
  CHECK(file_kind(folder.save("table", R"({"parameters": ["A"],)"
                                       "\n"
                                       R"("products": [{"A": "x"}, {"A": "y"}]})")) == FileKind::sample);
}

}  // namespace twise::test::io::value_languages
