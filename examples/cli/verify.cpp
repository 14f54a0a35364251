#include "twise/bounds/verify.hpp"

#include <filesystem>
#include <iostream>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "command.hpp"
#include "console.hpp"
#include "formula_file.hpp"
#include "input.hpp"
#include "input_files.hpp"
#include "options.hpp"
#include "request.hpp"
#include "twise/bounds/certificate_file.hpp"

namespace twise::cli {
namespace {

struct VerifyArguments {
  Input input;
  Request request;
  std::string certificate;
  FormulaFile formula;
  bool json = false;
};

Certificate load_certificate(const std::string& source, const FeatureModel& model) {
  if (source == standard_stream) return read_certificate(std::cin, model, "standard input");
  return read_certificate(std::filesystem::path(source), model);
}

Verification verify_in_time(const VerifyArguments& arguments, const FeatureModel& model,
                            const Certificate& certificate, const Options& options) {
  const DeferredInterrupt until_done;
  ProgressLine progress;
  const auto give_up = [&](Stop stop) -> ExitStatus {
    progress.erase();
    throw Interrupted(stop);
  };
  const auto save = [&](const Cnf& formula) { arguments.formula.save(formula, certificate.bound()); };
  return arguments.request.time_limit().supervised(
      [&] { return verify_certificate(model, certificate, options, save); }, progress.callback("verifying"),
      give_up);
}

/// The bound of a sample with a focus is that of the whole or that of the focus, whichever is higher. Returns
/// the options of the one that the certificate is about, and the verdict.
std::pair<Options, Verification> verify_claim(const VerifyArguments& arguments, const FeatureModel& model,
                                              const Certificate& certificate, bool has_strength) {
  Options whole = arguments.request.options(model, {});
  const std::optional<Focus> focus = arguments.request.focus(model);
  if (focus && certificate.strength > whole.strength) {
    const Options focused = focus_options(*focus, model, whole);
    Verification verification = verify_in_time(arguments, model, certificate, focused);
    // Without -t, the certificate may as well be that of the whole, at its own strength.
    if (verification.accepted || has_strength) return {focused, std::move(verification)};
  }
  if (!has_strength) whole.strength = certificate.strength;
  return {whole, verify_in_time(arguments, model, certificate, whole)};
}

ExitStatus run_verify(const VerifyArguments& arguments, const CLI::App& command) {
  const FeatureModel model = arguments.request.load_model(arguments.input);
  const Certificate certificate =
      arguments.request.time_limit().reading([&] { return load_certificate(arguments.certificate, model); });
  InputFiles inputs(command, arguments.input);
  inputs.add_file(arguments.certificate);
  arguments.formula.prepare(inputs, certificate);
  const auto [options, verification] =
      verify_claim(arguments, model, certificate, command.count("--strength") > 0);
  if (arguments.json) {
    print_json({{"accepted", verification.accepted},
                {"strength", options.strength},
                {"lower_bound", verification.lower_bound},
                {"rests_on_refutation", verification.rests_on_refutation},
                {"flaw", verification.accepted ? Json() : Json(verification.flaw)}});
  } else if (verification.accepted) {
    print("Confirmed: strength " + std::to_string(options.strength) + " takes at least " +
          counted(verification.lower_bound, "product") + ".");
    if (verification.rests_on_refutation)
      print("This rests on a SAT solver's refutation of " + std::to_string(verification.lower_bound - 1) +
            ", which was just repeated.");
  } else {
    print("The check failed: " + verification.flaw + ".");
  }
  return unless_interrupted(verification.accepted ? ExitStatus::done : ExitStatus::check_failed);
}

}  // namespace

Action define_verify(CLI::App& command) {
  const auto arguments = std::make_shared<VerifyArguments>();
  arguments->input.add_to(command);
  command
      .add_option("CERTIFICATE", arguments->certificate, "What --certificate saved, or - for standard input")
      ->required()
      ->type_name("");
  arguments->request.add_to(command, "The strength to confirm the bound for (default: the certificate's)");
  arguments->request.add_focus_options(command, "The focus that the sample was made with");
  arguments->formula.add_to(command);
  arguments->request.add_time_limit(command);
  add_json_flag(command, arguments->json);
  command.footer("The exit status is 1 if the certificate does not prove its bound.");
  return [arguments, &command] { return run_verify(*arguments, command); };
}

}  // namespace twise::cli
