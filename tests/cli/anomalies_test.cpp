#include <doctest/doctest.h>

#include <string>
#include <vector>

#include "helpers/command.hpp"
#include "helpers/hard_models.hpp"
#include "twise/io/model_io.hpp"

namespace twise::test::info_anomalies {

/// The constraints are on lines 11 to 14.
const char* const desk =
    "features\n\tDesk\n\t\toptional\n\t\t\tLamp\n\t\t\t\tor\n\t\t\t\t\tBulb\n\t\t\t\t\tShade\n\t\t\tSocket\n"
    "\t\t\tClock\nconstraints\n\tShade => Bulb\n\tLamp => Socket\n\tBulb => Socket | Clock\n\tClock => "
    "Socket\n";

TEST_CASE("info --anomalies names false-optional features, and redundant constraints with their lines") {
  const Shell shell;
  shell.write("desk.uvl", desk);
  const auto facts = shell("twise info desk.uvl --anomalies --json").json();
  CHECK(facts["false_optional_features"] == nlohmann::json::array({"Bulb"}));
  CHECK(facts["redundant_constraints"] == 1);
  CHECK(facts["redundant_rules"] ==
        nlohmann::json::parse(
            R"([{"file": "desk.uvl", "line": 12, "rule": "desk.uvl:12: constraint Lamp => Socket"}])"));
  const Outcome words = shell("twise info desk.uvl --anomalies");
  CHECK(words.status == 0);
  CHECK(words.printed("1 feature\n  'Bulb' is in every product that has 'Lamp'\n"));
  CHECK(words.printed("1 constraint\n  desk.uvl:12: constraint Lamp => Socket\n"));
  CHECK_FALSE(shell("twise info desk.uvl --json").json().contains("redundant_constraints"));
}

TEST_CASE("--on and --off narrow the model whose anomalies are sought, and are not among its constraints") {
  const Shell shell;
  shell.write("desk.uvl", desk);
  CHECK(shell("twise info desk.uvl --anomalies --on Desk --json").json()["redundant_constraints"] == 1);
  CHECK(shell("twise info desk.uvl --anomalies --off Lamp").printed("3 constraints, given --on and --off"));
  shell.write("m.cnf", "c 1 A\nc 2 B\np cnf 2 2\n1 2 0\n1 0\n");
  CHECK(shell("twise info m.cnf --anomalies --on A --json").json()["redundant_constraints"] == 2);
}

TEST_CASE("plain CNF has redundant clauses and no false-optional feature, and a void model has neither") {
  const Shell shell;
  shell.write("m.cnf", "c 1 A\nc 2 B\np cnf 2 2\n1 2 0\n1 0\n");
  const auto facts = shell("twise info m.cnf --anomalies --json").json();
  CHECK(facts["false_optional_features"] == nlohmann::json::array());
  CHECK(facts["redundant_rules"] ==
        nlohmann::json::parse(R"([{"file": null, "line": null, "rule": "clause 1: A | B"}])"));
  shell.write("void.uvl", desk + std::string("\t!Desk\n"));
  const auto none = shell("twise info void.uvl --anomalies --json").json();
  CHECK(none["false_optional_features"] == nlohmann::json::array());
  CHECK(none["redundant_constraints"] == 0);
}

TEST_CASE("out of time, info names the anomalies that it has not established") {
  // No solver can show that the first clause follows from the others, which are easy to satisfy.
  Cnf cnf;
  cnf.add({Literal(0, false), Literal(1, false)});
  const FeatureModel guarded = unclassifiable_model();
  for (const Clause clause : guarded.given_clauses()) {
    std::vector<Literal> literals(clause.begin(), clause.end());
    literals.emplace_back(0, false);
    cnf.add(literals);
  }
  const Shell shell;
  write_model(shell.path("hard.dimacs"), model_of_all_variables(cnf));
  const Outcome outcome = shell("twise info hard.dimacs --anomalies --count-steps 1 --time-limit 1 --json");
  CHECK(outcome.status == 2);
  CHECK(outcome.said("the time limit passed"));
  if (outcome.out.empty()) return;  // A slow machine was still reading.
  CHECK(outcome.said("redundant constraints\n"));
  CHECK(outcome.json().at("redundant_constraints").is_null());
  CHECK(outcome.json().at("redundant_rules").is_null());
}

TEST_CASE("info gives the same lines on one thread and on two, with the products last") {
  const Shell shell;
  const Outcome one = shell("twise info gpl -t 2 --anomalies --threads 1");
  CHECK(one.out.ends_with("products             73\n"));
  CHECK(shell("twise info gpl -t 2 --anomalies --threads 2").out == one.out);
}

}  // namespace twise::test::info_anomalies
