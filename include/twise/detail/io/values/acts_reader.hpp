#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "twise/detail/io/samples/cells.hpp"
#include "twise/detail/io/text/text.hpp"
#include "twise/detail/io/text/text_input.hpp"
#include "twise/detail/io/values/expression_parser.hpp"
#include "twise/detail/io/values/parameter_draft.hpp"

// Reads a model in the text form of NIST's ACTS. It has sections such as `[Parameter]` and `[Constraint]`,
// with one item on each line. The parameters are read first, so the sections may come in any order.

namespace twise::detail {

class ActsReader {
 public:
  explicit ActsReader(TextInput& input)
      : input_(input), draft_(input, LetterCase::forgiven), text_(input.rest()) {}

  [[gnu::cold]] FeatureModel read() {
    for (start(Section::system); next_line();) {
      if (starts_with_word(line_, "NAME") && has_any(line_, ":"))
        name_ = without_padding(line_.substr(line_.find(':') + 1));
    }
    for (start(Section::parameter); next_line();) read_parameter();
    for (start(Section::relation); next_line();) read_relation();
    ParameterTerms terms(draft_);
    for (start(Section::constraint); next_line();) read_constraint(terms);
    for (start(Section::test_set); next_line();) read_test();
    return draft_.finish(name_);
  }

 private:
  enum class Section : std::uint8_t { none, system, parameter, relation, constraint, test_set };
  enum class Type : std::uint8_t { enumeration, boolean, number };

  [[noreturn]] void fail(Pieces cause) const { input_.fail(number_, cause); }

  [[gnu::cold]] void start(Section wanted) {
    wanted_ = wanted;
    section_ = Section::none;
    rest_ = text_;
    number_ = 0;
  }

  /// Goes to the next line of the wanted section that is neither blank nor a comment.
  [[gnu::cold]] bool next_line() {
    while (!rest_.empty()) {
      line_ = without_padding(take_until(rest_, '\n'));
      ++number_;
      if (line_.empty() || line_.starts_with("--")) continue;
      if (line_.starts_with('[') && line_.ends_with(']') && enter_section()) continue;
      if (section_ == Section::none) fail({"expected a section such as [Parameter], found ", cite(line_)});
      if (section_ == wanted_) return true;
    }
    return false;
  }

  /// Returns false for a row of the test set, whose values may be in brackets.
  [[gnu::cold]] bool enter_section() {
    std::string_view title = without_padding(line_.substr(1, line_.size() - 2));
    if (title.ends_with('s') || title.ends_with('S')) title.remove_suffix(1);
    auto section = static_cast<std::uint8_t>(Section::system);
    for (const char* known : {"SYSTEM", "PARAMETER", "RELATION", "CONSTRAINT", "TEST SET"}) {
      if (is_word(title, known)) {
        section_ = static_cast<Section>(section);
        return true;
      }
      ++section;
    }
    if (section_ == Section::test_set && has_any(line_, ",")) return false;
    fail({"unknown section ", cite(line_),
          "; ACTS has [System], [Parameter], [Relation], [Constraint] and [Test Set]"});
  }

  /// Removes the type from the end of `Name (int)`.
  [[gnu::cold]] Type take_type(std::string_view& name) const {
    const std::size_t open = name.rfind('(');
    if (open == std::string_view::npos || !name.ends_with(')')) return Type::enumeration;
    const std::string_view type = without_padding(name.substr(open + 1, name.size() - open - 2));
    name = without_padding(name.substr(0, open));
    if (is_word(type, "BOOLEAN") || is_word(type, "BOOL")) return Type::boolean;
    if (is_word(type, "INT") || is_word(type, "INTEGER") || is_word(type, "NUMBER")) return Type::number;
    if (!is_word(type, "ENUM")) fail({"unknown type ", cite(type), "; write boolean, enum or int"});
    return Type::enumeration;
  }

  [[gnu::cold]] void read_parameter() {
    std::string_view values = line_;
    std::string_view name = without_padding(take_until(values, ':'));
    const Type type = take_type(name);
    if (!has_any(line_, ":") || name.empty())
      fail({"expected a parameter such as 'Size (int) : 1, 2', found ", cite(line_)});
    draft_.open(name, number_);
    read_values(take_until(values, ';'), type, /*are_invalid=*/false);
    read_values(values, type, /*are_invalid=*/true);
    draft_.close();
  }

