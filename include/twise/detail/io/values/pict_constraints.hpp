#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include "twise/detail/io/samples/cells.hpp"
#include "twise/detail/io/values/expression_parser.hpp"
#include "twise/detail/io/values/parameter_terms.hpp"
#include "twise/detail/io/values/pict_syntax.hpp"
#include "twise/detail/io/values/source_cursor.hpp"

// Reads the constraints of a PICT model: `IF p THEN q ELSE r;` or `p;`. `ExpressionParser` does NOT, AND, OR
// and the brackets, and this file the terms between them, with PICT's rule that numbers and text never mix.

namespace twise::detail {

class PictConstraints final : public TermReader {
 public:
  /// `text` has the constraints, without comments, from `line` of the file on.
  PictConstraints(ParameterDraft& draft, std::string_view text, std::size_t line)
      : draft_(draft), terms_(draft), cursor_(draft.input(), text, line), parser_(terms_, cursor_, this) {}

  [[gnu::cold]] void read_all() {
    while (!cursor_.at_end()) {
      const std::size_t line = cursor_.line();
      Formula formula = read_constraint();
      std::string text = cursor_.recorded();
      if (!cursor_.take(";")) {
        if (cursor_.line() > cursor_.last_line() && starts_with_word(cursor_.ahead(), "IF"))
          fail({"the constraint does not end; put ';' after it"});
        cursor_.fail_to_find({"AND, OR, or the ';' that ends a constraint"});
      }
      cursor_.recorded();
      draft_.add_constraint(std::move(formula), std::move(text), draft_.input().at(line));
    }
  }

  [[gnu::cold]] Signal read_term() override {
    if (cursor_.take("ISNEGATIVE")) return read_has_negative();
    if (cursor_.take("ISPOSITIVE")) return ~read_has_negative();
    if (!cursor_.ahead().starts_with('[')) {
      cursor_.fail_to_find(
          {"a parameter in brackets, such as [Size]"},
          cursor_.ahead().starts_with('{') ? "; sub-models stand before the constraints" : "");
    }
    const std::size_t place = read_parameter();
    const bool is_negated = cursor_.take("NOT");
    if (cursor_.take("IN")) return is_negated ? ~read_set(place) : read_set(place);
    if (cursor_.take("LIKE")) return is_negated ? ~read_pattern(place) : read_pattern(place);
    if (is_negated) cursor_.fail_to_find({"IN or LIKE"});
    const Comparison comparison = read_comparison();
    if (!cursor_.ahead().starts_with('[')) return read_constant(place, comparison);
    const std::size_t other = read_parameter();
    if (other == place) fail({cite(draft_[place].name), " is compared with itself; name another parameter"});
    if (terms_.is_numeric(place) != terms_.is_numeric(other)) {
      fail({cite(draft_[place].name), " cannot be compared with ", cite(draft_[other].name),
            ", since only one of them has nothing but numbers as values"});
    }
    return terms_.compare(place, comparison, other, terms_.is_numeric(place));
  }

 private:
  [[noreturn]] void fail(Pieces cause) const { draft_.input().fail(cursor_.last_line(), cause); }

  [[gnu::cold]] Formula read_constraint() {
    if (!cursor_.take("IF")) return parser_.read();
    Formula condition = parser_.read();
    if (!cursor_.take("THEN")) cursor_.fail_to_find({"AND, OR or THEN"});
    Formula rule = implies(condition, parser_.read());
    if (!cursor_.take("ELSE")) return rule;
    return std::move(rule) & (std::move(condition) | parser_.read());
  }

  /// Takes the opening character, which comes next, and all up to `closing`. Returns what is between.
  [[gnu::cold]] std::string read_enclosed(char closing) {
    const std::string_view source = cursor_.ahead();
    const std::size_t line = cursor_.line();
    std::string text;
    for (std::size_t at = 1; at < source.size(); ++at) {
      if (source[at] == closing) {
        cursor_.take_bytes(at + 1);
        return text;
      }
      if (source[at] == '\\' && !has_any(source.substr(++at, 1), "\\\"]")) {
        draft_.input().fail(line,
                            {R"(a backslash may only stand before \, " or ]; write \\ for a backslash)"});
      }
      if (source[at] != '\n') text += source[at];
    }
    draft_.input().fail(line, {"a ", cite(source.substr(0, 1)), " is never closed"});
  }

  [[gnu::cold]] std::size_t read_parameter() {
    const std::size_t line = cursor_.line();
    const std::string name(without_padding(read_enclosed(']')));
    if (has_any(name, "[") && !draft_.find(name)) draft_.input().fail(line, {"a '[' is never closed"});
    return draft_.place_of(name, line);
  }

