// A file that uses only the model types, for `bench/tables compile`.

#include <string>
#include <twise/model/feature_model.hpp>

/// A line for each product that has the feature, with the children that it selects.
std::string variants_of(const twise::FeatureModel& model, const twise::Sample& sample,
                        const std::string& name) {
  const twise::Feature feature = model[name];
  std::string text;
  for (const twise::Product& product : sample) {
    if (!product.has(feature)) continue;
    for (const twise::Feature child : model.children(feature)) {
      if (product.has(child)) text += model.name(child) + ' ';
    }
    text += '\n';
  }
  return text;
}
