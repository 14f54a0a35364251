#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "command.hpp"
#include "console.hpp"
#include "request.hpp"
#include "stored.hpp"
#include "twise/coverage/estimate.hpp"

namespace twise::cli {

/// What `check` does where it does not count the t-sets.
class EstimatedCheck {
 public:
  /// Does the work. The model and the products have to outlast it.
  EstimatedCheck(const Request& request, const FeatureModel& model, const StoredProducts& stored,
                 const Sample& sample, std::size_t most_listed, const ProgressCallback& on_progress);

  /// Prints it. An estimate never passes the check.
  [[nodiscard]] ExitStatus report(bool json) const;

 private:
  [[nodiscard]] Json coverage_json(const CoverageEstimate& estimate) const;
  [[nodiscard]] Json facts() const;
  void print_estimate(const CoverageEstimate& estimate, const std::string& noun) const;

  const FeatureModel& model_;
  const StoredProducts& stored_;
  std::size_t size_;
  std::string noun_;
  std::optional<Focus> focus_;
  CoverageEstimate whole_, focused_;
  Json faults_;
};

}  // namespace twise::cli