  [[gnu::cold]] void read_values(std::string_view list, Type type, bool are_invalid) {
    for (list = without_padding(list); !list.empty();) {
      std::string_view name = without_padding(take_until(list, ','));
      const bool is_base = name.starts_with('[') && name.ends_with(']');
      if (is_base) name = without_padding(name.substr(1, name.size() - 2));
      if (name.empty())
        fail({"a value of ", cite(draft_.opened().name), " is empty; remove the extra comma"});
      if (name.size() > 1 && name.starts_with('"') && name.ends_with('"'))
        name = name.substr(1, name.size() - 2);
      if (!are_invalid && type == Type::number && number_key(name).empty())
        fail({cite(name), " is no number; correct it, or give the parameter the type enum"});
      if (!are_invalid && type == Type::boolean && !is_word(name, "TRUE") && !is_word(name, "FALSE"))
        fail({cite(name), " is neither true nor false; correct it, or give the parameter the type enum"});
      draft_.add_value({.name = std::string(name), .negative = are_invalid, .base = is_base});
    }
  }

  /// `R1 : (A, B, C, 3)`.
  [[gnu::cold]] void read_relation() {
    std::string_view list = line_;
    take_until(list, '(');
    const std::size_t last = list.rfind(',');
    const bool is_closed = list.ends_with(')') && last != std::string_view::npos;
    ParameterSet set;
    if (is_closed) set.strength = to_number(without_padding(list.substr(last + 1, list.size() - last - 2)));
    if (set.strength.value_or(0) == 0)
      fail({"expected a relation such as 'R1 : (A, B, C, 3)', which ends with its strength, found ",
            cite(line_)});
    for (list = list.substr(0, last + 1); !list.empty();)
      set.parameters.push_back(draft_.place_of(without_padding(take_until(list, ',')), number_));
    draft_.add_set(std::move(set), number_);
  }

  [[gnu::cold]] void read_constraint(ParameterTerms& terms) {
    // A label such as `C1 :` may stand before it.
    const std::size_t colon = line_.find(':');
    const bool has_label =
        colon != std::string_view::npos && is_identifier(without_padding(line_.substr(0, colon)));
    SourceCursor cursor(input_, line_.substr(has_label ? colon + 1 : 0), number_);
    Formula formula = ExpressionParser(terms, cursor).read();
    std::string text = cursor.recorded();
    cursor.take(";");
    if (!cursor.at_end()) cursor.fail_to_find({"an operator"}, "; each constraint has a line of its own");
    draft_.add_constraint(std::move(formula), std::move(text), input_.at(number_));
  }

  /// The first line names the parameters. Without it, they are all there, in their order.
  [[gnu::cold]] void read_test() {
    if (columns_.empty()) {
      const bool is_header = draft_.find(without_padding(line_.substr(0, line_.find(',')))).has_value();
      for (std::size_t place = 0; !is_header && place < draft_.size(); ++place) columns_.push_back(place);
      while (is_header && !line_.empty())
        columns_.push_back(draft_.place_of(without_padding(take_until(line_, ',')), number_));
      if (is_header) return;
    }
    PartialProduct row;
    std::size_t column = 0;
    for (Cells cells(line_, ','); const auto cell = cells.next(); ++column) {
      const std::string_view name = without_padding(*cell);
      if (column < columns_.size() && name != "*" && !name.empty())
        row.push_back(choice_of(draft_[columns_[column]], name));
    }
    if (column != columns_.size())
      fail({"the row has ", column, " values for ", columns_.size(), " parameters; write * for a free one"});
    if (draft_.table().seed_rows.size() >= input_.limits().products)
      input_.exceed(number_, input_.limits().products, "products", "products");
    draft_.table().seed_rows.push_back(std::move(row));
  }

  [[nodiscard, gnu::cold]] Choice choice_of(const Parameter& parameter, std::string_view name) const {
    for (const bool exactly : {true, false}) {
      for (const Parameter::Value& value : parameter.values) {
        if (exactly ? value.name == name : in_capitals(value.name) == in_capitals(name)) return value.choice;
      }
    }
    fail({no_such_value(parameter, name), "; correct it, or write * for a free one"});
  }

  TextInput& input_;
  ParameterDraft draft_;
  std::string text_;
  std::string name_;
  std::vector<std::size_t> columns_;  // the parameters of the test set
  Section wanted_ = Section::none;
  Section section_ = Section::none;
  std::string_view rest_;
  std::string_view line_;
  std::size_t number_ = 0;  // of that line
};

}  // namespace twise::detail
