#pragma once

#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "twise/detail/experiment/running/proven_bound.hpp"
#include "twise/detail/experiment/running/schedule.hpp"
#include "twise/detail/experiment/running/supervisor.hpp"
#include "twise/detail/metrics/cost.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/experiment/experiment.hpp"
#include "twise/metrics/standard.hpp"

// One run of an experiment, from the job to the record that is saved: get a sample from the generator, verify
// that its products are valid and cover every valid t-set, and take the metrics. `run_experiment` calls
// `perform` on each of its threads. A generator is never trusted, and its time leaves out the verifying and
// the measuring.
//
// Whatever goes wrong becomes the record's status or message, so that the other runs go on. Only a
// cancellation is passed on as an exception: a run that it cut short must not be saved, or it would never be
// done again.

namespace twise::detail::runner {

/// What all runs of one call of `run_experiment` have in common, beyond the `Experiment`.
struct RunSettings {
  std::size_t metric_count = 0;  ///< the standard metrics and the experiment's own
  std::size_t threads = 1;       ///< for one run
  std::size_t memory_limit = 0;
  std::function<bool()> cancelled{};
};

inline void mark_failed(RunRecord& run, RunStatus status, std::string message) {
  TWISE_ASSERT(status != RunStatus::ok);
  run.status = status;
  run.message = std::move(message);
}

inline void add_note(RunRecord& run, const std::string& text) {
  run.message += (run.message.empty() ? "" : "; ") + text;
}

/// Records the standard metrics and, if the budget allows, the counts of t-sets behind the report's charts. A
/// metric that would cost too much gets a note in place of a value.
inline void take_standard_metrics(RunRecord& run, const TestSuite& suite) {
  constexpr double budget = 100 * default_metric_budget;  // An experiment can wait longer than a command.
  for (const Measurement& measured : measure(suite, budget)) {
    run.values.push_back(measured.value);
    if (!measured.value) add_note(run, measured.name + " is too costly");
  }
  if (steps_of(MetricCost::tsets, suite) <= budget) {
    // Entry 0 of the histogram counts the uncovered t-sets, and a verified sample has none.
    run.multiplicities.assign(suite.tuples().histogram.begin() + 1, suite.tuples().histogram.end());
    run.covered = suite.tuples().covered;
  }
}

/// A metric that throws or gives no finite number gets a note in place of a value, and the run stays `ok`.
inline std::optional<double> take_user_metric(RunRecord& run, const TestSuite& suite, const AnyMetric& metric,
                                              const RunSettings& settings) {
  try {
    const double value = metric(suite);
    // A subnormal number becomes 0, since not every reader of CSV takes it.
    if (std::isfinite(value)) return std::isnormal(value) ? value : 0;
    add_note(run, metric.name() + " is not a finite number");
  } catch (...) {
    // The suite computes its data when a metric asks for it, so a cancellation can surface as an exception
    // from within the metric.
    if (settings.cancelled()) throw Interrupted(Stop::cancelled);
    add_note(run, metric.name() + ": " + current_failure());
  }
  return std::nullopt;
}

/// Marks the run as failed unless the products are valid and cover every valid t-set.
inline void judge_coverage(RunRecord& run, const Coverage& coverage) {
  if (!coverage.invalid_products.empty()) {
    mark_failed(run, RunStatus::invalid,
                "product " + std::to_string(coverage.invalid_products.front() + 1) + " is not valid");
  } else if (!coverage.complete()) {
    mark_failed(run, RunStatus::incomplete,
                "the sample covers " + std::to_string(coverage.covered_tsets) + " of " +
                    std::to_string(coverage.valid_tsets) + " valid t-sets");
  }
}

/// A claim that is not proven gets a note, and the run stays `ok`.
inline void take_lower_bound(RunRecord& run, const TestSuite& suite, const Result& result,
                             Seconds allowance) {
  const Certificate& certificate = result.certificate;
  Verification verdict{.flaw = "it has no certificate"};
  if (certificate.bound() > 0)
    verdict = proven_bound(suite.model(), certificate, suite.sample().size(), suite.options(), allowance);
  if (verdict.lower_bound > 0) run.lower_bound = verdict.lower_bound;
  if (verdict.lower_bound >= result.lower_bound) return;
  add_note(run,
           concat({"the lower bound of ", result.lower_bound, " is not proven: ",
                   verdict.flaw.empty() ? "its certificate claims less" : records::one_line(verdict.flaw)}));
}

inline void verify_and_measure(RunRecord& run, const Experiment& experiment, const FeatureModel& model,
                               GeneratorOutcome outcome, const RunSettings& settings) {
  if (outcome.result.sample.names() != model.names()) {
    mark_failed(run, RunStatus::invalid, "the sample does not have the model's features");
    return;
  }
  const Options options{.strength = experiment.strength,
                        .scope = experiment.scope.plain(),
                        .threads = settings.threads,
                        .memory_limit = settings.memory_limit,
                        .on_progress = [&](const Progress&) {
                          return settings.cancelled() ? Verdict::cancel : Verdict::proceed;
                        }};
  const Seconds seconds = experiment.timing == Timing::cpu
                              ? outcome.processor_time.value_or(outcome.wall_time)
                              : outcome.wall_time;
  const TestSuite suite(model, std::move(outcome.result.sample), options, seconds, /*max_missing=*/0);
  judge_coverage(run, suite.coverage());
  // A program that is stopped leaves whatever it has written so far, and has not called that a sample.
  if (run.status == RunStatus::incomplete && outcome.result.usage && outcome.result.stop == Stop::time_limit)
    run.status = RunStatus::timeout;
  if (!outcome.result.note.empty()) add_note(run, records::one_line(outcome.result.note));
  if (run.status != RunStatus::ok) return;
  take_lower_bound(run, suite, outcome.result, refutation_allowance(experiment.time_limit));
  take_standard_metrics(run, suite);
  for (const AnyMetric& metric : experiment.metrics)
    run.values.push_back(take_user_metric(run, suite, metric, settings));
  TWISE_ASSERT(run.values.size() == settings.metric_count);
}

/// Throws `Interrupted` once the experiment is cancelled.
inline RunRecord perform(const Experiment& experiment, const Job& job, const RunSettings& settings) {
  RunRecord run{job.model->name, job.generator->name(), job.number, experiment.seed + (job.number - 1)};
  const Options options{.strength = experiment.strength,
                        .scope = experiment.scope.plain(),
                        .seed = run.seed,
                        .threads = settings.threads,
                        .time_limit = experiment.time_limit,
                        .memory_limit = settings.memory_limit};
  GeneratorOutcome outcome = supervise(*job.generator, job.model->model, options, settings.cancelled);
  run.wall_seconds = outcome.wall_time.count();
  if (outcome.peak_memory > 0) run.peak_memory = outcome.peak_memory;
  if (outcome.status != RunStatus::ok) {
    mark_failed(run, outcome.status, outcome.message);
  } else {
    try {
      verify_and_measure(run, experiment, job.model->model, std::move(outcome), settings);
    } catch (const Interrupted&) {
      throw;
    } catch (...) {
      mark_failed(run, RunStatus::error, "the sample could not be verified: " + current_failure());
    }
  }
  if (run.status != RunStatus::ok) {
    run.values.assign(settings.metric_count, std::nullopt);
    run.lower_bound.reset();
  }
  return run;
}

}  // namespace twise::detail::runner
