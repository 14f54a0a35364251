#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "twise/coverage/tset.hpp"
#include "twise/detail/coverage/reducing/strength.hpp"
#include "twise/detail/experiment/running/outside_program.hpp"
#include "twise/detail/experiment/storing/growth.hpp"
#include "twise/detail/experiment/storing/records.hpp"
#include "twise/experiment/experiment.hpp"
#include "twise/experiment/models.hpp"
#include "twise/experiment/results.hpp"
#include "twise/metrics/standard.hpp"
#include "twise/model/count.hpp"
#include "twise/support/random.hpp"

// Checks an `Experiment` and makes its *design*: the plain description that its folder records, by which a
// later call can tell whether it is resuming the same experiment. `run_experiment` calls `design_of` before
// it writes anything. Generators and metrics are code, so the design has only their names, and the settings
// that a generator states. A model also gets a fingerprint, so that one which has changed under its name is
// noticed, and a count of its products for the report.

namespace twise::detail::runner {

/// A 64-bit hash of the names, the clauses and the features in scope. Folders store it, so it must not
/// change. `Random` serves only to mix the bits, the same way on every platform.
inline std::string fingerprint_of(const FeatureModel& model, const Scope& scope) {
  std::uint64_t hash = 0;
  const auto add = [&](std::uint64_t number) { hash = Random(hash ^ number).bits(); };
  add(model.size());
  // For a DIMACS model, stored folders have hashed each variable's whole comment, such as `CONFIG_NET bool`.
  // `source_ids` has those where they differ from the names. In a model with a tree it has SXFM's ids
  // instead.
  const std::vector<std::string>& comments = structure_of(model).source_ids;
  for (const std::string& name :
       model.root() || comments.empty() ? model.names().all() : std::span(comments)) {
    add(name.size());
    for (const char c : name) add(static_cast<unsigned char>(c));
  }
  add(model.cnf().size());
  for (const Clause clause : model.cnf()) {
    add(clause.size());
    for (const Literal literal : clause) add(literal.index());
  }
  for (const Feature feature : scope.features(model)) add(feature.index());
  return std::to_string(hash);
}

/// A model counts as the study's only if it is that model, whatever its name claims.
inline ModelOrigin origin_of(const NamedModel& named) {
  const std::optional<StudyModelInfo> info = find_study_model(named.name);
  if (!info || fingerprint_of(named.model, {}) != fingerprint_of(study_model(named.name), {}))
    return ModelOrigin::other;
  return info->stand_in ? ModelOrigin::stand_in : ModelOrigin::study;
}

/// Names are keys and cells in the folder's files, so they must be distinct and one line each. `taken` has
/// names that are reserved.
inline void require_names(const std::string& kind, const std::vector<std::string>& names,
                          std::set<std::string> taken = {}) {
  if (names.empty()) throw InputError("an experiment needs at least one " + kind);
  for (const std::string& name : names) {
    if (name.empty() || records::one_line(name) != name)
      throw InputError("the name of a " + kind + " must be one line of UTF-8 text, not " +
                       concat({cite(name)}));
    if (!taken.insert(name).second)
      throw InputError("the name " + concat({cite(name)}) + " of a " + kind + " is already taken");
  }
}

inline void require_settings(const Experiment& experiment) {
  require_strength(experiment.strength);
  if (experiment.runs == 0 || experiment.runs > records::most_runs)
    throw InputError("the number of runs must be from 1 to " + std::to_string(records::most_runs));
  if (experiment.time_limit &&
      !(experiment.time_limit->count() > 0 && std::isfinite(experiment.time_limit->count())))
    throw InputError("the time limit of a run must be a number above 0");
  for (const NamedModel& named : experiment.models) {
    if (experiment.scope.kind() == Scope::Kind::chosen &&
        named.model.names() != experiment.models.front().model.names())
      throw InputError("a scope of chosen features needs models that all have the same features");
  }
}

inline void require_runnable_programs(const Experiment& experiment) {
  const Options options{
      .strength = experiment.strength, .scope = experiment.scope, .time_limit = experiment.time_limit};
  for (const AnyGenerator& generator : experiment.generators) {
    const OutsideProgram* const program = outside_program_of(generator);
    if (program == nullptr) continue;
    for (const NamedModel& named : experiment.models) {
      try {
        program->require_runnable(named.model, options);
      } catch (const InputError& error) {
        refuse_input(
            {"the tool ", cite(generator.name()), " cannot run on ", cite(named.name), ": ", error.what()});
      }
    }
  }
}

/// With the default scope, `parameters` only if all models have some.
inline Scope::Kind kind_of_scope(const Experiment& experiment) {
  for (const NamedModel& named : experiment.models) {
    if (named.model.parameters().empty()) return experiment.scope.kind();
  }
  return experiment.models.empty() ? experiment.scope.kind()
                                   : experiment.scope.kind_in(experiment.models[0].model);
}

/// Leaves the counts of products empty. Throws `InputError` for an experiment that cannot be run.
inline ExperimentDesign design_of(const Experiment& experiment) {
  // In the order of the enumerators of `Scope::Kind`.
  constexpr std::array<std::string_view, 5> scope_names{"all", "concrete", "leaves", "chosen", "parameters"};
  require_settings(experiment);
  ExperimentDesign design{
      .runs = experiment.runs,
      .strength = experiment.strength,
      .scope = std::string(scope_names.at(static_cast<std::size_t>(kind_of_scope(experiment)))),
      .seed = experiment.seed,
      .time_limit = experiment.time_limit,
      .timing = experiment.timing};
  std::vector<std::string> model_names;
  for (const NamedModel& named : experiment.models) model_names.push_back(named.name);
  for (const AnyGenerator& generator : experiment.generators) {
    design.algorithms.push_back(generator.name());
    if (!generator.settings().empty())
      design.settings[generator.name()] = records::escaped(generator.settings());
  }
  for (const AnyMetric& metric : standard_metrics()) design.metrics.push_back(metric.name());
  for (const AnyMetric& metric : experiment.metrics) design.metrics.push_back(metric.name());
  std::set<std::string> columns(records::leading_columns.begin(), records::leading_columns.end());
  for (const std::string_view column : records::trailing_columns) columns.emplace(column);
  require_names("model", model_names);
  require_names("generator", design.algorithms);
  require_names("metric", design.metrics, columns);
  for (const NamedModel& named : experiment.models) {
    design.models.push_back({named.name, fingerprint_of(named.model, experiment.scope), named.model.size(),
                             "", origin_of(named)});
  }
  require_runnable_programs(experiment);
  return design;
}

/// Fills in the counts of products. One that is `known` from an earlier start is not tried again. The count
/// only serves the report, so it gets fewer steps than usual: about half a second for a model.
inline void count_products_for(ExperimentDesign& design, const Experiment& experiment,
                               const ExperimentDesign& known) {
  constexpr CountOptions effort{.steps = 100'000'000};
  for (std::size_t i = 0; i < design.models.size(); ++i) {
    ModelRecord& record = design.models[i];
    if (const ModelRecord* const counted = folder::model_named(known, record.name)) {
      record.products = counted->products;
    } else if (const auto products = count_products(experiment.models[i].model, effort)) {
      record.products = products->str();
    }
  }
}

}  // namespace twise::detail::runner
