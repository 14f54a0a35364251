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

TEST_CASE("check names what a sample lacks of a model's own demands") {
  const Shell shell;
  shell.write("marks.txt",
              "[System]\n[Parameter]\nA (int) : 1, 2\nB (int) : 1, 2\nC (int) : 1, 2\n[Relation]\n"
              "R1 : (A, B, C, 3)\n[Constraint]\nA + B + C < 6\n[Test Set]\nA,B,C\n2,1,*\n2,2,2\n");
  const Outcome made = shell("twise sample marks.txt");
  CHECK((made.printed("A,B,C\n2,1,") && made.said("7 products") &&
         made.said("row 2 of the model's test set is left out")));
  CHECK(shell("twise sample marks.txt | twise check marks.txt -").status == 0);
  shell.write("pairs.csv", "A,B,C\n1,1,1\n1,2,2\n2,1,2\n2,2,1\n");
  const Outcome failed = shell("twise check marks.txt pairs.csv");
  CHECK((failed.status == 1 && failed.printed("relation A, B, C at strength 3: 4 of 7 covered") &&
         failed.printed("missing: A=1, B=1, C=2")));
  const auto demands = shell("twise check marks.txt pairs.csv --json").json()["demands"];
  CHECK((demands.size() == 2 && demands[0]["missing"].size() == 3 && demands[1]["covered_tsets"] == 1));
}

TEST_CASE("options name parameters and values as a table may spell them") {
  const Shell shell;
  shell.write("setup.txt", "OS: Linux | Debian, macOS\nCores: 1, 8, ~0\nDisk: a, b\nNet: c, d\n");
  CHECK(shell("twise info setup.txt --on os=debian --off Cores=~0 --json").json()["products"] == "8");
  CHECK(shell("twise info setup.txt -t 2 --feature OS --feature Cores --json").json()["valid_tsets"] == 6);
  CHECK(shell("twise sample setup.txt --on OS").said("--on needs a value, such as 'OS=Linux'"));
  CHECK(shell("twise sample setup.txt --on OS=Linus")
            .said("'OS' has no value 'Linus' (did you mean 'Linux'?)"));
  const std::string focus = " --focus OS --focus Disk --focus Net";
  const Outcome focused =
      shell("twise sample setup.txt" + focus + " | twise check setup.txt - --json" + focus);
  CHECK((focused.json()["focus"]["covered_tsets"] == 8 && !focused.said("warning")));
}

TEST_CASE("a result keeps the value that the user gave it or asked about, and is otherwise open") {
  const Shell shell;
  shell.write("setup.txt", "A: a, b\nB: c, d\n$R: ok, ~bad\n");
  shell.write("old.csv", "A,B,$R\na,c,~bad\nb,d,?\n");
  for (const std::string command : {"sample setup.txt --keep old.csv", "update setup.txt old.csv",
                                    "order setup.txt old.csv", "convert --model setup.txt old.csv -"}) {
    const Outcome outcome = shell("twise " + command);
    CHECK((outcome.printed("A,B,$R\na,c,~bad\nb,d,?\n") && !outcome.said("gains")));
  }
  for (const std::string options : {"", " --scope all", " --feature A --feature '$R'",
                                    " --focus A --focus B --focus '$R'", " --on '$R=ok'"})
    CHECK(shell("twise sample setup.txt" + options + " | twise check setup.txt -" + options).status == 0);
  CHECK(shell("twise products setup.txt | sort -u | wc -l").printed("9"));
}

TEST_CASE("the certificate of a focus verifies on a model with demands") {
  const Shell shell;
  shell.write("setup.txt", "A: 1, 2, ~x\nB: 1, 2\nC: 1, 2\nD: 1, 2\n");
  const std::string focus = " --focus A --focus B --focus C";
  CHECK(shell("twise sample setup.txt --certificate proof" + focus).status == 0);
  CHECK(shell("twise verify setup.txt proof" + focus).printed("strength 3 takes at least 8"));
}

TEST_CASE("what does not heed a model's demands says so, and fewer tuples are not called pairs") {
  const Shell shell;
  shell.write("setup.txt", "A @ 1: 1, 2, ~x\nB: 1, 2\nC: 1, 2\n");
  CHECK_FALSE(shell("twise sample setup.txt -o rows.csv").said("warning"));
  CHECK(shell("twise check setup.txt rows.csv").printed("cover every valid required tuple"));
  CHECK(shell("twise check setup.txt rows.csv --estimate")
            .said("an estimate does not heed: the parameters' own strengths; that"));
  CHECK(shell("twise sample setup.txt --scope all").said("this scope does not heed"));
}

TEST_CASE("a kept row keeps the alias that it was written with") {
  const Shell shell;
  shell.write("setup.txt", "OS: Linux | Debian, m | n\nCores: 1, 8\n");
  const std::string rows = "OS,Cores\nDebian,1\nDebian,8\nn,8\nm,1\n";
  shell.write("old.csv", rows);
  for (const std::string command : {"sample setup.txt --keep old.csv", "update setup.txt old.csv",
                                    "convert --model setup.txt old.csv -"}) {
    const Outcome outcome = shell("twise " + command);
    CHECK((outcome.out == rows && !outcome.said("warning")));
  }
  CHECK(shell("twise order setup.txt old.csv | grep -c Debian").out == "2\n");
}

