#include <doctest/doctest.h>

#include <cmath>
#include <filesystem>
#include <string>

#include "helpers/brute_force.hpp"
#include "helpers/command.hpp"
#include "helpers/corpus.hpp"
#include "helpers/gpl.hpp"
#include "twise/io/io.hpp"
#include "twise/sat/cdcl.hpp"

namespace twise::test::rework {

using nlohmann::json;

Sample saved(const Shell& shell, const std::string& name) { return read_sample(shell.path(name), gpl()); }

TEST_CASE("a saved certificate is confirmed, and one with a line added is rejected") {
  const Shell shell;
  CHECK(shell("twise sample gpl -o s.csv --certificate proof").said("12 products, proven minimal"));
  CHECK(shell("twise verify gpl - --json < proof").json()["lower_bound"] == 12);
  const Outcome forged = shell(
      R"(sed 's/^bound 12/bound 13/; s/^end/tset +"Weight" +"Num"\nend/' proof > forged; twise verify gpl forged)");
  CHECK(forged.status == 1);
  CHECK(forged.printed("one product serves blocks"));
  CHECK(shell("head -5 proof > cut; twise verify gpl cut").said("cut off"));
  CHECK(shell("twise sample gpl -o s.csv --certificate ./s.csv").status == 2);
}

TEST_CASE("a bound that rests on a refutation says so") {
  const Shell shell;
  CHECK(shell("twise sample Wget -o s.csv --certificate proof")
            .said("9 products, proven minimal (the bound rests on a SAT refutation"));
  CHECK(shell("twise verify Wget proof").printed("refutation of 8"));
}

TEST_CASE("a refutation's formula is saved as DIMACS, and replaces only an earlier one") {
  const Shell shell;
  REQUIRE(shell("twise sample Wget -o s.csv --certificate proof && twise convert gpl gpl.cnf").status == 0);
  CHECK(shell("twise verify Wget proof --formula f.cnf").status == 0);
  CHECK(text_of(shell.path("f.cnf")).find("at least 9 products") != std::string::npos);
  const FeatureModel honest = read_model(shell.path("f.cnf"));
  CHECK(CdclSolver(honest.cnf()).solve({}) == Answer::unsatisfiable);
  CHECK(
      shell("sed 's/^bound 9/bound 10/; s/^refuted 8/refuted 9/' proof | twise verify Wget - --formula f.cnf")
          .status == 1);
  const FeatureModel forged = read_model(shell.path("f.cnf"));
  CHECK(CdclSolver(forged.cnf()).solve({}) == Answer::satisfiable);

  for (const std::string taken : {"proof", "s.csv", "gpl.cnf"}) {
    const std::string before = text_of(shell.path(taken));
    CHECK(shell("twise verify Wget proof --formula " + taken).status == 2);
    CHECK(text_of(shell.path(taken)) == before);
  }
  CHECK(shell("twise sample gpl -o s.csv --certificate proof; twise verify gpl proof --formula none.cnf")
            .said("no refutation"));
  CHECK_FALSE(std::filesystem::exists(shell.path("none.cnf")));
}

CORPUS_TEST_CASE("minimize shrinks what the peers wrote") {
  const Shell shell;
  const std::string model = shell_word(corpus() / "benchmark/cnf/gpl.dimacs");
  for (const char* name : {"gpl.icpl.csv", "gpl.yasa.csv", "gpl.samplingca.txt"}) {
    CHECK(shell("twise minimize " + model + " " + shell_word(corpus() / "formats/samples" / name) +
                " -o s.csv --json")
              .json()["size"] == 12);
    CHECK(brute_force::is_covering_array(gpl(), saved(shell, "s.csv"), 2));
  }
}

TEST_CASE("--keep starts the sample with partial products, and --focus raises the strength") {
  const Shell shell;
  shell.write("keep.csv", "Kruskal,Search,Num\n1,,1\n0,0,?\n");
  CHECK(shell("twise sample gpl --keep keep.csv --focus Num --focus CC --focus Cycle --focus Weight "
              "--focus-strength 4 -o s.csv --json")
            .json()["kept"] == 2);
  const FeatureModel model = gpl();
  const Sample sample = saved(shell, "s.csv");
  CHECK(sample[0].covers(PartialProduct{on(model["Kruskal"]), on(model["Num"])}));
  CHECK(sample[1].covers(PartialProduct{off(model["Kruskal"]), off(model["Search"])}));
  CHECK(brute_force::is_covering_array(model, sample, 2));
  CHECK(brute_force::is_covering_array(model, sample, 4,
                                       {model["Weight"], model["Num"], model["CC"], model["Cycle"]}));
}

TEST_CASE("a request that is too large points to a budget, whose coverage is called an estimate") {
  const Shell shell;
  shell.write("free.cnf", "p cnf 400 0\n");
  const Outcome refused = shell("twise sample free.cnf -t 6");
  CHECK((refused.status == 2 && refused.said("--max-products")));
  const Outcome made = shell("twise sample free.cnf -t 6 --max-products 2 -o s.csv");
  CHECK((made.status == 0 && made.said("covering an estimated ")));
  const Outcome checked = shell("twise check free.cnf s.csv -t 6 --json");
  json facts = checked.json();
  CHECK((checked.status == 1 && facts["valid_tsets"].is_null() && facts["coverage_margin"] > 0));
  CHECK(std::abs(facts["coverage"].get<double>() - 2.0 / 64) < 2 * facts["coverage_margin"].get<double>());
  CHECK((facts["complete"] == false && facts["missing"].size() == 20));

  std::string focus;
  for (int feature = 1; feature <= 400; ++feature) focus += " --focus " + std::to_string(feature);
  CHECK(shell("twise check free.cnf s.csv -t 1 --focus-strength 6" + focus)
            .printed("of the focus are missing"));

  const Outcome whole = shell("twise sample gpl -o g.csv && twise check gpl g.csv --estimate");
  CHECK((whole.status == 1 && whole.printed("an estimate cannot show that a sample is complete")));
}

TEST_CASE("--max-products states the coverage that it reaches") {
  const Shell shell;
  json facts = shell("twise sample gpl --max-products 1 -o s.csv --json").json();
  CHECK(facts["covered_tsets"] == 18 * 17 / 2);
  CHECK(facts["valid_tsets"] == 418);
  CHECK(facts["complete"] == false);
  CHECK((facts["coverage"] == 153.0 / 418 && facts["coverage_margin"] == 0));
  CHECK(
      shell("twise sample gpl --max-products 1 --weight Kruskal=50 -o s.csv").said("153 of 418 valid pairs"));
  CHECK(saved(shell, "s.csv")[0].has(gpl()["Kruskal"]));
}

TEST_CASE("update reports what became of each product and feature") {
  const Shell shell;
  shell.write("old.csv", "Prim,Kruskal,Weight,Gone\n1,0,1,1\n0,1,0,1\n");
  json facts = shell("twise update gpl old.csv -o s.csv --json").json();
  CHECK(facts["kept"] == 1);
  CHECK(facts["mended"] == 1);
  CHECK(facts["added"] == saved(shell, "s.csv").size() - 2);
  CHECK(facts["removed_features"] == json{"Gone"});
  CHECK(facts["new_features"].size() == 15);
  CHECK(facts["products"][1]["changes"].size() == 1);
  CHECK(brute_force::is_covering_array(gpl(), saved(shell, "s.csv"), 2));
}

TEST_CASE("order puts the product with the heavy feature first") {
  const Shell shell;
  write_sample(shell.path("paper.csv"), gpl_paper_sample());
  CHECK(shell("twise order gpl paper.csv --weight SCC=100 -o s.csv").status == 0);
  CHECK(saved(shell, "s.csv")[0] == gpl_paper_sample()[4]);
}

TEST_CASE("options that would have no effect are refused") {
  const Shell shell;
  for (const char* options :
       {"--algorithm casa --focus CC", "--weight CC=2", "--max-products 3 --algorithm greedy",
        "--focus-strength 3", "--algorithm icpl --certificate proof", "--max-products 3 --weight CC",
        "--max-products 3 --weight CC=-1"}) {
    CAPTURE(std::string(options));
    CHECK(shell(std::string("twise sample gpl ") + options).status == 2);
  }
}

}  // namespace twise::test::rework
