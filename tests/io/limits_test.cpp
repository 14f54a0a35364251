#include "helpers/random_models.hpp"
#include "io/fixtures.hpp"
#include "twise/sat/cdcl.hpp"

namespace twise::test::io::limits {

std::string excess(const std::string& text, const ReadLimits& limits = {}) {
  return refusal<LimitError>([&] { parse_model(text, {.limits = limits}); });
}

std::string importer(const std::string& import, const std::string& root = "R") {
  return "imports\n\t" + import + " as x\nfeatures\n\tR\n\t\toptional\n\t\t\tx." + root + "\n";
}

TEST_CASE("input beyond a limit is refused by the limit's name") {
  constexpr std::size_t million = 1'000'000;
  check_says(excess("p cnf 2000000000 1\n1 0\n"), "line 1: more than 4000000 variables");
  check_says(excess("p cnf 2000000 0\n"), "more than 1000000 features");
  check_says(refusal([] { parse_model("p cnf 1 2000000000\n1 0\n"); }), "promises 2000000000 clauses");
  check_says(excess("features\n\tR\nconstraints\n\t" + repeated("(", million)),
             "line 4: more than 1000 nested brackets");
  check_says(excess("features\n\tR " + repeated("{a ", million)), "nested brackets");
  check_says(excess("<featureModel>" + repeated("<a>", million)), "more than 1000 nested elements");
  check_says(excess("<feature_model><feature_tree>:r R</feature_tree><constraints>" + repeated("(", million) +
                    "</constraints></feature_model>"),
             "nested brackets");
  const std::string three = "features\n R\n  or\n   A\n    or\n     B\n";
  check_says(excess(three, {.features = 2}),
             "line 6: more than 2 features; if that is meant, raise the limit 'features'");
  check_says(excess(three, {.nesting = 2}), "line 6: more than 2 levels");
  check_says(excess(three, {.model_bytes = 10}), "more than 10 bytes");
  const auto sample_excess = [](const ReadLimits& limits) {
    return refusal<LimitError>([&] { parse_sample("A\n1\n0\n", free_model({"A"}), {.limits = limits}); });
  };
  check_says(sample_excess({.products = 1}), "line 3: more than 1 products");
  check_says(sample_excess({.sample_bytes = 4}), "'sample-bytes'");
}

TEST_CASE("nesting cannot hide from the check behind quotes or comments") {
  for (const char* level : {"<a=\">", "<a\"> \"/>", "<a b='/>'>", "<a><!-- </a> -->", "<a><![CDATA[</a>]]>",
                            "<a><?p </a> ?>", "<a><!x </a>"}) {
    CHECK_THROWS_AS(parse_model(repeated(level, 200'000)), Error);
  }
}

TEST_CASE("XML entities are never expanded or fetched") {
  check_says(
      refusal([] {
        parse_model("<!DOCTYPE m [<!ENTITY a 'aa'><!ENTITY b '&a;&a;'>]>\n<featureModel>&b;</featureModel>");
      }),
      "line 1: a DOCTYPE with declarations");
  CHECK(parse_model(
            "<!DOCTYPE m SYSTEM 'm.dtd'><featureModel><struct><feature name='R'/></struct></featureModel>")
            .size() == 1);
}

TEST_CASE("long chains of operators need no stack, in any format") {
  for (const std::string& formula : {repeated("!", 100'000) + "A", "A" + repeated(" => A", 1'200)}) {
    const FeatureModel model = parse_model("features\n R\n  optional\n   A\nconstraints\n " + formula);
    for (const auto& format : feature_formats) {
      const FeatureModel back = parse_model(written(model, {.format = format.second}));
      CdclSolver solver(back.cnf());
      CHECK(solver.solve(std::vector{on(back["A"]).literal()}) == Answer::satisfiable);
      CHECK(solver.solve(std::vector{off(back["A"]).literal()}) == Answer::unsatisfiable);
    }
  }
}

TEST_CASE("ten times the alternatives make ten times the file and the clauses") {
  const auto sizes = [](std::size_t members, ModelFormat format) {
    const FeatureModel model =
        ModelBuilder("R").optional("R", {"X"}).exclusive_or("R", numbered_names(members)).build();
    const std::string text = written(model, {.format = format});
    const FeatureModel back = parse_model(text);
    return std::pair(text.size(), back.cnf().length());
  };
  for (const auto& format : feature_formats) {
    const auto small = sizes(1'000, format.second);
    const auto large = sizes(10'000, format.second);
    CHECK(large.first < 13 * small.first);
    CHECK(large.second < 11 * small.second);
  }
}

TEST_CASE("imports nest, and each use has its own features") {
  const Scratch scratch;
  scratch.save("parts/leaf.UVL", "features\n\tR\n");
  scratch.save("parts/mid.uvl", importer("leaf"));
  const FeatureModel model =
      read_model(scratch.save("top.uvl",
                              "imports\n\tparts.mid\n\tparts.mid as "
                              "b\n\tunused\nfeatures\n\tT\n\t\tor\n\t\t\tparts.mid.R\n\t\t\tb.R {abstract}\n"
                              "constraints\n\tb.x.R => parts.mid.x.R\n"));
  CHECK(model.size() == 5);
  CHECK(brute_force::products(model).size() == 6);
  CHECK(model.is_abstract(model["b.R"]));
  check_says(refusal([&] { read_model(scratch.save("m.uvl", importer("parts.leaf", "S"))); }),
             "'S' is not the root");
  check_says(refusal([&] { read_model(scratch.save("m.uvl", importer("none"))); }),
             "none.uvl' does not exist");
}

TEST_CASE("cyclic, deep and multiplying imports are refused") {
  const Scratch scratch;
  scratch.save("b.uvl", importer("a"));
  check_says(refusal([&] { read_model(scratch.save("a.uvl", importer("b"))); }),
             "b.uvl:6: the imports form a cycle");
  for (int i = 0; i < 40; ++i) {
    const std::string next = "m" + std::to_string(i + 1);
    scratch.save("m" + std::to_string(i) + ".uvl", importer(next + " as y\n\t" + next) + "\t\t\ty.R\n");
  }
  scratch.save("m40.uvl", "features\n\tR\n");
  check_says(refusal<LimitError>([&] { read_model(scratch / "m0.uvl"); }), "more than 32 nested imports");
  check_says(
      refusal<LimitError>([&] { read_model(scratch / "m10.uvl", {.limits = {.model_bytes = 4'000'000}}); }),
      "bytes with the imports");
}

TEST_CASE("an import leaves the model's folder only if that is allowed") {
  const Scratch scratch;
  scratch.save("outside.uvl", "features\n\tR\n");
  std::vector<std::string> ways{"\"../outside\"", "\"..\".outside"};
  scratch.save("project/m.uvl", "");
  std::error_code no_links;
  fs::create_symlink(scratch / "outside.uvl", scratch / "project/link.uvl", no_links);
  if (!no_links) ways.emplace_back("link");
  for (const std::string& way : ways) {
    const fs::path path = scratch.save("project/m.uvl", importer(way));
    check_says(refusal([&] { read_model(path); }), "outside the model's folder");
    CHECK(read_model(path, {.allow_outside_imports = true}).size() == 2);
  }
  check_says(refusal([] { parse_model(importer("outside")); }), "its imports have no folder");
}

}  // namespace twise::test::io::limits
