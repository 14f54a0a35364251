#pragma once

#include <cstddef>
#include <optional>
#include <ostream>
#include <string>

#include "twise/detail/io/models/writable_tree.hpp"
#include "twise/detail/io/text/reporter.hpp"
#include "twise/detail/io/values/declaration_printers.hpp"
#include "twise/detail/io/values/language_names.hpp"
#include "twise/detail/io/values/lost_marks.hpp"
#include "twise/detail/io/values/own_wording.hpp"
#include "twise/detail/io/values/parameter_view.hpp"
#include "twise/detail/io/values/rule_printer.hpp"
#include "twise/detail/io/values/value_clauses.hpp"
#include "twise/detail/support/files/file_output.hpp"

// Writes any model in PICT, ACTS or CTWedge, and a model with parameters as CASA's input. The whole text is
// made first, so that a refusal comes before any output.

namespace twise::detail {

[[noreturn]] inline void refuse_large_rule(ModelFormat format, const Location& source) {
  throw OutputError(
      located(source, concat({language_name(format), " cannot say ", source.line == 0 ? "a" : "this",
                              " rule of the model in a reasonable size; choose UVL or DIMACS"})));
}

/// `options.format` is PICT, ACTS or CTWedge.
inline void write_language(std::ostream& out, const FeatureModel& model, const WriteModelOptions& options,
                           const Reporter& reporter) {
  const ModelFormat format = options.format;
  Location source;
  try {
    ParameterView view(model, /*marks_negatives=*/format != ModelFormat::ctwedge, reporter);
    ParameterTable& table = view.table();
    LanguageNames(format, options.rename, reporter).fit(table);
    RulePrinter printer(table, view.circuit(), format);
    std::optional<OwnWording> own;
    if (format != ModelFormat::pict && !table.texts.empty()) own.emplace(table);
    std::string constraints;
    for (const ParameterView::ViewRule& rule : view.rules()) {
      source = rule.source;
      const auto wording = own && rule.formula != nullptr ? own->of(rule.text, *rule.formula) : std::nullopt;
      const std::optional<std::string> lines =
          wording ? printer.as_line(*wording) : printer.print(rule.holds);
      if (!lines) refuse_large_rule(format, source);
      constraints += *lines;
    }
    warn_of_lost_values(model, reporter);
    warn_of_lost_parameter_marks(table, format, reporter);
    const std::string name =
        model.root() && is_free_identifier(model.name(Feature(0))) ? model.name(Feature(0)) : "Unnamed";
    if (format == ModelFormat::pict) return put(out, print_pict(table, constraints));
    put(out, format == ModelFormat::acts ? print_acts(table, name, constraints)
                                         : print_ctwedge(table, name, constraints));
  } catch (const CircuitTooLarge&) {
    refuse_large_rule(format, source);
  }
}

/// A line with its length, and one with its literals. "Not this value" is one literal, and any other
/// condition is one for each of its values.
inline std::string casa_clause(const ParameterTable& table, const ValueClause& clause) {
  std::string literals;
  std::size_t length = 0;
  for (const Condition& condition : clause) {
    // Before a parameter's values come the root, the parameters up to it, and the earlier values.
    const std::size_t first = table.parameters[condition.parameter].feature.index() - 1 - condition.parameter;
    const bool is_negated = condition.values.count() + 1 == condition.values.size();
    const FeatureSet listed = is_negated ? ~condition.values : condition.values;
    for (auto i = listed.find_first(); i != FeatureSet::npos; i = listed.find_next(i))
      literals += concat({length++ == 0 ? "" : " ", is_negated ? "- " : "+ ", first + i});
  }
  return concat({length, "\n", literals, "\n"});
}

/// For a model with parameters.
inline void write_casa_parameters(std::ostream& factors, std::ostream& constraints, const FeatureModel& model,
                                  std::size_t strength, const Reporter& reporter) {
  constexpr std::size_t most_conditions = 1'000'000;
  const ParameterTable& table = *structure_of(model).parameters;
  std::string text;
  std::size_t count = 0;
  Location source;
  try {
    ParameterView view(model, /*marks_negatives=*/false, reporter);
    ValueClauses converter(table, view.circuit());
    for (const ParameterView::ViewRule& rule : view.rules()) {
      source = rule.source;
      const auto clauses = converter.of(rule.holds, most_conditions);
      if (!clauses) refuse_large_rule(ModelFormat::casa, source);
      for (const ValueClause& clause : *clauses) {
        // The empty clause is written as two that contradict each other.
        text += clause.empty() ? "1\n+ 0\n1\n- 0\n" : casa_clause(table, clause);
        count += clause.empty() ? 2U : 1U;
      }
    }
  } catch (const CircuitTooLarge&) {
    refuse_large_rule(ModelFormat::casa, source);
  }
  std::string sizes;
  for (const Parameter& parameter : table.parameters)
    sizes += concat({sizes.empty() ? "" : " ", parameter.values.size()});
  reporter.warn_always(
      {"CASA has no names; it numbers the values from 0, in the order of their declaration"});
  warn_of_lost_parameter_marks(table, ModelFormat::casa, reporter);
  put(factors, {strength, "\n", table.parameters.size(), "\n", sizes, "\n"});
  finish(factors);
  put(constraints, {count, "\n", text});
}

}  // namespace twise::detail
