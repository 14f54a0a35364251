#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "twise/detail/io/values/language_names.hpp"
#include "twise/detail/io/values/parameter_terms.hpp"
#include "twise/detail/io/values/value_clauses.hpp"

// Writes a rule on parameters as constraints of PICT, ACTS or CTWedge. A clause reads as an implication from
// the opposites of its other conditions to one of them. A rule that takes many clauses is written as one
// nested formula instead, if that is shorter.

namespace twise::detail {

/// Whether the text is a whole number as a program would print it, and fits the `int` of ACTS and CTWedge.
inline bool is_plain_integer(std::string_view text) {
  constexpr std::int64_t largest = 2'147'483'647;
  const auto number = whole_number(text);
  return number && magnitude(*number) <= largest && integer_text(*number) == text;
}

/// Whether its values are `true` and `false`, in that order, and neither is negative.
inline bool is_boolean(const Parameter& parameter) {
  const std::vector<Parameter::Value>& values = parameter.values;
  return values.size() == 2 && values[0].name == "true" && values[1].name == "false" && !values[0].negative &&
         !values[1].negative;
}

inline bool has_plain_integers(const Parameter& parameter) {
  for (const Parameter::Value& value : parameter.values) {
    if (!is_plain_integer(value.name)) return false;
  }
  return true;
}

class RulePrinter {
 public:
  RulePrinter(const ParameterTable& table, Circuit& circuit, ModelFormat format)
      : table_(table), clauses_(table, circuit), format_(format), is_pict_(format == ModelFormat::pict) {
    for (const Parameter& parameter : table.parameters)
      is_bare_.push_back(is_pict_ ? has_only_numbers(parameter)
                                  : has_plain_integers(parameter) || is_boolean(parameter));
  }

  /// A line for each constraint. Empty if the rule is too large.
  std::optional<std::string> print(Signal rule) {
    constexpr std::size_t few_conditions = 100;
    constexpr std::size_t most_conditions = 1'000'000;
    if (const auto clauses = clauses_.of(rule, few_conditions)) return print_clauses(*clauses);
    std::string formula;
    const bool fits = append_nested(rule, 0, formula);
    const auto clauses = clauses_.of(rule, fits ? formula.size() / bytes_per_condition : most_conditions);
    if (clauses) return print_clauses(*clauses);
    return fits ? std::optional(as_line(formula)) : std::nullopt;
  }

  /// A constraint as a line of the file.
  [[nodiscard]] std::string as_line(std::string_view constraint) const {
    return format_ == ModelFormat::ctwedge ? concat({"  # ", constraint, " #\n"})
                                           : concat({constraint, is_pict_ ? ";\n" : "\n"});
  }

 private:
  static constexpr std::size_t bytes_per_condition = 16, most_nested_bytes = 1'000'000, most_nesting = 200;

  [[nodiscard]] const char* joint(bool is_conjunction) const {
    if (is_pict_) return is_conjunction ? " AND " : " OR ";
    return is_conjunction ? " && " : " || ";
  }

  /// With PICT's backslashes.
  static std::string escaped(std::string_view text, char closing) {
    std::string result;
    for (const char c : text) result.append(c == closing || c == '\\' ? 1 : 0, '\\') += c;
    return result;
  }

  [[nodiscard]] std::string literal(std::size_t place, std::size_t value) const {
    const std::string& name = table_.parameters[place].values[value].name;
    return is_bare_[place] ? name : concat({"\"", is_pict_ ? escaped(name, '"') : name, "\""});
  }

  /// PICT compares `1` with `1.0`, and `a` with `A`, as equal.
  void require_distinct(const Condition& condition) const {
    const Parameter& parameter = table_.parameters[condition.parameter];
    SpellingIndex sides;
    for (std::size_t i = 0; i < parameter.values.size(); ++i) {
      const std::string& name = parameter.values[i].name;
      const std::string key = is_bare_[condition.parameter] ? extended_number_key(name) : in_capitals(name);
      sides.add(key, condition.values[i] ? 1 : 0);
      if (sides.find(key) && !(is_bare_[condition.parameter] && key.empty())) continue;
      refuse_output({"a constraint of PICT cannot tell ", cite(name), " from another value of ",
                     cite(parameter.name),
                     "; choose another format, or have such names replaced with the option 'rename'"});
    }
  }

