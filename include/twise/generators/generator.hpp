#pragma once

#include <chrono>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "twise/bounds/certificate.hpp"
#include "twise/coverage/options.hpp"
#include "twise/detail/generators/run_timed.hpp"
#include "twise/detail/support/named_or_callable.hpp"
#include "twise/model/feature_model.hpp"

namespace twise {

/// What another program used, together with all processes that it started.
struct ProcessUsage {
  Seconds wall_time{};
  Seconds processor_time{};
  /// Resident, in bytes. 0 if the program ended too soon to be measured.
  std::uint64_t peak_memory = 0;
};

/// A complete sample, and what is known about it.
struct Result {
  /// Valid products that cover every valid t-set in scope.
  Sample sample{};
  /// No sample that covers what was asked for has fewer products. 0 if the generator does not look for a
  /// bound.
  std::size_t lower_bound = 0;
  /// Whether the generator ran to its own end, or handed over its best sample so far.
  Stop stop = Stop::finished;
  /// The time that the generator took.
  Seconds elapsed{};
  /// The proof of `lower_bound`, for `verify_certificate`.
  Certificate certificate{};
  /// Set by a generator that has another program do the work. An experiment records these times in place
  /// of those of the call.
  std::optional<ProcessUsage> usage{};
  /// A remark on how the sample came about, such as the construction that it started from. An experiment
  /// keeps it in the run's message.
  std::string note{};

  /// Whether the size meets the bound.
  [[nodiscard]] bool minimal() const { return lower_bound > 0 && sample.size() == lower_bound; }
};

namespace detail {

class OutsideProgram;

template <class T>
concept SampleOrResult = std::same_as<T, Sample> || std::same_as<T, Result>;

/// A `Generator` but for its name.
template <class Call>
concept GeneratorCall = std::copy_constructible<Call> &&
                        requires(const Call& generator, const FeatureModel& model, const Options& options) {
                          { generator(model, options) } -> SampleOrResult;
                        };

template <class G>
concept StatesSettings = requires(const G& generator) {
  { generator.settings() } -> std::convertible_to<std::string_view>;
};

}  // namespace detail

/// Makes covering arrays: `generator(model, options)` returns a `Sample` or a `Result`, and
/// `generator.name()` labels it in experiments. It is called through a const reference, perhaps from
/// several threads at once. Where it cannot deliver a complete sample, it throws.
///
/// It may also have `settings()`, which gives its parameters as text. An experiment records them, and
/// refuses to go on with others under the same name.
template <class G>
concept Generator = detail::GeneratorCall<G> && requires(const G& generator) {
  { generator.name() } -> std::convertible_to<std::string_view>;
};

/// Runs a generator and times it. It neither checks the sample nor enforces the time limit; an experiment
/// does both. Ours throw `VoidModelError` for a void model, `InputError` for a strength outside 1 to 6,
/// `LimitError` over the memory limit, and `Interrupted` when they
/// are stopped before a complete sample exists.
template <Generator G>
[[nodiscard]] Result generate(const FeatureModel& model, const G& generator, const Options& options = {}) {
  return detail::run_timed<Result>(generator, model, options);
}

/// Holds any generator, for lists of them and for a choice made at run time.
class AnyGenerator {
 public:
  /// Holds a copy of a `Generator`, under its own name.
  template <class G>
    requires(!std::same_as<G, AnyGenerator> && detail::NamedOrCallable<G>)
  AnyGenerator(G generator) {  // NOLINT(google-explicit-constructor): it stands for what it holds.
    static_assert(Generator<G>,
                  "a Generator has name(), and Sample operator()(const FeatureModel&, const Options&) const");
    if constexpr (Generator<G>) {
      name_ = generator.name();
      hold(std::move(generator));
    }
  }

  /// Makes a generator of a function, or gives a generator another name, so that an experiment can compare
  /// it with other parameters of itself.
  template <detail::GeneratorCall Call>
  AnyGenerator(std::string name, Call call) : name_(std::move(name)) {
    hold(std::move(call));
  }

  [[nodiscard]] const std::string& name() const { return name_; }
  /// Those of the generator that it holds; empty if that states none.
  [[nodiscard]] const std::string& settings() const { return settings_; }
  /// Runs the generator that it holds and times it, as `generate` does.
  Result operator()(const FeatureModel& model, const Options& options = {}) const {
    return run_(model, options);
  }

 private:
  template <std::same_as<AnyGenerator> Self>  // so that no other generator is converted for the call
  friend const detail::OutsideProgram* outside_program_of(const Self& generator) {
    return generator.program_;
  }

  template <class Call>
  void hold(Call call) {
    if constexpr (detail::StatesSettings<Call>) settings_ = std::string_view(std::as_const(call).settings());
    if constexpr (requires { outside_program_of(call); }) program_ = outside_program_of(call);
    run_ = [held = std::move(call)](const FeatureModel& model, const Options& options) {
      return detail::run_timed<Result>(held, model, options);
    };
  }

  std::string name_;
  std::string settings_;
  std::function<Result(const FeatureModel&, const Options&)> run_;
  const detail::OutsideProgram* program_ = nullptr;  // null, or kept alive by the generator in `run_`
};

}  // namespace twise
