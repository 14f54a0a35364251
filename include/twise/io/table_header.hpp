#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "twise/io/cells.hpp"
#include "twise/io/column_names.hpp"
#include "twise/io/text_input.hpp"
#include "twise/model/feature_model.hpp"

// Finds where a table of products starts, and how it is laid out.
namespace twise::detail {

/// The records of a table: lines, joined where a quoted cell spans several. Blank rows are passed over.
class Records {
 public:
  explicit Records(TextInput& input) : input_(input) {}

  /// It lasts until the next call.
  std::optional<std::string_view> next() {
    if (ahead_.empty()) return read(line_);
    joined_ = std::move(ahead_.front().first);
    line_ = ahead_.front().second;
    ahead_.pop_front();
    return joined_;
  }

  /// A later record, which `next` will still give.
  std::optional<std::string_view> peek(std::size_t distance) {
    for (std::size_t line = 0; ahead_.size() <= distance;) {
      const auto record = read(line);
      if (!record) return std::nullopt;
      ahead_.emplace_back(*record, line);
    }
    return ahead_[distance].first;
  }

  /// Where the record from `next` began.
  [[nodiscard]] std::size_t line() const { return line_; }
  void set_separator(char separator) { separators_.assign(1, separator); }

 private:
  std::optional<std::string_view> read(std::size_t& line) {
    auto text = input_.next_line();
    while (text && is_blank_row(*text)) text = input_.next_line();
    line = input_.line();
    if (!text || !ends_in_quotes(*text, separators_)) return text;
    joined_ = *text;
    for (bool inside = true; inside; inside = ends_in_quotes(*text, separators_, true)) {
      text = input_.next_line();
      if (!text || joined_.size() > input_.limits().model_bytes)
        input_.fail(line, {"a quote is never closed"});
      joined_.append(1, '\n').append(*text);
    }
    return joined_;
  }

  static bool is_blank_row(std::string_view text) {
    if (text.find_first_not_of(" \t,;\"") != std::string_view::npos) return false;
    for (Cells cells(text, has_any(text, ";") ? ';' : ','); const auto cell = cells.next();) {
      if (has_any(*cell, ",;") || (has_any(text, "\"") && !cell->empty())) return !has_any(text, "\"");
    }
    return true;
  }

  TextInput& input_;
  std::string separators_ = ",;\t";
  std::deque<std::pair<std::string, std::size_t>> ahead_;
  std::string joined_;
  std::size_t line_ = 0;
};

struct TableLayout {
  enum class Kind : std::uint8_t { header, transposed, headless };

  Kind kind = Kind::header;
  char separator = ',';
  /// The number of records above the table.
  std::size_t titles = 0;
  /// The number of features that the header names.
  std::size_t named = 0;
};

/// What one record looks like when it is split at one separator.
struct RecordSurvey {
  RecordSurvey(std::string_view record, char separator, const ColumnNames& names) {
    FeatureSet seen(names.size());
    std::size_t column = 0;
    for (Cells cells(record, separator); const auto cell = cells.next(); ++column) {
      if (column == 0) corner = without_padding(*cell) == "Feature\\Product";
      const auto feature = names.find(*cell);
      if (feature && !seen.test_set(feature->index())) ++named;
      if (!feature && without_padding(*cell).empty()) continue;
      const Mark mark = mark_of(*cell);
      ++filled;
      marks += mark != Mark::unknown ? 1 : 0;
      bits += mark == Mark::one || mark == Mark::zero ? 1 : 0;
    }
  }

  /// Values, perhaps after a label or two.
  [[nodiscard]] bool is_data() const { return marks > 0 && 2 * marks >= filled && named < filled; }

  bool corner = false;
  std::size_t filled = 0;
  std::size_t named = 0;
  std::size_t marks = 0;
  std::size_t bits = 0;
};

/// Whether what stands above rows of 0 and 1 may be a header for other features, rather than a title.
inline bool has_foreign_header(Records& records, const TableLayout& rows) {
  const auto cells = [&](std::size_t at) {
    return RecordSurvey(records.peek(at).value_or(""), ' ', {}).filled;
  };
  return rows.titles > 0 && (rows.separator != ' ' || cells(rows.titles - 1) == cells(rows.titles));
}

/// The header is the record, of those above the first row of values, that names the most features. So a
/// title may be anything, even the root's name.
inline TableLayout find_table(Records& records, const ColumnNames& names, const TextInput& input) {
  using Kind = TableLayout::Kind;
  constexpr std::size_t most_titles = 50;
  TableLayout best;
  for (std::size_t at = 0; at <= most_titles && records.peek(at); ++at) {
    const std::string_view record = records.peek(at).value_or("");
    std::optional<TableLayout> headless;
    bool is_data = false;
    for (const char separator : {',', ';', '\t', '|', ' '}) {
      if (separator != ',' && record.find(separator) == std::string_view::npos) continue;
      const RecordSurvey survey(record, separator, names);
      if (survey.corner && survey.named < survey.filled) return {Kind::transposed, separator, at};
      // Features may be called 0 and 1, but a header is not spelt as SamplingCA spells a row.
      const bool all_bits = survey.filled > 0 && survey.bits == survey.filled;
      if (all_bits && (survey.named < survey.filled || separator == ' ' || best.named > 0)) {
        headless = {Kind::headless, separator, at};
        if (best.titles == at) best.named = 0;
        break;
      }
      is_data = is_data || (survey.is_data() && separator != ' ');
      // Words of a title are not a header.
      const bool prose = separator == ' ' && survey.named < survey.filled;
      if (survey.named > best.named && !prose) best = {Kind::header, separator, at, survey.named};
    }
    if (headless && best.named == 0 && !has_foreign_header(records, *headless)) return *headless;
    if (best.named == names.size() || headless || (is_data && best.titles < at && best.named > 0)) break;
  }
  if (best.named > 0) return best;
  const auto first = records.next();
  if (!first) input.fail(0, {"the file is empty"});
  input.fail(records.line(), {"found no header that names a feature of the model; the file begins with ",
                              cite(*first), ". Is it a sample of another model?"});
}

}  // namespace twise::detail
