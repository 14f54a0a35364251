#include <memory>
#include <string>
#include <vector>

#include "command.hpp"
#include "console.hpp"
#include "input.hpp"
#include "options.hpp"
#include "output.hpp"
#include "request.hpp"
#include "twise/generators/named.hpp"

namespace twise::cli {
namespace {

struct SampleArguments {
  Input input;
  Request request;
  Output output;
  std::string algorithm = "auto";
};

ExitStatus run_sample(SampleArguments& arguments) {
  const FeatureModel model = arguments.request.narrowed(arguments.input.load_model());
  arguments.output.prepare(arguments.input, model);
  const Result result = interruptibly([&](const ProgressCallback& on_progress) {
    return generate(model, generator_named(arguments.algorithm),
                    arguments.request.options(model, on_progress));
  });
  return arguments.output.deliver(result);
}

}  // namespace

Action define_sample(CLI::App& command) {
  const auto arguments = std::make_shared<SampleArguments>();
  arguments->input.add_to(command);
  arguments->request.add_to(command);
  std::vector<std::string> algorithms;
  for (const AnyGenerator& generator : builtin_generators()) algorithms.push_back(generator.name());
  add_word(command, "--algorithm", "How to make the sample (default auto)", algorithms,
           [arguments, algorithms](std::size_t index) { arguments->algorithm = algorithms[index]; });
  arguments->request.add_search_options(command);
  arguments->output.add_to(command);
  return [arguments] { return run_sample(*arguments); };
}

}  // namespace twise::cli