  /// It lists the values, or those that are left out if they are fewer. The condition is no constant.
  [[nodiscard]] std::string print_condition(const Condition& condition) const {
    if (is_pict_) require_distinct(condition);
    const bool is_negated = 2 * condition.values.count() > condition.values.size();
    const FeatureSet listed = is_negated ? ~condition.values : condition.values;
    const std::string& name = table_.parameters[condition.parameter].name;
    const bool is_set = listed.count() > 1;
    std::string text;
    for (auto i = listed.find_first(); i != FeatureSet::npos; i = listed.find_next(i)) {
      if (!text.empty()) text += is_pict_ ? ", " : joint(is_negated);
      if (!is_pict_) text += concat({name, is_negated ? " != " : " == "});
      text += literal(condition.parameter, i);
    }
    if (!is_pict_) return is_set ? concat({"(", text, ")"}) : text;
    if (is_set) return concat({"[", escaped(name, ']'), is_negated ? "] NOT IN {" : "] IN {", text, "}"});
    return concat({"[", escaped(name, ']'), is_negated ? "] <> " : "] = ", text});
  }

  /// The languages have no constants, so the first value stands in.
  [[nodiscard]] std::string print_constant(bool holds) const {
    const std::string& name = table_.parameters[0].name;
    const std::string subject = is_pict_ ? concat({"[", escaped(name, ']'), "]"}) : name;
    return concat({"(", subject, is_pict_ ? " = " : " == ", literal(0, 0), joint(!holds), subject,
                   is_pict_ ? " <> " : " != ", literal(0, 0), ")"});
  }

  /// The last of the conditions that read best as they are: those that ask for one of many values, or else
  /// for one of two other than `false`.
  [[nodiscard]] std::size_t conclusion_of(const ValueClause& clause) const {
    for (const bool needs_many : {true, false}) {
      for (std::size_t i = clause.size(); i-- > 0;) {
        const FeatureSet& values = clause[i].values;
        const std::string& first = table_.parameters[clause[i].parameter].values[values.find_first()].name;
        if (values.count() == 1 && (needs_many ? values.size() > 2 : first != "false")) return i;
      }
    }
    return clause.size() - 1;
  }

  [[nodiscard]] std::string print_clauses(const LeanVector<ValueClause>& clauses) const {
    std::string lines;
    for (const ValueClause& clause : clauses) {
      const std::size_t last = conclusion_of(clause);
      std::string text;
      for (std::size_t i = 0; i < clause.size(); ++i) {
        if (i != last)
          text += concat(
              {text.empty() ? "" : joint(true), print_condition({clause[i].parameter, ~clause[i].values})});
      }
      if (!text.empty()) text = is_pict_ ? concat({"IF ", text, " THEN "}) : concat({text, " => "});
      lines += as_line(text + (clause.empty() ? print_constant(false) : print_condition(clause[last])));
    }
    return lines;
  }

  /// Negations are pushed into the conditions. Returns false if the text grows too long or too deep.
  bool append_nested(Signal signal, std::size_t depth, std::string& text) {
    if (depth > most_nesting || text.size() > most_nested_bytes) return false;
    if (clauses_.is_condition(signal)) {
      const Condition condition = clauses_.condition(signal);
      const bool is_constant = condition.values.all() || condition.values.none();
      text += is_constant ? print_constant(condition.values.all()) : print_condition(condition);
      return true;
    }
    const char* before = "(";
    for (const Signal operand : clauses_.conjuncts(signal.value() ? signal : ~signal)) {
      text += std::exchange(before, joint(signal.value()));
      if (!append_nested(signal.value() ? operand : ~operand, depth + 1, text)) return false;
    }
    text += ')';
    return true;
  }

  const ParameterTable& table_;
  ValueClauses clauses_;
  ModelFormat format_;
  bool is_pict_;
  FeatureSet is_bare_;  // by parameter: whether its values stand without quotes
};

}  // namespace twise::detail
