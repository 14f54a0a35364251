#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "twise/detail/io/text/reporter.hpp"
#include "twise/detail/model/arithmetic/circuit.hpp"
#include "twise/detail/model/arithmetic/circuit_formula.hpp"
#include "twise/detail/model/encoding/projection.hpp"
#include "twise/detail/model/structure/formula_tree.hpp"
#include "twise/detail/model/values/parameter_tree.hpp"
#include "twise/detail/support/messages/refuse.hpp"
#include "twise/model/feature_model.hpp"

// Any model as parameters and rules on their values, for the writers of PICT, ACTS, CTWedge and CASA. A rule
// is a signal of a circuit whose inputs are the values. Rows and products correspond one to one.
//
// A model of parameters is taken as it is. In a feature tree, a feature whose children are one group of
// alternatives becomes a parameter with those as values, and one more, `none`, if the feature can be off. The
// root and the abstract features that the tree alone makes mandatory go. Any other feature is true or false.

namespace twise::detail {

class ParameterView {
 public:
  struct ViewRule {
    Signal holds;
    Location source{};
    /// These two are of a constraint. It has a text if it was read from a language of parameters.
    std::string_view text{};
    const Formula* formula = nullptr;
  };

  /// With `marks_negatives`, the language itself keeps negative values apart. Throws `CircuitTooLarge`.
  ParameterView(const FeatureModel& model, bool marks_negatives, const Reporter& reporter)
      : model_(model), structure_(structure_of(model)), signals_(model.size(), constant_true) {
    if (structure_.parameters) {
      table_ = *structure_.parameters;
      for (const Feature feature : model.features()) {
        if (!model.is_abstract(feature)) signals_[feature.index()] = circuit_.selected(feature);
      }
    } else {
      make_parameters(reporter);
      add_tree_rules();
      add_clauses();
    }
    for (std::size_t i = 0; i < structure_.constraints.size(); ++i) {
      if (marks_negatives && table_.negative_rule == i) continue;
      const Constraint& constraint = structure_.constraints[i];
      const std::string_view text = i < table_.texts.size() ? table_.texts[i] : std::string_view();
      rules_.push_back({signal_for(constraint.formula), constraint.source, text, &constraint.formula});
    }
  }

  [[nodiscard]] ParameterTable& table() { return table_; }
  [[nodiscard]] Circuit& circuit() { return circuit_; }
  [[nodiscard]] std::span<const ViewRule> rules() const { return rules_; }

 private:
  using Kind = Formula::Kind;
  static constexpr std::size_t most_steps = 50'000'000;

  /// Whether the feature's children are one group of alternatives.
  [[nodiscard]] bool has_alternatives(Feature feature) const {
    const std::span<const Feature> children = model_.children(feature);
    const auto number = children.empty() ? std::nullopt : model_.group_of(children[0]);
    if (!number) return false;
    const Group& group = structure_.groups[*number];
    return group.least == 1 && group.most == 1 && group.members.size() == children.size();
  }

  void make_parameters(const Reporter& reporter) {
    FeatureSet is_fixed(model_.size());
    FeatureSet is_value(model_.size());
    for (const Feature feature : model_.features()) {
      const Relation relation = model_.relation(feature);
      const std::size_t at = feature.index();
      is_fixed[at] = relation == Relation::root ||
                     (relation == Relation::mandatory && is_fixed[structure_.nodes[at].parent.index()]);
      if (has_alternatives(feature)) {
        add_alternatives(feature, !is_fixed[at], !is_value[at]);
        for (const Feature member : model_.children(feature)) is_value.set(member.index());
      } else if (!is_value[at] &&
                 !(is_fixed[at] && (model_.is_abstract(feature) || at == 0) && model_.size() > 1)) {
        Parameter parameter{model_.name(feature), {{"true"}, {"false"}}};
        if (is_fixed[at]) parameter.values.pop_back();
        signals_[at] =
            circuit_.selected(append_parameter(table_, std::move(parameter)).values[0].choice.feature);
        if (is_fixed[at]) signals_[at] = constant_true;
      }
    }
    if (table_.parameters.empty()) refuse_output({"the model has no feature that could become a parameter"});
    reporter.warn_always({"the features became ", table_.parameters.size(),
                          " parameters, whose rows are the products; "
                          "the tree and its marks are not carried over"});
  }

