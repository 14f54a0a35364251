#pragma once

#include <functional>

#include "twise/detail/support/definitions.hpp"
#include "twise/generators/generator.hpp"

namespace twise {

/// Lets a generator that covers all t-sets of a scope meet what a model with parameters demands beyond that:
/// its own strengths, relations, sub-models and test set, and rows of their own for negative values.
///
/// `cover` is called with a plain scope for each demand, on a model that may have more features and rules,
/// and with the time that is left. The samples are joined. For any other model it is called once, with these
/// arguments.
[[nodiscard]] Result meet_demands(const FeatureModel& model, const Options& options,
                                  const std::function<Result(const FeatureModel&, const Options&)>& cover);

}  // namespace twise

#if TWISE_DEFINITIONS
#include "twise/detail/generators/demands-inl.hpp"
#endif
