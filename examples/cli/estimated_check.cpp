#include "estimated_check.hpp"

#include "check_report.hpp"
#include "output.hpp"
#include "parameters.hpp"
#include "twise/metrics/standard.hpp"

namespace twise::cli {

EstimatedCheck::EstimatedCheck(const Request& request, const FeatureModel& model,
                               const StoredProducts& stored, const Sample& sample, std::size_t most_listed,
                               const ProgressCallback& on_progress)
    : model_(model),
      stored_(stored),
      size_(sample.size()),
      noun_(request.tset_noun(model)),
      focus_(request.focus(model)),
      whole_(estimate_coverage(model, sample, request.options(model, on_progress), most_listed)),
      faults_(faults_of(model, sample, whole_.invalid_products, stored, most_listed)) {
  warn_of_unheeded_demands("an estimate", model);
  if (!focus_) return;
  focused_ = estimate_coverage(
      model, sample, focus_options(*focus_, model, request.options(model, on_progress)), most_listed);
}

Json EstimatedCheck::coverage_json(const CoverageEstimate& estimate) const {
  return {{"valid_tsets", nullptr},
          {"covered_tsets", nullptr},
          {"coverage", estimate.coverage},
          {"coverage_margin", estimate.margin},
          {"missing", missing_json(estimate.missing, model_)}};
}

Json EstimatedCheck::facts() const {
  Json facts{{"size", size_}, {"invalid_products", whole_.invalid_products.size()}, {"complete", false}};
  facts.update(coverage_json(whole_));
  for (const AnyMetric& metric : standard_metrics()) {
    if (is_reported(metric.name())) facts[metric.name()] = nullptr;
  }
  facts["faults"] = faults_;
  facts["origins"] = stored_.differences();
  if (!focus_) return facts;
  Json& focus = facts["focus"] = coverage_json(focused_);
  focus["strength"] = focus_->strength;
  for (const Feature feature : focus_->features) focus["features"].push_back(model_.name(feature));
  return facts;
}

void EstimatedCheck::print_estimate(const CoverageEstimate& estimate, const std::string& noun) const {
  print_field("covered " + noun + "s",
              "an estimated " + estimated_percentage(estimate.coverage, estimate.margin));
  print_missing(estimate.missing, model_);
}

ExitStatus EstimatedCheck::report(bool json) const {
  if (json) {
    print_json(facts());
    return ExitStatus::check_failed;
  }
  const std::size_t invalid = whole_.invalid_products.size();
  print_products(size_, invalid, faults_, stored_);
  print_estimate(whole_, noun_);
  if (focus_) print_estimate(focused_, "focus " + tset_noun(focus_->strength, focus_->features.size()));
  const bool misses = whole_.coverage < 1 || (focus_ && focused_.coverage < 1);
  print("The check failed: " + counted(invalid, "invalid product") +
        (misses ? ", and some valid " + (whole_.coverage < 1 ? noun_ + "s" : "t-sets of the focus") +
                      " are missing."
                : "; no missing " + noun_ +
                      " was drawn, but an estimate cannot show that a sample is complete."));
  return ExitStatus::check_failed;
}

}  // namespace twise::cli
