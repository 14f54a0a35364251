#include "output.hpp"

#include <algorithm>
#include <filesystem>
#include <iostream>
#include <optional>
#include <sstream>
#include <utility>

#include "input_files.hpp"
#include "options.hpp"
#include "twise/bounds/certificate_file.hpp"

namespace twise::cli {
namespace {

/// `12 products, proven minimal`, `268 products; at least 256 are needed`.
std::string in_words(const Result& result) {
  std::string text = counted(result.sample.size(), "product");
  if (result.minimal()) {
    text += ", proven minimal";
  } else if (result.lower_bound > 1) {
    text += "; at least " + std::to_string(result.lower_bound) + " are needed";
  }
  return text;
}

}  // namespace

const char* name_of(Stop stop) {
  if (stop == Stop::finished) return "finished";
  if (stop == Stop::memory_limit) return "memory_limit";
  return stop == Stop::time_limit ? "time_limit" : "interrupted";
}

void Output::add_to(CLI::App& command) {
  command_ = &command;
  command.add_option("-o,--output", file_, "Write the sample here, and not to standard output")
      ->type_name("FILE");
  add_choice(command, "--format", options_.format, sample_formats,
             "Of the sample that is written (default: by suffix, else csv)");
  add_format_flags(command, options_);
  add_json_flag(command, json_);
}

void Output::add_certificate_option(CLI::App& command) {
  command.add_option("--certificate", certificate_, "Save the proof of the lower bound, for 'twise verify'")
      ->type_name("FILE");
}

void Output::prepare(const Input& input, const FeatureModel& model) {
  const InputFiles inputs(*command_, input);
  if (wants_certificate()) {
    if (certificate_ == standard_stream ||
        is_within(certificate_, file_ == standard_stream ? "/dev/stdout" : file_))
      throw OutputError("the certificate needs a file of its own, apart from the sample");
    inputs.require_spared_by(certificate_);
    require_output_path(certificate_, FileKind::certificate);
  }
  options_.model = model;
  options_.on_warning = warn;
  SampleFormat format = options_.format;
  inputs.require_spared_by(file_);
  if (file_ != standard_stream) {
    format = require_sample_path(file_, format);
    if (format == SampleFormat::config || format == SampleFormat::config_xml ||
        format == SampleFormat::kconfig)
      return;
  } else if (json_ && format != SampleFormat::automatic && format != SampleFormat::json) {
    throw InputError("with --json, standard output is JSON; name a file with -o for another --format");
  }
  std::ostringstream rehearsal;  // shows whether the format can hold the names
  write_sample(rehearsal, Sample(model.names()), {.format = format, .model = model});
}

void Output::carry_over(const StoredProducts& stored, std::vector<std::vector<Setting>> settings) {
  options_.settings = std::move(settings);
  follow_input(stored,
               file_ == standard_stream ? options_.format : require_sample_path(file_, options_.format),
               options_);
}

void Output::show_results(std::vector<Feature> features) {
  std::sort(features.begin(), features.end());
  options_.shows_result = [features](const Product& /*product*/, const Parameter& result) {
    return std::any_of(result.values.begin(), result.values.end(), [&](const Parameter::Value& value) {
      return std::binary_search(features.begin(), features.end(), value.choice.feature);
    });
  };
}

void Output::tell(const Summary& summary) const {
  if (json_) {
    print_json(summary.facts);
  } else {
    say(summary.words);
  }
}

void Output::deliver(const Sample& sample, const Json& facts, const std::string& words) const {
  if (is_within_json()) {
    // A large sample would not fit a JSON tree, so it is streamed as the object's last member.
    std::string opening = json_text(facts);
    opening.back() = ',';
    write_while_read([&] {
      std::cout << opening << R"("sample":)";
      write_sample(std::cout, sample,
                   {.format = SampleFormat::json,
                    .model = options_.model,
                    .on_warning = warn,
                    .settings = options_.settings,
                    .shows_result = options_.shows_result});
    });
    print("}");
    return;
  }
  write_while_read([&] {
    if (file_ == standard_stream) return write_sample(std::cout, sample, options_);
    const DeferredInterrupt until_saved;
    write_sample(std::filesystem::path(file_), sample, options_);
  });
  tell({facts, words});
}

void Output::deliver_stream(const FeatureNames& names, const ProductSource& next,
                            const std::function<Summary(std::size_t)>& summarise) const {
  // The first product is taken beforehand, so that a source which fails at once leaves the output empty.
  std::optional<const Product*> first = next();
  const ProductSource until_interrupted = [&] {
    const Product* const product = first ? *first : next();
    first.reset();
    if (product != nullptr && interrupted()) throw Interrupted(Stop::cancelled);
    return product;
  };
  std::size_t size = 0;
  const bool is_read = write_while_read([&] {
    if (is_within_json()) {
      // The facts depend on the products, so here they follow the sample.
      std::cout << R"({"sample":)";
      size = write_products(
          std::cout, names, until_interrupted,
          {.format = SampleFormat::json, .model = options_.model, .shows_result = options_.shows_result});
    } else if (file_ == standard_stream) {
      size = write_products(std::cout, names, until_interrupted, options_);
    } else {
      const DeferredInterrupt until_saved;
      size = write_products(std::filesystem::path(file_), names, until_interrupted, options_);
    }
  });
  if (!is_read) return;
  const Summary summary = summarise(size);
  if (!is_within_json()) return tell(summary);
  print((summary.facts.empty() ? "" : ",") + json_text(summary.facts).substr(1));
}

ExitStatus Output::deliver(const Result& result, const Json& more_facts) const {
  Json facts{{"size", result.sample.size()},
             {"lower_bound", result.lower_bound},
             {"minimal", result.minimal()},
             {"rests_on_refutation", result.certificate.refutation.has_value()},
             {"seconds", result.elapsed.count()},
             {"stop", name_of(result.stop)},
             {"note", result.note.empty() ? Json() : Json(result.note)}};
  facts.update(more_facts);
  if (result.stop == Stop::memory_limit)
    warn("the sample was not shrunk; that needs a higher --memory-limit");
  if (result.stop == Stop::cancelled) say("twise: interrupted; this is the best complete sample so far");
  std::string basis = result.certificate.refutation ? "the bound rests on a SAT refutation; " : "";
  if (!result.note.empty()) basis += result.note + "; ";
  deliver(result.sample, facts, in_words(result) + " (" + basis + decimal(result.elapsed.count(), 2) + " s)");
  if (wants_certificate() && options_.model) {
    const DeferredInterrupt until_saved;
    write_while_read([&] { write_certificate(certificate_, result.certificate, *options_.model); });
  }
  return unless_interrupted(ExitStatus::done);
}

}  // namespace twise::cli
