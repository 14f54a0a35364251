#pragma once

#include <cstddef>
#include <ostream>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "twise/detail/io/samples/cells.hpp"
#include "twise/detail/io/samples/json_writer.hpp"
#include "twise/detail/io/samples/product_stream.hpp"
#include "twise/detail/io/samples/table_writer.hpp"
#include "twise/detail/io/text/reporter.hpp"
#include "twise/detail/io/values/value_spellings.hpp"
#include "twise/detail/model/analyses/rule_evaluation.hpp"
#include "twise/detail/support/files/file_output.hpp"

// Writes a sample of a model with parameters as a table of values: CSV, PICT's tab-separated text, JSON, or
// CASA's numbers. All cells are spelt, and so checked, before anything is written. A value with aliases shows
// them in rotation, but for any that would be read back as another value.

namespace twise::detail {

/// Whether a model with parameters has values in this format, and not its features.
constexpr bool shows_values(SampleFormat format) {
  return format == SampleFormat::automatic || format == SampleFormat::csv || format == SampleFormat::pict ||
         format == SampleFormat::json || format == SampleFormat::casa;
}

class ValueTableWriter {
 public:
  /// The arguments must outlive it.
  ValueTableWriter(const ParameterTable& table, const WriteSampleOptions& options)
      : table_(table),
        options_(options),
        model_(options.model ? &*options.model : nullptr),
        format_(options.format),
        is_pict_json_(options.like_pict && format_ == SampleFormat::json),
        spellings_(table) {}

  [[gnu::cold]] void write(std::ostream& out, ProductStream& products) {
    constexpr std::size_t piece_bytes = 1U << 16U;
    const bool is_json = format_ == SampleFormat::json;
    separator_ = is_json ? ", " : (format_ == SampleFormat::pict ? "\t" : ",");
    std::string text = spell_all();
    ProductStream collected(format_ == SampleFormat::casa ? products.all("CASA's format") : no_products_);
    ProductStream& rows = format_ == SampleFormat::casa ? collected : products;
    if (format_ == SampleFormat::casa) {
      text = concat({products.taken(), "\n"});
      separator_ = " ";
    }
    for (std::size_t i = 0; rows.whole() != nullptr && i < rows.whole()->size(); ++i) {
      for (const Parameter& parameter : table_.parameters) taken_value(parameter, (*rows.whole())[i], i + 1);
    }
    while (const Product* const product = rows.next()) {
      if (is_json) text += concat({rows.taken() == 1 ? "" : ",", is_pict_json_ ? "\n  [" : "\n    {"});
      append_row(*product, rows.taken(), text);
      text += is_pict_json_ ? ']' : is_json ? '}' : '\n';
      if (text.size() < piece_bytes) continue;
      put(out, text);
      text.clear();
    }
    put(out, {text, is_pict_json_ ? "\n]\n" : is_json ? "\n  ]\n}\n" : ""});
  }

 private:
  /// The cells of one value are `count` of `cells_`, from `first` on.
  struct Rotation {
    std::size_t first = 0;
    std::size_t count = 0;
    std::size_t next = 0;
  };

  /// A name or a value as the format has it.
  [[gnu::cold]] std::string spelt(std::string_view text) {
    if (format_ == SampleFormat::json) return json_name(text);
    const bool is_pict = format_ == SampleFormat::pict;
    require_text(is_pict ? "PICT's TSV" : "CSV", text);
    const bool is_number = !number_key(text).empty();
    if (!is_pict && text.empty() && table_.parameters.size() == 1) return "\"\"";
    if (!is_pict) return is_number ? std::string(text) : csv_cell(text);
    if (has_any(text, "\t\n"))
      refuse_name("PICT's TSV", text, "it has a tab or a line break, and the format has no quoting");
    if (!is_number && looks_like_formula(text) && !std::exchange(has_warned_, true)) {
      Reporter("", options_.on_warning)
          .warn_always(
              {"a spreadsheet would run ", cite(text), " as a formula; for one, choose the format 'csv'"});
    }
    return std::string(text);
  }

  /// Spells the cells of all values. Returns the header.
  [[gnu::cold]] std::string spell_all() {
    const bool is_json = format_ == SampleFormat::json;
    std::string header = is_json ? "{\n  \"parameters\": [" : "";
    for (std::size_t place = 0; place < table_.parameters.size(); ++place) {
      const Parameter& parameter = table_.parameters[place];
      const std::string name = format_ == SampleFormat::casa ? "" : spelt(parameter.name);
      if (has_controls(name))
        refuse_name("a table", parameter.name, "it has a line break or a control character");
      header += concat({place == 0 ? "" : separator_, name});
      const std::string key = is_pict_json_ ? concat({"{\"key\": ", name, ", \"value\": "})
                              : is_json     ? concat({name, ": "})
                                            : "";
      rotations_.resize(parameter.feature.index() + 1 + parameter.values.size());
      // A result that is open has its cell in place of the parameter's feature.
      if (parameter.is_result && format_ != SampleFormat::casa && !spellings_.find_value(place, "?"))
        add_cell(parameter.feature, cell_of(key, "?"));
      for (std::size_t value = 0; value < parameter.values.size(); ++value) spell_value(place, value, key);
    }
    if (format_ != SampleFormat::casa && trimmed(header).empty())
      refuse_name("PICT's TSV", table_.parameters[0].name, "the header would look blank");
    if (is_pict_json_) return "[";
    return concat({header, is_json ? "],\n  \"products\": [" : "\n"});
  }

