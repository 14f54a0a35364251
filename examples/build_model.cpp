// Builds a feature model in code, samples it, and lists what each product selects.

#include <iostream>
#include <twise/coverage/check.hpp>
#include <twise/generators/auto.hpp>
#include <twise/model/builder.hpp>
#include <twise/model/choices.hpp>

int main() {
  twise::ModelBuilder bike("Bike");
  bike.mandatory("Bike", {"Frame", "Brakes"})
      .optional("Bike", {"Motor", "Extras"})
      .exclusive_or("Frame", {"Steel", "Carbon"})
      .exclusive_or("Brakes", {"Rim", "Disc"})
      .group("Extras", 1, 2, {"Lights", "Rack", "Bell"})
      .abstract({"Bike", "Frame", "Brakes", "Extras"})
      .require("Motor", "Disc")
      .exclude("Carbon", "Rack")
      .constraint(implies(bike["Motor"] & bike["Extras"], bike["Lights"] | bike["Bell"]));
  const twise::FeatureModel model = bike.build();

  const twise::Options options{.strength = 2, .scope = twise::Scope::concrete()};
  const twise::Result result = twise::generate(model, options);
  for (const twise::Product& product : result.sample) {
    for (const twise::Feature feature : selected_features(product)) {
      if (!model.is_abstract(feature)) std::cout << model.name(feature) << ' ';
    }
    std::cout << '\n';
  }
  std::cout << result.sample.size() << " products" << (result.minimal() ? ", proven minimal\n" : "\n");
  return twise::check_coverage(model, result.sample, options).complete() ? 0 : 1;
}
