#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "twise/detail/io/samples/cells.hpp"
#include "twise/detail/io/samples/sample_rows.hpp"
#include "twise/detail/io/text/text_input.hpp"
#include "twise/detail/io/values/value_recorder.hpp"

// Reads a table with a column for each parameter and values in its cells: CSV in all its dialects, PICT's
// output, and its seed files. The header is the line, among the first, that names the most parameters at some
// separator. PICT quotes nothing, so between tabs a quote is part of the value, unless only the unquoted text
// makes sense, as after a spreadsheet has saved the file.

namespace twise::detail {

class ValueTableReader {
 public:
  ValueTableReader(TextInput& input, SampleRows& result, ValueRecorder& recorder)
      : input_(input), result_(result), recorder_(recorder) {}

  /// Looks ahead for the header. Returns false if there is none, or if the file names the features of values,
  /// as a table of 0 and 1 does.
  bool find_header(SampleFormat format) {
    constexpr std::size_t most_titles = 50;
    std::string_view start = input_.peek();
    std::size_t most_named = 0;
    for (std::size_t at = 0;
         at <= most_titles && !start.empty() && most_named < recorder_.parameters().size(); ++at) {
      const std::string_view line = take_until(start, '\n');
      const bool is_other_format = line.starts_with("Feature\\Product") || (most_named == 0 && line == "{");
      if (is_other_format || (most_named <= 1 && names_value(line))) return false;
      for (const char separator : {format == SampleFormat::pict ? '\t' : ',', ',', '\t', ';', '|'}) {
        const std::optional<std::size_t> named = count_parameters(line, separator);
        if (!named && most_named == 0) return false;
        if (named.value_or(0) <= most_named) continue;
        most_named = named.value_or(0);
        titles_ = at;
        separator_ = separator;
      }
    }
    return most_named > 0;
  }

  void read() {
    recorder_.begin();
    result_.is_seed_file = separator_ == '\t';
    for (std::size_t i = 0; i < titles_; ++i) {
      const std::string_view title = trimmed(input_.next_line().value_or(""));
      if (!is_blank_row(title) && !title.starts_with("sep=") && !title.starts_with('#'))
        input_.warn(input_.line(), {cite(title), " is taken for a title, and passed over"});
    }
    const std::string header(input_.next_line().value_or(""));
    read_header(header);
    while (next_record()) {
      split(record_, separator_);
      // A row may really be blank, or equal the header, which otherwise comes again where files were joined.
      if ((is_blank_row(record_) || record_ == header) && !has_only_values()) continue;
      read_row();
    }
  }

 private:
  static constexpr std::size_t ignored = ~std::size_t{0};

  static bool is_blank_row(std::string_view line) {
    return line.find_first_not_of(" \t,;\"") == std::string_view::npos;
  }

  static std::string_view without_guard(std::string_view cell) {
    return cell.starts_with('\'') && looks_like_formula(cell) ? cell.substr(1) : cell;
  }

  /// The cell of a tab-separated file as a spreadsheet means it.
  static std::string unquoted(std::string_view cell) {
    return std::string(without_guard(Cells(cell, '\t').next().value_or("")));
  }

  void split(std::string_view record, char separator) {
    cells_.clear();
    if (separator != '\t') {
      for (Cells cells(record, separator); const auto cell = cells.next();)
        cells_.push_back(std::string(without_guard(*cell)));
      return;
    }
    for (bool more = true; more;) {
      more = has_any(record, "\t");
      cells_.push_back(std::string(take_until(record, '\t')));
    }
  }

  [[nodiscard]] std::string heading(const std::string& cell, char separator) const {
    return separator == '\t' && !recorder_.find_parameter(cell) ? unquoted(cell) : cell;
  }

  [[nodiscard]] bool names_value(std::string_view text) const {
    const auto feature = result_.model.names().find(text);
    return feature && !result_.model.is_abstract(*feature) && !recorder_.find_parameter(text);
  }

