#include "helpers/corpus.hpp"
#include "io/fixtures.hpp"
#include "twise/model/analysis.hpp"
#include "twise/support/random.hpp"

namespace twise::test::io::models {

std::string uvl(const std::string& constraints) {
  return "features\n\tR\n\t\toptional\n\t\t\tA\n\t\t\tB\n\t\t\tC\nconstraints\n\t" + constraints + "\n";
}
std::string featureide(const std::string& rules) {
  return "<featureModel>\n<struct><and name='R'>\n<feature name='A'/><feature name='B'/></and></struct>\n"
         "<constraints>\n" +
         rules + "\n</constraints></featureModel>";
}
std::string sxfm(const std::string& nodes, const std::string& clauses = "") {
  return "<feature_model>\n<feature_tree>\n:r R\n" + nodes + "</feature_tree>\n<constraints>\n" + clauses +
         "\n</constraints></feature_model>";
}
std::size_t count(const std::string& text) { return brute_force::products(parse_model(text)).size(); }
std::string names(const FeatureModel& model) {
  std::string text;
  for (const std::string& name : model.names().all()) text += name + "|";
  return text;
}

TEST_CASE("each hard case has its expected features and products, or is refused with file and line") {
  for (TsvRow row : read_tsv(cases() / "expected.tsv")) {
    CAPTURE(row["file"]);
    const fs::path path = cases() / row["file"];
    if (row["products"] == "error") {
      const std::string message = refusal([&] { read_model(path); });
      check_says(message, row["file"] + ":");
      CHECK(message.find(row["file"] + ": ") == std::string::npos);
    } else {
      const FeatureModel model = read_model(path);
      CHECK(model.size() == std::stoul(row["features"]));
      CHECK(brute_force::products(model).size() == std::stoul(row["products"]));
    }
  }
}

CORPUS_TEST_CASE(
    "published models have their published features, core and dead features, also after conversion") {
  std::size_t turn = 0;
  for (TsvRow row : read_tsv(corpus() / "formats/real/expected.tsv")) {
    CAPTURE(row["file"]);
    const FeatureModel model = read_model(corpus() / "formats/real" / row["file"]);
    const ModelFormat format = feature_formats[turn++ / 2 % feature_formats.size()].second;
    for (const FeatureModel& each :
         {model, parse_model(written(model, {.format = format, .rename = true}))}) {
      const auto classes = classify(each);
      CHECK(each.size() == std::stoul(row["features"]));
      CHECK(classes.core.count() == std::stoul(row["core"]));
      CHECK(classes.dead.count() == std::stoul(row["dead"]));
    }
  }
}

TEST_CASE("a malformed model is refused with its line and the cause") {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"", "m: the file is empty"},
      {"\n\nA,B\n1,0\n", "m:3: this is not a feature model"},
      {"PK\3\4", "an archive or a workbook"},
      {uvl("A => Cc"), "m:8: constraint names unknown feature 'Cc' (did you mean 'C'?)"},
      {uvl("A =>"), "m:8: the constraint ends"},
      {uvl("A B"), "m:8: expected an operator"},
      {uvl("A & & B"), "m:8: expected a feature"},
      {uvl("(A\n"), "m:8: '(' is never closed"},
      {uvl("A)"), "m:8: ')' has no opening bracket"},
      {uvl("A == B"), "m:8: 'A' is a Boolean feature, and has no value"},
      {uvl("A /* B"), "m:8: the comment is never closed"},
      {uvl("\"A\n\t\"B\""), "m:8: a quote is never closed"},
      {"features\n\tR\n\tS\n", "m:3: a second root"},
      {"features\n\tR\n\t\tA\n", "m:3: expected a group"},
      {"features\n\tR\n\t\tor\n", "m:3: no feature is indented"},
      {"features\n\tR\n\t\tor\n\t\t\t\tA\n\t\t\tB\n", "m:5: the indentation matches no line"},
      {"features\n\tR\n\t\t[3..2]\n\t\t\tA\n", "m:3: the group's lower bound 3"},
      {"features\n\tR\n\t\tor\n\t\t\tm.Motor\n",
       "m:4: 'm.Motor' refers to 'm', which is not under 'imports'"},
      {"features\n\tR {cost 3 constraint !R}\n", "m:2: 'constraint' inside another attribute"},
      {"features\n\tMy root\n", "m:2: expected the end of the line"},
      {"features\n\t\xC2\xA0R\n", "m:2: unexpected character"},
      {featureide("<rule><var>Z</var></rule>"), "m:5: constraint names unknown feature 'Z'"},
      {featureide("<rule><imp><var>A</var></imp></rule>"), "m:5: the operator 'imp' cannot have 1"},
      {featureide("<rule><var>A</var><var>B</var></rule>"), "m:5: a rule needs one formula"},
      {featureide("<rule>A implies B</rule>"), "m:5: unexpected text 'A implies B'"},
      {featureide("<rule><var>A</rule>"), "m:5: the closing tag 'rule' does not match 'var'"},
      {featureide("<rule><var>&#xD800;</var></rule>"), "m:5: a '&' starts no entity"},
      {featureide("<law/>"), "m:5: the element 'law' is not supported"},
      {replaced(featureide(""), "name='B'", "name='B' mandatory='yes'"), "m:3: 'mandatory' must be"},
      {replaced(featureide(""), "name='B'", "name='B' name='C'"), "m:3: the attribute 'name' is given twice"},
      {replaced(featureide(""), "'B'", "'A'"), "m:3: feature 'A' is declared twice"},
      {"<featureModel>\n<struct>\n<and name='R'>", "m:3: the element 'and' is never closed"},
      {"<html/>", "m:1: the top element is 'html'"},
      {sxfm("\t:x A\n"), "m:4: expected ':r'"},
      {sxfm("\t:g [1,1]\n\t:o A\n"), "m:4: the group has no member"},
      {sxfm("\t:g\n\t\t: A\n"), "m:4: expected a group's bounds"},
      {sxfm("\t:r S\n"), "m:4: ':r' marks the first node"},
      {sxfm("\t:o A\n\t:o A\n", "c: A"), "m:8: several features have the id 'A'"},
      {sxfm("\t:o A(a)\n", "<!-- a\nb -->c: A"), "m:8: constraint names unknown id 'A'; use the id"},
      {sxfm("\t:o A\n", "c: A or R and A"), "m:7: it is unclear what 'and' joins"},
      {"c no header\n1 2 0\n", "m:2: expected the line 'p cnf"},
      {"p cnf 2 2\n1 2 0\n1 3 0\n", "m:3: literal '3' is beyond the 2 variables"},
      {"p cnf 2 1\n1 18446744073709551618 0\n", "m:2: literal '18446744073709551618' is beyond"},
      {"p cnf 2 1\n1 x 0\n", "m:2: expected a literal, found 'x'"},
      {"p cnf 2 2\n1 2 0\n", "m:1: the header promises 2 clauses"},
      {"p wcnf 2 1 9\n", "m:1: the problem type 'wcnf' is not supported"},
      {"p cnf 2 3\n1 0\n1 2", "m:3: the last clause does not end with 0"},
      {"p cnf 2 1\n1 0\n1 2", "m:3: the last clause does not end with 0"},
      {"p cnf 1 1\n\x1B[2J 0\n", "'\\x1B[2J'"},
      {"p cnf 2 30001\n" + repeated("1 -2 0\n", 30000) + "?\n", "m:30002: expected a literal"}};
  for (const auto& fault : faults)
    check_says(refusal([&] { parse_model(fault.first, {.name = "m"}); }), fault.second);
}

