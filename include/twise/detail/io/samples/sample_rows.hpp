#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "twise/detail/io/kconfig/kconfig_options.hpp"
#include "twise/detail/io/samples/column_names.hpp"
#include "twise/detail/io/text/text_input.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/model/feature_model.hpp"

// What the file of a sample says, in one form for all formats. A sample is a list of products, and a row is
// one product as the file has it. Each format's reader fills a `SampleRows`, and notes these gaps without
// raising an error: features that are missing from the whole file, features that one row leaves undecided,
// and names that the model does not have. What the gaps mean depends on the format, and is worked out in
// `interpretation.hpp`. Whether they are errors depends on the public function that was called, and is judged
// in `sample_results.hpp`.

namespace twise::detail {

/// Whether each product is a file of its own, a *configuration*, which need not mention every feature.
constexpr bool is_configuration_format(SampleFormat format) {
  return format == SampleFormat::config || format == SampleFormat::config_xml ||
         format == SampleFormat::kconfig;
}

/// The values of a model's result parameters, which a table may leave open.
inline FeatureSet result_values(const FeatureModel& model) {
  FeatureSet values(model.size());
  for (const Parameter& parameter : model.parameters()) {
    if (parameter.is_result) values.set(parameter.feature.index() + 1, parameter.values.size(), true);
  }
  return values;
}

struct SampleRows {
  struct Row {
    FeatureSet selected;
    /// The features that this row leaves undecided: in a table besides the missing ones, and of size 0 if
    /// there are none.
    FeatureSet undecided;
    std::size_t file;  // its place in `files`
    std::size_t line;
    SampleFormat format;
    /// Of FeatureIDE's XML: the features whose value is only `automatic`. Of size 0 in other formats.
    FeatureSet automatic{};
    /// Of Kconfig: undecided features of options that do have a value, which the model's rules are to
    /// settle. Of size 0 if there are none.
    FeatureSet left_to_rules{};
    /// Of Kconfig: the features of options that are 0 or empty text. Of size 0 if there are none.
    FeatureSet blank{};
    /// The places in `unknown` of the names that it selects.
    std::vector<std::size_t> lost{};
    std::vector<Setting> settings{};
    bool omit_prefix = false;

    void leave_undecided(std::size_t feature) {
      undecided.resize(selected.size());
      undecided.set(feature);
    }
  };

  SampleRows(const FeatureModel& of, const ReadSampleOptions& options)
      : model(of), names(of, options.renamed), mentioned(of.size()), loosely_named(of.size()) {}

  /// Adds a row with nothing selected, from the last of `files`.
  Row& add(const TextInput& input, std::size_t line, SampleFormat format = SampleFormat::csv) {
    TWISE_ASSERT(!files.empty());
    const std::size_t limit = input.limits().products;
    if (rows.size() >= limit) input.exceed(line, limit, "products", "products");
    rows.push_back({FeatureSet(model.size()), {}, files.size() - 1, line, format});
    if (is_configuration_format(format)) rows.back().undecided = ~rows.back().selected;
    return rows.back();
  }

  /// Returns the name's place in `unknown`, or nothing for the root that FeatureIDE adds to a DIMACS model.
  std::optional<std::size_t> note_unknown(std::string_view name, const TextInput& input, std::size_t line) {
    if (name == "__Root__") return std::nullopt;
    const auto [entry, is_new] = unknown_places.try_emplace(std::string(name), unknown.size());
    if (!is_new) return entry->second;
    const std::size_t limit = input.limits().features;
    if (unknown.size() >= limit) input.exceed(line, limit, "unknown features", "features");
    unknown.emplace_back(name);
    unknown_at.push_back(input.at(line));
    unknown_after.push_back(last_named);
    lost_by.push_back(0);
    return entry->second;
  }

  /// The same for a name that the last row selects.
  void note_lost(std::string_view name, const TextInput& input, std::size_t line) {
    const auto place = note_unknown(name, input, line);
    if (place && std::exchange(lost_by[*place], rows.size()) != rows.size())
      rows.back().lost.push_back(*place);
  }

  /// For a name in a configuration. FeatureIDE would pass over one that matches only loosely, so that is
  /// told.
  std::optional<Feature> find_configured(std::string_view name, TextInput& input, std::size_t line) {
    if (const auto feature = names.find_exactly(name)) return feature;
    const auto feature = names.find(name);
    if (feature && !loosely_named.test_set(feature->index()))
      input.warn(line, {cite(name), " is taken for the feature ", cite(model.name(*feature))});
    return feature;
  }

  [[nodiscard]] Location where(const Row& row) const { return {files[row.file], row.line}; }

  [[nodiscard]] FeatureSet undecided_in(const Row& row) const {
    if (is_configuration_format(row.format)) return row.undecided;
    return row.undecided.empty() ? ~mentioned : ~mentioned | row.undecided;
  }

  /// A sample has configurations or none, but they may be of several formats.
  [[nodiscard]] bool has_configurations() const {
    return !rows.empty() && is_configuration_format(rows.front().format);
  }

  FeatureModel model;
  ColumnNames names;
  std::optional<KconfigOptions> kconfig;  // set by the first file of Kconfig's
  std::vector<std::string> files;         // their names; several if the sample is a folder
  std::vector<Row> rows;
  /// The features that some file names, for example by having a column for them. The others are missing.
  FeatureSet mentioned;
  FeatureSet loosely_named;
  /// The names that are no features of the model, each once, and where each first stands.
  std::vector<std::string> unknown;
  std::vector<Location> unknown_at;
  /// For each, the feature that stands before it, in a file that names them all in order.
  std::vector<std::optional<Feature>> unknown_after;
  std::optional<Feature> last_named;
  std::vector<std::size_t> lost_by;  // for each, the last row that selects it, from 1
  std::map<std::string, std::size_t> unknown_places;
  /// The options with numbers or text that the model lacks. Many models have none of those, so they are not
  /// lost.
  std::map<std::string, std::size_t> unmodelled;  // with the first file that has each
  std::size_t header_line = 0;                    // 0 if there is none
  /// Whether the file has a column for each parameter, and values in its cells.
  bool has_values = false;
  /// Whether it is such a table in PICT's form, which may have names that the model lacks.
  bool is_seed_file = false;
};

}  // namespace twise::detail
