#include <memory>
#include <string>

#include "command.hpp"
#include "console.hpp"
#include "input.hpp"
#include "options.hpp"
#include "output.hpp"
#include "request.hpp"
#include "twise/generators/greedy.hpp"

namespace twise::cli {
namespace {

struct SampleArguments {
  Input input;
  Request request;
  Output output;
};

ExitStatus run_sample(SampleArguments& arguments) {
  const FeatureModel model = arguments.request.narrowed(arguments.input.load_model());
  arguments.output.prepare(arguments.input, model);
  const Result result = interruptibly([&](const ProgressCallback& on_progress) {
    return generate(model, Greedy(), arguments.request.options(model, on_progress));
  });
  return arguments.output.deliver(result);
}

}  // namespace

Action define_sample(CLI::App& command) {
  const auto arguments = std::make_shared<SampleArguments>();
  arguments->input.add_to(command);
  arguments->request.add_to(command);
  arguments->request.add_search_options(command);
  arguments->output.add_to(command);
  return [arguments] { return run_sample(*arguments); };
}

}  // namespace twise::cli
