#include <doctest/doctest.h>
#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <string>

#include "helpers/command.hpp"
#include "helpers/hard_models.hpp"
#include "twise/io/model_io.hpp"

namespace twise::test::terminal {

/// Runs the command with a terminal for its messages, and presses Ctrl-C once `cue` has appeared there.
Outcome interrupt_at(const Shell& shell, const std::string& arguments, const std::string& cue) {
  const int screen = posix_openpt(O_RDWR | O_NOCTTY);
  REQUIRE((screen >= 0 && grantpt(screen) == 0 && unlockpt(screen) == 0));
  const int messages = open(ptsname(screen), O_WRONLY | O_NOCTTY);  // NOLINT(concurrency-mt-unsafe)
  const std::string script = shell.script("exec twise " + arguments + " >.out");
  const pid_t child = fork();
  REQUIRE(child >= 0);
  if (child == 0) {
    dup2(messages, STDERR_FILENO);
    execl("/bin/sh", "sh", "-c", script.c_str(), nullptr);
    _exit(127);
  }
  close(messages);

  Outcome outcome;
  std::array<char, 256> buffer{};
  bool pressed = false;
  for (ssize_t size = 0; (size = read(screen, buffer.data(), buffer.size())) > 0;) {
    outcome.err.append(buffer.data(), static_cast<std::size_t>(size));
    if (!pressed && outcome.said(cue)) pressed = kill(child, SIGINT) == 0;
  }
  int status = 0;
  waitpid(child, &status, 0);
  close(screen);
  outcome.status = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  outcome.out = shell.read(".out");
  return outcome;
}

TEST_CASE("Ctrl-C before a sample is complete writes nothing") {
  const Shell shell;
  write_model(shell.path("hard.dimacs"), unrefutable_model());
  shell.write("sample.csv", "old");
  const Outcome outcome = interrupt_at(shell, "sample hard.dimacs --algorithm greedy -o sample.csv", " s  ");
  INFO(outcome.err);
  CHECK(outcome.status == 130);
  CHECK(outcome.said("nothing was written"));
  CHECK(shell.read("sample.csv") == "old");
}

TEST_CASE("Ctrl-C while shrinking writes the best complete sample so far") {
  const Shell shell;
  // The smallest sample of this is not known, so no bound ends the run.
  shell.write("wide.dimacs", "p cnf 30 0\n");
  const Outcome outcome =
      interrupt_at(shell, "sample wide.dimacs -t 3 --time-limit 1000000 -o sample.csv", "shrinking");
  INFO(outcome.err);
  CHECK(outcome.status == 130);
  CHECK(outcome.said("best complete sample so far"));
  CHECK(shell("twise check wide.dimacs sample.csv -t 3").status == 0);
}

TEST_CASE("Ctrl-C ends an explanation with no verdict") {
  const Shell shell;
  write_model(shell.path("hard.dimacs"), unrefutable_model());
  const Outcome outcome = interrupt_at(shell, "explain hard.dimacs", "explaining");
  INFO(outcome.err);
  CHECK(outcome.status == 130);
  CHECK(outcome.said("nothing was written"));
  CHECK(outcome.out.empty());
}

TEST_CASE("Ctrl-C while info counts products gives the core and dead features") {
  const Shell shell;
  write_model(shell.path("hard.dimacs"), uncountable_model());
  const std::string arguments = "info hard.dimacs --count-steps 18000000000000000000";
  const Outcome outcome = interrupt_at(shell, arguments + " --json", "counting products");
  INFO(outcome.err);
  CHECK(outcome.status == 130);
  CHECK(outcome.said("missing: products"));
  const nlohmann::json facts = outcome.json();
  CHECK(facts.at("variant") == facts.at("features"));
  CHECK(facts.at("products").is_null());
  CHECK(facts.at("stop") == "interrupted");
  CHECK(interrupt_at(shell, arguments, "counting products")
            .printed("products             unknown: interrupted"));
  // The pairs of this model are out of reach too, and do not wait for the count.
  const Outcome both = interrupt_at(shell, arguments + " -t 2 --json", "counting t-sets");
  CHECK(both.said("missing: products, valid pairs"));
  CHECK(both.json().at("valid_tsets").is_null());
}

TEST_CASE("Ctrl-C while check measures gives the verdict without the metrics") {
  const Shell shell;
  write_model(shell.path("hard.dimacs"), unclassifiable_model());
  shell.write("sample.txt", unclassifiable_models_sample());
  const std::string arguments = "check hard.dimacs sample.txt --sample-format plain --feature F0 -t 1";
  const Outcome outcome = interrupt_at(shell, arguments + " --json", "measuring");
  INFO(outcome.err);
  CHECK(outcome.status == 130);
  CHECK(outcome.said("missing: the metrics"));
  const nlohmann::json facts = outcome.json();
  CHECK(facts.at("complete") == true);
  CHECK(facts.at("covered_tsets") == 2);
  CHECK(facts.at("similarity").is_null());
  CHECK(facts.at("stop") == "interrupted");
  CHECK(interrupt_at(shell, arguments, "measuring").printed("similarity           unknown: interrupted"));
}

TEST_CASE("Ctrl-C ends a check whose reader has stopped reading") {
  const Shell shell;
  shell.write("wide.dimacs", "p cnf 200 0\n");
  REQUIRE(shell("twise sample wide.dimacs -t 1 -o sample.csv && mkfifo pager").status == 0);
  // The list is far longer than a pipe holds. Once its first byte has come, the command is printing.
  const Outcome outcome = shell(
      "twise check wide.dimacs sample.csv --list 30000 >pager & exec 3<pager\n"
      "head -c 1 <&3; kill -INT $!; wait $!");
  CHECK(outcome.status == 130);
}

}  // namespace twise::test::terminal
