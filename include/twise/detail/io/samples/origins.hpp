#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "twise/detail/io/samples/interpretation.hpp"
#include "twise/detail/io/samples/sample_rows.hpp"
#include "twise/detail/io/text/listing.hpp"
#include "twise/detail/model/analyses/consequences.hpp"
#include "twise/io/options.hpp"

// Tells the user how each product that was read differs from what its file selects: as an `Origin`, and in
// words. A change always gets a warning. What is less than a change gets one only in the first few products,
// since some projects have it in thousands of files.

namespace twise::detail {

/// `values` is what the `interpreter` made of the row.
inline Origin origin_of(const SampleRows& file, const SampleRows::Row& row, const Interpretation& values,
                        Interpreter& interpreter) {
  const FeatureSet& product = values.selected;
  Origin origin{.where = file.where(row),
                .format = row.format,
                .settings = interpreter.settings_of(row),
                .omit_prefix = row.omit_prefix};
  for (const std::size_t place : row.lost) origin.lost.push_back(file.unknown[place]);
  for (auto i = values.doubtful.find_first(); i != FeatureSet::npos; i = values.doubtful.find_next(i))
    origin.doubtful.push_back({Feature(i), product[i]});
  for (const Parameter& parameter : file.model.parameters()) {
    for (const Parameter::Value& value :
         std::span(parameter.values).first(parameter.is_result ? parameter.values.size() : 0)) {
      if (row.selected[value.choice.feature.index()]) origin.results.push_back(value.choice);
    }
  }
  const FeatureSet different = (product ^ row.selected) - interpreter.unrecorded_in(row);
  if (different.none()) return origin;
  FeatureSet obvious = with_tree_implications(file.model, row.selected & product, product);
  if (const auto root = file.model.names().find("__Root__")) obvious.set(root->index());
  if (row.format == SampleFormat::kconfig) obvious |= file.kconfig->doubtful() | file.kconfig->valued();
  if (!row.left_to_rules.empty()) obvious |= row.left_to_rules;
  for (auto i = different.find_first(); i != FeatureSet::npos; i = different.find_next(i)) {
    if (product[i] && obvious[i]) {
      origin.implied.emplace_back(i);
    } else {
      origin.changes.push_back({Feature(i), product[i]});
    }
  }
  return origin;
}

/// Which differences draw warnings. For an old sample, the others are expected, and the caller reports them.
enum class Warned : std::uint8_t { of_all, of_changes };

class OriginWarnings {
 public:
  OriginWarnings(FeatureNames names, const WarningHandler& on_warning, Warned warned)
      : names_(std::move(names)), on_warning_(on_warning), of_all_(warned == Warned::of_all) {}

  /// `product` counts from 0.
  void tell(std::size_t product, const Origin& origin) {
    if (!on_warning_) return;
    const auto warn = [&](const char* verb, std::span<const std::string> names, const char* why) {
      if (!names.empty())
        on_warning_(located(origin.where.file, origin.where.line,
                            concat({"product ", product + 1, verb, listing(names), why})));
    };
    std::vector<std::string> added;
    std::vector<std::string> removed;
    for (const Choice choice : origin.changes)
      (choice.selected ? added : removed).push_back(names_[choice.feature]);
    warn(" gains ", added, ", which the file does not select, to meet the model's rules");
    warn(" loses ", removed, ", which no longer follows from the file's manual choices");

    std::vector<std::string> implied;
    std::vector<std::string> doubtful;
    if (of_all_) {
      for (const Feature feature : origin.implied) implied.push_back(names_[feature]);
    }
    for (const Choice choice : origin.doubtful) doubtful.push_back(names_[choice.feature]);
    const std::span<const std::string> lost =
        of_all_ ? std::span(origin.lost) : std::span<const std::string>();
    const bool is_lesser = !implied.empty() || !doubtful.empty() || !lost.empty();
    if (!is_lesser || ++with_lesser_ > most_with_lesser) return;
    warn(" also has ", implied, ", which the file leaves unsaid");
    warn(" selects ", lost, ", which the model does not have");
    if (origin.format == SampleFormat::kconfig) {
      warn(" counts as having ", doubtful,
           " off, since the rules allow no other meaning for 0 or empty text");
    } else {
      warn(" has automatic values for ", doubtful,
           " that do not follow from its manual ones; they count here, as in FeatureIDE's build");
    }
  }

  void finish() const {
    if (with_lesser_ > most_with_lesser)
      on_warning_(
          concat({with_lesser_ - most_with_lesser, " more products differ from their files in such ways"}));
  }

 private:
  static constexpr std::size_t most_with_lesser = 10;

  FeatureNames names_;
  const WarningHandler& on_warning_;
  bool of_all_;
  std::size_t with_lesser_ = 0;  // products so far with a difference that is no change
};

}  // namespace twise::detail