  [[gnu::cold]] void spell_value(std::size_t place, std::size_t index, std::string_view key) {
    const Parameter::Value& value = table_.parameters[place].values[index];
    if (format_ == SampleFormat::casa) return add_cell(value.choice.feature, concat({cells_.size()}));
    for (std::size_t k = 0; k <= value.aliases.size(); ++k) {
      const std::string label = spellings_.label(value, k == 0 ? value.name : value.aliases[k - 1]);
      if (spellings_.find_value(place, label) == index) {
        add_cell(value.choice.feature, cell_of(key, label), label);
      } else if (k == 0) {
        refuse_output({"a table would show two values of ", cite(table_.parameters[place].name), " as ",
                       cite(label), "; rename one"});
      }
    }
  }

  [[gnu::cold]] std::string cell_of(std::string_view key, std::string_view label) {
    return concat({key, spelt(label), is_pict_json_ ? "}" : ""});
  }

  [[gnu::cold]] void add_cell(Feature feature, std::string&& cell, std::string label = {}) {
    Rotation& rotation = rotations_[feature.index()];
    if (rotation.count++ == 0) rotation.first = cells_.size();
    cells_.push_back(std::move(cell));
    labels_.push_back(std::move(label));
  }

  /// The feature of the parameter's only value in product `number`.
  static Feature taken_value(const Parameter& parameter, const Product& product, std::size_t number) {
    const std::size_t last = parameter.feature.index() + parameter.values.size();
    const std::size_t taken = product.selected().find_next(parameter.feature.index());
    if (taken > last || product.selected().find_next(taken) <= last) {
      refuse_output({"product ", number, " gives ", cite(parameter.name),
                     taken > last ? " no value" : " several values",
                     ", which a table of values cannot show; choose the format 'featjar-csv'"});
    }
    return Feature(taken);
  }

  [[nodiscard, gnu::cold]] bool obeys_constraints(const Product& product) const {
    for (const Constraint& constraint : model_->constraints()) {
      if (!obeys(constraint.formula, product)) return false;
    }
    return true;
  }

  /// Whether the constraints would allow another value in place of the one taken.
  [[nodiscard, gnu::cold]] bool is_open(const Parameter& result, Feature taken,
                                        const Product& product) const {
    if (model_ == nullptr || !obeys_constraints(product)) return false;
    if (options_.shows_result && options_.shows_result(product, result)) return false;
    Product other = product;
    other.set(taken, false);
    for (const Parameter::Value& value : result.values) {
      if (value.choice.feature == taken) continue;
      other.set(value.choice.feature);
      if (obeys_constraints(other)) return true;
      other.set(value.choice.feature, false);
    }
    return false;
  }

  /// A product that was read with one of the value's names keeps it.
  [[gnu::cold]] void turn_to_given(Rotation& rotation, const Parameter& parameter,
                                   std::span<const Setting> settings) const {
    for (const Setting& setting : settings) {
      for (std::size_t k = 0; k < rotation.count && setting.option == parameter.name; ++k) {
        if (labels_[rotation.first + k] == setting.value) rotation.next = k;
      }
    }
  }

  void append_row(const Product& product, std::size_t number, std::string& text) {
    for (const Parameter& parameter : table_.parameters) {
      const Feature taken = taken_value(parameter, product, number);
      const bool shows_open =
          rotations_[parameter.feature.index()].count > 0 && is_open(parameter, taken, product);
      Rotation& rotation = rotations_[(shows_open ? parameter.feature : taken).index()];
      if (&parameter != table_.parameters.begin()) text += separator_;
      if (rotation.count > 1 && number <= options_.settings.size())
        turn_to_given(rotation, parameter, options_.settings[number - 1]);
      text += cells_[rotation.first + rotation.next];
      rotation.next = (rotation.next + 1) % rotation.count;
    }
  }

  const ParameterTable& table_;
  const WriteSampleOptions& options_;
  const FeatureModel* model_;  // null if the caller gave none
  SampleFormat format_;
  bool is_pict_json_;
  ValueSpellings spellings_;
  const char* separator_ = "";
  std::vector<std::string> cells_, labels_;  // as the format has each, and as the model does
  LeanVector<Rotation> rotations_;           // by feature
  Sample no_products_;
  bool has_warned_ = false;
};

}  // namespace twise::detail
