#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>

#include "twise/detail/model/arithmetic/circuit.hpp"
#include "twise/detail/model/arithmetic/rational.hpp"
#include "twise/detail/model/values/number_key.hpp"
#include "twise/detail/model/values/value_term.hpp"
#include "twise/detail/support/keyed.hpp"
#include "twise/detail/support/lean_vector.hpp"

// Compiles arithmetic on parameters with whole numbers as values. Each intermediate result is a table of its
// possible values, each with the signal that holds when it comes out. An operation pairs the cases of two
// tables and joins those with the same result, so a sum of many parameters costs in proportion to the number
// of its partial sums, and never lists whole rows.
//
// The last addition is put off, since a comparison can move it to its other side: `a + b <= 9` becomes
// `a <= 9 - b`, which needs no pairs at all.

namespace twise::detail {

/// Division rounds towards zero, and a remainder has the sign of the dividend, as in C and Java.
enum class Operation : std::uint8_t { add, subtract, multiply, divide, remainder };

struct IntegerTerm {
  struct Case {
    Signal when;
    std::int64_t value;
  };
  using Cases = LeanVector<Case>;

  /// While `defined` holds, exactly one of them does.
  Cases cases{};
  /// Likewise, for what is still to be added. Empty if nothing is.
  Cases addend{};
  Signal defined = constant_true;
};

/// Throws `NumberTooLarge`. The divisor is not 0.
[[gnu::cold]] inline std::int64_t result_of(std::int64_t a, Operation operation, std::int64_t b) {
  if (operation == Operation::multiply) return checked_product(a, b);
  if (operation == Operation::divide) return a / b;
  if (operation == Operation::remainder) return a % b;
  return checked_sum(a, operation == Operation::add ? b : -b);
}

/// Replaces the term's cases by the results of the operation on them and the `others`, in ascending order.
[[gnu::cold]] inline void combine_cases(IntegerTerm& term, Operation operation,
                                        const IntegerTerm::Cases& others, Circuit& circuit) {
  for (std::size_t i = 0; i < others.size(); ++i) circuit.spend(term.cases.size());
  IntegerTerm::Cases results;
  LeanVector<Keyed> order;
  for (const IntegerTerm::Case& right : others) {
    if (right.value == 0 && operation >= Operation::divide) {
      term.defined = circuit.both(term.defined, ~right.when);
      continue;
    }
    for (const IntegerTerm::Case& left : term.cases) {
      const std::int64_t value = result_of(left.value, operation, right.value);
      order.push_back({static_cast<std::uint64_t>(value + largest_integer), results.size()});
      results.push_back({circuit.both(left.when, right.when), value});
    }
  }
  sort_by_key(order);
  term.cases.clear();
  for (const Keyed& next : order) {
    const IntegerTerm::Case& result = results[next.id];
    if (term.cases.empty() || term.cases.back().value != result.value)
      term.cases.push_back({constant_false, result.value});
    term.cases.back().when = circuit.either(term.cases.back().when, result.when);
  }
}

/// Does the addition that was put off, if there is one.
[[gnu::cold]] inline void settle(IntegerTerm& term, Circuit& circuit) {
  if (!term.addend.empty()) combine_cases(term, Operation::add, term.addend, circuit);
  term.addend.clear();
}

/// Leaves the result in `left`.
[[gnu::cold]] inline void calculate(IntegerTerm& left, Operation operation, IntegerTerm& right,
                                    Circuit& circuit) {
  settle(left, circuit);
  settle(right, circuit);
  left.defined = circuit.both(left.defined, right.defined);
  if (operation > Operation::subtract || left.cases.size() <= 1 || right.cases.size() <= 1)
    return combine_cases(left, operation, right.cases, circuit);
  for (const IntegerTerm::Case& each : right.cases)
    left.addend.push_back({each.when, operation == Operation::add ? each.value : -each.value});
}

[[gnu::cold]] inline ValueTerm keyed_term(const IntegerTerm& term, Circuit& circuit) {
  ValueTerm keyed{.defined = term.defined};
  for (const IntegerTerm::Case& each : term.cases)
    keyed.cases.push_back({each.when, number_key(integer_text(each.value))});
  sort_cases(keyed, circuit);
  return keyed;
}

/// The signal for "`left`, then `comparison`, then `right`". Both terms are used up.
[[gnu::cold]] inline Signal compare_integers(IntegerTerm& left, Comparison comparison, IntegerTerm& right,
                                             Circuit& circuit) {
  if (left.addend.empty() && !right.addend.empty())
    return compare_integers(right, mirrored(comparison), left, circuit);
  settle(right, circuit);
  if (!left.addend.empty() && right.cases.size() < left.cases.size()) {
    combine_cases(right, Operation::subtract, left.addend, circuit);
  } else {
    settle(left, circuit);
  }
  const ValueTerm keyed_left = keyed_term(left, circuit);
  return compare_terms(keyed_left, comparison, keyed_term(right, circuit), circuit);
}

}  // namespace twise::detail