  /// A parent that is itself a value keeps its own signal, and a rule ties the two.
  void add_alternatives(Feature parent, bool can_be_off, bool stands_for_parent) {
    Parameter parameter{model_.name(parent)};
    // Values that came from parameters have them in their names.
    const std::string prefix = concat({parameter.name, "="});
    bool has_prefix = true;
    for (const Feature member : model_.children(parent))
      has_prefix = has_prefix && model_.name(member).starts_with(prefix);
    std::string none = "none";
    for (const Feature member : model_.children(parent))
      parameter.values.push_back({model_.name(member).substr(has_prefix ? prefix.size() : 0)});
    while (model_.names().find(has_prefix ? prefix + none : none)) none += '_';
    if (can_be_off) parameter.values.push_back({none});
    const Parameter& added = append_parameter(table_, std::move(parameter));
    for (std::size_t i = 0; i < model_.children(parent).size(); ++i)
      signals_[model_.children(parent)[i].index()] = circuit_.selected(added.values[i].choice.feature);
    if (!can_be_off) return;
    const Signal has_value = ~circuit_.selected(added.values.back().choice.feature);
    Signal& own = signals_[parent.index()];
    if (stands_for_parent) own = has_value;
    add_rule(circuit_.choose(own, has_value, ~has_value));
  }

  void add_rule(Signal holds) {
    if (holds != constant_true) rules_.push_back({holds});
  }

  Signal at_most(std::span<const Signal> inputs, std::size_t count) {
    if (count >= inputs.size()) return constant_true;
    if (count == 0 || count + 1 == inputs.size()) {
      std::vector<Signal> all(inputs.begin(), inputs.end());
      for (Signal& each : all) each = count == 0 ? ~each : each;
      return count == 0 ? circuit_.all(all) : ~circuit_.all(all);
    }
    // more[k]: more than k of the inputs so far hold.
    std::vector<Signal> more(count + 1, constant_false);
    for (const Signal input : inputs) {
      circuit_.spend(more.size());
      for (std::size_t k = more.size(); k-- > 0;)
        more[k] = circuit_.either(more[k], k == 0 ? input : circuit_.both(input, more[k - 1]));
    }
    return ~more.back();
  }

  void add_tree_rules() {
    for (const Feature feature : model_.features()) {
      const std::optional<Feature> parent = model_.parent(feature);
      if (!parent || has_alternatives(*parent)) continue;
      const Signal child = signals_[feature.index()];
      add_rule(circuit_.either(~child, signals_[parent->index()]));
      if (model_.relation(feature) == Relation::mandatory)
        add_rule(circuit_.either(child, ~signals_[parent->index()]));
    }
    for (const Group& group : structure_.groups) {
      if (has_alternatives(group.parent)) continue;
      std::vector<Signal> members;
      for (const Feature member : group.members) members.push_back(signals_[member.index()]);
      add_rule(at_most(members, group.most));
      if (group.least > 0)
        add_rule(circuit_.either(~signals_[group.parent.index()], ~at_most(members, group.least - 1)));
    }
  }

  void add_clauses() {
    std::int64_t steps = Projection::spare_steps;
    const std::optional<Cnf> clauses = Projection::of(structure_.clauses, model_.size(), steps);
    if (!clauses)
      refuse_output({"the model's auxiliary variables cannot be resolved away; choose DIMACS or UVL"});
    for (const Clause clause : *clauses) {
      std::vector<Signal> failing;
      for (const Literal literal : clause)
        failing.push_back(literal.value() ? ~signals_[literal.variable()] : signals_[literal.variable()]);
      add_rule(~circuit_.all(failing));
    }
  }

  Signal signal_for(const Formula& formula) {
    const FormulaTree tree(formula);
    std::vector<Signal> outputs(tree.top() + 1);
    for (std::size_t at = 0; at <= tree.top(); ++at) {
      const Kind kind = tree[at].kind;
      if (kind == Kind::feature || kind == reference_kind) {
        outputs[at] = kind == Kind::feature ? signals_[tree[at].value] : outputs[tree.target(at)];
        continue;
      }
      std::vector<Signal> inputs;
      for (const std::size_t operand : tree.operands(at)) inputs.push_back(outputs[operand]);
      outputs[at] = kind == Kind::at_most_one ? at_most(inputs, 1) : gate_for(kind, inputs, circuit_);
    }
    return outputs.back();
  }

  const FeatureModel& model_;
  const Structure& structure_;
  Circuit circuit_{most_steps};
  ParameterTable table_;
  std::vector<Signal> signals_;  // by feature of the model
  LeanVector<ViewRule> rules_;
};

}  // namespace twise::detail
