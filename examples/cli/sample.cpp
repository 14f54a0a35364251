#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "command.hpp"
#include "console.hpp"
#include "input.hpp"
#include "options.hpp"
#include "output.hpp"
#include "parameters.hpp"
#include "request.hpp"
#include "stored.hpp"
#include "twise/generators/budget.hpp"
#include "twise/generators/named.hpp"

namespace twise::cli {
namespace {

struct SampleArguments {
  Input input;
  Request request;
  Output output;
  Weights weights;
  std::string algorithm = "auto";
  std::string keep;
  std::size_t max_products = 0;
};

/// Refuses an option that would have no effect.
void require_consistent(const SampleArguments& arguments) {
  const std::string& algorithm = arguments.algorithm;
  const bool budgeted = arguments.max_products > 0;
  const bool focused = arguments.request.has_focus();
  if (algorithm != "auto" && algorithm != "greedy" && (!arguments.keep.empty() || focused))
    throw InputError("--keep and --focus work with the algorithms auto and greedy");
  if (budgeted && (algorithm != "auto" || arguments.output.wants_certificate()))
    throw InputError("--max-products works with the algorithm auto, and without --certificate");
  if (algorithm != "auto" && algorithm != "casa" && arguments.output.wants_certificate())
    throw InputError("--certificate needs the algorithm auto or casa; the others seek no bound");
  if (!arguments.weights.by_name.empty() && !budgeted && algorithm != "pgs")
    throw InputError("--weight works with --max-products or the algorithm pgs; 'twise order' takes it too");
}

AnyGenerator generator_for(const SampleArguments& arguments, const FeatureModel& model,
                           std::vector<PartialProduct> keep) {
  if (arguments.algorithm == "pgs") return Pgs{.priorities = arguments.weights.in(model)};
  const std::optional<Focus> focus = arguments.request.focus(model);
  if (keep.empty() && !focus) return generator_named(arguments.algorithm);
  Auto generator{.effort = arguments.algorithm == "greedy" ? 0.0 : 1.0, .keep = std::move(keep)};
  if (focus) generator.focus = {*focus};
  return generator;
}

/// The products of `--keep`.
struct Kept {
  /// Reports what the sample, which starts with these products, has added to them.
  void report(const Sample& sample, Json& facts) {
    std::vector<std::size_t> places;
    for (std::size_t i = 0; i < products.size(); ++i) {
      stored.note_filling(i, products[i], sample[i]);
      places.push_back(i);
    }
    stored.tell_order(places);
    facts["kept"] = products.size();
    facts["origins"] = stored.differences();
  }

