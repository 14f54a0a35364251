#include "stored.hpp"

#include <algorithm>
#include <filesystem>
#include <iostream>
#include <map>
#include <optional>
#include <utility>

namespace twise::cli {
namespace {

bool has_own_file(const Origin& origin) {
  return origin.format == SampleFormat::config || origin.format == SampleFormat::config_xml ||
         origin.format == SampleFormat::kconfig;
}

std::vector<std::string> feature_names(const std::vector<Feature>& features, const FeatureModel& model) {
  std::vector<std::string> names;
  for (const Feature feature : features) names.push_back(model.name(feature));
  return names;
}

/// `OS=OSX=macOS`, or `OSX=macOS` if only one parameter has the new value.
std::optional<Renaming> value_renaming(const std::string& text, const FeatureModel& model) {
  std::vector<Renaming> found;
  for (const Parameter& parameter : model.parameters()) {
    for (const Parameter::Value& value : parameter.values) {
      if (!text.ends_with("=" + value.name)) continue;
      const std::string old_name = text.substr(0, text.size() - value.name.size() - 1);
      const std::string& new_name = model.name(value.choice.feature);
      if (old_name.starts_with(parameter.name + "=")) return Renaming{old_name, new_name};
      found.push_back({parameter.name + "=" + old_name, new_name});
    }
  }
  if (found.size() > 1)
    throw InputError("--renamed: several parameters have that value; name one, as in '" + found[0].from +
                     text.substr(text.rfind('=')) + "'");
  return found.empty() ? std::nullopt : std::optional(found[0]);
}

/// Names may have a `=` of their own, so the text is split at the first that leaves a feature on its right.
Renaming parse_renaming(const std::string& text, const FeatureModel& model) {
  const std::size_t split = text.find('=');
  if (split == std::string::npos || split == 0 || split + 1 == text.size())
    throw InputError("--renamed: '" + text + "' is not an old name and a new one, such as Printer=Receipts");
  for (std::size_t at = split; at != std::string::npos; at = text.find('=', at + 1)) {
    if (!model.names().find(text.substr(at + 1))) continue;
    return {text.substr(0, at), text.substr(at + 1)};
  }
  if (const std::optional<Renaming> of_value = value_renaming(text, model)) return *of_value;
  return {text.substr(0, split), text.substr(split + 1)};
}

}  // namespace

StoredProducts::StoredProducts(const Input& input, const TimeLimit& time_limit, const FeatureModel& model,
                               PartialProduct fixed)
    : input_(input), time_limit_(time_limit), model_(model), fixed_(std::move(fixed)) {}

template <class Read>
auto StoredProducts::read(const std::string& source, ReadSampleOptions options, Read read_from) {
  options.preferred = fixed_;
  options.on_origin = [this](const Origin& origin) { origins_.push_back(origin); };
  auto products = time_limit_.reading([&] {
    return source == standard_stream ? read_from(std::cin, options)
                                     : read_from(std::filesystem::path(source), options);
  });
  filled_.resize(origins_.size());
  return products;
}

Sample StoredProducts::read_whole(const std::string& source) {
  Sample sample =
      read(source, input_.sample_options_for(source),
           [&](auto&& from, const ReadSampleOptions& options) { return read_sample(from, model_, options); });
  for (std::size_t i = 0; i < sample.size(); ++i) {
    if (origins_[i].results.empty()) continue;
    PartialProduct& values = with_results_.emplace_back(origins_[i].results);
    for (const Parameter& parameter : model_.parameters()) {
      for (const Parameter::Value& value : parameter.values) {
        if (!parameter.is_result && sample[i].covers({value.choice})) values.push_back(value.choice);
      }
    }
  }
  return sample;
}

std::vector<PartialProduct> StoredProducts::read_partial(const std::string& source) {
  std::vector<PartialProduct> products =
      read(source, input_.sample_options_for(source), [&](auto&& from, const ReadSampleOptions& options) {
        return read_partial_products(from, model_, options);
      });
  note_results(products);
  return products;
}

OldSample StoredProducts::read_old(const std::string& source, const std::vector<std::string>& renamed) {
  ReadSampleOptions renaming = input_.sample_options_for(source);
  for (const std::string& text : renamed) renaming.renamed.push_back(parse_renaming(text, model_));
  OldSample old = read(source, std::move(renaming), [&](auto&& from, const ReadSampleOptions& options) {
    return read_old_sample(from, model_, options);
  });
  note_results(old.products);
  return old;
}

void StoredProducts::note_results(const std::vector<PartialProduct>& products) {
  for (std::size_t i = 0; i < products.size(); ++i) {
    if (!origins_[i].results.empty()) with_results_.push_back(products[i]);
  }
}

void StoredProducts::note_filling(std::size_t index, const PartialProduct& given, const Product& result) {
  FeatureSet gained = result.selected();
  for (const Choice choice : given) gained.reset(choice.feature.index());
  for (const Parameter& parameter : model_.parameters()) {
    if (parameter.is_result) gained.reset(parameter.feature.index() + 1, parameter.values.size());
  }
  for (auto i = gained.find_first(); i != FeatureSet::npos; i = gained.find_next(i)) {
    if (!model_.is_abstract(Feature(i))) filled_.at(index).emplace_back(i);
  }
  if (!filled_.at(index).empty())
    say(title(index) +
        " gains what its file leaves open: " + quoted_names(feature_names(filled_[index], model_)));
}

void StoredProducts::tell_order(const std::vector<std::size_t>& places) const {
  if (places.size() < 2 || !has_own_file(origins_.front())) return;
  std::vector<std::string> files;
  for (const std::size_t place : places)
    files.push_back(std::filesystem::path(origins_.at(place).where.file).filename().string());
  say("products 1 to " + std::to_string(places.size()) + " are those of " + quoted_names(files));
}

std::string StoredProducts::title(std::size_t index) const {
  const Origin& origin = origins_.at(index);
  if (!model_.parameters().empty() && origin.where.line > 0)
    return "product " + std::to_string(index + 1) + " (line " + std::to_string(origin.where.line) + ")";
  return "product " + std::to_string(index + 1) +
         (has_own_file(origin) ? " (" + origin.where.file + ")" : "");
}

Json StoredProducts::facts(std::size_t index) const {
  const Origin& origin = origins_.at(index);
  Json settings = Json::object();
  for (const Setting& setting : origin.settings) settings[setting.option] = setting.value;
  return {{"file", origin.where.file},
          {"line", origin.where.line > 0 ? Json(origin.where.line) : Json()},
          {"implied", feature_names(origin.implied, model_)},
          {"changes", choices_json(origin.changes, model_)},
          {"doubtful", choices_json(origin.doubtful, model_)},
          {"lost", origin.lost},
          {"filled", feature_names(filled_[index], model_)},
          {"settings", settings}};
}

Json StoredProducts::differences() const {
  Json all = Json::array();
  for (std::size_t i = 0; i < origins_.size(); ++i) {
    const Origin& origin = origins_[i];
    if (origin.implied.empty() && origin.changes.empty() && origin.lost.empty() && filled_[i].empty() &&
        origin.doubtful.empty() && (origin.settings.empty() || !is_kconfig()))
      continue;
    all.push_back({{"product", i + 1}});
    all.back().update(facts(i));
  }
  return all;
}

bool StoredProducts::is_kconfig() const {
  return !origins_.empty() && origins_.front().format == SampleFormat::kconfig;
}

std::vector<std::vector<Setting>> StoredProducts::settings() const {
  std::vector<std::vector<Setting>> all;
  for (const Origin& origin : origins_) all.push_back(origin.settings);
  return all;
}

std::vector<std::vector<Setting>> StoredProducts::settings(const Sample& given, const Sample& result) const {
  if (!is_kconfig() && model_.parameters().empty()) return {};
  std::multimap<Product, std::size_t> unmatched;
  for (std::size_t i = 0; i < given.size(); ++i) unmatched.emplace(given[i], i);
  std::vector<std::vector<Setting>> all(result.size());
  for (std::size_t i = 0; i < result.size(); ++i) {
    const auto same = unmatched.lower_bound(result[i]);
    if (same == unmatched.end() || same->first != result[i]) continue;
    all[i] = origins_[same->second].settings;
    unmatched.erase(same);
  }
  for (const auto& [product, index] : unmatched) {
    if (is_kconfig() && !origins_[index].settings.empty())
      warn(title(index) + " was changed or dropped, so its modules, numbers and text are not carried over");
  }
  return all;
}

std::string quoted_names(std::span<const std::string> names) {
  constexpr std::size_t most_listed = 30;
  std::string text;
  for (const std::string& name : names.first((std::min)(names.size(), most_listed)))
    text += (text.empty() ? "'" : ", '") + name + "'";
  return names.size() > most_listed ? text + " and " + std::to_string(names.size() - most_listed) + " more"
                                    : text;
}

void add_format_flags(CLI::App& command, WriteSampleOptions& options) {
  command.add_flag("--omit-prefix", options.omit_prefix,
                   "Let --format kconfig put no CONFIG_ before the model's names");
  command.add_flag("--like-pict", options.like_pict,
                   "Let --format json write a table of values as PICT's /f:json does");
}

void follow_input(const StoredProducts& stored, SampleFormat by_path, WriteSampleOptions& options) {
  options.shows_result = [shown = options.shows_result, rows = stored.with_results()](
                             const Product& product, const Parameter& result) {
    const Choice value = result.value_in(product).choice;
    return (shown && shown(product, result)) ||
           std::any_of(rows.begin(), rows.end(), [&](const PartialProduct& row) {
             return std::find(row.begin(), row.end(), value) != row.end() && product.covers(row);
           });
  };
  if (!stored.is_kconfig()) return;
  if (options.format == SampleFormat::automatic && by_path == SampleFormat::config)
    options.format = SampleFormat::kconfig;
  for (const Origin& origin : stored.origins())
    options.omit_prefix = options.omit_prefix || origin.omit_prefix;
}

}  // namespace twise::cli
