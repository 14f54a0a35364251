#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "twise/model/feature.hpp"
#include "twise/model/product.hpp"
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
        throw InputError("an operator of a formula has the wrong number of operands");
      }
      pending = pending - node.operands() + 1;
    }
    if (pending != 1) throw InputError("the nodes do not form exactly one formula");
  }

  /// In postfix order: the last is the outermost operator.
  [[nodiscard]] std::span<const Node> nodes() const { return nodes_; }

  /// Costs time in proportion to the formula's length.
  [[nodiscard]] bool holds(const Product& product) const {
    std::vector<std::uint8_t> stack(nodes_.size());
    std::size_t height = 0;
    for (const Node node : nodes_) {
      height -= node.operands();
      const bool value = node.kind == Kind::feature
                             ? product.has(Feature(node.value))
                             : apply(node.kind, std::span(stack).subspan(height, node.value));
      stack[height++] = value ? 1 : 0;
    }
    return stack.front() != 0;
  }

  /// Applies an operator to `*this` and `right`. A chain of `&` or of `|` becomes one node.
  [[nodiscard]] Formula joined(Kind kind, const Formula& right) && {
    Node top{kind, 2};
    if (nodes_.back().kind == kind && (kind == Kind::conjunction || kind == Kind::disjunction)) {
      top.value = nodes_.back().value + 1;
      nodes_.pop_back();
    }
    nodes_.insert(nodes_.end(), right.nodes_.begin(), right.nodes_.end());
    nodes_.push_back(top);
    return std::move(*this);
  }

  [[nodiscard]] Formula negated() && {
    nodes_.push_back({Kind::negation, 1});
    return std::move(*this);
  }

  bool operator==(const Formula&) const = default;

 private:
  static bool apply(Kind kind, std::span<const std::uint8_t> operands) {
    const auto true_ones = static_cast<std::size_t>(std::count(operands.begin(), operands.end(), 1));
    if (kind == Kind::negation) return true_ones == 0;
    if (kind == Kind::conjunction) return true_ones == operands.size();
    if (kind == Kind::disjunction) return true_ones > 0;
    if (kind == Kind::implication) return operands[0] <= operands[1];
    if (kind == Kind::equivalence) return true_ones != 1;
    return true_ones <= 1;
  }

  std::vector<Node> nodes_;
};

namespace detail {

inline Formula gather(Formula::Kind kind, const std::vector<Formula>& operands) {
  std::vector<Formula::Node> nodes;
  for (const Formula& operand : operands)
    nodes.insert(nodes.end(), operand.nodes().begin(), operand.nodes().end());
  nodes.push_back({kind, static_cast<std::uint32_t>(operands.size())});
  return Formula(std::move(nodes));
}

/// Finds the operands of a formula's nodes, for walks from the top.
class FormulaTree {
 public:
  explicit FormulaTree(const Formula& formula) : nodes_(formula.nodes()), first_(nodes_.size()) {
    for (std::size_t at = 0; at < nodes_.size(); ++at) {
      first_[at] = at;
      for (std::size_t k = 0; k < nodes_[at].operands(); ++k) first_[at] = first_[first_[at] - 1];
    }
  }

  [[nodiscard]] std::size_t top() const { return nodes_.size() - 1; }
  [[nodiscard]] Formula::Node operator[](std::size_t at) const { return nodes_[at]; }
  /// Where the subformula that ends at `at` begins.
  [[nodiscard]] std::size_t first(std::size_t at) const { return first_[at]; }

  /// From left to right.
  [[nodiscard]] std::vector<std::size_t> operands(std::size_t at) const {
    std::vector<std::size_t> result(nodes_[at].operands());
    for (std::size_t k = result.size(), end = at; k-- > 0; end = first_[end - 1]) result[k] = end - 1;
    return result;
  }

 private:
  std::span<const Formula::Node> nodes_;
  std::vector<std::size_t> first_;
};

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
inline Formula all_of(const std::vector<Formula>& operands) {
  return detail::gather(Formula::Kind::conjunction, operands);
}
inline Formula any_of(const std::vector<Formula>& operands) {
  return detail::gather(Formula::Kind::disjunction, operands);
}
inline Formula at_most_one(const std::vector<Formula>& operands) {
  return detail::gather(Formula::Kind::at_most_one, operands);
}

/// The formula for a person to read, such as `A => (B | !C)`.
inline std::string to_string(const Formula& formula, const FeatureNames& names) {
  using Kind = Formula::Kind;
  const detail::FormulaTree tree(formula);
  struct Step {
    std::size_t node;
    const char* text;  // written in place of a node, if there is one
  };
  const auto separator = [](Kind kind) {
    if (kind == Kind::conjunction) return " & ";
    if (kind == Kind::disjunction) return " | ";
    if (kind == Kind::implication) return " => ";
    return kind == Kind::equivalence ? " <=> " : ", ";
  };
  std::string text;
  for (std::vector<Step> steps{{tree.top(), nullptr}}; !steps.empty();) {
    const Step step = steps.back();
    steps.pop_back();
    const Formula::Node node = tree[step.node];
    if (step.text != nullptr) {
      text += step.text;
    } else if (node.kind == Kind::feature) {
      text += names[Feature(node.value)];
    } else if (node.value == 0) {
      text += node.kind == Kind::disjunction ? "false" : "true";
    } else {
      if (node.kind == Kind::negation) text += '!';
      if (node.kind == Kind::at_most_one) text += "at_most_one";
      if (node.kind == Kind::at_most_one || (node.value > 1 && step.node != tree.top())) {
        text += '(';
        steps.push_back({0, ")"});
      }
      const std::vector<std::size_t> operands = tree.operands(step.node);
      for (std::size_t k = operands.size(); k-- > 0;) {
        steps.push_back({operands[k], nullptr});
        if (k > 0) steps.push_back({0, separator(node.kind)});
      }
    }
  }
  return text;
}

}  // namespace twise
