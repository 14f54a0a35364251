// A file that builds a model in code, for `bench/tables compile`.

#include <twise/model/builder.hpp>

twise::Sample one_car() {
  const twise::FeatureModel model = twise::ModelBuilder("Car")
                                        .exclusive_or("Car", {"Petrol", "Electric"})
                                        .optional("Car", {"Radio"})
                                        .require("Radio", "Electric")
                                        .build();
  return {model.names(), {model.product({"Car", "Petrol"})}};
}
