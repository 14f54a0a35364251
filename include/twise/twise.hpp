#pragma once

/// The whole library, except for the parts that are slow to compile or need another library:
/// `twise/model/count.hpp`, `twise/sat/cadical.hpp` and `twise/experiment/`.

#include "twise/coverage/check.hpp"
#include "twise/coverage/valid_tsets.hpp"
#include "twise/generators/generator.hpp"
#include "twise/generators/greedy.hpp"
#include "twise/io/io.hpp"
#include "twise/model/analysis.hpp"
#include "twise/model/builder.hpp"
#include "twise/model/explain.hpp"
#include "twise/model/feature_model.hpp"
#include "twise/model/products.hpp"
#include "twise/model/scope.hpp"
#include "twise/model/validity.hpp"
#include "twise/sat/cdcl.hpp"
#include "twise/support/random.hpp"
#include "twise/version.hpp"
