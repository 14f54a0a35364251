#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "twise/model/feature.hpp"
#include "twise/support/error.hpp"

namespace twise {

/// A propositional formula over features, written with `!`, `&`, `|`, `implies`, `iff`, `all_of`,
/// `any_of` and `at_most_one`. It is a flat list in postfix order, so no depth can exhaust the stack.
class Formula {
 public:
  enum class Kind : std::uint8_t {
    feature,
    negation,
    conjunction,
    disjunction,
    implication,
    equivalence,
    at_most_one
  };

  struct Node {
    Kind kind = Kind::feature;
    /// The feature's index, or the number of operands: they are the subformulas that end just before.
    std::uint32_t value = 0;

    [[nodiscard]] std::size_t operands() const { return kind == Kind::feature ? 0 : value; }
    bool operator==(const Node&) const = default;
  };

  // NOLINTBEGIN(google-explicit-constructor): a feature or a choice is a formula.
  Formula(Feature feature) : nodes_{{Kind::feature, static_cast<std::uint32_t>(feature.index())}} {}
  Formula(Choice choice) : Formula(choice.feature) {
    if (!choice.selected) nodes_.push_back({Kind::negation, 1});
  }
  // NOLINTEND(google-explicit-constructor)

  /// From nodes in postfix order. Throws `InputError` unless they form exactly one formula. A
  /// conjunction of nothing is true, and a disjunction of nothing false.
  explicit Formula(std::vector<Node> postfix) : nodes_(std::move(postfix)) {
    std::size_t pending = 0;
    for (const Node node : nodes_) {
      const bool binary = node.kind == Kind::implication || node.kind == Kind::equivalence;
      if (node.operands() > pending || (binary && node.value != 2) ||
          (node.kind == Kind::negation && node.value != 1)) {
        detail::refuse_input({"an operator of a formula has the wrong number of operands"});
      }
      pending = pending - node.operands() + 1;
    }
    if (pending != 1) detail::refuse_input({"the nodes do not form exactly one formula"});
  }

  /// In postfix order: the last is the outermost operator.
  [[nodiscard]] std::span<const Node> nodes() const { return nodes_; }

  bool operator==(const Formula&) const = default;

 private:
  friend Formula operator!(Formula operand);
  friend Formula operator&(Formula a, const Formula& b);
  friend Formula operator|(Formula a, const Formula& b);
  friend Formula implies(Formula a, const Formula& b);
  friend Formula iff(Formula a, const Formula& b);

  /// Applies an operator to `*this` and `right`. A chain of `&` or of `|` becomes one node.
  [[nodiscard]] Formula joined(Kind kind, const Formula& right) && {
    Node top{kind, 2};
    if (nodes_.back().kind == kind && (kind == Kind::conjunction || kind == Kind::disjunction)) {
      top.value = nodes_.back().value + 1;
      nodes_.pop_back();
    }
    for (const Node node : right.nodes_) nodes_.push_back(node);
    nodes_.push_back(top);
    return std::move(*this);
  }

  [[nodiscard]] Formula negated() && {
    nodes_.push_back({Kind::negation, 1});
    return std::move(*this);
  }

  std::vector<Node> nodes_;
};

namespace detail {

inline Formula gather(Formula::Kind kind, const std::vector<Formula>& operands) {
  std::vector<Formula::Node> nodes;
  for (const Formula& operand : operands) {
    for (const Formula::Node node : operand.nodes()) nodes.push_back(node);
  }
  nodes.push_back({kind, static_cast<std::uint32_t>(operands.size())});
  return Formula(std::move(nodes));
}

}  // namespace detail

inline Formula operator!(Formula operand) { return std::move(operand).negated(); }
inline Formula operator&(Formula a, const Formula& b) {
  return std::move(a).joined(Formula::Kind::conjunction, b);
}
inline Formula operator|(Formula a, const Formula& b) {
  return std::move(a).joined(Formula::Kind::disjunction, b);
}
inline Formula implies(Formula a, const Formula& b) {
  return std::move(a).joined(Formula::Kind::implication, b);
}
inline Formula iff(Formula a, const Formula& b) { return std::move(a).joined(Formula::Kind::equivalence, b); }
/// True for no operands.
inline Formula all_of(const std::vector<Formula>& operands) {
  return detail::gather(Formula::Kind::conjunction, operands);
}
/// False for no operands.
inline Formula any_of(const std::vector<Formula>& operands) {
  return detail::gather(Formula::Kind::disjunction, operands);
}
inline Formula at_most_one(const std::vector<Formula>& operands) {
  return detail::gather(Formula::Kind::at_most_one, operands);
}

}  // namespace twise
