#include <doctest/doctest.h>

#include <string>
#include <utility>
#include <vector>

#include "helpers/command.hpp"

namespace twise::test::convert {

TEST_CASE("a model keeps its products through every format and a pipe") {
  const Shell shell;
  const Outcome outcome = shell(
      "twise convert phone.uvl a.XML && twise convert a.XML b.sxfm && twise convert b.sxfm - --format dimacs "
      "| "
      "twise convert - - | twise info - --json");
  CHECK(outcome.json()["products"] == shell("twise info phone.uvl --json").json()["products"]);
  CHECK(outcome.said("SXFM cannot mark a feature as abstract"));
  CHECK(shell.read("a.XML").find("<featureModel>") != std::string::npos);
}

TEST_CASE("a sample checks as complete in every format, and after a spreadsheet has saved it") {
  const Shell shell;
  REQUIRE(shell("twise sample phone.uvl -o s.csv").status == 0);
  for (const std::string format :
       {"featureide-csv", "featjar-csv", "icpl", "pict", "plain", "casa", "config", "config-xml"}) {
    CAPTURE(format);
    CHECK(shell("F=" + format +
                "; twise convert --model phone.uvl s.csv $F --format $F && twise check phone.uvl $F")
              .status == 0);
    CHECK(shell("twise convert --model phone.uvl " + format + " -").out == shell.read("s.csv"));
  }
  std::string saved = "\xFF\xFE";
  for (const char c : "Phone tests\n\n" + shell.read("s.csv")) {
    const std::string cell = c == '1'    ? "TRUE"
                             : c == '0'  ? "FALSE"
                             : c == ','  ? ";"
                             : c == '\n' ? "\r\n"
                                         : std::string(1, c);
    for (const char each : cell) saved += {each, '\0'};
  }
  shell.write("SAVED.CSV", saved);
  CHECK(shell("twise check phone.uvl - < SAVED.CSV").status == 0);
}

TEST_CASE("a model is exported as CASA's two files") {
  const Shell shell;
  shell.write("m.cnf", "p cnf 2 1\n-1 2 0\n");
  CHECK(shell("twise convert m.cnf m.citmodel -t 1").status == 0);
  CHECK(shell.read("m.citmodel") == "1\n2\n2 2\n");
  CHECK(shell.read("m.constraints") == "1\n2\n- 0 + 2\n");
}

TEST_CASE("a conversion that cannot be done says why, and leaves the old file") {
  const Shell shell;
  shell.write("dot.cnf", "c 1 v1.0\np cnf 1 1\n1 0\n");
  shell.write("old.uvl", "old");
  const std::vector<std::pair<std::string, std::string>> cases{
      {"dot.cnf old.uvl", "UVL cannot hold the name 'v1.0'"},
      {"phone.uvl phone.uvl", "would overwrite"},
      {"phone.uvl x.txt", "the suffix names no model format"},
      {"phone.uvl old.uvl --format icpl", "--model"},
      {"--model phone.uvl s.csv old.uvl --format uvl", "a format for models"},
      {"phone.uvl - --format casa", "two files"},
      {"phone.uvl - >&-", "cannot write"}};
  for (const auto& fault : cases) {
    const Outcome outcome = shell("twise convert " + fault.first);
    CHECK(outcome.status == 2);
    CHECK_MESSAGE(outcome.said(fault.second), outcome.err);
  }
  CHECK(shell.read("old.uvl") == "old");
  CHECK(shell("twise convert dot.cnf - --rename").printed("features\n\tv1_0\n"));
}

}  // namespace twise::test::convert
