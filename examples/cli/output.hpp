#pragma once

#include <CLI/CLI.hpp>
#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "command.hpp"
#include "console.hpp"
#include "input.hpp"
#include "stored.hpp"
#include "twise/generators/generator.hpp"

namespace twise::cli {

/// Where a subcommand's sample and its summary go.
class Output {
 public:
  void add_to(CLI::App& command);

  void add_certificate_option(CLI::App& command);

  /// Finds what would stop the sample and the certificate from being saved, before time is spent on making
  /// them. Neither may replace one of the `InputFiles` of the command.
  /// The model is as its file has it, so that what is written means the same without `--on` and `--off`.
  void prepare(const Input& input, const FeatureModel& model);
  /// Before `carry_over`: a result with a value among these features is never written as `?`.
  void show_results(std::vector<Feature> features);
  /// After `prepare`, for a sample that is made of stored products: each of its first ones has those
  /// settings.
  void carry_over(const StoredProducts& stored, std::vector<std::vector<Setting>> settings);

  /// Saves the sample, and gives the summary: as `facts` with --json, and else in `words`.
  void deliver(const Sample& sample, const Json& facts, const std::string& words) const;
  /// The same for a generator's result, whose size, bound and time go before the further facts.
  [[nodiscard]] ExitStatus deliver(const Result& result, const Json& more_facts = Json::object()) const;

  /// What `deliver` is told beside the sample.
  struct Summary {
    Json facts;
    std::string words;
  };
  /// Writes products as `next` gives them, and then the summary that `summarise` makes from their number. If
  /// `next` throws, or still gives products after Ctrl-C, an older file stays as it was. If the reader of a
  /// pipe has seen enough, this returns at once, without a summary.
  void deliver_stream(const FeatureNames& names, const ProductSource& next,
                      const std::function<Summary(std::size_t)>& summarise) const;

  [[nodiscard]] bool wants_certificate() const { return !certificate_.empty(); }
  [[nodiscard]] bool json() const { return json_; }
  [[nodiscard]] const std::string& file() const { return file_; }
  [[nodiscard]] SampleFormat format() const { return options_.format; }

 private:
  /// Whether the sample is a member of the JSON object on standard output.
  [[nodiscard]] bool is_within_json() const { return json_ && file_ == standard_stream; }
  void tell(const Summary& summary) const;

  const CLI::App* command_ = nullptr;
  std::string file_{standard_stream};
  std::string certificate_;
  WriteSampleOptions options_;
  bool json_ = false;
};

/// As the JSON key `stop` has it.
const char* name_of(Stop stop);

}  // namespace twise::cli
