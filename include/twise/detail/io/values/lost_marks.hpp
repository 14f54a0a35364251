#pragma once

#include <cstddef>
#include <string>

#include "twise/detail/io/text/reporter.hpp"
#include "twise/detail/io/values/declaration_printers.hpp"
#include "twise/detail/model/values/parameter_table.hpp"
#include "twise/io/options.hpp"

// Tells the user what a format cannot keep of a model with parameters. None of it decides which products are
// valid, but all of it shapes a sample.

namespace twise::detail {

inline void warn_of_lost_parameter_marks(const ParameterTable& table, ModelFormat format,
                                         const Reporter& reporter) {
  const bool is_pict = format == ModelFormat::pict;
  const bool is_acts = format == ModelFormat::acts;
  std::string lost;
  const auto note = [&](bool is_lost, const char* what) {
    if (is_lost && lost.find(what) == std::string::npos) lost += concat({lost.empty() ? "" : ", ", what});
  };
  for (const Parameter& parameter : table.parameters) {
    note(!is_pict && parameter.is_result, "which parameters are results");
    note(!is_pict && parameter.strength, "the strengths of single parameters");
    for (const Parameter::Value& value : parameter.values) {
      note(!is_pict && !value.aliases.empty(), "aliases");
      note(!is_pict && value.weight != 1, "weights");
      note(!is_pict && !is_acts && value.negative, "which values are negative");
      note(!is_acts && value.base, "base choices");
    }
  }
  for (const ParameterSet& set : table.sets) {
    const bool is_kept = is_pict ? fits_pict(table, set) : is_acts && set.strength;
    const bool is_relation = set.kind == ParameterSet::Kind::relation;
    note(!is_kept, is_relation ? "relations" : "sub-models");
    note(is_kept && is_acts && !is_relation, "that a relation was a sub-model");
  }
  note(!is_acts && !table.seed_rows.empty(), "the test set");
  if (!lost.empty())
    reporter.warn_always(
        {"not carried over: ", lost, "; the valid rows are the same, but a sample may differ"});
}

}  // namespace twise::detail
