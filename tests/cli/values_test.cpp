#include <doctest/doctest.h>

#include <string>

#include "helpers/command.hpp"

namespace twise::test::cli_values {

constexpr const char* setup = "OS: Linux, macOS\nCores: 1, 8\nIF [OS] = \"macOS\" THEN [Cores] > 1;\n";

TEST_CASE("the command reads a PICT model, and lists its rows as values") {
  const Shell shell;
  shell.write("setup.txt", setup);
  const auto info = shell("twise info setup.txt --json").json();
  CHECK((info["parameters"] == 2 && info["products"] == "3"));
  CHECK_FALSE(shell("twise info phone.uvl --json").json().contains("parameters"));
  CHECK(shell("twise products setup.txt | LC_ALL=C sort").out == "Linux,1\nLinux,8\nOS,Cores\nmacOS,8\n");
  const auto listed = shell("twise products setup.txt --json").json()["sample"];
  CHECK((listed["parameters"] == nlohmann::json{"OS", "Cores"} && listed["products"].size() == 3));
}

TEST_CASE("a table of values goes from the command to the command in each form") {
  const Shell shell;
  shell.write("setup.txt", setup);
  for (const std::string form : {"--format csv", "--format pict", "--format json", "--format casa", "--json"})
    CHECK(shell("twise sample setup.txt " + form + " | twise check setup.txt - --json").json()["complete"] ==
          true);
  shell.write("seeds.txt", "Colour\tOS\nred\tmacOS\n");
  const Outcome seeded = shell("twise sample setup.txt --keep seeds.txt");
  CHECK((seeded.printed("OS,Cores\nmacOS,8\n") && seeded.said("'Colour' is not a parameter of the model")));
}

TEST_CASE("what a model asks for and a sample does not heed draws a warning") {
  const Shell shell;
  shell.write("setup.txt", setup);
  CHECK_FALSE(shell("twise sample setup.txt").said("warning"));
  shell.write("marks.txt", "A: a, ~b\nB: c, d\nC: e, f\n{ A, B, C } @ 3\n");
  const Outcome marked = shell("twise sample marks.txt");
  CHECK((marked.said("sub-models and relations are not applied") &&
         marked.said("a row with a negative value")));
  CHECK_FALSE(shell("twise info marks.txt").said("warning"));
}

TEST_CASE("PICT's separators, prefix and letter case are options") {
  const Shell shell;
  shell.write("m.txt", "A\ta,b/c\t!d\na\tx\n");
  const std::string options =
      " --value-separator tab --alias-separator / --negative-prefix ! --case-sensitive";
  CHECK(shell("twise products m.txt --format pict" + options + " | LC_ALL=C sort").out ==
        "!d\tx\nA\ta\na,b\tx\n");
  CHECK(shell("twise info m.txt --value-separator ab").said("'ab' is not one character"));
}

TEST_CASE("convert goes round the languages, and no output replaces a model with parameters") {
  const Shell shell;
  shell.write("setup.txt", setup);
  REQUIRE(
      shell("twise convert setup.txt a.acts && twise convert a.acts b.ctw && twise convert b.ctw c.uvl && "
            "twise convert c.uvl d.txt --format pict && twise convert d.txt e.citmodel -t 1")
          .status == 0);
  CHECK(shell.read("d.txt") == "OS: Linux, macOS\nCores: 1, 8\n\nIF [OS] = \"macOS\" THEN [Cores] = 8;\n");
  CHECK(shell.read("e.citmodel") + shell.read("e.constraints") == "1\n2\n2 2\n1\n2\n- 1 - 2\n");
  CHECK(shell("twise info e.citmodel --json").json()["products"] == "3");
  CHECK(shell("twise sample setup.txt -o d.txt").said("this would overwrite a model"));
  CHECK(shell("twise convert e.citmodel e.constraints --format pict --replace")
            .said("which the command reads"));
}

}  // namespace twise::test::cli_values
