#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "twise/detail/io/samples/sample_rows.hpp"
#include "twise/detail/model/analyses/consequences.hpp"
#include "twise/detail/support/messages/suggest.hpp"
#include "twise/io/options.hpp"

// Compares the names in a sample that was made for an earlier version of a model with the model's own, for
// `read_old_sample`: which have gone, which have come, and which of those are probably the same feature.

namespace twise::detail {

/// The features or options that no file of the sample names, except those that such files never name.
inline std::vector<std::string> unnamed_features(const SampleRows& file) {
  FeatureSet expected = ~file.mentioned;
  if (file.kconfig) {
    expected -= file.kconfig->helpers();
    for (const KconfigOption& option : file.kconfig->all()) {
      if (option.module) expected.reset(option.module->index());
    }
  } else if (file.has_configurations() && file.rows.front().format == SampleFormat::config) {
    expected -= abstract_features(file.model);
    // Such files may leave out the parents of what they list, so those are the less likely to be new.
    const FeatureSet unimplied = expected - with_tree_implications(file.model, file.mentioned, expected);
    if (unimplied.any()) expected = unimplied;
  }
  std::vector<std::string> names;
  for (auto i = expected.find_first(); i != FeatureSet::npos; i = expected.find_next(i)) {
    const std::string& name = file.model.name(Feature(i));
    std::string option = file.kconfig ? name.substr(0, name.find('=')) : name;
    if (names.empty() || names.back() != option) names.push_back(std::move(option));
  }
  return names;
}

/// The names that have gone, and then Kconfig's options with numbers or text, which may never have been
/// features.
inline std::vector<std::string> gone_names(const SampleRows& file) {
  std::vector<std::string> gone = file.unknown;
  for (const auto& entry : file.unmodelled) gone.push_back(entry.first);
  return gone;
}

/// For a value that has gone, such as `OS=OSX`: the values of its parameter that no row has.
inline std::optional<std::vector<std::string>> unused_values(const SampleRows& file, std::string_view gone) {
  for (const Parameter& parameter : file.model.parameters()) {
    if (!gone.starts_with(concat({parameter.name, "="}))) continue;
    std::vector<std::string> names;
    for (const Parameter::Value& value : parameter.values) {
      const auto has_value = [&](const SampleRows::Row& row) {
        return row.selected[value.choice.feature.index()];
      };
      if (std::none_of(file.rows.begin(), file.rows.end(), has_value))
        names.push_back(file.model.name(value.choice.feature));
    }
    return names;
  }
  return std::nullopt;
}

/// In a table of values, a value is matched among those of its parameter, and a column among the parameters.
inline std::vector<Renaming> likely_renamed_values(const SampleRows& file) {
  constexpr std::size_t most_compared = 100;
  std::vector<std::string> parameters;
  for (const Parameter& parameter : file.model.parameters()) {
    if (!file.mentioned[parameter.feature.index()]) parameters.push_back(file.model.name(parameter.feature));
  }
  const std::span<const std::string> gone =
      std::span(file.unknown).first((std::min)(file.unknown.size(), most_compared));
  std::vector<std::vector<std::string>> candidates;
  for (const std::string& name : gone) candidates.push_back(unused_values(file, name).value_or(parameters));
  std::vector<Renaming> renamings;
  for (std::size_t i = 0; i < gone.size(); ++i) {
    const std::vector<std::string>& come = candidates[i];
    const bool is_only = come.size() == 1 && std::count(candidates.begin(), candidates.end(), come) == 1;
    // The names of one parameter's values all begin alike, so their spelling tells nothing.
    const std::string* const nearest = come == parameters ? nearest_name(gone[i], come) : nullptr;
    if (is_only || nearest != nullptr) renamings.push_back({gone[i], is_only ? come[0] : *nearest});
  }
  return renamings;
}

/// An old name is matched with the only new one, else with one that is spelt nearly the same, else with the
/// one that has taken its place in the order of the features.
inline std::vector<Renaming> likely_renamings(const SampleRows& file) {
  constexpr std::size_t most_compared = 1'000'000;
  if (file.has_values) return likely_renamed_values(file);
  const std::vector<std::string> gone = gone_names(file);
  if (gone.empty()) return {};
  std::vector<std::string> come = unnamed_features(file);
  std::vector<Renaming> renamings;
  if (gone.size() * come.size() > most_compared) return renamings;
  for (std::size_t i = 0; i < gone.size(); ++i) {
    const bool is_unknown = i < file.unknown.size();
    const bool is_only = (is_unknown ? file.unknown.size() : file.unmodelled.size()) == 1 && come.size() == 1;
    const std::string* const nearest = is_only ? come.data() : nearest_name(gone[i], come);
    auto match = nearest != nullptr ? come.begin() + (nearest - come.data()) : come.end();
    const std::optional<Feature> before = is_unknown ? file.unknown_after[i] : std::nullopt;
    if (match == come.end() && before && before->index() + 1 < file.model.size())
      match = std::find(come.begin(), come.end(), file.model.name(Feature(before->index() + 1)));
    if (match == come.end()) continue;
    renamings.push_back({gone[i], *match});
    come.erase(match);
  }
  return renamings;
}

/// The features that a file which names every feature lacks. `.config` files do not name every feature.
inline std::vector<Feature> missing_features(const SampleRows& file) {
  std::vector<Feature> missing;
  const bool names_all = std::none_of(file.rows.begin(), file.rows.end(), [](const SampleRows::Row& row) {
    return row.format == SampleFormat::config || row.format == SampleFormat::kconfig;
  });
  for (const Feature feature : file.model.features()) {
    if (names_all && !file.mentioned[feature.index()]) missing.push_back(feature);
  }
  return missing;
}

}  // namespace twise::detail
