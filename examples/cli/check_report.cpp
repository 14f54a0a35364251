#include "check_report.hpp"

#include "twise/model/describe.hpp"
#include "twise/model/validity.hpp"

namespace twise::cli {

bool is_reported(const std::string& metric) { return metric != "size" && metric != "seconds"; }

Json faults_of(const FeatureModel& model, const Sample& sample, const std::vector<std::size_t>& invalid,
               const StoredProducts& stored, std::size_t most) {
  Json faults = Json::array();
  for (const std::size_t row : invalid) {
    if (faults.size() == most) break;
    if (const auto rule = broken_rule(model, sample[row]))
      faults.push_back({{"product", row + 1},
                        {"rule", describe(model, *rule)},
                        {"file", stored.origins()[row].where.file}});
  }
  return faults;
}

void print_products(std::size_t products, std::size_t invalid, const Json& faults,
                    const StoredProducts& stored) {
  print_field("products", std::to_string(products));
  print_field("invalid products", std::to_string(invalid));
  for (const Json& fault : faults)
    print("  " + stored.title(fault["product"].get<std::size_t>() - 1) +
          " breaks: " + fault["rule"].get<std::string>());
}

Json missing_json(const std::vector<PartialProduct>& missing, const FeatureModel& model) {
  Json list = Json::array();
  for (const PartialProduct& tset : missing) list.push_back(choices_json(tset, model));
  return list;
}

void print_missing(const std::vector<PartialProduct>& missing, const FeatureModel& model) {
  for (const PartialProduct& tset : missing)
    print("  missing: " + (tset.empty() ? "any valid product" : to_string(tset, model.names())));
}

}  // namespace twise::cli