TEST_CASE("UVL's operators bind and group as its grammar says") {
  const FeatureModel model = parse_model(uvl("A <=> B => C | A & !!B <=> C\n\t!A & B & C | A"));
  const Feature a = model["A"];
  const Feature b = model["B"];
  const Feature c = model["C"];
  CHECK(model.constraints()[0].formula == iff(iff(a, implies(b, c | (a & !!b))), c));
  CHECK(model.constraints()[1].formula == (((!a) & b & c) | a));
  CHECK(model.constraints()[1].source.line == 9);
}

TEST_CASE("UVL's rarer forms have their meaning") {
  CHECK(count("features\n R\n  [2]\n   A\n   B\n   C") == 3);
  CHECK(count("features\n R\n  [2..*]\n   A\n   Boolean B\n   C") == 4);
  CHECK(count("features\n R\n  or\n   A /* x */\n   B\n   C /* y */") == 7);
  CHECK(count("features\n R {constraints [A, (B | C)]}\n  or\n   A\n   B\n   C") == 3);
  CHECK(count("features\n    R\n\tor\n\t    A\n            B\n") == 3);
  const FeatureModel model = read_model(cases() / "uvl_attributes.uvl");
  CHECK((model.is_abstract(model["R"]) && model.is_abstract(model["A"]) && !model.is_abstract(model["B"])));
}

TEST_CASE("FeatureIDE's colour schemes and rules without a formula say nothing") {
  const std::string rules =
      "<rule/><rule><var>A</var></rule><rule>\n<description>to "
      "do</description></rule><rule><var>B</var></rule>";
  const FeatureModel model = parse_model(replaced(
      featureide(rules), "<struct>",
      "<colorSchemes><colorscheme name='A'><feature name='B'/></colorscheme></colorSchemes><struct>"));
  CHECK(model.constraints().size() == 2);
  CHECK(named_products(model) == std::set<std::set<std::string>>{{"R", "A", "B"}});
}

