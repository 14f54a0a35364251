#include <doctest/doctest.h>

#include <sstream>
#include <string>
#include <vector>

#include "helpers/command.hpp"

namespace twise::test::manual {

/// Puts the command's time limit out of reach, so that its output does not depend on the machine's speed.
std::string without_deadline(std::string command) {
  const std::string option = "--time-limit ";
  if (const std::size_t at = command.find(option); at != std::string::npos)
    command.insert(at + option.size(), "1000");
  return command;
}

/// Runs each `$ ` line of a page's `console` blocks, in one folder. Each line that the page shows below
/// it must begin a line of the output, in that order; `...` stands for the rest. Returns how many it ran.
int run_examples(const std::string& page) {
  const Shell shell;
  shell.write("laptop.txt", text_of(TWISE_SOURCE_DIR "/examples/models/laptop.txt"));
  std::istringstream lines(text_of(TWISE_SOURCE_DIR "/" + page));
  std::string output;
  int commands = 0;
  bool in_block = false;
  for (std::string line; std::getline(lines, line);) {
    INFO(page, ": ", line, "\n", output);
    if (line.starts_with("```")) {
      in_block = line == "```console";
    } else if (in_block && line.starts_with("$ ")) {
      const Outcome outcome = shell(without_deadline(line.substr(2)));
      output = "\n" + outcome.out + outcome.err;
      CHECK(outcome.status == (outcome.printed("The check failed") ? 1 : 0));
      ++commands;
    } else if (in_block) {
      const std::size_t found = output.find("\n" + line.substr(0, line.find("...")));
      CHECK(found != std::string::npos);
      if (found != std::string::npos) output.erase(0, found + 1);
    }
  }
  return commands;
}

TEST_CASE("the manual's commands give the output that it shows") {
  CHECK(run_examples("docs/command.md") > 5);
  CHECK(run_examples("docs/formats.md") > 1);
  CHECK(run_examples("docs/samples.md") > 3);
  CHECK(run_examples("docs/values.md") > 2);
  CHECK(run_examples("docs/experiments.md") > 5);
  CHECK(run_examples("docs/guide.md") > 5);
  CHECK(run_examples("docs/concepts.md") > 1);
  CHECK(run_examples("docs/products.md") > 1);
  CHECK(run_examples("docs/study.md") > 0);
  CHECK(run_examples("README.md") > 1);
}

std::string without_blanks(std::string text) {
  std::erase_if(text, [](char c) { return c == ' ' || c == '\n'; });
  return text;
}

/// Each `cpp` block of a page must stand in one of the examples, which the tests build and run. Returns their
/// number.
int find_programs(const std::string& page, const std::vector<std::string>& examples) {
  const std::string text = text_of(TWISE_SOURCE_DIR "/" + page);
  std::string program;
  for (const std::string& example : examples)
    program += without_blanks(text_of(TWISE_SOURCE_DIR "/examples/" + example));
  const std::string opening = "```cpp";
  int blocks = 0;
  for (std::size_t at = text.find(opening); at != std::string::npos; at = text.find(opening, at), ++blocks) {
    at += opening.size();
    const std::string block = text.substr(at, text.find("```", at) - at);
    CAPTURE(block);
    CHECK(program.find(without_blanks(block)) != std::string::npos);
  }
  return blocks;
}

TEST_CASE("the manual's programs are those of the examples") {
  CHECK(find_programs("README.md", {"quickstart.cpp"}) == 1);
  CHECK(find_programs("docs/values.md", {"parameters.cpp"}) == 1);
  CHECK(find_programs("docs/guide.md", {"tasks.cpp", "build_model.cpp", "custom_experiment.cpp",
                                        "generators/tiny_greedy.hpp"}) > 5);
}

TEST_CASE("the manual's models with parameters are read without a warning") {
  const Shell shell;
  const std::string page = text_of(TWISE_SOURCE_DIR "/docs/values.md");
  const std::string opening = "```text\n";
  std::vector<std::string> products;
  for (std::size_t at = page.find(opening); at != std::string::npos; at = page.find(opening, at)) {
    at += opening.size();
    shell.write("model", page.substr(at, page.find("```", at) - at));
    const Outcome outcome = shell("twise info ./model --json");
    CHECK(outcome.err.empty());
    products.push_back(outcome.json()["products"]);
  }
  CHECK(products == std::vector<std::string>{"8", "13", "19"});
  CHECK(page.find(text_of(TWISE_SOURCE_DIR "/examples/models/laptop.txt")) != std::string::npos);
}

}  // namespace twise::test::manual
