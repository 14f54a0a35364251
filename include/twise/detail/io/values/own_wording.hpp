#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "twise/detail/io/text/text_input.hpp"
#include "twise/detail/io/values/expression_parser.hpp"
#include "twise/detail/io/values/parameter_draft.hpp"
#include "twise/detail/io/values/source_cursor.hpp"
#include "twise/detail/support/files/file_input.hpp"

// Keeps the arithmetic of a constraint when it goes from ACTS or CTWedge to either of them, since its clauses
// would be many and unreadable. The constraint's text is respelt token by token, in the symbols that both
// languages have, and compiled again. It is used only if that gives the very same formula, so a renamed
// parameter or the text of another language cannot change the rows.

namespace twise::detail {

class OwnWording {
 public:
  /// The table has the names that are written.
  explicit OwnWording(const ParameterTable& table)
      : input_(no_bytes_, {"", Encoding::utf8, ReadLimits(), {}, /*is_sample=*/false}),
        draft_(input_, LetterCase::significant) {
    try {
      for (const Parameter& parameter : table.parameters) {
        draft_.open(parameter.name, 0);
        for (const Parameter::Value& value : parameter.values) draft_.add_value(value);
        draft_.close();
      }
      terms_.emplace(draft_);
    } catch (const LimitError&) {
      terms_.reset();  // the model was read with higher limits, and gets clauses
    }
  }

  /// Empty unless the text calculates or orders, and surely means the formula. The constraints come in their
  /// order, so that they are compiled as they were when they were read.
  std::optional<std::string> of(std::string_view text, const Formula& formula) try {
    if (!terms_ || text.empty()) return std::nullopt;
    const std::string wording = respelt(text);
    SourceCursor cursor(input_, wording, 0);
    const bool is_same = ExpressionParser(*terms_, cursor).read() == formula && cursor.at_end();
    // How a chain of implications groups is not the same in all tools, and ACTS has no equivalence.
    const bool is_portable = conditionals_ <= 1 && wording.find("<=>") == std::string::npos;
    return is_same && is_portable && has_numbers_ ? std::optional(wording) : std::nullopt;
  } catch (const Error&) {
    return std::nullopt;
  }

 private:
  std::string respelt(std::string_view text) {
    has_numbers_ = false;
    conditionals_ = 0;
    std::string result;
    for (SourceCursor cursor(input_, text, 0); !cursor.at_end();) {
      const auto offset = static_cast<std::size_t>(cursor.ahead().data() - text.data());
      const bool follows_blank = offset > 0 && text[offset - 1] == ' ' && !result.ends_with('!');
      result += concat({follows_blank ? " " : "", take_token(cursor)});
    }
    return result;
  }

  std::string take_token(SourceCursor& cursor) {
    if (has_any(cursor.ahead().substr(0, 1), "\"'")) return concat({"\"", cursor.take_quoted(), "\""});
    if (!cursor.word_ahead().empty()) return spelling_of(cursor.take_bytes(cursor.word_ahead().size()));
    if (cursor.take("<=>") || cursor.take("<->")) return "<=>";
    if (cursor.take("=>") || cursor.take("->")) {
      ++conditionals_;
      return "=>";
    }
    if (cursor.take("<>") || cursor.take("!=")) return "!=";
    if (cursor.take("&&") || cursor.take("&")) return "&&";
    if (cursor.take("||") || cursor.take("|")) return "||";
    has_numbers_ = has_numbers_ || has_any(cursor.ahead().substr(0, 1), "+-*/%<>");
    return std::string(cursor.take_bytes(1));
  }

  [[nodiscard]] std::string spelling_of(std::string_view word) const {
    if (draft_.find(word) || !number_key(word).empty()) return std::string(word);
    if (is_word(word, "TRUE") || is_word(word, "FALSE")) return lower_case(word);
    if (is_word(word, "AND")) return "&&";
    if (is_word(word, "OR")) return "||";
    return is_word(word, "NOT") ? "!" : concat({"\"", word, "\""});
  }

  ViewBuffer no_bytes_{""};
  TextInput input_;
  ParameterDraft draft_;
  std::optional<ParameterTerms> terms_;
  bool has_numbers_ = false;      // in the last text
  std::size_t conditionals_ = 0;  // likewise
};

}  // namespace twise::detail