  /// The number of parameters that the line names, or nothing if it also names a value's feature.
  std::optional<std::size_t> count_parameters(std::string_view line, char separator) {
    split(line, separator);
    FeatureSet named(recorder_.parameters().size());
    for (const std::string& cell : cells_) {
      if (names_value(cell)) return std::nullopt;
      if (const auto place = recorder_.find_parameter(heading(cell, separator))) named.set(*place);
    }
    return named.count();
  }

  void read_header(std::string_view header) {
    result_.header_line = input_.line();
    split(header, separator_);
    FeatureSet seen(recorder_.parameters().size());
    for (const std::string& cell : cells_) {
      const auto place = recorder_.add_column(heading(cell, separator_), input_.line());
      if (place && seen.test_set(*place))
        input_.fail(input_.line(), {"parameter ", cite(cell), " occurs twice; remove one"});
      columns_.push_back(place.value_or(ignored));
      if (place) width_ = columns_.size();
    }
  }

  /// PICT's tables have no quoting, but a spreadsheet quotes a note that has a line break.
  bool ends_in_quoted_note(std::string_view line) {
    const auto column = static_cast<std::size_t>(std::count(line.begin(), line.end(), '\t'));
    return column < columns_.size() && columns_[column] == ignored &&
           ends_in_quotes(line.substr(column == 0 ? 0 : line.rfind('\t') + 1), "\t");
  }

  /// A record is a line, or several where a quoted cell has a line break.
  bool next_record() {
    auto line = input_.next_line();
    if (!line) return false;
    record_ = *line;
    line_ = input_.line();
    const std::string_view separators(&separator_, 1);
    for (bool inside = separator_ == '\t' ? ends_in_quoted_note(*line) : ends_in_quotes(*line, separators);
         inside; inside = ends_in_quotes(*line, separators, true)) {
      line = input_.next_line();
      if (!line || record_.size() > input_.limits().model_bytes)
        input_.fail(line_, {"a quote is never closed"});
      record_ += concat({"\n", *line});
    }
    return true;
  }

  bool has_only_values() {
    if (cells_.size() < width_ || (record_.empty() && separator_ != '\t')) return false;
    for (std::size_t column = 0; column < width_; ++column) {
      if (columns_[column] != ignored && !recorder_.find_value(columns_[column], cells_[column]))
        return false;
    }
    return true;
  }

  void read_row() {
    // PICT's seed files drop empty cells at a row's end. In other tables that is a sign of a cut-off file.
    if (cells_.size() < width_ && separator_ != '\t') {
      input_.fail(line_, {"the row ends after ", cells_.size(), " of ", width_,
                          " cells; is the file cut off? ", "Write '?' for a parameter that is undecided"});
    }
    while (cells_.size() < width_) cells_.push_back(std::string());
    recorder_.add_row(line_, SampleFormat::csv);
    for (std::size_t column = 0; column < cells_.size(); ++column) {
      const std::string& cell = cells_[column];
      if (column >= columns_.size() && !without_padding(cell).empty())
        input_.fail(line_, {"the row has ", cite(cell), " beyond the table's ", columns_.size(), " columns"});
      if (column >= columns_.size() || columns_[column] == ignored) continue;
      const bool is_quoted =
          separator_ == '\t' && has_any(cell, "\"'") && !recorder_.find_value(columns_[column], cell);
      recorder_.record(columns_[column], is_quoted ? unquoted(cell) : cell, line_);
    }
  }

  TextInput& input_;
  SampleRows& result_;
  ValueRecorder& recorder_;
  char separator_ = ',';
  std::size_t titles_ = 0;            // the lines above the header
  std::vector<std::size_t> columns_;  // the parameter of each, or `ignored`
  std::size_t width_ = 0;             // the number of columns up to the last parameter's
  std::string record_;
  std::size_t line_ = 0;  // on which it began
  std::vector<std::string> cells_;
};

}  // namespace twise::detail
