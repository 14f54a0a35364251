#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "twise/bounds/certificate.hpp"
#include "twise/model/feature_model.hpp"
#include "twise/model/sample.hpp"
#include "twise/model/scope.hpp"
#include "twise/support/memory.hpp"
#include "twise/support/progress.hpp"

namespace twise {

/// What to cover, and what may be spent on it. Every generator takes these.
struct Options {
  /// Every valid combination of this many features appears in a product. From 1 to 6.
  std::size_t strength = 2;
  Scope scope{};
  /// Without a time limit, the sample depends on the model, the options and this seed alone.
  std::uint64_t seed = 1;
  /// 0 means one per core. It never changes a sample that is made without a time limit.
  std::size_t threads = 0;
  std::optional<Seconds> time_limit{};
  /// In bytes. A request that is estimated to need more is refused with `LimitError`.
  std::size_t memory_limit = default_memory_limit;
  ProgressCallback on_progress{};
};

/// A complete sample, and what is known about it.
struct Result {
  Sample sample{};
  /// No complete sample has fewer products. 0 if the generator does not look for a bound.
  std::size_t lower_bound = 0;
  /// Whether the size meets the bound.
  bool minimal = false;
  /// Whether the generator ran to its own end, or handed over its best sample so far.
  Stop stop = Stop::finished;
  Seconds elapsed{};
  /// The proof of `lower_bound`.
  Certificate certificate{};
};

/// Makes covering arrays: `generator(model, options)` returns a `Sample` or a `Result`, and
/// `generator.name()` labels it in experiments. It is called through a const reference, perhaps from
/// several threads at once. Where it cannot deliver a complete sample, it throws.
template <class G>
concept Generator = std::copy_constructible<G> &&
                    requires(const G& generator, const FeatureModel& model, const Options& options) {
                      { generator.name() } -> std::convertible_to<std::string_view>;
                      requires std::same_as<decltype(generator(model, options)), Result> ||
                                   std::same_as<decltype(generator(model, options)), Sample>;
                    };

/// Runs a generator and times it. Ours throw `VoidModelError` for a void model, `InputError` for a
/// strength outside 1 to 6 or above the number of features in scope, `LimitError` over the memory limit,
/// and `Interrupted` when they are stopped before a complete sample exists.
template <Generator G>
Result generate(const FeatureModel& model, const G& generator, const Options& options = {}) {
  const detail::Monitor stopwatch;
  Result result{generator(model, options)};
  result.elapsed = stopwatch.elapsed();
  return result;
}

/// Holds any generator, for lists of them and for a choice made at run time.
class AnyGenerator {
 public:
  template <class G>
    requires(!std::same_as<G, AnyGenerator> && Generator<G>)
  AnyGenerator(G generator)  // NOLINT(google-explicit-constructor): it stands for what it holds.
      : name_(generator.name()),
        run_([held = std::move(generator)](const FeatureModel& model, const Options& options) {
          return generate(model, held, options);
        }) {}

  [[nodiscard]] const std::string& name() const { return name_; }
  Result operator()(const FeatureModel& model, const Options& options) const { return run_(model, options); }

 private:
  std::string name_;
  std::function<Result(const FeatureModel&, const Options&)> run_;
};

}  // namespace twise
