#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "twise/detail/io/samples/sample_rows.hpp"
#include "twise/detail/model/analyses/consequences.hpp"
#include "twise/io/options.hpp"

// Gives the undecided features of a row (see `SampleRows`) the values that the file's own tool would give
// them.
//
// - In a table they are open, and any values that make the product valid will do.
// - FeatureIDE adds every feature that the choices in the file imply, and takes the rest as not selected. It
//   never chooses, so a group of alternatives that was left untouched makes the product invalid. A `.config`
//   file does not record abstract features, so those are solved for.
// - In Kconfig an option that the file leaves out is off, whatever follows from that. Only the features that
//   are no options are solved for. Options with numbers or text are less certain: old versions write 0 or ""
//   for one that is off, and none writes one that it takes from the environment. So if the product is invalid
//   with such a value, the value is changed.
//
// A row that cannot be made valid stays invalid, which is no error here: checking the sample reports it.

namespace twise::detail {

struct Interpretation {
  FeatureSet selected;
  /// Of an invalid configuration: the features whose values are only guessed, so that mending may choose
  /// them.
  FeatureSet guessed{};
  /// See `Origin::doubtful`. Of size 0 if there are none.
  FeatureSet doubtful{};
};

class Interpreter {
 public:
  using Row = SampleRows::Row;

  /// The file must outlive it.
  Interpreter(const SampleRows& file, const ReadSampleOptions& options)
      : file_(file),
        model_(file.model),
        abstract_(file.has_values ? abstract_features(model_) | result_values(model_)
                                  : abstract_features(model_)),
        complete_(options.complete),
        preferred_(options.preferred) {
    for (const Choice choice : preferred_) require_feature(choice.feature, model_.size());
  }

  Interpretation operator()(const Row& row) {
    const FeatureSet undecided = file_.undecided_in(row);
    if (row.format == SampleFormat::kconfig) return as_kconfig(row, undecided);
    if (is_configuration_format(row.format)) return as_featureide(row, undecided);
    if (undecided.none()) return {row.selected};
    const auto valid = solve(&Consequences::any_product, ~undecided, row.selected);
    return {valid ? *valid : with_tree_implications(model_, row.selected, undecided)};
  }

  /// The features that the row's format does not record, so that their values tell the user nothing.
  [[nodiscard]] FeatureSet unrecorded_in(const Row& row) const {
    if (row.format == SampleFormat::kconfig) {
      const FeatureSet unsaid = file_.kconfig->helpers() | abstract_ | absent_values(row);
      return row.blank.empty() ? unsaid : unsaid | row.blank;
    }
    return row.format == SampleFormat::config_xml ? FeatureSet(model_.size()) : abstract_;
  }

  /// The row's settings, without the modules that the model's features record.
  std::vector<Setting> settings_of(const Row& row) {
    std::vector<Setting> settings = row.settings;
    std::erase_if(settings, [&](const Setting& setting) {
      const KconfigOption* const option = file_.kconfig && setting.value == "m"
                                              ? file_.kconfig->find(setting.option, !row.omit_prefix)
                                              : nullptr;
      return option != nullptr && option->module && !row.selected[option->enabled->index()] &&
             consequences().value_beside(*option->module, *option->enabled) == false;
    });
    return settings;
  }

 private:
  using Search = std::optional<FeatureSet> (Consequences::*)(const FeatureSet&, const FeatureSet&);

  Consequences& consequences() { return consequences_ ? *consequences_ : consequences_.emplace(model_); }

  /// Searches for a valid product with the decided values: first with the preferred choices, then without.
  std::optional<FeatureSet> solve(Search search, const FeatureSet& decided, const FeatureSet& selected) {
    FeatureSet more_decided = decided;
    FeatureSet more_selected = selected;
    for (const Choice choice : preferred_) {
      if (!more_decided.test_set(choice.feature.index()))
        more_selected[choice.feature.index()] = choice.selected;
    }
    std::optional<FeatureSet> product = (consequences().*search)(more_decided, more_selected);
    return product || more_decided == decided ? product : (consequences().*search)(decided, selected);
  }

  /// Where the choices contradict each other, all would follow, so then only the tree counts.
  FeatureSet by_featureide_rule(const FeatureSet& decided, const FeatureSet& selected) {
    std::optional<FeatureSet> implied = consequences().implied(decided, selected);
    return implied ? std::move(*implied) : with_tree_implications(model_, selected & decided, ~decided);
  }

