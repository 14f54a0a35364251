#pragma once

#include <CLI/CLI.hpp>
#include <optional>
#include <span>
#include <string>
#include <vector>

// Guesses what a user meant by a command line that has failed. A guess is only ever put into a message: no
// command runs on one.

namespace twise::cli {

/// ` (did you mean 'X'?)` with the known word that `word` is a slip for, or the few that it is a part of; or
/// else nothing. Letter case, leading dashes and `_` for `-` do not count.
std::string hint_at(const std::string& word, std::span<const std::string> known);

/// What is wrong with a first argument that names no subcommand of `app`.
std::string fault_in_command(const CLI::App& app, const std::string& word);

/// What is wrong with the first of the subcommand's `arguments` that looks like an option and is none.
/// `all` has every subcommand with its options.
std::optional<std::string> fault_in_options(const CLI::App& command, std::span<const std::string> arguments,
                                            const CLI::App& all);

/// Whether the argument is like `-output=x.csv`, which would pass for `-o` with the value `utput=x.csv`.
bool lacks_a_dash(const CLI::App& command, const std::string& argument);

/// For a parsed subcommand that was given more files than it takes: how to name the others.
std::optional<std::string> hint_at_surplus(const CLI::App& command);

/// For a parsed subcommand that could not read its input: whether it was given a sample or a certificate in
/// the place of the model, or another file of the wrong kind.
std::optional<std::string> hint_at_order(const CLI::App& command);

/// Says what the arguments that look like PICT's options, such as `/o:3`, are called here.
std::optional<std::string> hint_at_pict_options(std::span<const std::string> arguments);

}  // namespace twise::cli
