#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "twise/detail/io/values/operand_stack.hpp"
#include "twise/detail/io/values/source_cursor.hpp"

// Parses the constraints of PICT, ACTS and CTWedge. The last two share their syntax, which is here. PICT has
// the same logic around terms of its own, which its reader compiles through a `TermReader`.
//
// This is Dijkstra's shunting-yard algorithm, as in models/infix_parser.hpp, but its output goes to an
// `OperandStack`, since operands here have types. It takes linear time and does not recurse. Binary operators
// group to the left, and a chain of "and" or of "or" becomes one node.

namespace twise::detail {

/// Reads what stands between the logical operators of a language, where that is no general expression.
class TermReader {
 public:
  virtual Signal read_term() = 0;

 protected:
  ~TermReader() = default;
};

class ExpressionParser {
 public:
  ExpressionParser(ParameterTerms& terms, SourceCursor& cursor, TermReader* own_terms = nullptr)
      : draft_(terms.draft()), cursor_(cursor), own_terms_(own_terms), operands_(terms) {}

  /// Reads an expression, up to the first token that cannot go on with it.
  [[gnu::cold]] Formula read() try {
    do {
      read_operand();
      while (depth_ > 0 && cursor_.take(")")) {
        reduce(Level::bracket);
        pending_.pop_back();
        --depth_;
      }
    } while (read_operator());
    if (depth_ > 0) cursor_.fail_to_find({"an operator or ')'"});
    reduce(Level::bracket);
    return operands_.take_formula();
  } catch (const CircuitTooLarge&) {
    draft_.input().exceed(cursor_.last_line(), draft_.input().limits().variables,
                          "steps to compile the constraints", "variables");
  } catch (const NumberTooLarge&) {
    draft_.input().fail(cursor_.last_line(), {"a result in this constraint has more than 18 digits"});
  }

 private:
  using Kind = Formula::Kind;

  /// How tightly an operator binds, from the loosest on.
  enum class Level : std::uint8_t {
    bracket,
    conditional,
    any,
    all,
    equality,
    order,
    sum,
    product,
    minus,
    negation
  };

  /// Its level tells which one of the last three members counts.
  struct Operator {
    std::string_view spelling;
    Level level;
    Kind logic = Kind::feature;
    Comparison comparison = Comparison::equal;
    Operation operation = Operation::add;
  };

  struct Pending {
    Operator what;
    std::size_t operands;
  };

  /// No spelling comes after one that is its beginning. The words are first, and PICT has no others.
  static constexpr std::size_t operator_words = 2;
  [[gnu::cold]] static const auto& binary_operators() {
    static constexpr std::array<Operator, 23> all{{
        {"AND", Level::all, Kind::conjunction},
        {"OR", Level::any, Kind::disjunction},
        {"<=>", Level::conditional, Kind::equivalence},
        {"<->", Level::conditional, Kind::equivalence},
        {"=>", Level::conditional, Kind::implication},
        {"->", Level::conditional, Kind::implication},
        {"&&", Level::all, Kind::conjunction},
        {"&", Level::all, Kind::conjunction},
        {"||", Level::any, Kind::disjunction},
        {"|", Level::any, Kind::disjunction},
        {"==", Level::equality, {}, Comparison::equal},
        {"=", Level::equality, {}, Comparison::equal},
        {"!=", Level::equality, {}, Comparison::unequal},
        {"<>", Level::equality, {}, Comparison::unequal},
        {"<=", Level::order, {}, Comparison::at_most},
        {"<", Level::order, {}, Comparison::less},
        {">=", Level::order, {}, Comparison::at_least},
        {">", Level::order, {}, Comparison::greater},
        {"+", Level::sum, {}, {}, Operation::add},
        {"-", Level::sum, {}, {}, Operation::subtract},
        {"*", Level::product, {}, {}, Operation::multiply},
        {"/", Level::product, {}, {}, Operation::divide},
        {"%", Level::product, {}, {}, Operation::remainder},
    }};
    return all;
  }

  /// PICT lets a keyword run into the next; elsewhere it is a whole word.
  [[gnu::cold]] bool take_keyword(std::string_view word) {
    return (own_terms_ != nullptr || is_word(cursor_.word_ahead(), word)) && cursor_.take(word);
  }

  void push(const Operator& what, std::size_t operands) { pending_.push_back({what, operands}); }

  /// With the opening brackets and unary operators before it.
  [[gnu::cold]] void read_operand() {
    const bool is_general = own_terms_ == nullptr;
    for (;;) {
      if (cursor_.take("(")) {
        const std::size_t limit = draft_.input().limits().nesting;
        if (++depth_ > limit)
          draft_.input().exceed(cursor_.last_line(), limit, "levels of brackets", "nesting");
        push({"(", Level::bracket}, 0);
      } else if (is_general ? cursor_.take("!") ||
                                  (!draft_.find_exactly(cursor_.word_ahead()) && take_keyword("NOT"))
                            : take_keyword("NOT")) {
        push({"!", Level::negation, Kind::negation}, 1);
      } else if (is_general && cursor_.take("-")) {
        push({"-", Level::minus}, 1);
      } else {
        break;
      }
    }
    if (!is_general) return operands_.push_truth(own_terms_->read_term());
    const bool is_quoted = has_any(cursor_.ahead().substr(0, 1), "\"'");
    if (!is_quoted && cursor_.word_ahead().empty()) cursor_.fail_to_find({"a parameter or a value"});
    operands_.push_word(is_quoted ? cursor_.take_quoted() : cursor_.take_bytes(cursor_.word_ahead().size()),
                        is_quoted);
  }

  /// Returns false if none follows.
  [[gnu::cold]] bool read_operator() {
    const std::size_t known = own_terms_ == nullptr ? binary_operators().size() : operator_words;
    for (std::size_t i = 0; i < known; ++i) {
      const Operator& next = binary_operators()[i];
      if (!(i < operator_words ? take_keyword(next.spelling) : cursor_.take(next.spelling))) continue;
      reduce(next.level);
      const bool is_chain = !pending_.empty() && pending_.back().what.level == next.level;
      if (is_chain && next.level != Level::any && next.level != Level::all) apply_pending();
      if (next.level <= Level::all) operands_.require_truth();
      if (!pending_.empty() && pending_.back().what.level == next.level) {
        ++pending_.back().operands;
      } else {
        push(next, 2);
      }
      return true;
    }
    return false;
  }

  /// Applies the pending operators that bind tighter than `level`.
  [[gnu::cold]] void reduce(Level level) {
    operands_.set_line(cursor_.last_line());
    while (!pending_.empty() && pending_.back().what.level > level) apply_pending();
  }

  [[gnu::cold]] void apply_pending() {
    const Pending last = pending_.back();
    pending_.pop_back();
    if (last.what.logic != Kind::feature) return operands_.apply(last.what.logic, last.operands);
    if (last.what.level == Level::minus) return operands_.negate_number();
    if (last.what.level >= Level::sum) return operands_.apply(last.what.operation);
    operands_.apply(last.what.comparison);
  }

  ParameterDraft& draft_;
  SourceCursor& cursor_;
  TermReader* own_terms_;
  OperandStack operands_;
  LeanVector<Pending> pending_;
  std::size_t depth_ = 0;  // the open brackets
};

}  // namespace twise::detail
