#include "input.hpp"

#include <array>
#include <filesystem>
#include <iostream>
#include <limits>
#include <sstream>
#include <utility>
#include <vector>

#include "console.hpp"
#include "options.hpp"
#include "slips.hpp"
#include "twise/experiment/models.hpp"

namespace twise::cli {
namespace {

constexpr const char* reading_group = "Reading";
constexpr const char* limit_names =
    "model-bytes, sample-bytes, features, variables, products, nesting, import-depth";

constexpr std::array<std::pair<std::string_view, DimacsFeatures>, 2> dimacs_features{
    {{"named", DimacsFeatures::named}, {"all", DimacsFeatures::all}}};

void set_limit(ReadLimits& limits, const std::string& setting) {
  const std::string name = setting.substr(0, setting.find('='));
  const std::string value = setting.substr((std::min)(name.size() + 1, setting.size()));
  const std::string option = "--limit " + name;
  for (const auto& [known, limit] :
       {std::pair("model-bytes", &limits.model_bytes), {"sample-bytes", &limits.sample_bytes}}) {
    if (name != known) continue;
    *limit = parse_bytes(option, value);
    return;
  }
  for (const auto& [known, limit] : {std::pair("features", &limits.features),
                                     {"variables", &limits.variables},
                                     {"products", &limits.products},
                                     {"nesting", &limits.nesting},
                                     {"import-depth", &limits.import_depth}}) {
    if (name != known) continue;
    *limit =
        static_cast<std::size_t>(parse_whole_number(option, value, 1, (std::numeric_limits<int>::max)() / 2));
    return;
  }
  std::vector<std::string> names;
  std::istringstream listed(limit_names);
  for (std::string each; std::getline(listed >> std::ws, each, ',');) names.push_back(each);
  throw CLI::ValidationError("--limit", "'" + name + "' is not one of " + limit_names + hint_at(name, names));
}

/// An option that takes one character of ASCII, or the word `tab` or `space`.
CLI::Option* add_character(CLI::App& command, const std::string& name, char& character,
                           const std::string& help) {
  return add_parsed(command, name, "C", help,
                    [&character](const std::string& option, const std::string& text) {
                      const std::string word = lower_case(text);
                      if (text.size() != 1 && word != "tab" && word != "space")
                        throw CLI::ValidationError(
                            option, "'" + text + "' is not one character of ASCII, 'tab' or 'space'");
                      character = text.size() == 1 ? text[0] : (word == "tab" ? '\t' : ' ');
                    });
}

FeatureModel load_study_model(const std::string& name) {
  const std::optional<StudyModelInfo> info = find_study_model(name);
  if (info && info->stand_in) {
    say("twise: " + name + " is a stand-in for the study's model: " + std::string(info->note));
  }
  try {
    return study_model(name);
  } catch (const InputError& unknown) {
    throw InputError(Location{name}, std::string("no such file, and ") + unknown.what());
  }
}

}  // namespace

void Input::add_to(CLI::App& command, const std::string& positional) {
  command
      .add_option(positional, model,
                  "A UVL, FeatureIDE XML, SXFM, DIMACS, PICT, ACTS, CTWedge or CASA file,\n- for standard "
                  "input, or a "
                  "model of the study, such as gpl")
      ->required()
      ->type_name("");
  add_reading_options(command);
}

void Input::add_reading_options(CLI::App& command) {
  ReadModelOptions& options = model_options;
  for (CLI::Option* option : {
           add_choice(command, "--model-format", options.format, model_formats, "If not told by content"),
           add_choice(command, "--encoding", options.encoding, encodings, "If not told by content"),
           add_choice(command, "--dimacs-features", options.dimacs_features, dimacs_features,
                      "Take more DIMACS variables as features"),
           add_each(command, "--auxiliary-prefix", "TEXT",
                    "DIMACS variables whose names start so are not features; may be repeated",
                    [&options](const std::string& prefix) { options.auxiliary_prefixes.push_back(prefix); }),
           command.add_flag("--allow-outside-imports", options.allow_outside_imports,
                            "Let UVL imports leave the model's folder"),
           add_character(command, "--value-separator", options.pict.value_separator,
                         "Between PICT's values (default ,)"),
           add_character(command, "--alias-separator", options.pict.alias_separator,
                         "Between PICT's aliases (default |)"),
           add_character(command, "--negative-prefix", options.pict.negative_prefix,
                         "Before PICT's negative values (default ~)"),
           command.add_flag("--case-sensitive", options.pict.case_sensitive,
                            "Let letter case count in a PICT model"),
           add_each(command, "--limit", "NAME=N",
                    std::string("Change a limit on input; may be repeated:\n") + limit_names,
                    [&options](const std::string& setting) { set_limit(options.limits, setting); }),
       }) {
    option->group(reading_group);
  }
}

void Input::add_sample(CLI::App& command, std::string& source) {
  command
      .add_option(
          "SAMPLE", source,
          "A sample in any known format, a folder of FeatureIDE or Kconfig files,\nor - for standard input")
      ->required()
      ->type_name("");
  add_sample_options(command);
}

void Input::add_sample_options(CLI::App& command) {
  add_choice(command, "--sample-format", sample_options.format, sample_formats,
             "Of the sample that is read, if not told by content")
      ->group(reading_group);
  command.add_flag("--complete", sample_options.complete, "Solve for features that the sample leaves open")
      ->group(reading_group);
}

FeatureModel Input::load_model(const std::string& source) const {
  ReadModelOptions options = model_options;
  options.on_warning = warn;
  options.name = "standard input";
  if (source == standard_stream) return read_model(std::cin, options);
  std::error_code unknown;
  const bool is_bare_name = source.find_first_of("./\\") == std::string::npos;
  const std::filesystem::file_status status = std::filesystem::status(source, unknown);
  if (is_bare_name && (!exists(status) || (is_directory(status) && find_study_model(source))))
    return load_study_model(source);
  return read_model(std::filesystem::path(source), options);
}

ReadSampleOptions Input::sample_options_for(const std::string& source) const {
  if (source == standard_stream && model == standard_stream) {
    throw InputError("standard input can give the model or the sample, but not both");
  }
  ReadSampleOptions options = sample_options;
  options.encoding = model_options.encoding;
  options.limits = model_options.limits;
  options.on_warning = warn;
  options.name = "standard input";
  return options;
}

}  // namespace twise::cli
