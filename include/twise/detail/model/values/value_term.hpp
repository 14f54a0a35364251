#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "twise/detail/model/arithmetic/circuit.hpp"
#include "twise/detail/model/arithmetic/circuit_formula.hpp"
#include "twise/detail/model/arithmetic/linear_sum.hpp"
#include "twise/detail/support/lean_vector.hpp"

// Compiles comparisons between things that take one of finitely many values: parameters, constants and the
// results of arithmetic. Such a *term* is a table of cases, each a key and the signal that holds when the
// term has that key. Keys are ordered bytewise; see number_key.hpp for numbers.
//
// "a < b" becomes, for each case of the term with fewer, "this case implies that the other lies in a range".
// The ranges are prefixes or suffixes of the other's sorted cases, and each is one gate more than the last,
// as in the order encoding. So a comparison takes gates in proportion to the two sizes' sum, not product.

namespace twise::detail {

struct ValueTerm {
  struct Case {
    Signal when;
    std::string key;
  };

  /// Ascending by key. While `defined` holds, exactly one of them does.
  LeanVector<Case> cases{};
  /// Fails where the term has no value, as after a division by zero. Every comparison is then false.
  Signal defined = constant_true;
};

/// Puts the cases in order, and joins those of equal keys.
[[gnu::cold]] inline void sort_cases(ValueTerm& term, Circuit& circuit) {
  LeanVector<ValueTerm::Case> cases = std::move(term.cases);
  std::vector<std::size_t> heap(cases.size());
  for (std::size_t i = 0; i < heap.size(); ++i) heap[i] = i;
  const auto is_later = [&](std::size_t a, std::size_t b) {
    const int order = cases[a].key.compare(cases[b].key);
    return order != 0 ? order > 0 : a > b;
  };
  std::make_heap(heap.begin(), heap.end(), is_later);
  term.cases = {};
  for (; !heap.empty(); heap.pop_back()) {
    std::pop_heap(heap.begin(), heap.end(), is_later);
    ValueTerm::Case& next = cases[heap.back()];
    if (!term.cases.empty() && term.cases.back().key == next.key) {
      term.cases.back().when = circuit.either(term.cases.back().when, next.when);
    } else {
      term.cases.push_back(std::move(next));
    }
  }
}

/// The comparison that says the same with its sides swapped.
[[gnu::cold]] inline Comparison mirrored(Comparison comparison) {
  if (comparison == Comparison::less) return Comparison::greater;
  if (comparison == Comparison::greater) return Comparison::less;
  if (comparison == Comparison::at_most) return Comparison::at_least;
  return comparison == Comparison::at_least ? Comparison::at_most : comparison;
}

/// Compares one term with keys.
class TermRanges {
 public:
  TermRanges(const ValueTerm& term, Circuit& circuit) : cases_(term.cases), circuit_(circuit) {}

  /// The signal for "the term, then `comparison`, then `key`", where the term is defined.
  [[gnu::cold]] Signal compared_with(Comparison comparison, const std::string& key) {
    std::size_t below = 0;
    for (std::size_t above = cases_.size(); below < above;) {
      const std::size_t middle = (below + above) / 2;
      if (cases_[middle].key < key) {
        below = middle + 1;
      } else {
        above = middle;
      }
    }
    const bool is_there = below < cases_.size() && cases_[below].key == key;
    if (comparison == Comparison::equal || comparison == Comparison::unequal) {
      const Signal same = is_there ? cases_[below].when : constant_false;
      return comparison == Comparison::equal ? same : ~same;
    }
    if (comparison == Comparison::less) return among_first(below);
    if (comparison == Comparison::at_least) return ~among_first(below);
    const Signal at_most = among_first(below + (is_there ? 1 : 0));
    return comparison == Comparison::at_most ? at_most : ~at_most;
  }

 private:
  /// By way of the first cases or the others, whichever are fewer.
  [[gnu::cold]] Signal among_first(std::size_t count) {
    const bool from_start = 2 * count <= cases_.size();
    std::vector<Signal>& ladder = from_start ? first_ : last_;
    const std::size_t length = from_start ? count : cases_.size() - count;
    while (ladder.size() <= length) {
      const std::size_t next = from_start ? ladder.size() - 1 : cases_.size() - ladder.size();
      ladder.push_back(circuit_.either(ladder.back(), cases_[next].when));
    }
    return from_start ? ladder[length] : ~ladder[length];
  }

  const LeanVector<ValueTerm::Case>& cases_;
  Circuit& circuit_;
  std::vector<Signal> first_{constant_false};  // entry k: one of the first k cases holds
  std::vector<Signal> last_{constant_false};   // entry k: one of the last k does
};

/// The signal for "`left`, then `comparison`, then `right`".
[[gnu::cold]] inline Signal compare_terms(const ValueTerm& left, Comparison comparison,
                                          const ValueTerm& right, Circuit& circuit) {
  if (left.cases.size() < right.cases.size())
    return compare_terms(right, mirrored(comparison), left, circuit);
  circuit.spend(right.cases.size());
  TermRanges ranges(left, circuit);
  std::vector<Signal> conditions{circuit.both(left.defined, right.defined)};
  for (const ValueTerm::Case& each : right.cases) {
    const Signal when = right.cases.size() == 1 ? constant_true : each.when;
    conditions.push_back(circuit.either(~when, ranges.compared_with(comparison, each.key)));
  }
  return circuit.all(conditions);
}

/// The signal as a formula. Shared subformulas each cost an auxiliary variable, so they are written out if
/// that leaves the formula small.
[[gnu::cold]] inline Formula plain_formula_of(Signal signal, Circuit& circuit) {
  constexpr std::size_t most_written_out = 2'000;
  Formula formula = formula_of(signal, circuit);
  if (!StoredFormula::has_references(formula)) return formula;
  auto nodes = StoredFormula::expanded(formula, most_written_out);
  return nodes ? Formula(std::move(*nodes)) : std::move(formula);
}

}  // namespace twise::detail
