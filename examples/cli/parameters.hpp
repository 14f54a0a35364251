#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "stored.hpp"
#include "twise/model/feature_model.hpp"
#include "twise/support/limits.hpp"

// What the command does differently for a model with parameters.

namespace twise::cli {

/// The feature of that name. A value may also be named by an alias, with its `~`, or in other letter case.
/// Throws `InputError`.
Feature feature_named(const std::string& name, const FeatureModel& model);

/// The same, but it throws for a parameter without a value, which `option` cannot take.
Feature value_named(const std::string& option, const std::string& name, const FeatureModel& model);

/// Throws `InputError`, with the rules that contradict each other, if a model with parameters has no valid
/// row.
void require_valid_row(const FeatureModel& model, const RunLimits& limits);

/// The same for the first of the stored rows that no valid row agrees with.
void require_valid_rows(std::span<const PartialProduct> rows, const StoredProducts& stored,
                        const FeatureModel& model, const RunLimits& limits);

/// For an incomplete sample.
void warn_of_no_negative_row(const FeatureModel& model, const Sample& sample);

/// Warns of the values that no valid row has.
void warn_of_dead_values(const FeatureModel& model, const RunLimits& limits);

/// Warns that `subject` leaves out the demands that the model has of its own, if it has any.
void warn_of_unheeded_demands(const std::string& subject, const FeatureModel& model,
                              bool heeds_negatives = false);

/// Whether the model asks less than this strength for some parameter.
bool lowers_strength(const FeatureModel& model, std::size_t strength);

/// Warns of the rows of the model's test set that are not valid.
void warn_of_invalid_tests(const FeatureModel& model);

}  // namespace twise::cli
