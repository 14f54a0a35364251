#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "console.hpp"
#include "stored.hpp"

// What `check` reports in the same way whether it counts or estimates.

namespace twise::cli {

/// Whether `check` reports the metric. It gives the size apart, and does not know how long the sample took.
bool is_reported(const std::string& metric);

/// The first `most` of the products at the `invalid` places, numbered from 1, each with a rule that it
/// breaks.
Json faults_of(const FeatureModel& model, const Sample& sample, const std::vector<std::size_t>& invalid,
               const StoredProducts& stored, std::size_t most);
/// The numbers of products and of invalid ones, and then the `faults`.
void print_products(std::size_t products, std::size_t invalid, const Json& faults,
                    const StoredProducts& stored);

Json missing_json(const std::vector<PartialProduct>& missing, const FeatureModel& model);
void print_missing(const std::vector<PartialProduct>& missing, const FeatureModel& model);

}  // namespace twise::cli
