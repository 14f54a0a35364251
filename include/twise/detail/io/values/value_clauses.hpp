#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "twise/detail/model/arithmetic/circuit.hpp"
#include "twise/detail/model/values/parameter_table.hpp"
#include "twise/detail/support/lean_vector.hpp"

// Turns a rule on parameters into clauses without auxiliary variables, which all four languages can say. A
// clause is a disjunction of *conditions*, each "this parameter takes one of these values".
//
// A task is a clause in the making, and a signal that must hold unless the clause does. A conjunction splits
// the task. Of a disjunction, the parts about one parameter join the clause. If several other parts remain,
// the task branches on their first parameter, with one branch for all the values that leave the same signal
// (Shannon's expansion, as in a multi-valued decision diagram). That can take exponentially many clauses, so
// the caller sets a limit.

namespace twise::detail {

struct Condition {
  Condition(std::size_t place, FeatureSet taken) : parameter(place), values(std::move(taken)) {}
  // Boost's bitset does not declare that moving it cannot throw.
  Condition(Condition&&) noexcept = default;
  Condition(const Condition&) = default;

  std::size_t parameter;
  /// By the place of the value.
  FeatureSet values;
};
using ValueClause = LeanVector<Condition>;

class ValueClauses {
 public:
  /// The circuit's inputs are the features of the table's values.
  ValueClauses(const ParameterTable& table, Circuit& circuit) : table_(table), circuit_(circuit) {
    for (std::size_t place = 0; place < table.parameters.size(); ++place) {
      const Parameter& parameter = table.parameters[place];
      owners_.resize(parameter.feature.index() + 1 + parameter.values.size(), place);
    }
  }

  /// Empty if the clauses would have more than `most` conditions.
  std::optional<LeanVector<ValueClause>> of(Signal rule, std::size_t most) {
    LeanVector<ValueClause> clauses;
    tasks_ = {{{}, rule}};
    for (std::size_t conditions = 0; !tasks_.empty();) {
      Task task = std::move(tasks_.back());
      tasks_.pop_back();
      if (!reduce(task) || (!clauses.empty() && merge(clauses.back(), task.clause))) continue;
      conditions += task.clause.size();
      if (conditions > most) return std::nullopt;
      clauses.push_back(std::move(task.clause));
    }
    return clauses;
  }

  /// Whether the signal is about just one parameter.
  bool is_condition(Signal signal) { return span_of(signal).first == span_of(signal).last; }

  /// For a signal that `is_condition`.
  Condition condition(Signal signal) {
    const std::size_t place = span_of(signal).first;
    const Parameter& parameter = table_.parameters[place];
    std::vector<FeatureSet> sets;
    const auto set_of = [&](Signal operand) {
      return operand.value() ? sets[circuit_.place(operand)] : ~sets[circuit_.place(operand)];
    };
    for (const Signal next : circuit_.cone(signal, /*for_atoms=*/false)) {
      const Circuit::Gate gate = circuit_[next];
      if (gate.kind == GateKind::conjunction) {
        sets.push_back(set_of(gate.left) & set_of(gate.right));
      } else {
        sets.push_back(
            FeatureSet(parameter.values.size()).set(gate.left.variable() - parameter.feature.index() - 1));
      }
    }
    return {place, set_of(signal)};
  }

  /// The operands of a conjunction, with those of conjunctions within it, unless they are conditions.
  std::vector<Signal> conjuncts(Signal signal) {
    std::vector<Signal> found;
    for (std::vector<Signal> open{signal}; !open.empty();) {
      const Signal next = open.back();
      open.pop_back();
      circuit_.spend(1);
      if (!next.value() || circuit_[next].kind != GateKind::conjunction || is_condition(next)) {
        found.push_back(next);
        continue;
      }
      // The operand with the earlier parameter comes first.
      Signal first = circuit_[next].left;
      Signal second = circuit_[next].right;
      if (span_of(second).first < span_of(first).first) std::swap(first, second);
      for (const Signal operand : {second, first}) open.push_back(operand);
    }
    return found;
  }

 private:
  using GateKind = Circuit::Gate::Kind;

  struct Task {
    ValueClause clause;
    Signal signal;
  };

  /// The first and the last parameter that a gate depends on.
  struct Span {
    std::size_t first;
    std::size_t last;
  };

