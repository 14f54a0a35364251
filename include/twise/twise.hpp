#pragma once

/// The whole library, except for the parts that are slow to compile or need another library:
/// `twise/model/count.hpp`, `twise/sat/cadical.hpp` and `twise/experiment/`.

#include "twise/coverage/check.hpp"
#include "twise/coverage/valid_tsets.hpp"
#include "twise/generators/casa.hpp"
#include "twise/generators/generator.hpp"
#include "twise/generators/greedy.hpp"
#include "twise/generators/icpl.hpp"
#include "twise/generators/named.hpp"
#include "twise/generators/pgs.hpp"
#include "twise/io/io.hpp"
#include "twise/metrics/metric.hpp"
#include "twise/metrics/similarity.hpp"
#include "twise/metrics/standard.hpp"
#include "twise/metrics/tuple_frequency.hpp"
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
