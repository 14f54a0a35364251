// A libFuzzer target for each reader, chosen by the variable TWISE_FUZZ_READER.
//
// An input must be read, or refused with an error that names the file. What is read must also survive
// being written and read again, so that a reader and a writer that disagree are found too.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <set>
#include <span>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "helpers/brute_force.hpp"
#include "helpers/value_models.hpp"
#include "twise/detail/io/kconfig/kconfig_writer.hpp"
#include "twise/io/io.hpp"
#include "twise/model/builder.hpp"
#include "twise/model/validity.hpp"

namespace twise::fuzz {

constexpr ReadLimits limits{.features = 500, .variables = 1'000, .products = 500};
constexpr std::size_t most_variables_compared = 8;

void require(bool holds, const std::string& claim) {
  if (!holds) throw std::logic_error("not true: " + claim);
}

template <class Read>
auto unless_refused(Read read) -> std::optional<decltype(read())> {
  try {
    return read();
  } catch (const Error& error) {
    require(std::string_view(error.what()).starts_with("input"),
            std::string("names the file: ") + error.what());
    return std::nullopt;
  }
}

bool is_small(const FeatureModel& model) {
  return (std::max)(model.size(), model.given_clauses().variables()) <= most_variables_compared;
}

std::set<FeatureSet> products_over(const FeatureModel& model, const FeatureNames& names) {
  std::set<FeatureSet> products;
  for (const Product& product : test::brute_force::products(model)) {
    FeatureSet selected;
    for (const std::string& name : names.all()) selected.push_back(product.has(model[name]));
    products.insert(selected);
  }
  return products;
}

/// Whether it has few enough rows to list them.
bool has_few_rows(const FeatureModel& model) {
  constexpr std::size_t most_rows = 200;
  std::size_t rows = 1;
  for (const Parameter& parameter : model.parameters())
    rows = (std::min)(rows * parameter.values.size(), most_rows + 1);
  return rows <= most_rows;
}

/// Its rows survive each language, with names replaced where they must be, and each form of table.
void rewrite_parameters(const FeatureModel& model, std::size_t choice) {
  constexpr std::array languages{ModelFormat::pict, ModelFormat::acts, ModelFormat::ctwedge,
                                 ModelFormat::casa};
  constexpr std::array tables{SampleFormat::csv, SampleFormat::pict, SampleFormat::json, SampleFormat::casa};
  Sample sample(model.names());
  for (const Product& product : all_products(model)) sample.add(product);
  const ModelFormat language = languages.at(choice % languages.size());
  const SampleFormat table = tables.at(choice / languages.size() % tables.size());
  std::ostringstream text;
  bool is_renamed = language == ModelFormat::casa;
  const auto note = [&](const std::string& warning) {
    is_renamed = is_renamed || warning.find("it is now") != std::string::npos;
  };
  write_model(text, model, {.format = language, .on_warning = note, .rename = true});
  const auto rows = test::value_rows(parse_model(text.str(), {.format = language}));
  require(is_renamed ? rows.size() == sample.size() : rows == test::value_rows(model), "the same rows");
  std::ostringstream cells;
  try {
    write_sample(cells, sample, {.format = table});
  } catch (const OutputError&) {
    return;
  }
  require(parse_sample(cells.str(), model, {.format = table}) == sample, "the same table");
}

void fuzz_model(std::string_view text, ModelFormat format) {
  // Half of the inputs go through detection.
  if (text.size() % 2 == 0) format = ModelFormat::automatic;
  const auto model = unless_refused(
      [&] { return parse_model(text, {.format = format, .limits = limits, .name = "input"}); });
  if (model && !model->parameters().empty() && has_few_rows(*model))
    rewrite_parameters(*model, text.size() / 2);
  if (!model || !is_small(*model)) return;
  const std::span feature_formats = model_formats.first(4);
  std::ostringstream out;
  try {
    write_model(out, *model, {.format = feature_formats[text.size() / 2 % feature_formats.size()].second});
  } catch (const OutputError&) {
    return;
  }
  const FeatureModel back = parse_model(out.str());
  if (!is_small(back)) return;
  require(products_over(back, model->names()) == products_over(*model, model->names()), "the same products");
}

const FeatureModel& model_for_samples(bool kconfig) {
  static const FeatureModel tree =
      ModelBuilder("R").optional("R", {"A", "1"}).inclusive_or("A", {"B", "=c, d"}).abstract({"R"}).build();
  static const FeatureModel options = parse_model(
      "c 1 A\nc 2 A_MODULE\nc 3 B\nc 4 CHOICE_1\nc 5 N=n\nc 6 N=16\nc 7 T=\nc 8 T=nonempty\np cnf 8 5\n"
      "-1 -2 0 -3 4 0 5 6 0 -5 -6 0 -7 -8 0\n");
  return kconfig ? options : tree;
}

/// With its settings, a product of Kconfig's reads back as itself.
void rewrite_kconfig(const FeatureModel& model, const Product& product, std::vector<Setting> settings) {
  const WriteSampleOptions options{.settings = {std::move(settings)}};
  std::string text;
  try {
    text = detail::KconfigWriter(model, options).text(product.selected(), 0);
  } catch (const OutputError&) {
    require(!is_valid(model, product), "only an invalid product cannot be written");
    return;
  }
  const Sample back = parse_sample(text, model, {.format = SampleFormat::kconfig});
  require(back[0] == product || !is_valid(model, product), "the same product");
}

/// Half of the inputs for a given format go through detection.
void fuzz_sample(std::string_view text, SampleFormat format, bool of_values = false) {
  // The other model has a name that is no symbol of Kconfig's, so none of its products can be written as
  // such.
  const bool of_kconfig = format == SampleFormat::kconfig;
  static const FeatureModel values = parse_model("OS: Linux | L, \"x, ~=y,\nSize: 1, 2.5, ~-3\n");
  const FeatureModel& model = of_values ? values : model_for_samples(of_kconfig);
  if (text.size() / 2 % 2 == 0) format = SampleFormat::automatic;
  Origin origin;
  const ReadSampleOptions options{.format = format,
                                  .limits = limits,
                                  .on_warning = [](const std::string& /*warning*/) {},
                                  .name = "input",
                                  .complete = text.size() % 2 == 0,
                                  .on_origin = [&](const Origin& each) { origin = each; }};
  std::istringstream in{std::string(text)};
  const auto old = unless_refused([&] { return read_old_sample(in, model, options); });
  const auto sample = unless_refused([&] { return parse_sample(text, model, options); });
  if (!sample) return;
  if (of_kconfig && origin.format == SampleFormat::kconfig)
    rewrite_kconfig(model, (*sample)[0], origin.settings);
  // A table of values cannot show every product of a file that names features.
  if (of_values && !std::all_of(sample->begin(), sample->end(),
                                [&](const Product& each) { return is_valid(model, each); }))
    return;
  std::ostringstream out;
  write_sample(out, *sample, {.format = text.size() % 3 == 0 ? SampleFormat::json : SampleFormat::csv});
  require(parse_sample(out.str(), model) == *sample, "the same sample");
  // FeatureIDE's configuration of another model can be checked, but not updated.
  if (!old && (origin.format == SampleFormat::config || origin.format == SampleFormat::config_xml)) return;
  require(old && old->products.size() == sample->size(), "the lenient reader finds the same products");
  for (std::size_t row = 0; row < sample->size(); ++row) {
    require((*sample)[row].covers(old->products[row]), "completing a product keeps its choices");
  }
}

}  // namespace twise::fuzz

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const chosen = std::getenv("TWISE_FUZZ_READER");  // NOLINT(concurrency-mt-unsafe)
  const std::string_view reader = chosen == nullptr ? "" : chosen;
  const std::string text(data, data + size);
  for (const auto& [name, format] : twise::model_formats) {
    if (name != reader) continue;
    twise::fuzz::fuzz_model(text, format);
    return 0;
  }
  twise::SampleFormat sample_format = twise::SampleFormat::automatic;
  for (const auto& [name, format] : twise::sample_formats) {
    if (name == reader) sample_format = format;
  }
  twise::fuzz::require(
      reader == "samples" || reader == "tables" || sample_format != twise::SampleFormat::automatic,
      "TWISE_FUZZ_READER is the name of a format, 'samples' for any sample, or 'tables' for values");
  twise::fuzz::fuzz_sample(text, sample_format, reader == "tables");
  return 0;
}
