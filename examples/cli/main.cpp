#include <CLI/CLI.hpp>
#include <algorithm>
#include <array>
#include <exception>
#include <iostream>
#include <new>
#include <optional>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "command.hpp"
#include "console.hpp"
#include "slips.hpp"
#include "twise/support/error.hpp"
#include "twise/version.hpp"

namespace twise::cli {
namespace {

struct Subcommand {
  const char* name;
  const char* summary;
  Action (*define)(CLI::App&);
};

constexpr std::array subcommands{
    Subcommand{"info", "Count a model's features, products and t-sets", define_info},
    Subcommand{"sample", "Make a few products that cover every valid combination of t features",
               define_sample},
    Subcommand{"products", "List all products, or draw some uniformly at random", define_products},
    Subcommand{"check", "Judge a sample from any tool: validity, coverage and metrics", define_check},
    Subcommand{"minimize", "Shrink a sample from any tool", define_minimize},
    Subcommand{"verify", "Confirm the certificate of a lower bound", define_verify},
    Subcommand{"update", "Carry a sample over to a changed model", define_update},
    Subcommand{"order", "Reorder a sample so that coverage rises fastest", define_order},
    Subcommand{"explain", "Name the rules behind a void model, a dead feature or an invalid t-set",
               define_explain},
    Subcommand{"experiment", "Compare algorithms over models and seeded runs", define_experiment},
    Subcommand{"report", "Merge an experiment's shards, and write its tables and figures", define_report},
    Subcommand{"convert", "Write a model or a sample in another format", define_convert},
};

constexpr const char* closing_help = R"(Examples:
  twise sample phone.uvl -o sample.csv
  twise check phone.uvl sample.csv
  twise help sample

Exit status: 0 done, 1 the check failed, 2 bad input or usage, 130 interrupted.)";

void print_lines(const std::string& text) {
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) print(line);
}

std::optional<std::string> mistyped_option(const CLI::App& command,
                                           const std::vector<std::string>& arguments) {
  CLI::App all;
  std::vector<Action> actions;  // They own what the options refer to.
  for (const Subcommand& each : subcommands) actions.push_back(each.define(*all.add_subcommand(each.name)));
  return fault_in_options(command, arguments, all);
}

ExitStatus report_usage_error(const CLI::App& app, const CLI::ParseError& error,
                              const std::vector<std::string>& arguments) {
  if (error.get_exit_code() == 0) {
    std::ostringstream help_or_version;
    app.exit(error, help_or_version);
    print_lines(help_or_version.str());
    return ExitStatus::done;
  }
  const std::vector<CLI::App*> chosen = app.get_subcommands();
  if (chosen.empty() || arguments.front() != chosen.front()->get_name()) {
    say("twise: " + fault_in_command(app, arguments.empty() ? "" : arguments.front()));
    if (const auto hint = hint_at_pict_options(arguments)) say("twise: " + *hint);
    say("Run 'twise --help' for usage.");
    return ExitStatus::bad_input;
  }
  const CLI::App& command = *chosen.front();
  const std::optional<std::string> fault = mistyped_option(command, arguments);
  std::optional<std::string> hint = hint_at_pict_options(arguments);
  if (!hint && !fault) hint = hint_at_surplus(command);
  say("twise: " + fault.value_or(error.what()) + (hint ? "; " + *hint : ""));
  say("Run 'twise " + command.get_name() + " --help' for usage.");
  return ExitStatus::bad_input;
}

/// A file that cannot be read or written may be the sign of a slip in the command line.
ExitStatus run_with_hints(const CLI::App& command, const Action& action,
                          const std::vector<std::string>& arguments) {
  // `-o:3` does name a file.
  if (const auto hint = hint_at_pict_options(arguments)) warn(*hint);
  try {
    const auto is_misread = [&](const std::string& argument) { return lacks_a_dash(command, argument); };
    if (std::none_of(arguments.begin(), arguments.end(), is_misread) || !mistyped_option(command, arguments))
      return action();
  } catch (const InputError& error) {
    say(std::string("twise: ") + error.what());
  } catch (const OutputError& error) {
    say(std::string("twise: ") + error.what());
  }
  for (const auto& hint : {mistyped_option(command, arguments), hint_at_order(command)}) {
    if (hint) say("twise: " + *hint);
  }
  return ExitStatus::bad_input;
}

/// `help` becomes `--help`, and `help sample` becomes `sample --help`.
std::vector<std::string> with_help_as_option(const CLI::App& app, std::vector<std::string> arguments) {
  if (arguments.empty() || arguments.front() != "help") return arguments;
  if (arguments.size() == 1 || arguments[1] == "help" || arguments[1].starts_with('-')) return {"--help"};
  const auto is_named = [&](const Subcommand& each) { return arguments[1] == each.name; };
  if (std::none_of(subcommands.begin(), subcommands.end(), is_named))
    throw InputError(fault_in_command(app, arguments[1]));
  return {arguments[1], "--help"};
}

ExitStatus parse_and_run(std::vector<std::string> arguments) {
  constexpr std::size_t help_column = 28;
  CLI::App app("Combinatorial interaction testing of software product lines.", "twise");
  app.get_formatter()->column_width(help_column);
  app.get_formatter()->label("REQUIRED", "");
  app.allow_windows_style_options(false);
  app.set_version_flag("--version", "twise " + std::to_string(TWISE_VERSION_MAJOR) + "." +
                                        std::to_string(TWISE_VERSION_MINOR) + "." +
                                        std::to_string(TWISE_VERSION_PATCH));
  std::vector<std::pair<const CLI::App*, Action>> actions;
  for (const Subcommand& each : subcommands) {
    CLI::App* const command = app.add_subcommand(each.name, each.summary);
    // Defining options takes longer than sampling a small model, so only the named subcommand gets its own.
    if (std::count(arguments.begin(), arguments.end(), each.name) > 0)
      actions.emplace_back(command, each.define(*command));
  }
  app.add_subcommand("help", "List the commands, or with a command's name its options");
  app.require_subcommand(1);
  app.footer(closing_help);
  arguments = with_help_as_option(app, std::move(arguments));
  try {
    app.parse(
        std::vector<std::string>(arguments.rbegin(), arguments.rend()));  // CLI11 takes them from the back.
  } catch (const CLI::ParseError& error) {
    return report_usage_error(app, error, arguments);
  }
  for (const auto& [command, action] : actions) {
    if (command->parsed()) return run_with_hints(*command, action, arguments);
  }
  return ExitStatus::bad_input;
}

}  // namespace

ExitStatus run_and_report_errors(const Action& action) {
  try {
    return action();
  } catch (const Interrupted& stop) {
    say(std::string("twise: ") + stop.what() + "; nothing was written");
    if (stop.reason() == Stop::cancelled) return ExitStatus::interrupted;
  } catch (const VoidModelError& error) {
    say(std::string("twise: ") + error.what() + "; 'twise explain' names the rules");
  } catch (const std::bad_alloc&) {
    say("twise: there is not enough memory; lower the strength or narrow the scope");
  } catch (const std::exception& error) {
    say(std::string("twise: ") + error.what());
  }
  return ExitStatus::bad_input;
}

}  // namespace twise::cli

int main(int argc, char** argv) {
  std::ios::sync_with_stdio(false);
  twise::cli::handle_signals();
  return static_cast<int>(twise::cli::run_and_report_errors([&] {
    return twise::cli::parse_and_run({argv + (argc > 0 ? 1 : 0), argv + argc});
  }));
}
