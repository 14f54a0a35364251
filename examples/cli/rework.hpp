#pragma once

#include <CLI/CLI.hpp>
#include <string>

#include "input.hpp"
#include "output.hpp"
#include "request.hpp"
#include "stored.hpp"

namespace twise::cli {

/// The arguments of a subcommand that turns one sample into another.
struct ReworkArguments {
  explicit ReworkArguments(CLI::App& command) {
    input.add_to(command);
    input.add_sample(command, sample);
    request.add_to(command);
    output.add_to(command);
  }

  struct Prepared {
    FeatureModel model;  // with `--on` and `--off`
    StoredProducts stored;
  };

  /// Loads the model, and makes sure that the result can be saved.
  Prepared prepare() {
    const FeatureModel whole_model = request.read_model(input);
    Prepared prepared{request.restricted(whole_model), request.stored_products(input, whole_model)};
    output.prepare(input, whole_model);
    output.show_results(request.values_that_matter(whole_model));
    return prepared;
  }

  Input input;
  Request request;
  Output output;
  std::string sample;
};

}  // namespace twise::cli