  /// Without a name, it asks about all parameters that are no results.
  [[gnu::cold]] Signal read_has_negative() {
    if (!cursor_.ahead().starts_with('(')) cursor_.fail_to_find({"'(' and a parameter"});
    const std::string name(without_padding(read_enclosed(')')));
    const std::size_t first = name.empty() ? 0 : draft_.place_of(name, cursor_.last_line());
    Signal any = constant_false;
    for (std::size_t place = first; place < (name.empty() ? draft_.size() : first + 1); ++place) {
      if (name.empty() && draft_[place].is_result) continue;
      terms_.circuit().spend(1 + draft_[place].values.size() / Circuit::visits_per_step);
      for (const Parameter::Value& value : draft_[place].values) {
        if (value.negative) any = terms_.circuit().either(any, terms_.taken(value));
      }
    }
    return any;
  }

  [[gnu::cold]] Comparison read_comparison() {
    if (cursor_.ahead().starts_with("==")) cursor_.fail_to_find({"'='"});
    if (cursor_.take("=")) return Comparison::equal;
    if (cursor_.take("<>")) return Comparison::unequal;
    if (cursor_.take("<=")) return Comparison::at_most;
    if (cursor_.take(">=")) return Comparison::at_least;
    if (cursor_.take("<")) return Comparison::less;
    if (!cursor_.take(">")) cursor_.fail_to_find({"=, <>, <, <=, >, >=, IN or LIKE"});
    return Comparison::greater;
  }

  /// The longest beginning of what follows that is a number, since a keyword may follow it without a blank.
  [[gnu::cold]] std::string_view read_number() {
    constexpr std::size_t longest = 400;
    std::string_view text = cursor_.ahead().substr(0, longest);
    text = text.substr(0, text.find_first_of(" \t\n;,})"));
    while (!text.empty() && extended_number_key(text).empty()) text.remove_suffix(1);
    if (text.empty()) cursor_.fail_to_find({"a number, or text in double quotes"});
    return cursor_.take_bytes(text.size());
  }

  /// A number or a text, whichever the parameter has.
  [[gnu::cold]] std::string read_literal(std::size_t place) {
    const bool is_text = cursor_.ahead().starts_with('"');
    std::string literal = is_text ? read_enclosed('"') : std::string(read_number());
    if (is_text == terms_.is_numeric(place)) {
      fail({cite(draft_[place].name),
            is_text ? " has only numbers as values; compare it with a number, without quotes, and not with "
                    : " has values that are no numbers, so it compares as text; put quotes around ",
            cite(literal)});
    }
    return literal;
  }

  [[gnu::cold]] Signal read_constant(std::size_t place, Comparison comparison) {
    const std::string constant = read_literal(place);
    const Signal holds = terms_.compare(place, comparison, constant, terms_.is_numeric(place));
    if (comparison <= Comparison::unequal && holds.variable() == constant_true.variable())
      terms_.warn_of_unknown_value(place, constant, cursor_.last_line());
    return holds;
  }

  [[gnu::cold]] Signal read_set(std::size_t place) {
    cursor_.expect("{", "after IN");
    Signal any = constant_false;
    do {
      any = terms_.circuit().either(any, read_constant(place, Comparison::equal));
    } while (cursor_.take(","));
    if (!cursor_.take("}")) cursor_.fail_to_find({"',' or '}'"});
    return any;
  }

  [[gnu::cold]] Signal read_pattern(std::size_t place) {
    if (terms_.is_numeric(place))
      fail({cite(draft_[place].name), " has only numbers as values, and LIKE is for text; use IN, < or >"});
    if (cursor_.ahead().starts_with('[')) return like_parameter(place, read_parameter());
    const std::string pattern = read_literal(place);
    const Signal any = values_like(place, terms_.key_of(pattern, /*as_number=*/false));
    if (any == constant_false)
      draft_.input().warn(cursor_.last_line(),
                          {"no value of ", cite(draft_[place].name), " is like ", cite(pattern)});
    return any;
  }

  [[gnu::cold]] Signal values_like(std::size_t place, const std::string& pattern) {
    constexpr std::size_t comparisons_per_step = 256;
    Signal any = constant_false;
    for (const ValueTerm::Case& value : terms_.term(place, /*as_number=*/false).cases) {
      terms_.circuit().spend(1 + value.key.size() * pattern.size() / comparisons_per_step);
      if (fits_pattern(value.key, pattern)) any = terms_.circuit().either(any, value.when);
    }
    return any;
  }

  /// The values of `patterns` are the patterns.
  [[gnu::cold]] Signal like_parameter(std::size_t place, std::size_t patterns) {
    if (patterns == place || terms_.is_numeric(patterns))
      fail({"LIKE needs a pattern in quotes, or another parameter with text as values"});
    Signal all = constant_true;
    for (const ValueTerm::Case& pattern : terms_.term(patterns, /*as_number=*/false).cases)
      all =
          terms_.circuit().both(all, terms_.circuit().either(~pattern.when, values_like(place, pattern.key)));
    return all;
  }

  ParameterDraft& draft_;
  ParameterTerms terms_;
  SourceCursor cursor_;
  ExpressionParser parser_;
};

}  // namespace twise::detail
