#include <climits>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <iterator>
#include <memory>
#include <optional>
#include <string>
#include <system_error>

#include "command.hpp"
#include "console.hpp"
#include "input.hpp"
#include "options.hpp"
#include "output.hpp"
#include "parameters.hpp"
#include "request.hpp"
#include "time_limit.hpp"
#include "twise/io/output_paths.hpp"
#include "twise/model/analysis.hpp"
#include "twise/model/count.hpp"
#include "twise/model/products.hpp"
#include "twise/model/random_products.hpp"

// `twise products`: all products of a model, or a uniform draw of them. Either is written as it is made. A
// list that is bound for the disk is sized up first, since most real models have more products than any disk
// holds.

namespace twise::cli {
namespace {

struct ProductsArguments {
  Input input;
  Output output;
  NamedChoices fixed;
  TimeLimit time_limit;
  DrawOptions draw;
  std::uint64_t wanted = 0;  // 0 without --random
};

enum class ListDestination : std::uint8_t {
  stream,             ///< a terminal, a pipe or a device, whose reader may stop at any time
  redirected_output,  ///< standard output, which the shell has sent to a file
  file,
  folder,
};

ListDestination destination_of(const Output& output) {
  namespace fs = std::filesystem;
  std::error_code unknown;
  if (output.file() == standard_stream) {
    return fs::is_regular_file("/dev/stdout", unknown) ? ListDestination::redirected_output
                                                       : ListDestination::stream;
  }
  const fs::path path(output.file());
  if (fs::is_other(path, unknown)) return ListDestination::stream;
  const SampleFormat format = require_sample_path(path, output.format());
  const bool is_folder =
      format == SampleFormat::config || format == SampleFormat::config_xml || format == SampleFormat::kconfig;
  return is_folder ? ListDestination::folder : ListDestination::file;
}

/// `18`, `about 4.9e125`.
std::string rounded_count(const BigInteger& count) {
  constexpr std::size_t most_digits = 15;
  std::string digits = count.str();
  if (digits.size() <= most_digits) return digits;
  return "about " + digits.substr(0, 1) + "." + digits.substr(1, 1) + "e" + std::to_string(digits.size() - 1);
}

/// Refuses a list that would take terabytes or tens of millions of files, and warns of one that takes
/// gigabytes or very many files. The user can insist by redirecting standard output.
void judge_list_size(const BigInteger& products, std::size_t features, ListDestination destination,
                     const std::string& remedy) {
  constexpr std::uint64_t many_cells = 1'000'000'000, most_cells = 1'000'000'000'000;
  constexpr std::uint64_t many_files = 100'000, most_files = 10'000'000;
  const bool is_folder = destination == ListDestination::folder;
  const BigInteger cells = products * features;
  const std::string list = rounded_count(products) + " products of " + counted(features, "feature");
  if (cells > most_cells || (is_folder && products > most_files)) {
    const std::string cause = list + " are too many for a " + (is_folder ? "folder" : "file") + "; " + remedy;
    if (destination != ListDestination::redirected_output)
      throw LimitError(cause + ", or leave out -o to stream them");
    warn(cause);
  } else if (cells > many_cells || (is_folder && products > many_files)) {
    warn(list + (is_folder ? " make as many files" : " will take gigabytes"));
  }
  if (products > ReadLimits().products && cells <= most_cells)
    warn("to read so many products back, twise will need --limit products=" + products.str());
}

/// One run of the command.
class ProductsRun {
 public:
  explicit ProductsRun(ProductsArguments& arguments) : arguments_(arguments) {}

  ExitStatus run() {
    const FeatureModel whole = arguments_.time_limit.reading([&] { return arguments_.input.load_model(); });
    const FeatureModel model = restricted(whole);
    arguments_.output.prepare(arguments_.input, whole);
    if (!whole.parameters().empty()) arguments_.output.show_results(whole.features());
    destination_ = destination_of(arguments_.output);
    // A stream may block for good, so there Ctrl-C has to end the process at once.
    std::optional<DeferredInterrupt> until_done;
    if (destination_ != ListDestination::stream) until_done.emplace();
    try {
      if (arguments_.wanted > 0) {
        draw(model);
      } else {
        list(model);
      }
    } catch (const Interrupted& stopped) {
      if (given_ == 0) throw;
      return report_stop(stopped.reason());
    }
    return unless_interrupted(ExitStatus::done);
  }

 private:
  /// The model with `--on` and `--off` applied. It has a product.
  [[nodiscard]] FeatureModel restricted(const FeatureModel& whole) const {
    const PartialProduct fixed = arguments_.fixed.in(whole);
    const FeatureModel model = fixed.empty() ? whole : whole.with(all_of({fixed.begin(), fixed.end()}));
    return interruptibly("looking for a product", [&](const ProgressCallback& on_progress) {
      if (!is_void(model, arguments_.time_limit.remaining(on_progress))) return model;
      require_valid_row(whole, arguments_.time_limit.remaining(on_progress));
      if (fixed.empty() || is_void(whole, arguments_.time_limit.remaining(on_progress)))
        throw VoidModelError();
      throw InputError("no valid product has " + to_string(fixed, whole.names()) +
                       "; 'twise explain' with the same --on and --off says why");
    });
  }

  /// Whether the format cannot be written before the last product is known.
  [[nodiscard]] bool collects_products() const {
    const SampleFormat format = arguments_.output.format();
    return format == SampleFormat::casa || format == SampleFormat::icpl;
  }
  [[nodiscard]] bool needs_sizing_up() const {
    return destination_ != ListDestination::stream || collects_products();
  }

