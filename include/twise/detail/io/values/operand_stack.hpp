#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "twise/detail/io/values/parameter_terms.hpp"
#include "twise/detail/model/values/integer_term.hpp"
#include "twise/model/formula.hpp"

// Compiles one constraint on parameters, whose operands and operators come in postfix order from
// expression_parser.hpp, and checks their types. Logic stays as it was written, in the nodes of a `Formula`.
// Each comparison is compiled in the circuit and spliced in. A name or a constant waits on the stack until
// its operator shows whether it is meant as a truth, a number or a value.

namespace twise::detail {

class OperandStack {
 public:
  using Kind = Formula::Kind;

  explicit OperandStack(ParameterTerms& terms) : terms_(terms), draft_(terms.draft()) {}

  /// For messages.
  void set_line(std::size_t line) { line_ = line; }

  [[gnu::cold]] void push_truth(Signal signal) {
    write(signal);
    operands_.push_back({});
  }

  /// A bare word may be a parameter, a value, a number, `true` or `false`.
  [[gnu::cold]] void push_word(std::string_view word, bool is_quoted) {
    const auto place = is_quoted ? std::nullopt : draft_.find_exactly(word);
    const Type type = place ? Type::parameter : (is_quoted ? Type::text : Type::word);
    operands_.push_back({type, place.value_or(0), std::string(word)});
  }

  /// Makes the top operand a truth, and so writes its nodes.
  [[gnu::cold]] void require_truth() {
    Operand& operand = operands_.back();
    if (operand.type == Type::truth) return;
    const bool is_true = is_word(operand.text, "TRUE");
    if (operand.type != Type::parameter && (is_true || is_word(operand.text, "FALSE"))) {
      write(is_true ? constant_true : constant_false);
    } else {
      write(truth_of(operand));
    }
    operand.type = Type::truth;
  }

  /// Applies a logical operator. All its operands but the last are truths already.
  [[gnu::cold]] void apply(Kind kind, std::size_t count) {
    require_truth();
    for (std::size_t k = 1; k < count; ++k) operands_.pop_back();
    nodes_.push_back({kind, static_cast<std::uint32_t>(count)});
  }

  [[gnu::cold]] void negate_number() {
    Operand& operand = operands_.back();
    if (operand.type == Type::word && is_digit(operand.text[0])) {
      operand.text = concat({"-", operand.text});
      return;
    }
    push_word("-1", /*is_quoted=*/true);
    apply(Operation::multiply);
  }

  [[gnu::cold]] void apply(Operation operation) {
    IntegerTerm& left = integers_of(operands_[operands_.size() - 2]);
    calculate(left, operation, integers_of(operands_.back()), terms_.circuit());
    operands_.pop_back();
  }

  [[gnu::cold]] void apply(Comparison comparison) {
    Operand& left = operands_[operands_.size() - 2];
    Operand& right = operands_.back();
    if (left.type != Type::truth && right.type != Type::truth) {
      const Signal holds = compare(left, comparison, right);
      operands_.pop_back();
      operands_.pop_back();
      return push_truth(holds);
    }
    if (!is_equality(comparison)) fail({"a condition has no order; join two comparisons with '&&'"});
    // Equivalence is symmetric, so it does not matter whose nodes come first.
    if (right.type == Type::truth) {
      operands_.pop_back();
      require_truth();
      operands_.push_back({});
    }
    apply(Kind::equivalence, 2);
    if (comparison == Comparison::unequal) apply(Kind::negation, 1);
  }

  [[gnu::cold]] Formula take_formula() {
    require_truth();
    operands_.pop_back();
    return Formula(std::exchange(nodes_, {}));
  }

 private:
  enum class Type : std::uint8_t { truth, parameter, word, text, integer };

  struct Operand {
    Type type = Type::truth;
    std::size_t place = 0;  // of a parameter
    std::string text{};     // of all but truths and integers
    IntegerTerm integers{};
  };

  static bool is_equality(Comparison comparison) { return comparison <= Comparison::unequal; }
  static bool is_number(const Operand& operand) { return !number_key(operand.text).empty(); }

  [[noreturn]] void fail(Pieces cause) const { draft_.input().fail(line_, cause); }

  [[gnu::cold]] void write(Signal signal) {
    const Formula formula = plain_formula_of(signal, terms_.circuit());
    for (const Formula::Node node : StoredFormula::nodes(formula)) nodes_.push_back(node);
  }

  /// Takes a word that is no number for a parameter, in whatever case.
  [[gnu::cold]] void resolve(Operand& operand) const {
    if (operand.type != Type::word || is_number(operand)) return;
    operand.place = draft_.place_of(operand.text, line_);
    operand.type = Type::parameter;
  }

