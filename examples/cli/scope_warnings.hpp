#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "twise/model/feature_model.hpp"
#include "twise/support/limits.hpp"

// Warnings for a scope or a focus that covers less than its user may think. The request is carried out as it
// stands, so that a script keeps its sample.

namespace twise::cli {

/// Warns if `subject`, such as `the scope`, has fewer features than the strength.
void warn_of_few_features(const std::string& subject, std::size_t features, std::size_t strength);

/// Warns of the `idle_features` among those that `option` names, and says what to type for their members.
void warn_of_idle_features(const std::string& option, std::span<const Feature> named,
                           const FeatureModel& model, const RunLimits& limits);

/// Warns of what a model with parameters asks of a sample beyond the tuples of one strength.
void warn_of_unmet_wishes(const FeatureModel& model);

}  // namespace twise::cli
