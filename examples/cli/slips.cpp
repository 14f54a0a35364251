#include "slips.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cstddef>
#include <filesystem>
#include <initializer_list>
#include <string_view>
#include <system_error>
#include <utility>

#include "input_files.hpp"
#include "options.hpp"
#include "twise/experiment/models.hpp"
#include "twise/support/file.hpp"

namespace twise::cli {
namespace {

/// What other tools call a command, an option or a value, and what twise calls it.
constexpr std::array<std::pair<std::string_view, std::string_view>, 28> synonyms{
    {{"generate", "sample"}, {"cover", "sample"},       {"validate", "check"},  {"coverage", "check"},
     {"count", "info"},      {"analyze", "info"},       {"analyse", "info"},    {"stats", "info"},
     {"list", "products"},   {"enumerate", "products"}, {"reduce", "minimize"}, {"shrink", "minimize"},
     {"sort", "order"},      {"prioritize", "order"},   {"export", "convert"},  {"timeout", "time-limit"},
     {"jobs", "threads"},    {"j", "threads"},          {"force", "replace"},   {"overwrite", "replace"},
     {"output", "out"},      {"v", "version"},          {"xml", "featureide"},  {"cnf", "dimacs"},
     {"tsv", "pict"},        {"text", "pict"},          {"order", "strength"},  {"r", "seed"}}};

std::string plain_spelling(const std::string& word) {
  std::string plain = lower_case(word.substr((std::min)(word.find_first_not_of('-'), word.size())));
  std::replace(plain.begin(), plain.end(), '_', '-');
  return plain;
}

/// The fewest slips of the hand between two words: a letter too many, too few or wrong, or two that are
/// swapped. This is the optimal string alignment distance.
std::size_t slips_between(const std::string& a, const std::string& b) {
  std::vector<std::vector<std::size_t>> slips(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      std::size_t& least = slips[i][j] = (std::max)(i, j);
      if (i == 0 || j == 0) continue;
      least = (std::min)(
          {slips[i - 1][j] + 1, slips[i][j - 1] + 1, slips[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        least = (std::min)(least, slips[i - 2][j - 2] + 1);
    }
  }
  return slips.back().back();
}

/// Ranks `known` as what was meant, from 0: the same word, a synonym, one slip, its start, a later word of
/// it, two slips. Empty if it is none of these.
std::optional<std::size_t> unlikeness(const std::string& typed, const std::string& known) {
  constexpr std::size_t shortest_part = 3;
  constexpr std::size_t letters_per_slip = 3;
  if (typed == known) return 0;
  if (std::count(synonyms.begin(), synonyms.end(),
                 std::pair<std::string_view, std::string_view>(typed, known)) > 0)
    return 1;
  const std::size_t slips = slips_between(typed, known);
  const bool is_near = slips <= (std::min)(std::size_t{2}, (typed.size() + 1) / letters_per_slip);
  if (is_near && slips == 1) return 2;
  if (typed.size() >= shortest_part && known.starts_with(typed)) return 3;
  if (typed.size() >= shortest_part && known.find("-" + typed) != std::string::npos) return 4;
  return is_near ? std::optional<std::size_t>(5) : std::nullopt;
}

/// `a, b and c`, with another word in place of the `and`.
std::string series_of(std::span<const std::string> words, const std::string& conjunction) {
  std::string text;
  for (const std::string& word : words) {
    if (!text.empty()) text += &word == &words.back() ? " " + conjunction + " " : ", ";
    text += word;
  }
  return text;
}

std::vector<std::string> option_names(const CLI::App& command) {
  std::vector<std::string> names;
  for (const CLI::Option* option : command.get_options()) {
    for (const std::string& name : option->get_lnames()) names.push_back("--" + name);
    for (const std::string& name : option->get_snames()) names.push_back("-" + name);
  }
  return names;
}

/// The subcommands that have the option.
std::vector<std::string> owners_of(const std::string& option, const CLI::App& all) {
  std::vector<std::string> owners;
  for (const CLI::App* command : all.get_subcommands({})) {
    if (command->get_option_no_throw(option) != nullptr) owners.push_back(command->get_name());
  }
  return owners;
}

/// Whether the argument is a short option with its value attached, as `-t3` is, and `-time-limit` is not.
bool has_attached_value(const CLI::App& command, const std::string& argument) {
  const CLI::Option* const option = command.get_option_no_throw(argument.substr(0, 2));
  if (argument[1] == '-' || option == nullptr || option->get_items_expected_max() == 0) return false;
  const std::string name = argument.substr(0, argument.find('='));
  return name.find_first_of("0123456789./") != std::string::npos || name.size() == 2 ||
         hint_at(name, option_names(command)).empty();
}

bool names_a_model(const std::string& source) {
  std::error_code unknown;
  return std::filesystem::exists(source, unknown) ? file_kind(source) == FileKind::model
                                                  : find_study_model(source).has_value();
}

/// The name and the value of the first of these arguments that was given; both are empty if none was.
std::pair<std::string, std::string> first_given(const CLI::App& command,
                                                std::initializer_list<const char*> names) {
  for (const char* name : names) {
    const std::vector<std::string> values = values_given(command, name);
    if (!values.empty()) return {name, values.front()};
  }
  return {};
}

/// Says what a file is, if that is plainly not what its place on the command line calls for.
std::optional<std::string> hint_at_kind(const std::string& role, const std::string& file) {
  const FileKind kind = file_kind(file);
  const FileKind wanted = role == "CERTIFICATE" ? FileKind::certificate : FileKind::sample;
  if (kind == FileKind::other || kind == wanted) return std::nullopt;
  if (kind == FileKind::model) return file + " is a model, and cannot stand for " + role;
  return file + (kind == FileKind::sample ? " is a sample, which 'twise check' takes"
                                          : " is a certificate, which 'twise verify' takes");
}

}  // namespace

std::string hint_at(const std::string& word, std::span<const std::string> known) {
  constexpr std::size_t most_suggested = 3;
  std::vector<std::string> nearest;
  std::optional<std::size_t> least;
  for (const std::string& candidate : known) {
    const std::optional<std::size_t> distance = unlikeness(plain_spelling(word), plain_spelling(candidate));
    if (!distance || (least && *distance > *least)) continue;
    if (distance != least) nearest.clear();
    least = distance;
    nearest.push_back("'" + candidate + "'");
  }
  if (nearest.empty() || nearest.size() > most_suggested) return {};
  return " (did you mean " + series_of(nearest, "or") + "?)";
}

std::string fault_in_command(const CLI::App& app, const std::string& word) {
  std::vector<std::string> names;
  for (const CLI::App* command : app.get_subcommands({})) names.push_back(command->get_name());
  const std::string choices = "; choose from " + series_of(names, "and");
  if (word.empty()) return "a command is needed" + choices;
  if (names_a_model(word)) return "a command is needed before the model, as in 'twise sample " + word + "'";
  names.emplace_back("--version");
  const std::string hint = hint_at(word, names);
  if (hint.empty() && word.starts_with('-')) return "a command is needed before '" + word + "'" + choices;
  return "'" + word + "' is not a command" + (hint.empty() ? choices : hint);
}

std::optional<std::string> fault_in_options(const CLI::App& command, std::span<const std::string> arguments,
                                            const CLI::App& all) {
  for (std::size_t at = 0; at < arguments.size() && arguments[at] != "--"; ++at) {
    const std::string& argument = arguments[at];
    if (argument.size() < 2 || argument[0] != '-' || decimal_in(argument)) continue;
    const std::string name = argument.substr(0, argument.find('='));
    if (const CLI::Option* const option = command.get_option_no_throw(name)) {
      if (name == argument && option->get_items_expected_max() > 0) ++at;  // Its value may start with a dash.
      continue;
    }
    if (has_attached_value(command, argument)) continue;
    if ((name == "-o" || name == "--output") && command.get_option_no_throw("OUT") != nullptr)
      return command.get_name() + " has no option '" + name + "'; name OUT after IN, without it";
    const std::vector<std::string> owners = owners_of(name, all);
    return command.get_name() + " has no option '" + name + "'" + hint_at(name, option_names(command)) +
           (owners.empty() ? "" : "; it belongs to " + series_of(owners, "and"));
  }
  return std::nullopt;
}

std::optional<std::string> hint_at_pict_options(std::span<const std::string> arguments) {
  constexpr std::array<std::pair<char, std::string_view>, 9> ours{{{'o', "-t"},
                                                                   {'d', "--value-separator"},
                                                                   {'a', "--alias-separator"},
                                                                   {'n', "--negative-prefix"},
                                                                   {'e', "--keep"},
                                                                   {'r', "--seed"},
                                                                   {'f', "--format"},
                                                                   {'c', "--case-sensitive"},
                                                                   {'s', "--json"}}};
  std::vector<std::string> hints;
  for (const std::string& argument : arguments) {
    const bool has_value = argument.size() > 3 && argument[2] == ':';
    if (!(argument.starts_with('/') && argument.size() == 2) &&
        !(has_value && (argument[0] == '/' || argument[0] == '-')))
      continue;
    for (const auto& [letter, option] : ours) {
      if (letter != std::tolower(static_cast<unsigned char>(argument[1]))) continue;
      std::string own = std::string(option) + (has_value ? " " + argument.substr(3) : "");
      if (own == "-t max") own = "twise products";
      if (own == "--format json") own += " --like-pict";
      if (own == "--format text") own = "--format pict";
      hints.push_back(argument + " is '" + own + "'");
    }
  }
  if (hints.empty()) return std::nullopt;
  return "PICT's " + series_of(hints, "and") + " here";
}

bool lacks_a_dash(const CLI::App& command, const std::string& argument) {
  const std::size_t equals = argument.find('=');
  return equals != std::string::npos &&
         command.get_option_no_throw("-" + argument.substr(0, equals)) != nullptr &&
         argument.starts_with('-');
}

std::optional<std::string> hint_at_surplus(const CLI::App& command) {
  const std::vector<std::string> surplus = command.remaining();
  if (surplus.size() != 1) return std::nullopt;
  const std::string& file = surplus.front();
  const std::vector<std::string> limit = values_given(command, "--time-limit");
  if (!limit.empty() && seconds_in(limit.front() + file))
    return "write the time as one word, " + limit.front() + file;
  if (command.get_option_no_throw("--model") != nullptr) return "give the model of a sample with --model";
  if (command.get_option_no_throw("--output") == nullptr) return std::nullopt;
  std::error_code unknown;
  const bool keeps = command.get_option_no_throw("--keep") != nullptr;
  if (!std::filesystem::exists(file, unknown) && !names_a_model(file))
    return "to write the sample there, give -o " + file;
  if (!keeps) return std::nullopt;
  const std::string sample = names_a_model(file) ? first_given(command, {"MODEL"}).second : file;
  if (names_a_model(sample)) return std::nullopt;
  return "to start with its products, give --keep " + sample;
}

std::optional<std::string> hint_at_order(const CLI::App& command) {
  const auto [model_role, model] = first_given(command, {"MODEL", "--model"});
  const auto [other_role, other] = first_given(command, {"SAMPLE", "CERTIFICATE", "--keep", "IN"});
  if (model_role.empty()) {
    std::error_code unknown;
    if (other_role.empty() || names_a_model(other) ||
        (file_kind(other) != FileKind::sample && !std::filesystem::is_directory(other, unknown)))
      return std::nullopt;
    return "if " + other + " is a sample, give its model with --model";
  }
  if (other_role.empty()) return std::nullopt;
  if (names_a_model(model) || !names_a_model(other)) return hint_at_kind(other_role, other);
  const auto spelled = [](const std::string& role, const std::string& value) {
    return (role.starts_with("--") ? " " + role : "") + " " + value;
  };
  return other + " is the model, so the two are in the wrong order; try 'twise " + command.get_name() +
         spelled(model_role, other) + spelled(other_role, model) + (other_role == "IN" ? " OUT'" : "'");
}

}  // namespace twise::cli
