#pragma once

#include <CLI/CLI.hpp>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "input.hpp"
#include "stored.hpp"
#include "time_limit.hpp"
#include "twise/coverage/focus.hpp"
#include "twise/coverage/options.hpp"
#include "twise/generators/priorities.hpp"

namespace twise::cli {

/// The features that `--on` and `--off` name.
struct NamedChoices {
  void add_to(CLI::App& command, const std::string& on_help, const std::string& off_help);
  [[nodiscard]] PartialProduct in(const FeatureModel& model) const;

  std::vector<std::string> selected, unselected;
};

/// The weights that `--weight` gives.
struct Weights {
  void add_to(CLI::App& command);
  [[nodiscard]] Priorities in(const FeatureModel& model) const;

  std::vector<std::pair<std::string, double>> by_name;
};

/// `pair`, `3-set`, or `combination` where there are fewer features than the strength.
std::string tset_noun(std::size_t strength, std::size_t features);

/// What is to be covered, and what may be spent on it.
class Request {
 public:
  /// Adds the strength, the scope, fixed features, threads and the memory limit.
  void add_to(CLI::App& command);
  /// The same, for a command that has no default strength. `strength_help` says what `-t` does there.
  void add_to(CLI::App& command, const std::string& strength_help);
  /// Adds `--focus` and `--focus-strength`.
  void add_focus_options(CLI::App& command, const std::string& help);
  /// Adds the seed and the time limit.
  void add_search_options(CLI::App& command);
  /// Adds the time limit alone, for work that either ends with a result or has none.
  void add_time_limit(CLI::App& command) { time_limit_.add_to(command); }

  /// Reads the model within the time limit, as its file has it.
  [[nodiscard]] FeatureModel read_model(const Input& input) const;
  [[nodiscard]] FeatureModel load_model(const Input& input) const { return restricted(read_model(input)); }
  /// The model with the features of `--on` and `--off` fixed by one more constraint. Throws `InputError` if
  /// that leaves no product. Warns where the strength, the scope or the focus covers less of it than the user
  /// may think.
  [[nodiscard]] FeatureModel restricted(const FeatureModel& model) const;
  /// For reading products of the model, which is as its file has it.
  [[nodiscard]] StoredProducts stored_products(const Input& input, const FeatureModel& model) const {
    return {input, time_limit_, model, fixed_.in(model)};
  }
  /// The time that has passed since the command began counts against the limit.
  [[nodiscard]] Options options(const FeatureModel& model, ProgressCallback on_progress) const;
  /// Empty without `--focus`, and if its strength is no higher than that of the whole. Throws `InputError` if
  /// such a focus has a feature that is not in scope, which would then not be covered at all.
  [[nodiscard]] std::optional<Focus> focus(const FeatureModel& model) const;

  [[nodiscard]] bool fixes_features() const { return !fixed_.selected.empty() || !fixed_.unselected.empty(); }
  [[nodiscard]] bool has_focus() const { return !focused_.empty(); }
  [[nodiscard]] const TimeLimit& time_limit() const { return time_limit_; }
  [[nodiscard]] std::size_t strength() const { return options_.strength; }
  /// What the model's t-sets are called.
  [[nodiscard]] std::string tset_noun(const FeatureModel& model) const;
  /// The same for those that an exact check counts first, which a model's lower strengths make fewer or
  /// smaller.
  [[nodiscard]] std::string required_noun(const FeatureModel& model) const;
  /// The features in scope, in the focus or fixed. Empty for a model without parameters.
  [[nodiscard]] std::vector<Feature> values_that_matter(const FeatureModel& model) const;

 private:
  [[nodiscard]] std::size_t focus_strength() const;
  [[nodiscard]] bool heeds_demands(const FeatureModel& model) const;
  void warn_of_empty_promises(const FeatureModel& model) const;

  Options options_;
  const CLI::Option* optional_strength_ = nullptr;  // `-t`, if the command has no default for it
  bool has_scope_ = false;
  std::vector<std::string> chosen_, focused_;
  std::size_t focus_strength_ = 0;
  NamedChoices fixed_;
  TimeLimit time_limit_;
};

}  // namespace twise::cli
