#include <doctest/doctest.h>

#include <sstream>
#include <string>

#include "helpers/command.hpp"

namespace twise::test::manual {

/// Runs each `$ ` line of a page's `console` blocks, in one folder. Each line that the page shows below
/// it must begin a line of the output, in that order; `...` stands for the rest. Returns how many it ran.
int run_examples(const std::string& page) {
  const Shell shell;
  std::istringstream lines(text_of(TWISE_SOURCE_DIR "/" + page));
  std::string output;
  int commands = 0;
  bool in_block = false;
  for (std::string line; std::getline(lines, line);) {
    INFO(page, ": ", line, "\n", output);
    if (line.starts_with("```")) {
      in_block = line == "```console";
    } else if (in_block && line.starts_with("$ ")) {
      const Outcome outcome = shell(line.substr(2));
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
  CHECK(run_examples("docs/formats.md") > 3);
}

}  // namespace twise::test::manual