TEST_CASE("a flag that FeatureIDE reads otherwise draws a warning") {
  Warnings warnings;
  const FeatureModel model =
      parse_model(replaced(featureide(""), "name='B'", "name='B' mandatory='True' abstract='FALSE'"),
                  {.on_warning = warnings.handler()});
  CHECK(model.relation(model["B"]) == Relation::mandatory);
  CHECK(warnings.text ==
        "line 3: 'mandatory' is 'True', which is taken as true, but FeatureIDE takes it as false; write "
        "'true'\n");
}

TEST_CASE("an SXFM id in brackets outranks a name that serves as one") {
  using Products = std::set<std::set<std::string>>;
  CHECK(named_products(parse_model(sxfm("\t:o A(A)\n\t:o A\n", "c: ~A"))) == Products{{"R"}, {"R", "A_2"}});
  CHECK(named_products(parse_model(sxfm("\t:m A\n\t:m A\n\t:o B(A)\n", "c: ~A"))) ==
        Products{{"R", "A", "A_2"}});
}

TEST_CASE("SXFM's rarer forms have their meaning") {
  CHECK(count(sxfm("\t:o Left side\n\t:o Search and Rescue\n", "c: ~Left_side or Search and Rescue")) == 3);
  CHECK(count(sxfm("\t:o A\n\t:o B\n\t:o C\n", "c: (A and ~B) imp C\nd: A biimp C")) == 4);
  CHECK(count(sxfm("\t:M A\n\t:O B\n\t:G [1,*] (g)\n\t\t: C\n\t\t: D\n")) == 6);
  CHECK(count(sxfm("\t:g [1,1]\n\t\t\t:m A\n\t\t:o B\n")) == 2);
  CHECK(names(parse_model(sxfm("\t:o A (old)(a)\n\t:o A\n\t:o A\n\t:o A_2\n"))) == "R|A (old)|A|A_3|A_2|");
  Warnings warnings;
  parse_model(sxfm("\t: A\n"), {.on_warning = warnings.handler()});
  check_says(warnings.text, "line 4: 'A' is marked as a member");
}

TEST_CASE("an SXFM model remembers the labels that SPLCATool gives its features") {
  const FeatureModel model =
      parse_model(sxfm("\t:g (g) [1,1]\n\t\t: A(a 1)\n\t\t: Rear lamp\n\t:o Rear lamp\n"));
  const std::vector<std::string> labels{"R", "a 1", "Rear_lamp", "_Rear_lamp"};
  CHECK(detail::structure_of(model).source_ids == labels);
  const FeatureModel narrowed = model.with(model["A"]);
  CHECK(detail::structure_of(narrowed).source_ids == labels);
}

TEST_CASE("a DIMACS clause ends at its 0, wherever the lines break") {
  CHECK(count("p cnf 3 3\n1\n2 0 -1\t3 0\nc between\n  -3 -2   0 \n%\n0\n") == 2);
  CHECK(count("p cnf 2 2\n1\n2 0\n-1 0\n") == 1);
  CHECK(count("p cnf 1 1\n0\n") == 0);
  CHECK(count("p cnf 0 0") == 1);
  Warnings warnings;
  read_model(cases() / "dimacs_count_low.dimacs", {.on_warning = warnings.handler()});
  check_says(warnings.text, ":4: the header promises 1 clauses; all 2 were read");
}

TEST_CASE("DIMACS literals of every length are read exactly") {
  Random random(1);
  std::vector<int> numbers;
  std::string text = "c 1 A\np cnf 4000000 20000\n";
  for (std::size_t i = 0; i < 40'000; ++i) {
    const int size = 1 + static_cast<int>(random.below(4'000'000) >> random.below(22));
    text += std::to_string(numbers.emplace_back(random.coin() ? size : -size)) + (i % 2 == 0 ? " " : " 0\n");
  }
  const FeatureModel model = parse_model(text);
  std::vector<int> read;
  for (const Clause clause : model.given_clauses())
    read.insert(read.end(), {clause[0].dimacs(), clause.back().dimacs()});
  CHECK(read == numbers);
}

TEST_CASE("the user chooses which DIMACS variables are features") {
  const std::string text = "c 1 A\nc 2$ B\nc 4 _X1\np cnf 4 0\n";
  CHECK(names(parse_model(text)) == "A|_X1|");
  CHECK(names(parse_model(text, {.dimacs_features = DimacsFeatures::named})) == "A|B|_X1|");
  CHECK(names(parse_model(text, {.dimacs_features = DimacsFeatures::all})) == "A|B|3|_X1|");
  CHECK(names(parse_model(text, {.auxiliary_prefix = "_X"})) == "A|");
  CHECK(names(parse_model("c p show 3 0\nc p show 1 0\n" + text)) == "A|3|");
}

}  // namespace twise::test::io::models
