#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "twise/detail/io/text/text.hpp"
#include "twise/detail/io/text/text_input.hpp"
#include "twise/detail/io/values/expression_parser.hpp"
#include "twise/detail/io/values/parameter_draft.hpp"
#include "twise/detail/io/values/source_cursor.hpp"

// Reads a model in CTWedge, the language of the combinatorial testing competition: `Model Name`, then
// `Parameters:`, and then perhaps `Constraints:`, each between two `#`. Line breaks mean nothing in it.

namespace twise::detail {

class CtwedgeReader {
 public:
  explicit CtwedgeReader(TextInput& input)
      : input_(input),
        draft_(input, LetterCase::forgiven),
        text_(input.rest()),
        cursor_(input, text_, 1, /*has_c_comments=*/true) {}

  [[gnu::cold]] FeatureModel read() {
    cursor_.expect("MODEL", "and the model's name");
    const std::string name(take_bare(":"));
    if (!is_word(name, "PARAMETERS") || !cursor_.ahead().starts_with(':'))
      cursor_.expect("PARAMETERS", "after the model's name");
    cursor_.expect(":", "after 'Parameters'");
    while (!cursor_.at_end() && read_parameter()) cursor_.take(";");
    ParameterTerms terms(draft_);
    ExpressionParser parser(terms, cursor_);
    while (!cursor_.at_end()) {
      cursor_.expect("#", "before a constraint");
      cursor_.recorded();
      const std::size_t line = cursor_.line();
      Formula formula = parser.read();
      draft_.add_constraint(std::move(formula), cursor_.recorded(), input_.at(line));
      if (!cursor_.take("#")) cursor_.fail_to_find({"an operator, or the '#' that ends the constraint"});
      cursor_.take(";");
    }
    return draft_.finish(name);
  }

 private:
  /// Takes text in quotes, or else all up to a blank, a comment or one of the `stops`.
  [[gnu::cold]] std::string_view take_bare(std::string_view stops) {
    const std::string_view text = cursor_.ahead();
    if (has_any(text.substr(0, 1), "\"'")) return cursor_.take_quoted();
    std::size_t length = 0;
    while (length < text.size() && !is_blank(text[length]) && !has_any(text.substr(length, 1), stops) &&
           text.substr(length, 2) != pasted_space && text.substr(length, 2) != "//" &&
           text.substr(length, 2) != "/*")
      ++length;
    if (length == 0) cursor_.fail_to_find({stops == ":" ? "a name" : "a value or '}'"});
    return cursor_.take_bytes(length);
  }

  /// Returns false if it took `Constraints:` instead.
  [[gnu::cold]] bool read_parameter() {
    const std::size_t line = cursor_.line();
    if (cursor_.ahead().starts_with('#'))
      cursor_.fail_to_find({"'Constraints:' before the first constraint"});
    const std::string_view name = take_bare(":");
    cursor_.expect(":", "after the parameter's name");
    if (is_word(name, "CONSTRAINTS") && (cursor_.at_end() || cursor_.ahead().starts_with('#'))) return false;
    draft_.open(name, line);
    if (cursor_.take("{")) {
      while (!cursor_.take("}")) {
        draft_.add_value(take_bare(",;:{}#"));
        cursor_.take(",");
      }
    } else if (cursor_.take("[")) {
      read_range();
    } else if (is_word(cursor_.word_ahead(), "BOOLEAN") && cursor_.take("BOOLEAN")) {
      for (const std::string_view truth : {"true", "false"}) draft_.add_value(truth);
    } else {
      cursor_.fail_to_find({is_word(name, "CONSTRAINTS")
                                ? "'#' before a constraint"
                                : "Boolean, values in braces, or a range such as [0 .. 9]"});
    }
    draft_.close();
    return true;
  }

  [[gnu::cold]] std::int64_t read_integer() {
    const std::string_view text = cursor_.ahead();
    const std::size_t end = text.find_first_not_of("0123456789", has_any(text.substr(0, 1), "+-") ? 1 : 0);
    const auto number = whole_number(text.substr(0, end));
    if (!number) cursor_.fail_to_find({"a whole number of at most 18 digits"});
    cursor_.take_bytes(end);
    return *number;
  }

  [[gnu::cold]] void read_range() {
    const std::int64_t first = read_integer();
    cursor_.expect("..", "in a range of whole numbers");
    const std::int64_t last = read_integer();
    cursor_.expect("]", "at the end of the range");
    // The next parameter may be called `step`.
    constexpr std::string_view keyword = "STEP";
    const bool has_step = is_word(cursor_.word_ahead(), keyword) &&
                          !trimmed(cursor_.ahead().substr(keyword.size())).starts_with(':');
    const std::int64_t step = has_step && cursor_.take(keyword) ? read_integer() : 1;
    if (step < 1) input_.fail(cursor_.last_line(), {"the step must be at least 1"});
    if (first > last) input_.fail(cursor_.last_line(), {"the range is empty; put the smaller bound first"});
    draft_.require_room(static_cast<std::uint64_t>((last - first) / step) + 1);
    for (std::int64_t value = first; value <= last; value += step) draft_.add_value(integer_text(value));
  }

  TextInput& input_;
  ParameterDraft draft_;
  std::string text_;
  SourceCursor cursor_;
};

}  // namespace twise::detail
