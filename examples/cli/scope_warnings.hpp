#pragma once

#include <span>
#include <string>

#include "twise/coverage/options.hpp"
#include "twise/model/feature_model.hpp"
#include "twise/support/limits.hpp"

// Warnings for a scope or a focus that covers less than its user may think. The request is carried out as it
// stands, so that a script keeps its sample.

namespace twise::cli {

/// Warns if the scope of the options has fewer features or parameters than their strength. `subject` is its
/// name, such as `the scope`.
void warn_of_small_scope(const std::string& subject, const FeatureModel& model, const Options& options);

/// Warns of the `idle_features` among those that `option` names, and says what to type for their members.
void warn_of_idle_features(const std::string& option, std::span<const Feature> named,
                           const FeatureModel& model, const RunLimits& limits);

}  // namespace twise::cli
