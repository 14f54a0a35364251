#pragma once

#include <cstddef>
#include <ostream>

#include "twise/detail/support/definitions.hpp"
#include "twise/io/options.hpp"
#include "twise/model/feature_model.hpp"

namespace twise {

/// Writes the two files that CASA takes, often called `.citmodel` and `.constraints`. `read_sample` reads
/// its output. Feature i is factor i, whose value 2i means selected and 2i + 1 not selected. Auxiliary
/// variables are resolved away; where that would be too large they become further factors, with a warning.
/// In a model with parameters those are the factors, and their values are numbered in their order.
/// Throws `OutputError` if a stream fails or the model has no features, and `InputError` for strength 0.
void write_casa(std::ostream& factors, std::ostream& constraints, const FeatureModel& model,
                std::size_t strength = 2, const WarningHandler& on_warning = {});

}  // namespace twise

#if TWISE_DEFINITIONS
#include "twise/detail/io/casa-inl.hpp"
#endif
