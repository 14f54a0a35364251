#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include "twise/detail/io/samples/cells.hpp"
#include "twise/detail/io/text/text.hpp"
#include "twise/detail/io/text/text_input.hpp"
#include "twise/detail/io/values/parameter_draft.hpp"
#include "twise/detail/io/values/pict_constraints.hpp"
#include "twise/detail/io/values/pict_syntax.hpp"

// Reads a model in the language of Microsoft's PICT: a line for each parameter, then one for each sub-model,
// and then the constraints. Only a whole line is a comment, and quotes protect nothing in a list of values.
// Where PICT drops a constraint or a sub-model that names an unknown parameter, this reader refuses the file.

namespace twise::detail {

class PictReader {
 public:
  PictReader(TextInput& input, const PictSyntax& syntax)
      : input_(input),
        syntax_(syntax),
        draft_(input, syntax.case_sensitive ? LetterCase::significant : LetterCase::ignored) {}

  [[gnu::cold]] FeatureModel read() {
    draft_.table().negative_prefix = syntax_.negative_prefix;
    std::string constraints;
    std::size_t first_constraint = 0;
    while (const auto next = input_.next_line()) {
      const std::string_view line = without_padding(*next);
      const bool is_empty = line.empty() || line.starts_with('#');
      if (first_constraint == 0 && !is_empty && starts_pict_constraint(line))
        first_constraint = input_.line();
      if (first_constraint != 0) {
        constraints += concat({is_empty ? std::string_view() : *next, "\n"});
      } else if (!is_empty) {
        read_declaration(line);
      }
    }
    PictConstraints(draft_, constraints, first_constraint).read_all();
    return draft_.finish("");
  }

 private:
  static constexpr std::size_t npos = std::string_view::npos;

  [[noreturn]] void fail(Pieces cause) const { input_.fail(input_.line(), cause); }

  /// The number of items in a list, of which `take_until` then gives each.
  [[gnu::cold]] static std::size_t count_items(std::string_view list, char separator) {
    std::size_t count = 1;
    for (const char c : list) count += c == separator ? 1 : 0;
    return count;
  }

  [[gnu::cold]] void read_declaration(std::string_view line) {
    if (is_pict_sub_model(line)) return read_sub_model(line);
    if (!draft_.table().sets.empty()) {
      fail({"expected a sub-model such as '{ A, B } @ 2' or a constraint, found ", cite(line),
            "; parameters stand before the sub-models"});
    }
    const std::size_t end = has_any(line, ":") ? line.find(':') : line.find(syntax_.value_separator);
    if (end == npos) fail({cite(line), " has no values; write a parameter as 'Name: one, two'"});
    if (line.starts_with('{') || (line.ends_with('}') && !has_any(line, ":{")))
      input_.warn(input_.line(), {"this line is read as a parameter; a sub-model needs both '{' and '}'"});
    const bool has_colon = has_any(line, ":");
    if (!has_colon && has_colons_ && has_any(without_padding(line.substr(0, end)), " \t"))
      input_.warn(input_.line(),
                  {cite(line.substr(0, end)), " is read as the parameter's name; is a ':' missing?"});
    has_colons_ = has_colons_ || has_colon;
    if (line.ends_with(syntax_.value_separator))
      input_.warn(input_.line(), {"the list ends in a separator, so its last value is empty"});
    open_parameter(without_padding(line.substr(0, end)));
    std::string_view values = line.substr(end + 1);
    const bool is_blank_separated = is_blank(syntax_.value_separator);
    for (std::size_t left = count_items(values, syntax_.value_separator); left > 0; --left) {
      const std::string_view value = without_padding(take_until(values, syntax_.value_separator));
      if (!value.empty() || !is_blank_separated) read_value(value);
    }
    draft_.close();
  }

  /// `Name`, or `Name @ 3`.
  [[gnu::cold]] void open_parameter(std::string_view name) {
    const std::size_t at = name.find('@');
    const std::string_view strength = at == npos ? std::string_view() : without_padding(name.substr(at + 1));
    const bool has_strength = !number_key(strength).empty();
    draft_.open(has_strength ? without_padding(name.substr(0, at)) : name, input_.line());
    if (const auto count = pict_count(strength)) draft_.opened().strength = *count;
    draft_.opened().is_result = name.starts_with('$');
  }

  [[gnu::cold]] void read_value(std::string_view text) {
    if (text.starts_with('<') && text.ends_with('>')) {
      if (const auto place = draft_.find(text.substr(1, text.size() - 2))) {
        for (const Parameter::Value& value : draft_[*place].values) draft_.add_value(value);
        return;
      }
    }
    Parameter::Value value;
    value.weight = take_pict_weight(text).value_or(1);
    std::size_t aliases = count_items(text, syntax_.alias_separator) - 1;
    const std::string_view first = without_padding(take_until(text, syntax_.alias_separator));
    value.negative = first.starts_with(syntax_.negative_prefix);
    value.name = without_padding(first.substr(value.negative ? 1 : 0));
    draft_.require_room(aliases);
    for (; aliases > 0; --aliases)
      value.aliases.push_back(std::string(without_padding(take_until(text, syntax_.alias_separator))));
    draft_.add_value(value);
  }

  [[gnu::cold]] void read_sub_model(std::string_view line) {
    line.remove_prefix(1);
    std::string_view names = without_padding(take_until(line, '}'));
    if (names.empty()) fail({"the sub-model is empty; name its parameters, or remove it"});
    ParameterSet set{.kind = ParameterSet::Kind::sub_model};
    line = without_padding(line);
    if (!line.empty()) {
      const auto strength = line.starts_with('@') ? pict_count(line.substr(1)) : std::nullopt;
      if (!strength) fail({"expected a strength such as '@ 2' after the sub-model, found ", cite(line)});
      set.strength = *strength;
    }
    // Commas separate the names, unless the values have another separator and only that makes sense.
    const bool has_commas = draft_.find(without_padding(names.substr(0, names.find(',')))).has_value();
    const char separator = has_commas ? ',' : syntax_.value_separator;
    for (std::size_t left = count_items(names, separator); left > 0; --left)
      set.parameters.push_back(draft_.place_of(without_padding(take_until(names, separator)), input_.line()));
    draft_.add_set(std::move(set), input_.line());
  }

  TextInput& input_;
  PictSyntax syntax_;
  ParameterDraft draft_;
  bool has_colons_ = false;  // an earlier parameter has one
};

}  // namespace twise::detail