  StoredProducts stored;
  std::vector<PartialProduct> products{};
};

ExitStatus sample_within_budget(const SampleArguments& arguments, const FeatureModel& model, Kept& kept) {
  Budget budget{arguments.max_products, kept.products, arguments.weights.in(model)};
  if (const std::optional<Focus> focus = arguments.request.focus(model)) budget.focus = {*focus};
  const BudgetedSample found = interruptibly([&](const ProgressCallback& on_progress) {
    return best_coverage(model, budget, arguments.request.options(model, on_progress));
  });
  const bool complete = found.complete();
  if (!complete) warn_of_no_negative_row(model, found.sample);
  const auto if_counted = [&](std::uint64_t count) { return found.estimated() ? Json() : Json(count); };
  Json facts{{"size", found.sample.size()},
             {"lower_bound", found.lower_bound},
             {"minimal", complete && found.sample.size() == found.lower_bound},
             {"seconds", found.elapsed.count()},
             {"stop", name_of(found.stop)},
             {"valid_tsets", if_counted(found.valid_tsets)},
             {"covered_tsets", if_counted(found.covered_tsets)},
             {"complete", complete},
             {"coverage", found.coverage},
             {"coverage_margin", found.coverage_margin}};
  if (!arguments.keep.empty()) kept.report(found.sample, facts);
  const std::string noun = "valid " + (found.estimated() ? arguments.request.tset_noun(model)
                                                         : arguments.request.required_noun(model));
  std::string words = counted(found.sample.size(), "product") + ", covering ";
  if (found.estimated()) {
    words += "an estimated " + estimated_percentage(found.coverage, found.coverage_margin) + " of the " +
             noun + "s";
  } else {
    words += std::to_string(found.covered_tsets) + " of " + counted(found.valid_tsets, noun) + " (" +
             percentage(found.covered_tsets, found.valid_tsets) + ")";
  }
  if (!found.focus_complete)
    words +=
        model.parameters().empty() ? ", but not all of the focus" : ", but not all else that is asked for";
  if (found.covered_tsets < found.valid_tsets && found.lower_bound > 1)
    words += "; at least " + std::to_string(found.lower_bound) + " are needed for all";
  arguments.output.deliver(found.sample, facts, words);
  return unless_interrupted(ExitStatus::done);
}

/// Adds a point whenever the size of the best complete sample or the bound has changed.
void record(const Progress& progress, Json& history) {
  if (progress.phase != Phase::shrinking) return;
  if (!history.empty() && history.back()["size"] == progress.products &&
      history.back()["lower_bound"] == progress.lower_bound)
    return;
  history.push_back({{"seconds", progress.elapsed.count()},
                     {"size", progress.products},
                     {"lower_bound", progress.lower_bound}});
}

ExitStatus run_sample(SampleArguments& arguments) {
  require_consistent(arguments);
  const FeatureModel whole_model = arguments.request.read_model(arguments.input);
  const FeatureModel model = arguments.request.restricted(whole_model);
  arguments.output.prepare(arguments.input, whole_model);
  arguments.output.show_results(arguments.request.values_that_matter(whole_model));
  Kept kept{arguments.request.stored_products(arguments.input, whole_model)};
  if (!arguments.keep.empty()) {
    kept.products = kept.stored.read_partial(arguments.keep);
    require_valid_rows(kept.products, kept.stored, model, arguments.request.time_limit().remaining());
    arguments.output.carry_over(kept.stored, kept.stored.settings());
  }
  if (arguments.max_products > 0) return sample_within_budget(arguments, model, kept);
  const AnyGenerator generator = generator_for(arguments, model, kept.products);
  Json facts;
  facts["history"] = Json::array();
  const Result result = interruptibly([&](const ProgressCallback& on_progress) {
    const auto record_and_show = [&](const Progress& progress) {
      record(progress, facts["history"]);
      return on_progress(progress);
    };
    try {
      return generate(model, generator, arguments.request.options(model, record_and_show));
    } catch (const LimitError& error) {
      throw LimitError(std::string(error.what()) +
                       "; or cover the most that N products can, with --max-products N");
    }
  });
  if (!arguments.keep.empty()) kept.report(result.sample, facts);
  return arguments.output.deliver(result, facts);
}

}  // namespace

Action define_sample(CLI::App& command) {
  const auto arguments = std::make_shared<SampleArguments>();
  arguments->input.add_to(command);
  arguments->request.add_to(command);
  std::vector<std::string> algorithms;
  for (const AnyGenerator& generator : builtin_generators()) algorithms.push_back(generator.name());
  add_word(command, "--algorithm", "How to make the sample (default auto)", algorithms,
           [arguments, algorithms](std::size_t index) { arguments->algorithm = algorithms[index]; });
  arguments->request.add_search_options(command);
  command
      .add_option("--keep", arguments->keep,
                  "Start with these products, whole or partial, and add what is missing")
      ->type_name("FILE");
  arguments->input.add_sample_options(command);
  arguments->request.add_focus_options(command, "Cover the named features at a higher strength");
  add_number(command, "--max-products", arguments->max_products, "Cover as much as N products can", 1);
  arguments->weights.add_to(command);
  arguments->output.add_to(command);
  arguments->output.add_certificate_option(command);
  return [arguments] { return run_sample(*arguments); };
}

}  // namespace twise::cli
