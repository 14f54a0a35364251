// Builds a feature model in code, samples it, and lists what each product selects.

#include <iostream>
#include <twise/coverage/check.hpp>
#include <twise/generators/auto.hpp>
#include <twise/model/builder.hpp>

int main() {
  twise::ModelBuilder bike("Bike");
  bike.mandatory("Bike", {"Frame", "Brakes"})
      .optional("Bike", {"Motor", "Extras"})
      .exclusive_or("Frame", {"Steel", "Carbon"})
      .exclusive_or("Brakes", {"Rim", "Disc"})
      .group("Extras", 1, 2, {"Lights", "Rack", "Bell"})
      .abstract({"Bike", "Frame", "Brakes", "Extras"})
      .require("Motor", "Disc")
      .excludes("Carbon", "Rack")
      .constraint(implies(bike["Motor"] & bike["Extras"], bike["Lights"] | bike["Bell"]));
  const twise::FeatureModel model = bike.build();

  const twise::Scope scope = twise::Scope::concrete();
  const twise::Result result = twise::generate(model, {.scope = scope});
  for (const twise::Product& product : result.sample) {
    for (const twise::Feature feature : scope.features(model)) {
      if (product.has(feature)) std::cout << model.name(feature) << ' ';
    }
    std::cout << '\n';
  }
  std::cout << result.sample.size() << " products" << (result.minimal ? ", proven minimal\n" : "\n");
  return twise::check_coverage(model, result.sample, {.scope = scope}).complete() ? 0 : 1;
}
