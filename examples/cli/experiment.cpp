#include <algorithm>
#include <array>
#include <filesystem>
#include <memory>
#include <optional>
#include <set>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "command.hpp"
#include "console.hpp"
#include "generator_choice.hpp"
#include "input.hpp"
#include "input_files.hpp"
#include "options.hpp"
#include "parameters.hpp"
#include "scope_warnings.hpp"
#include "twise/experiment/runner.hpp"

namespace twise::cli {
namespace {

constexpr std::array<std::pair<std::string_view, Timing>, 2> timings{
    {{"cpu", Timing::cpu}, {"wall", Timing::wall}}};
constexpr std::array<std::pair<std::string_view, ReportFormat>, 4> report_formats{
    {{"text", ReportFormat::text},
     {"markdown", ReportFormat::markdown},
     {"latex", ReportFormat::latex},
     {"html", ReportFormat::html}}};

constexpr std::uint64_t most_parallel_runs = 1024;

const auto& scopes() {
  static const std::array<std::pair<std::string_view, Scope>, 4> table{{{"all", Scope::all()},
                                                                        {"concrete", Scope::concrete()},
                                                                        {"leaves", Scope::leaves()},
                                                                        {"parameters", Scope::parameters()}}};
  return table;
}

struct ExperimentArguments {
  Input input;
  std::vector<std::string> models;
  GeneratorChoice generators;
  Experiment experiment;
  RunnerOptions runner;
  std::string out;
  bool json = false;
};

struct ReportArguments {
  std::vector<std::string> folders;
  std::string out;
  ReportFormat format = ReportFormat::text;
  bool json = false;
};

Shard parse_shard(const std::string& option, const std::string& text) {
  constexpr std::uint64_t most_shards = 1'000'000;
  const std::size_t slash = text.find('/');
  if (slash == std::string::npos)
    throw CLI::ValidationError(option, "'" + text + "' is not of the form I/N, such as 1/4");
  const std::uint64_t count = parse_whole_number(option, text.substr(slash + 1), 1, most_shards);
  return {static_cast<std::size_t>(parse_whole_number(option, text.substr(0, slash), 1, count)),
          static_cast<std::size_t>(count)};
}

/// From a list such as `timeout,invalid`.
std::vector<RunStatus> parse_failures(const std::string& option, const std::string& text) {
  std::vector<RunStatus> statuses;
  std::istringstream words(text + ",");
  for (std::string word; std::getline(words, word, ',');) {
    const std::size_t before = statuses.size();
    for (const RunStatus status :
         {RunStatus::error, RunStatus::timeout, RunStatus::invalid, RunStatus::incomplete}) {
      if (word == "all" || word == to_string(status)) statuses.push_back(status);
    }
    if (statuses.size() == before)
      throw CLI::ValidationError(option,
                                 "'" + word + "' is none of error, timeout, invalid, incomplete and all");
  }
  return statuses;
}

/// The models that the folder has already. What is wrong with a folder is found when it is run.
std::set<std::string> stored_model_names(const std::string& folder) {
  std::set<std::string> names;
  try {
    for (const ModelRecord& model : read_results({folder}).design.models) names.insert(model.name);
  } catch (const InputError&) {
    return {};
  }
  return names;
}

/// A model is named after its file, and by its whole path where two files have one name. If the folder knows
/// that name from before there were two, the first keeps it.
std::vector<NamedModel> load_models(const ExperimentArguments& arguments) {
  const auto stem_of = [](const std::string& source) {
    return std::filesystem::path(source).stem().string();
  };
  std::optional<std::set<std::string>> stored;
  std::vector<NamedModel> models;
  for (const std::string& source : arguments.models) {
    const bool has_namesake =
        std::count_if(arguments.models.begin(), arguments.models.end(),
                      [&](const std::string& other) { return stem_of(other) == stem_of(source); }) > 1;
    if (has_namesake && !stored) stored = stored_model_names(arguments.out);
    const bool by_path = has_namesake && (stored->contains(source) || stored->erase(stem_of(source)) == 0);
    models.push_back({by_path ? source : stem_of(source), arguments.input.load_model(source)});
  }
  return models;
}

Experiment experiment_of(const ExperimentArguments& arguments) {
  Experiment experiment = arguments.experiment;
  experiment.generators = arguments.generators.chosen();
  experiment.models = arguments.models.empty() ? study_experiment().models : load_models(arguments);
  return experiment;
}

/// `[######--------] 700/1710 runs, 12 s left`.
std::string progress_bar(const ExperimentProgress& progress) {
  constexpr std::size_t width = 40;
  const std::size_t filled = progress.total == 0 ? width : width * progress.done / progress.total;
  std::string text = "[" + std::string(filled, '#') + std::string(width - filled, '-') + "] " +
                     std::to_string(progress.done) + "/" + counted(progress.total, "run");
  if (progress.done == progress.resumed) return text;
  const double each = progress.elapsed.count() / static_cast<double>(progress.done - progress.resumed);
  return text + ", " + decimal(each * static_cast<double>(progress.total - progress.done), 0) + " s left";
}

/// With `--json` on standard output, and else in words on standard error.
void summarise(const ExperimentResults& results, const std::string& folder, bool json) {
  Json gaps = Json::array();
  std::size_t missing = 0;
  for (const MissingRuns& gap : results.missing()) {
    gaps.push_back({{"model", gap.model}, {"algorithm", gap.algorithm}, {"runs", gap.numbers}});
    missing += gap.numbers.size();
  }
  const std::size_t verified = results.runs.size() - results.failure_count();
  const std::string page = (std::filesystem::path(folder) / "report.html").string();
  if (json)
    return print_json(
        {{"verified", verified}, {"failed", results.failure_count()}, {"missing", gaps}, {"report", page}});
  say(counted(verified, "run") + " verified, " + std::to_string(results.failure_count()) + " failed, " +
      std::to_string(missing) + " missing; the report is " + page);
}

void tell_first_error(const ExperimentResults& results) {
  const auto run = std::find_if(results.runs.begin(), results.runs.end(),
                                [](const RunRecord& each) { return each.status == RunStatus::error; });
  if (run == results.runs.end()) return;
  say("twise: run " + std::to_string(run->number) + " of " + run->algorithm + " on " + run->model + ": " +
      run->message);
  say("twise: runs that ended in an error are done again when the experiment is started again");
}

/// `others` are the files that are written to the folder beside the reports.
void require_spared_in(const std::filesystem::path& folder, const InputFiles& inputs,
                       std::vector<std::string> others = {}) {
  others.insert(others.end(), {"report.html", "report.md", "report.tex", "report.txt"});
  for (const std::string& name : others) inputs.require_spared_by(folder / name);
}

ExitStatus run_experiment_command(const ExperimentArguments& arguments) {
  if (arguments.out.empty()) throw InputError("--out: the name of the folder is empty");
  InputFiles inputs;
  for (const std::string& model : arguments.models) {
    if (model.starts_with('{') && model.ends_with('}'))
      throw InputError(model + " stands among the models; put each --external NAME=COMMAND in quotes");
    inputs.add_file(model);
  }
  require_spared_in(arguments.out, inputs, {"runs.csv", "curves.csv", "experiment-first.txt"});
  const Experiment experiment = experiment_of(arguments);
  for (const auto& [name, model] : experiment.models) {
    warn_of_small_scope("the scope of " + name, model,
                        {.strength = experiment.strength, .scope = experiment.scope});
    warn_of_unheeded_demands("an experiment on " + name, model);
  }
  ProgressLine line;
  RunnerOptions options = arguments.runner;
  options.on_warning = warn;
  std::optional<DeferredInterrupt> until_done;
  options.on_progress = [&](const ExperimentProgress& progress) {
    if (!until_done) {
      until_done.emplace();
      if (progress.resumed > 0)
        say("Resuming: " + std::to_string(progress.resumed) + " of " + counted(progress.total, "run") +
            " done before.");
      if (progress.retried > 0)
        say("Trying again: " + counted(progress.retried, "run") +
            (arguments.runner.retry.empty() ? " that ended in an error." : " that failed."));
    }
    line.show(progress_bar(progress));
    return interrupted() ? Verdict::cancel : Verdict::proceed;
  };
  try {
    const ExperimentResults results = run_experiment(experiment, arguments.out, options);
    line.erase();
    tell_first_error(results);
    summarise(results, arguments.out, arguments.json);
    return results.failure_count() == 0 ? ExitStatus::done : ExitStatus::check_failed;
  } catch (const Interrupted&) {
    line.erase();
    say("twise: interrupted; the finished runs are saved, and the same command resumes");
    return ExitStatus::interrupted;
  }
}

ExitStatus run_report(const ReportArguments& arguments) {
  const ExperimentResults results = read_results({arguments.folders.begin(), arguments.folders.end()});
  const std::string& folder = arguments.out.empty() ? arguments.folders.front() : arguments.out;
  InputFiles inputs;
  for (const std::filesystem::path shard : arguments.folders) {
    for (const char* name : {"experiment.txt", "runs.csv", "curves.csv"}) inputs.add_file(shard / name);
  }
  require_spared_in(folder, inputs);
  write_reports(folder, results);
  if (!arguments.json) {
    std::stringstream report;
    write_report(report, results, arguments.format);
    for (std::string line; std::getline(report, line);) print(line);
  }
  summarise(results, folder, arguments.json);
  return ExitStatus::done;
}

void add_design_options(CLI::App& command, Experiment& experiment) {
  add_number(command, "--runs", experiment.runs, "Of each algorithm on each model (default 30)", 1);
  add_number(command, "-t,--strength", experiment.strength, "From 1 to 6 (default 2)", 1, max_strength);
  add_choice(command, "--scope", experiment.scope, scopes(),
             "What counts (default: parameters if the model has any, else all)");
  add_number(command, "--seed", experiment.seed, "Of the first run; each further run adds 1 (default 1)");
  add_parsed(command, "--time-limit", "TIME", "For each run; in seconds, or as 500ms, 2m, 1h",
             [&experiment](const std::string& option, const std::string& text) {
               experiment.time_limit = Seconds(parse_seconds(option, text));
             });
  add_choice(command, "--timing", experiment.timing, timings,
             "Processor time of parallel runs (default), or elapsed time of one at a time");
}

}  // namespace

Action define_experiment(CLI::App& command) {
  const auto arguments = std::make_shared<ExperimentArguments>();
  RunnerOptions& runner = arguments->runner;
  command.add_option("MODEL", arguments->models, "Files, or models of the study (default: all 19)")
      ->type_name("");
  command.add_option("-o,--out", arguments->out, "The folder for the runs and the reports; required")
      ->required()
      ->type_name("DIR");
  arguments->generators.add_to(command);
  add_design_options(command, arguments->experiment);
  add_parsed(command, "--shard", "I/N", "Do only part I of N, from 1, in a folder of its own",
             [&runner](const std::string& option, const std::string& text) {
               runner.shard = parse_shard(option, text);
             });
  add_parsed(command, "--retry", "A,B", "Do failed runs again: timeout, invalid, incomplete or all",
             [&runner](const std::string& option, const std::string& text) {
               runner.retry = parse_failures(option, text);
             });
  add_number(command, "--threads", runner.threads, "Use N threads (default 0: one per core)", 0,
             most_parallel_runs);
  add_parsed(command, "--memory-limit", "SIZE", "For each run (default 4G)",
             [&runner](const std::string& option, const std::string& text) {
               runner.memory_limit = static_cast<std::size_t>(parse_bytes(option, text));
             });
  add_json_flag(command, arguments->json);
  arguments->input.add_reading_options(command);
  command.footer(
      R"(With nothing but --out, this is the study of Lopez-Herrejon et al. After an interruption, the same
command resumes, and it tries again the runs that ended in an error. With more runs, models or algorithms,
it does only what is new. The exit status is 1 if a run failed.

COMMAND is split into words as by a shell, but no shell runs. These are replaced in it:
  {model}       a DIMACS file that names the features in scope
  {model.uvl}   the whole model; also .xml, .sxfm, .dimacs, .cnf, and .citmodel with .constraints
  {model.pict}  a model with parameters; also .acts and .ctw
  {features}    a file that lists the features in scope
  {out}         where to write the sample; without it, standard output is read
  {strength}, {seed}, {seconds}, {cwd}
For example: --external 'mine=./mine -t {strength} --seed {seed} {model} -o {out}')");
  return [arguments] { return run_experiment_command(*arguments); };
}

Action define_report(CLI::App& command) {
  const auto arguments = std::make_shared<ReportArguments>();
  command.add_option("DIR", arguments->folders, "The folder of an experiment, or those of its shards")
      ->required()
      ->type_name("");
  command
      .add_option("-o,--out", arguments->out,
                  "Write report.html, .md, .tex and .txt here (default: the first DIR)")
      ->type_name("DIR");
  add_choice(command, "--format", arguments->format, report_formats, "Of standard output (default text)");
  add_json_flag(command, arguments->json);
  return [arguments] { return run_report(*arguments); };
}

}  // namespace twise::cli
