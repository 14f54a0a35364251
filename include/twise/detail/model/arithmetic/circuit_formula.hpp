#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/model/arithmetic/circuit.hpp"
#include "twise/detail/model/structure/formula_tree.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/lean_vector.hpp"
#include "twise/model/formula.hpp"

// Translates between a `Formula` and a `Circuit`, each way in linear time and without recursion. A reader
// parses the logic around its comparisons as a formula, and brings that into the circuit. What the circuit
// makes of it becomes a formula again, a constraint like any other, in which a gate that is used more than
// once is a shared subformula.

namespace twise::detail {

/// The signal for an operator other than "at most one". It may change the inputs.
inline Signal gate_for(Formula::Kind kind, std::span<Signal> inputs, Circuit& circuit) {
  using Kind = Formula::Kind;
  if (kind == Kind::conjunction) return circuit.all(inputs);
  if (kind == Kind::equivalence) return circuit.choose(inputs[0], inputs[1], ~inputs[1]);
  if (kind == Kind::implication) return circuit.either(~inputs[0], inputs[1]);
  if (kind == Kind::negation) return ~inputs[0];
  for (Signal& input : inputs) input = ~input;
  return ~circuit.all(inputs);
}

/// The signal for a formula in which feature i stands for `operands[i]`. It has no "at most one".
inline Signal signal_of(const Formula& formula, std::span<const Signal> operands, Circuit& circuit) {
  using Kind = Formula::Kind;
  std::vector<Signal> stack;
  for (const Formula::Node node : StoredFormula::nodes(formula)) {
    TWISE_ASSERT(node.kind < Kind::at_most_one);
    const auto inputs = std::span(stack).last(node.operands());
    const Signal output =
        node.kind == Kind::feature ? operands[node.value] : gate_for(node.kind, inputs, circuit);
    for (std::size_t k = 0; k < inputs.size(); ++k) stack.pop_back();
    stack.push_back(output);
  }
  return stack.back();
}

/// Writes a signal as a formula. A negated AND becomes an "or" of negations, and a gate that only a like one
/// uses is merged into that.
class CircuitExport {
 public:
  /// `top` depends on no atom.
  CircuitExport(Circuit& circuit, Signal top) : circuit_(circuit), top_(top) {
    const std::vector<Signal> cone = circuit.cone(top, /*for_atoms=*/false);
    uses_ = ends_ = std::vector<std::size_t>(cone.size());
    for (const Signal signal : cone) {
      if (circuit[signal].kind != GateKind::conjunction) continue;
      ++uses_[circuit.place(circuit[signal].left)];
      ++uses_[circuit.place(circuit[signal].right)];
    }
  }

  Formula formula() && {
    write(top_);
    while (!open_.empty()) {
      Operator& current = open_.back();
      if (pending_.size() == current.pending_before) {
        close();
        continue;
      }
      const Signal operand = pending_.back();
      pending_.pop_back();
      if (operand.value() && circuit_[operand].kind == GateKind::conjunction &&
          uses_[circuit_.place(operand)] == 1) {
        push_operands(operand);
      } else {
        ++current.operands;
        write(current.signal.value() ? operand : ~operand);
      }
    }
    return Formula(std::move(nodes_));
  }

 private:
  using Kind = Formula::Kind;
  using GateKind = Circuit::Gate::Kind;

  /// A conjunction, or a negated one, whose operands are being written.
  struct Operator {
    Signal signal;
    std::size_t pending_before;
    std::size_t operands;
  };

  static Kind kind_of(Signal signal) { return signal.value() ? Kind::conjunction : Kind::disjunction; }

  [[gnu::noinline]] void add(Kind kind, std::size_t value) {
    nodes_.push_back({kind, static_cast<std::uint32_t>(value)});
  }

  void push_operands(Signal signal) {
    for (const Signal operand : {circuit_[signal].right, circuit_[signal].left}) pending_.push_back(operand);
  }

  /// Writes a leaf, or opens an operator.
  void write(Signal signal) {
    const Circuit::Gate gate = circuit_[signal];
    TWISE_ASSERT(!gate.has_atom);
    const std::size_t end = ends_[circuit_.place(signal)];
    if (gate.kind == GateKind::constant) {
      add(kind_of(signal), 0);
    } else if (gate.kind == GateKind::feature) {
      add(Kind::feature, gate.left.variable());
      if (!signal.value()) add(Kind::negation, 1);
    } else if (end != 0) {
      add(reference_kind, nodes_.size() - end);
      if (nodes_[end].kind != kind_of(signal)) add(Kind::negation, 1);
    } else {
      open_.push_back({signal, pending_.size(), 0});
      push_operands(signal);
    }
  }

  void close() {
    ends_[circuit_.place(open_.back().signal)] = nodes_.size();
    add(kind_of(open_.back().signal), open_.back().operands);
    open_.pop_back();
  }

  Circuit& circuit_;
  Signal top_;
  std::vector<std::size_t> uses_;  // by place in the cone
  std::vector<std::size_t> ends_;  // likewise: the gate's node, or 0 if it is not yet written
  LeanVector<Operator> open_;
  std::vector<Signal> pending_;  // the operands that the open operators still lack, as their AND has them
  std::vector<Formula::Node> nodes_;
};

[[gnu::noinline]] inline Formula formula_of(Signal signal, Circuit& circuit) {
  return CircuitExport(circuit, signal).formula();
}

}  // namespace twise::detail
