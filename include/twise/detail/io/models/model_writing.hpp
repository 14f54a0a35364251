#pragma once

#include <cstddef>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

#include "twise/detail/io/models/dimacs_writer.hpp"
#include "twise/detail/io/models/featureide_writer.hpp"
#include "twise/detail/io/models/sxfm_writer.hpp"
#include "twise/detail/io/models/tree_conversion.hpp"
#include "twise/detail/io/models/uvl_writer.hpp"
#include "twise/detail/io/text/name_rules.hpp"
#include "twise/detail/io/text/reporter.hpp"
#include "twise/detail/io/values/language_writing.hpp"
#include "twise/io/casa.hpp"
#include "twise/io/options.hpp"

// The common path of the public `write_model`. For the chosen format it checks or replaces the names,
// converts the model into what the format can express, and only then calls the writer, so that a refusal
// comes before any output. A new format of models needs a writer, a suffix in `model_format_of`, and a case
// here.

namespace twise::detail {

/// For a format that has no abstract features, except perhaps the one that is called `exempt`.
inline void warn_of_lost_marks(const FeatureModel& model, std::string_view format, Reporter& reporter,
                               std::string_view exempt = {}) {
  std::size_t marked = 0;
  for (const Feature feature : model.features())
    marked += model.is_abstract(feature) && model.name(feature) != exempt ? 1U : 0U;
  if (marked > 0)
    reporter.warn_always({format, " cannot mark a feature as abstract, so ", marked, " became concrete"});
}

inline void write_any_model(std::ostream& out, const FeatureModel& model, const WriteModelOptions& options) {
  Reporter reporter("", options.on_warning);
  const auto names = [&](const NameRule& rule) {
    return writable_names(model.names(), rule, options.rename, reporter);
  };
  const auto tree = [&](const NameRule& rule, TreeFormat format) {
    return TreeConverter(model, names(rule), format, reporter).convert();
  };
  switch (options.format) {
    case ModelFormat::automatic:
    case ModelFormat::uvl:
      write_uvl(out, tree(uvl_names, uvl_format));
      break;
    case ModelFormat::featureide:
      write_featureide(out, tree(featureide_names, featureide_format));
      break;
    case ModelFormat::sxfm: {
      const WritableTree converted = tree(sxfm_names, sxfm_format);
      write_sxfm(out, converted);
      warn_of_sxfm_misreadings(converted, reporter);
      warn_of_lost_marks(model, "SXFM", reporter);
      break;
    }
    case ModelFormat::dimacs: {
      const std::vector<std::string> fitted = names(dimacs_names);
      const bool literal_names = needs_literal_names(model, fitted, reporter);
      write_dimacs(out, fitted, model.cnf(), literal_names);
      warn_of_lost_values(model, reporter);
      warn_of_lost_marks(model, "DIMACS", reporter, literal_names ? std::string_view() : dimacs_root);
      break;
    }
    case ModelFormat::pict:
    case ModelFormat::acts:
    case ModelFormat::ctwedge:
      return write_language(out, model, options, reporter);
    case ModelFormat::casa:
      return write_casa(out, out, model, /*strength=*/2, options.on_warning);
  }
  if (const auto& table = structure_of(model).parameters)
    warn_of_lost_parameter_marks(*table, options.format, reporter);
}

}  // namespace twise::detail
