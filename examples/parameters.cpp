// Builds a model of parameters in code, and reads the values of its products.

#include <iostream>
#include <twise/model/parameter_builder.hpp>
#include <twise/model/products.hpp>

int main() {
  twise::ParameterBuilder laptop;
  const auto os = laptop.add("OS", {"Linux", "Windows", "macOS"});
  const auto browser = laptop.add("Browser", {"Firefox", "Safari"});
  const auto cores = laptop.add("Cores", {1, 8});
  laptop.constraint(implies(browser == "Safari", os == "macOS"));
  laptop.constraint(implies(os == "macOS", cores > 1));
  const twise::FeatureModel model = laptop.build();

  for (const twise::Product& product : twise::all_products(model))
    std::cout << model.value(product, "Browser") << " on " << model.value(product, "OS") << '\n';
}