  [[gnu::cold]] Signal truth_of(Operand& operand) {
    resolve(operand);
    if (operand.type == Type::integer) fail({"a number is no condition; compare it with something"});
    Signal truth = constant_false;
    bool is_boolean = operand.type == Type::parameter;
    for (std::size_t i = 0; is_boolean && i < draft_[operand.place].values.size(); ++i) {
      const Parameter::Value& value = draft_[operand.place].values[i];
      if (is_word(value.name, "TRUE")) {
        truth = terms_.circuit().either(truth, terms_.taken(value));
      } else {
        is_boolean = value.negative || is_word(value.name, "FALSE");
      }
    }
    if (!is_boolean)
      fail({cite(operand.text),
            " is neither true nor false; compare it with a value, in brackets after a '!'"});
    return truth;
  }

  [[gnu::cold]] IntegerTerm& integers_of(Operand& operand) {
    resolve(operand);
    if (operand.type == Type::truth) fail({"a condition is no number, and cannot be calculated with"});
    IntegerTerm& term = operand.integers;
    if (operand.type == Type::parameter) {
      terms_.circuit().spend(draft_[operand.place].values.size());
      for (const Parameter::Value& value : draft_[operand.place].values) {
        if (value.negative && !whole_number(value.name)) {
          term.defined = terms_.circuit().both(term.defined, ~terms_.taken(value));
        } else {
          term.cases.push_back({terms_.taken(value), integer_of(value.name, operand.text)});
        }
      }
    } else if (operand.type != Type::integer) {
      term.cases.push_back({constant_true, integer_of(operand.text, "the constraint")});
    }
    operand.type = Type::integer;
    return term;
  }

  [[nodiscard, gnu::cold]] std::int64_t integer_of(std::string_view text, std::string_view owner) const {
    const auto number = whole_number(text);
    if (!number)
      fail({"arithmetic needs whole numbers of at most 18 digits, but ", owner, " has ", cite(text)});
    return *number;
  }

  /// The signal for "the parameter equals the constant": by its text, else as a number, else in another case.
  [[gnu::cold]] Signal equality(std::size_t place, const Operand& constant) {
    Signal same = terms_.compare(place, Comparison::equal, constant.text, /*as_number=*/false);
    if (same != constant_false) return same;
    if (is_number(constant))
      return terms_.compare(place, Comparison::equal, constant.text, /*as_number=*/true);
    if (draft_.letter_case() == LetterCase::significant) return same;
    const std::string capitals = in_capitals(constant.text);
    terms_.circuit().spend(draft_[place].values.size() / Circuit::visits_per_step);
    for (const Parameter::Value& value : draft_[place].values) {
      if (in_capitals(value.name) == capitals) same = terms_.circuit().either(same, terms_.taken(value));
    }
    return same;
  }

  [[gnu::cold]] void require_order(const Operand& operand) {
    if (operand.type == Type::parameter ? terms_.term(operand.place, true).cases.empty()
                                        : !is_number(operand))
      fail({cite(operand.text), " is no number, so it has no order; compare it with '=' or '!='"});
  }

  [[gnu::cold]] Signal compare(Operand& left, Comparison comparison, Operand& right) {
    if (left.type != Type::parameter && right.type == Type::parameter)
      return compare(right, mirrored(comparison), left);
    if (left.type != Type::integer && right.type != Type::integer) {
      const bool is_truth_word = is_word(left.text, "TRUE") || is_word(left.text, "FALSE");
      if (!is_truth_word) resolve(left);
      if (left.type == Type::parameter) return compare_parameter(left, comparison, right);
      resolve(right);
      if (right.type == Type::parameter) return compare_parameter(right, mirrored(comparison), left);
    }
    IntegerTerm& left_term = integers_of(left);
    return compare_integers(left_term, comparison, integers_of(right), terms_.circuit());
  }

  [[gnu::cold]] Signal compare_parameter(const Operand& left, Comparison comparison, Operand& right) {
    // A value may have the name of its own parameter.
    if (is_equality(comparison) && (right.type != Type::parameter || right.place == left.place)) {
      const Signal same = equality(left.place, right);
      const bool is_constant = right.type == Type::text || is_number(right);
      if (same == constant_false && is_constant) terms_.warn_of_unknown_value(left.place, right.text, line_);
      if (same != constant_false || is_constant) return comparison == Comparison::equal ? same : ~same;
      if (!draft_.find(right.text))
        fail({no_such_value(draft_[left.place], right.text), ", and no parameter has that name"});
    }
    resolve(right);
    if (!is_equality(comparison)) {
      require_order(left);
      require_order(right);
    }
    if (right.type != Type::parameter) return terms_.compare(left.place, comparison, right.text, true);
    const bool as_number =
        !is_equality(comparison) || (terms_.is_numeric(left.place) && terms_.is_numeric(right.place));
    return terms_.compare(left.place, comparison, right.place, as_number);
  }

  ParameterTerms& terms_;
  ParameterDraft& draft_;
  LeanVector<Operand> operands_;
  std::vector<Formula::Node> nodes_;  // of the truths among the operands
  std::size_t line_ = 0;
};

}  // namespace twise::detail