  Span span_of(Signal signal) {
    while (spans_.size() <= signal.variable()) {
      const Circuit::Gate& gate = circuit_[Signal(spans_.size(), true)];
      if (gate.kind == GateKind::conjunction) {
        const Span left = spans_[gate.left.variable()];
        const Span right = spans_[gate.right.variable()];
        spans_.push_back({(std::min)(left.first, right.first), (std::max)(left.last, right.last)});
      } else {
        spans_.push_back({owners_[gate.left.variable()], owners_[gate.left.variable()]});
      }
    }
    return spans_[signal.variable()];
  }

  /// Returns false if the clause then always holds.
  static bool add(ValueClause& clause, Condition&& more) {
    for (Condition& known : clause) {
      if (known.parameter == more.parameter) return !(known.values |= more.values).all();
    }
    if (more.values.all()) return false;
    if (more.values.any()) clause.push_back(std::move(more));
    return true;
  }

  /// Lets `known` say `next` too, if they differ in one condition at most.
  static bool merge(ValueClause& known, const ValueClause& next) {
    if (known.size() != next.size()) return false;
    std::optional<std::size_t> differing;
    for (std::size_t i = 0; i < known.size(); ++i) {
      if (known[i].parameter != next[i].parameter) return false;
      if (known[i].values == next[i].values) continue;
      if (differing || !known[i].values.intersects(next[i].values)) return false;
      differing = i;
    }
    if (differing) known[*differing].values &= next[*differing].values;
    return true;
  }

  void add_task(const ValueClause& clause, Signal signal) {
    circuit_.spend(1 + clause.size());
    tasks_.push_back({clause, signal});
  }

  /// Returns true if the task's clause is complete. Otherwise it has been replaced by other tasks, or none.
  bool reduce(Task& task) {
    if (task.signal.variable() == constant_true.variable()) return task.signal == constant_false;
    std::vector<Signal> compound;
    for (const Signal failing : conjuncts(~task.signal)) {
      if (!is_condition(failing)) {
        compound.push_back(failing);
      } else if (!add(task.clause, condition(~failing))) {
        return false;
      }
    }
    if (compound.size() == 1) {
      const std::vector<Signal> parts = conjuncts(~compound[0]);
      for (std::size_t k = parts.size(); k-- > 0;) add_task(task.clause, parts[k]);
    } else if (!compound.empty()) {
      branch(task.clause, ~circuit_.all(compound));
    }
    return compound.empty();
  }

  void branch(const ValueClause& clause, Signal signal) {
    const std::size_t place = span_of(signal).first;
    const Parameter& parameter = table_.parameters[place];
    const std::vector<Signal> cone = circuit_.cone(signal, /*for_atoms=*/false);
    std::vector<Signal> rests;
    for (const Parameter::Value& value : parameter.values)
      rests.push_back(given(cone, signal, place, value.choice.feature));
    FeatureSet done(rests.size());
    for (std::size_t i = rests.size(); i-- > 0;) {
      if (done[i] || rests[i] == constant_true) continue;
      FeatureSet same(rests.size());
      for (std::size_t j = 0; j <= i; ++j) same[j] = rests[j] == rests[i];
      circuit_.spend(i / Circuit::visits_per_step);
      done |= same;
      ValueClause longer = clause;
      if (add(longer, {place, ~same})) add_task(longer, rests[i]);
    }
  }

  /// What is left of `top`, whose cone was the last to be listed, once a parameter takes a value.
  Signal given(const std::vector<Signal>& cone, Signal top, std::size_t place, Feature value) {
    circuit_.spend(1 + cone.size() / Circuit::visits_per_step);
    std::vector<Signal> rests;
    const auto rest_of = [&](Signal operand) {
      return operand.value() ? rests[circuit_.place(operand)] : ~rests[circuit_.place(operand)];
    };
    for (const Signal next : cone) {
      const Circuit::Gate gate = circuit_[next];
      if (span_of(next).first != place) {
        rests.push_back(next);
      } else if (gate.kind == GateKind::conjunction) {
        rests.push_back(circuit_.both(rest_of(gate.left), rest_of(gate.right)));
      } else {
        rests.push_back(gate.left.variable() == value.index() ? constant_true : constant_false);
      }
    }
    return rest_of(top);
  }

  const ParameterTable& table_;
  Circuit& circuit_;
  std::vector<std::size_t> owners_;  // by feature: its parameter
  LeanVector<Span> spans_;           // by gate, as far as they were asked for
  LeanVector<Task> tasks_;
};

}  // namespace twise::detail