  void list(const FeatureModel& model) {
    if (needs_sizing_up()) {
      const std::optional<BigInteger> count = count_products(model, arguments_.draw.counting, limits());
      progress_.erase();
      if (count) {
        expect(*count, model, "draw some with --random N, or fix features with --on and --off");
      } else {
        warn("the products could not be counted, and may be too many for any disk; Ctrl-C ends the listing");
      }
    }
    auto product = all_products(model, limits()).begin();
    deliver(
        model,
        [&]() -> const Product* {
          if (given_ > 0) ++product;
          return product == std::default_sentinel ? nullptr : &*product;
        },
        std::nullopt);
  }

  void draw(const FeatureModel& model) {
    UniformSampler sampler = sampler_of(model);
    progress_.erase();
    if (sampler.size() < arguments_.wanted) {
      warn("--random asks for " + counted(arguments_.wanted, "product") + ", but there " +
           (sampler.size() == 1 ? "is only 1; this is it"
                                : "are only " + std::to_string(sampler.size()) + "; these are all"));
    }
    if (needs_sizing_up()) expect(sampler.size(), model, "draw fewer");
    std::optional<Product> product;
    deliver(
        model,
        [&]() -> const Product* {
          product = sampler.next();
          return product ? &*product : nullptr;
        },
        sampler.population());
  }

  UniformSampler sampler_of(const FeatureModel& model) {
    try {
      return {model, arguments_.wanted, arguments_.draw, limits()};
    } catch (const CountingError& error) {
      throw LimitError(std::string(error.what()) +
                       "; give counting longer with --count-steps, or fix features with --on and --off");
    }
  }

  void expect(const BigInteger& products, const FeatureModel& model, const std::string& remedy) {
    constexpr std::size_t bytes_beside_bits = 64;
    if (collects_products() &&
        (products > ReadLimits().products ||
         products * (model.size() / CHAR_BIT + bytes_beside_bits) > arguments_.draw.memory_limit)) {
      throw LimitError("this format holds all products in memory, and " + rounded_count(products) +
                       " are too many; choose another, such as csv, or " + remedy);
    }
    judge_list_size(products, model.size(), destination_, remedy);
    expected_ = " of " + rounded_count(products);
  }

  /// Writes the products and the summary. `population` is the number that they were drawn from, if they were.
  void deliver(const FeatureModel& model, const ProductSource& next,
               const std::optional<BigInteger>& population) {
    const ProductSource counting = [&] {
      const Product* const product = next();
      if (given_ == 0) progress_.erase();
      if (product != nullptr) ++given_;
      return product;
    };
    arguments_.output.deliver_stream(model.names(), counting, [&](std::size_t size) {
      progress_.erase();
      const BigInteger total = population.value_or(size);
      std::string words = counted(size, "product");
      if (total > size) {
        words += ", drawn uniformly from " + rounded_count(total);
      } else {
        words += population ? ", all that there are, in random order" : ", all that there are";
      }
      return Output::Summary{{{"size", size}, {"valid_products", total.str()}}, words};
    });
  }

  /// The time that is left, and a callback that shows progress and cancels after Ctrl-C.
  RunLimits limits() {
    return arguments_.time_limit.remaining([this](const Progress& /*progress*/) {
      if (given_ == 0) {
        progress_.show("counting products");
      } else if (destination_ != ListDestination::stream) {  // where the line cannot mix with the products
        progress_.show("writing product " + std::to_string(given_) + expected_);
      }
      return interrupted() ? Verdict::cancel : Verdict::proceed;
    });
  }

  ExitStatus report_stop(Stop stop) {
    progress_.erase();
    const bool is_discarded =
        destination_ == ListDestination::file || destination_ == ListDestination::folder;
    say(std::string(stop == Stop::time_limit ? "twise: the time limit passed" : "twise: interrupted") +
        " after " + std::to_string(given_) + expected_ + " products; " +
        (is_discarded ? "nothing was written" : "the output is incomplete"));
    return stop == Stop::time_limit ? ExitStatus::bad_input : ExitStatus::interrupted;
  }

  ProductsArguments& arguments_;
  ListDestination destination_ = ListDestination::stream;
  ProgressLine progress_;
  std::uint64_t given_ = 0;  // products handed to the writer
  std::string expected_;     // ` of 1000`, if their number is known
};

}  // namespace

Action define_products(CLI::App& command) {
  const auto arguments = std::make_shared<ProductsArguments>();
  arguments->input.add_to(command);
  add_number(command, "--random", arguments->wanted,
             "Draw N distinct products, each as likely as any other (default: list all)", 1);
  add_number(command, "--seed", arguments->draw.seed, "A seed always gives the same draw (default 1)");
  arguments->fixed.add_to(command, "Only products that select this feature, or NAME=VALUE",
                          "Only products without this feature");
  arguments->output.add_to(command);
  add_number(
      command, "--count-steps", arguments->draw.counting.steps,
      "Give up counting products after N steps (default " + std::to_string(CountOptions().steps) + ")");
  add_parsed(command, "--memory-limit", "SIZE",
             "Refuse a draw that needs more, such as 500M or 16G (default 4G)",
             [&limit = arguments->draw.memory_limit](const std::string& option, const std::string& text) {
               limit = static_cast<std::size_t>(parse_bytes(option, text));
             });
  arguments->time_limit.add_to(command);
  command.footer(R"(Examples:
  twise products phone.uvl --on GPS -o all.csv
  twise products ecos.dimacs --random 1000 --seed 7 -o drawn.csv)");
  return [arguments, &command] {
    if (command.count("--seed") > 0 && arguments->wanted == 0) warn("--seed has no effect without --random");
    return ProductsRun(*arguments).run();
  };
}

}  // namespace twise::cli