  Interpretation as_featureide(const Row& row, const FeatureSet& undecided) {
    Interpretation result{by_featureide_rule(~undecided, row.selected)};
    FeatureSet unrecorded = undecided & unrecorded_in(row);
    if (unrecorded.any()) {
      if (auto valid = solve(&Consequences::least_product, ~unrecorded, result.selected))
        return {std::move(*valid)};
    }
    const bool is_valid = consequences().is_valid(result.selected);
    if (row.automatic.any()) {
      // FeatureIDE's build trusts the automatic values, and its check works them out anew. They differ after
      // the model has changed. The product that was built counts, unless only the other one is valid.
      FeatureSet anew = by_featureide_rule(~undecided - row.automatic, row.selected);
      if (!is_valid && consequences().is_valid(anew)) return {std::move(anew)};
      result.doubtful = anew ^ result.selected;
    }
    if (is_valid) return result;
    result.guessed = std::move(unrecorded);
    return completed(row, undecided, std::move(result));
  }

  /// The features `X=n` of the options that the row leaves out.
  [[nodiscard]] FeatureSet absent_values(const Row& row) const {
    FeatureSet absent(model_.size());
    for (const KconfigOption& option : file_.kconfig->all()) {
      const auto none = option.values.empty() ? std::nullopt : file_.kconfig->value_feature(option, "n");
      if (none) absent[none->index()] = row.undecided[none->index()];
    }
    return absent;
  }

  /// A valid product in which the `open` features are free, but each `unsettled` one has its value in
  /// `selected` unless the features before it rule that out.
  std::optional<FeatureSet> nearest_valid(const FeatureSet& open, const FeatureSet& unsettled,
                                          const FeatureSet& selected) {
    std::optional<FeatureSet> product = solve(&Consequences::least_product, ~open, selected);
    FeatureSet decided = ~open;
    for (auto i = unsettled.find_first(); product && i != FeatureSet::npos; i = unsettled.find_next(i)) {
      decided.set(i);
      if ((*product)[i] == selected[i]) continue;
      FeatureSet wanted = *product;
      if (auto nearer = consequences().any_product(decided, wanted.flip(i))) product = std::move(nearer);
    }
    return product ? solve(&Consequences::least_product, decided, *product) : product;
  }

  Interpretation as_kconfig(const Row& row, const FeatureSet& undecided) {
    const KconfigOptions& options = *file_.kconfig;
    FeatureSet selected = row.selected | absent_values(row);
    FeatureSet open = undecided & (options.helpers() | options.doubtful());
    if (!row.left_to_rules.empty()) open |= row.left_to_rules;
    for (const KconfigOption& option : options.all()) {
      if (!option.module || row.left_to_rules.empty() || !row.left_to_rules[option.enabled->index()])
        continue;
      // In most models a module does not count as enabled.
      selected[option.enabled->index()] =
          consequences().value_beside(*option.module, *option.enabled) == true;
      open.reset(option.enabled->index());
    }
    if (auto valid = solve(&Consequences::least_product, ~open, selected)) return {std::move(*valid)};
    FeatureSet unsettled = undecided & options.valued();
    if (!row.blank.empty()) unsettled |= row.blank;
    if (unsettled.any()) {
      open |= unsettled;
      if (const auto valid = nearest_valid(open, unsettled, selected))
        return {*valid, {}, (row.selected & unsettled) - *valid};
    }
    // With sensible values for the open features, the rule that the product is said to break is the real one.
    auto closest = consequences().near_product(~open, selected);
    if (closest) closest = nearest_valid(open, unsettled, (*closest - unsettled) | (selected & unsettled));
    selected =
        closest ? (selected - open) | (*closest & open) : with_tree_implications(model_, selected, open);
    return completed(row, undecided, {selected, open, (row.selected & unsettled) - selected});
  }

  /// For a configuration that is `invalid` as its tool reads it.
  Interpretation completed(const Row& row, const FeatureSet& undecided, Interpretation invalid) {
    if (complete_) {
      auto valid = solve(&Consequences::least_product, ~undecided, row.selected);
      if (!valid && row.automatic.any())
        valid = solve(&Consequences::least_product, ~undecided - row.automatic, row.selected);
      if (valid) return {std::move(*valid)};
    }
    return invalid;
  }

  const SampleRows& file_;
  FeatureModel model_;
  FeatureSet abstract_;  // with the values of results, in a table of values
  bool complete_;
  PartialProduct preferred_;
  std::optional<Consequences> consequences_;  // made when it is first needed, which for most tables is never
};

}  // namespace twise::detail
