#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <iterator>
#include <memory>
#include <sstream>
#include <string>
#include <vector>

#include "command.hpp"
#include "console.hpp"
#include "input.hpp"
#include "input_files.hpp"
#include "options.hpp"
#include "stored.hpp"
#include "time_limit.hpp"
#include "twise/coverage/tset.hpp"

namespace twise::cli {
namespace {

struct ConvertArguments {
  Input input;
  TimeLimit time_limit;
  std::string source;
  std::string target;
  std::string format;
  WriteSampleOptions sample_writing;
  std::size_t strength = 2;
  bool rename = false;
  bool replace = false;
  bool json = false;
};

/// The format of that name, or `automatic` for no name. `complaint` says why the table may lack it.
template <class Table>
auto named_format(const Table& table, const std::string& name, const std::string& complaint) {
  for (const auto& [known, format] : table) {
    if (known == name) return format;
  }
  if (!name.empty()) throw InputError("'" + name + "' is a format for " + complaint);
  return Table::value_type::second_type::automatic;
}

bool holds(const std::filesystem::path& file, const std::string& text) {
  std::ifstream in(file, std::ios::binary);
  return std::equal(text.begin(), text.end(), std::istreambuf_iterator<char>(in),
                    std::istreambuf_iterator<char>());
}

/// A model that is there may be replaced with --replace, or else only by the same bytes, which loses nothing.
void require_no_model_lost(const ConvertArguments& arguments, const std::filesystem::path& file,
                           const std::string& text) {
  if (arguments.replace || file_kind(file) != FileKind::model || holds(file, text)) return;
  throw OutputError(file.string() +
                    ": this would overwrite a different model; choose another name, or give --replace");
}

/// CASA's two files: that of the factors, and that of the constraints.
std::vector<std::filesystem::path> casa_files(const std::string& target) {
  const std::filesystem::path constraints = std::filesystem::path(target).replace_extension(".constraints");
  if (target == standard_stream || is_within(target, constraints)) {
    throw InputError(
        "CASA takes two files; name one such as model.citmodel, and model.constraints goes beside it");
  }
  return {target, constraints};
}

void export_to_casa(const ConvertArguments& arguments, const FeatureModel& model,
                    const std::vector<std::filesystem::path>& files) {
  std::ostringstream factors;
  std::ostringstream constraints;
  write_casa(factors, constraints, model, arguments.strength, warn);
  require_no_model_lost(arguments, files[0], factors.str());
  require_no_model_lost(arguments, files[1], constraints.str());
  write_file(files[0], [&](std::ostream& out) {
    if (out << factors.str() << std::flush) write_file(files[1], constraints.str());
  });
}

void save_model(const ConvertArguments& arguments, const FeatureModel& model, WriteModelOptions options) {
  options.format = require_model_path(arguments.target, options.format);
  std::ostringstream text;
  write_model(text, model, options);
  require_no_model_lost(arguments, arguments.target, text.str());
  write_file(arguments.target, text.str());
}

Json convert_model(const ConvertArguments& arguments, InputFiles inputs) {
  const bool to_casa = arguments.format == "casa" ||
                       (arguments.format.empty() && lower_case(arguments.target).ends_with(".citmodel"));
  const WriteModelOptions options{.format = named_format(model_formats, to_casa ? "" : arguments.format,
                                                         "samples; give the sample's model with --model"),
                                  .on_warning = warn,
                                  .rename = arguments.rename};
  std::vector<std::filesystem::path> files;
  if (arguments.target != standard_stream) files = {arguments.target};
  if (to_casa) files = casa_files(arguments.target);
  for (const std::filesystem::path& file : files) {
    inputs.require_spared_by(file);
    require_output_path(file, FileKind::model);
  }
  Input input = arguments.input;
  input.model_options.on_import = [&](const std::filesystem::path& file) { inputs.add_file(file); };
  const FeatureModel model = arguments.time_limit.reading([&] { return input.load_model(arguments.source); });
  for (const std::filesystem::path& file : files) inputs.require_spared_by(file);  // now with the imports
  if (files.empty()) inputs.require_spared_by(standard_stream);
  write_while_read([&] {
    if (files.empty()) return write_model(std::cout, model, options);
    const DeferredInterrupt until_saved;
    if (to_casa) return export_to_casa(arguments, model, files);
    save_model(arguments, model, options);
  });
  return {{"features", model.size()}};
}

Json convert_sample(const ConvertArguments& arguments, const InputFiles& inputs) {
  const SampleFormat format =
      named_format(sample_formats, arguments.format, "models; with --model, IN is a sample");
  SampleFormat by_path = format;
  inputs.require_spared_by(arguments.target);
  if (arguments.target != standard_stream) by_path = require_sample_path(arguments.target, format);
  const FeatureModel model = arguments.time_limit.reading([&] { return arguments.input.load_model(); });
  StoredProducts stored(arguments.input, arguments.time_limit, model);
  const Sample sample = stored.read_whole(arguments.source);
  WriteSampleOptions options = arguments.sample_writing;
  options.format = format;
  follow_input(stored, by_path, options);
  options.model = model;
  options.on_warning = warn;
  options.settings = stored.settings();
  write_while_read([&] {
    if (arguments.target == standard_stream) return write_sample(std::cout, sample, options);
    const DeferredInterrupt until_saved;
    write_sample(arguments.target, sample, options);
  });
  return {{"features", model.size()}, {"size", sample.size()}, {"origins", stored.differences()}};
}

ExitStatus run_convert(const ConvertArguments& arguments, const InputFiles& inputs) {
  if (arguments.json && arguments.target == standard_stream)
    throw InputError("with --json, standard output is JSON; name a file as OUT");
  const Json facts =
      arguments.input.model.empty() ? convert_model(arguments, inputs) : convert_sample(arguments, inputs);
  if (arguments.json) print_json(facts);
  return unless_interrupted(ExitStatus::done);
}

}  // namespace

Action define_convert(CLI::App& command) {
  const auto arguments = std::make_shared<ConvertArguments>();
  command.add_option("IN", arguments->source, "A model, or with --model a sample; - for standard input")
      ->required()
      ->type_name("");
  command.add_option("OUT", arguments->target, "The file or folder to write; - for standard output")
      ->required()
      ->type_name("");
  CLI::Option* const model =
      command.add_option("--model", arguments->input.model, "IN is a sample of this model")
          ->type_name("MODEL");
  std::vector<std::string> formats;
  for (const auto& each : model_formats) formats.emplace_back(each.first);
  for (const auto& each : sample_formats) {
    if (std::find(formats.begin(), formats.end(), each.first) == formats.end())
      formats.emplace_back(each.first);
  }
  add_word(command, "--format", "Of OUT (default: by suffix)", formats,
           [arguments, formats](std::size_t index) { arguments->format = formats[index]; });
  command.add_flag("--rename", arguments->rename, "Replace a model's names that the format cannot hold")
      ->excludes(model);
  command
      .add_flag("--replace", arguments->replace,
                "Let OUT replace a different model, but never one that is read")
      ->excludes(model);
  add_number(command, "-t,--strength", arguments->strength, "For CASA's input (default 2)", 1, max_strength)
      ->excludes(model);
  add_format_flags(command, arguments->sample_writing);
  arguments->time_limit.add_to(command, "Give up if reading, and solving for open features, takes longer");
  add_json_flag(command, arguments->json);
  arguments->input.add_reading_options(command);
  arguments->input.add_sample_options(command);
  command.footer(R"(Suffixes for models: .uvl, .xml (FeatureIDE), .sxfm, .dimacs, .cnf,
.pict, .acts, .ctw (CTWedge), .citmodel (CASA).
For samples: .csv, .tsv (PICT), .json, and a last / for a folder of FeatureIDE's .config files.

Examples:
  twise convert phone.uvl phone.xml
  twise convert setup.txt setup.ctw
  twise convert --model phone.uvl sample.csv products/)");
  return [arguments, &command] { return run_convert(*arguments, InputFiles(command, arguments->input)); };
}

}  // namespace twise::cli