TEST_CASE("a renamed value is suggested, and may be named with its parameter or without") {
  const Shell shell;
  shell.write("setup.txt", setup);
  shell.write("old.tsv", "Notes\tOS\tCores\n\"two\nlines\"\tLinux\t1\n\tOSX\t8\n");
  const auto plain = shell("twise update setup.txt old.tsv --json").json();
  CHECK((plain["kept"] == 2 && plain["likely_renamed"] == nlohmann::json{{"OS=OSX", "OS=macOS"}}));
  for (const std::string renaming : {"OSX=macOS", "OS=OSX=macOS", "OS=OSX=OS=macOS"}) {
    const Outcome outcome = shell("twise update setup.txt old.tsv --renamed " + renaming);
    CHECK((outcome.printed("Linux,1\nmacOS,8\n") && !outcome.said("OSX")));
  }
}

TEST_CASE("a seed row that breaks a rule is refused with its line, the rule and the remedy") {
  const Shell shell;
  shell.write("setup.txt", setup);
  shell.write("seeds.txt", "OS\tCores\nLinux\t1\nmacOS\t1\n");
  const Outcome refused = shell("twise sample setup.txt --keep seeds.txt");
  CHECK((refused.status == 2 &&
         refused.said("seeds.txt:3: this row cannot be kept, since it breaks: setup.txt:3:") &&
         refused.said("twise update MODEL seeds.txt")));
  CHECK(shell("twise update setup.txt seeds.txt").said("product 2 (line 3) is"));
}

TEST_CASE("the habits of PICT get a pointer, and its JSON can be written") {
  const Shell shell;
  shell.write("setup.txt", setup);
  CHECK(shell("twise setup.txt /o:3").said("PICT's /o:3 is '-t 3' here"));
  CHECK(shell("twise sample setup.txt /c /e:seeds.txt")
            .said("/c is '--case-sensitive' and /e:seeds.txt is '--keep seeds.txt'"));
  CHECK(shell("twise sample setup.txt -o:3").said("PICT's -o:3 is '-t 3' here"));
  CHECK(shell("twise sample setup.txt --format tsv").said("did you mean 'pict'?"));
  CHECK(shell("twise sample setup.txt --on Linux").said("write 'OS=Linux'"));
  const std::string command = "twise sample setup.txt --on OS=macOS --format json --like-pict";
  CHECK(shell(command).json() ==
        nlohmann::json::parse(R"([[{"key": "OS", "value": "macOS"}, {"key": "Cores", "value": "8"}]])"));
  CHECK(shell(command + " | twise check setup.txt - --on OS=macOS").status == 0);
  shell.write("slips.txt", "OS: Linux, macOS,\nCPU x64, arm\n");
  const Outcome slips = shell("twise info slips.txt");
  CHECK((slips.said("slips.txt:1: the list ends in a separator") && slips.said("is a ':' missing?")));
}

TEST_CASE("a dead value draws a warning, and a model without a row is explained") {
  const Shell shell;
  shell.write("dead.txt", std::string(setup) + "[Cores] = 1;\n");
  CHECK(shell("twise sample dead.txt").said("no valid row has OS=macOS, Cores=8"));
  shell.write("void.txt", std::string(setup) + "[Cores] = 1;\n[OS] <> \"Linux\";\n");
  for (const std::string command : {"sample", "products"}) {
    const Outcome refused = shell("twise " + command + " void.txt");
    CHECK((refused.status == 2 && refused.said("void.txt:3: constraint IF [OS]") &&
           refused.said("void.txt:5:")));
  }
}

TEST_CASE("an experiment runs the study's generators on values") {
  const Shell shell;
  shell.write("setup.txt", "A: 1, 2, 3\nB: 1, 2, ~3\nC: 1, 2\n");
  CHECK(shell("twise experiment setup.txt --runs 2 --out results").status == 0);
  CHECK(shell("grep -c ,ok, results/runs.csv").out == "6\n");
  CHECK(shell("cat results/experiment.txt").printed("parameters"));
}

TEST_CASE("an outside tool gets a model with parameters in its language, and answers with a table") {
  const Shell shell;
  shell.write("setup.txt", setup);
  std::string tools;
  for (const std::string suffix : {"pict", "acts", "ctw"})
    tools += " --external '" + suffix + "=" TWISE_COMMAND " sample {model." + suffix + "} --format pict'";
  CHECK(shell("twise experiment setup.txt --runs 1 --out results" + tools).status == 0);
  CHECK(shell("grep -c ,ok, results/runs.csv").out == "3\n");
  CHECK(
      shell("twise experiment phone.uvl --runs 1 --out other" + tools).said("needs a model with parameters"));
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
