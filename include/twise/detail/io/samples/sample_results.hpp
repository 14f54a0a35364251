#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "twise/detail/io/samples/interpretation.hpp"
#include "twise/detail/io/samples/origins.hpp"
#include "twise/detail/io/samples/sample_rows.hpp"
#include "twise/detail/io/text/reporter.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/messages/suggest.hpp"
#include "twise/io/options.hpp"

// Turns the rows that were read from a sample's file (`SampleRows`) into what the caller asked for, whole
// products or partial ones, and judges the file's gaps. A table may lack a feature only where that can be
// solved for or left open, and may have an unknown name only if it cannot be a misspelt feature. FeatureIDE
// and Kconfig accept both in their configurations, so there they draw warnings.

namespace twise::detail {

/// What a name is that the model does not have.
inline const char* kind_of_name(const SampleRows& file, const std::string& name) {
  if (!file.has_values) return "feature";
  return has_any(name, "=") ? "value" : "parameter";
}

[[noreturn]] inline void refuse_unknown(const SampleRows& file, std::size_t place = 0) {
  const std::string& name = file.unknown[place];
  throw InputError(file.unknown_at[place],
                   concat({"the model has no ", kind_of_name(file, name), " ", cite(name),
                           did_you_mean(name, file.model.names().all()),
                           "; correct or remove it, or update the sample to the model"}));
}

[[noreturn]] inline void refuse_undecided(const SampleRows& file, std::size_t product,
                                          const FeatureSet& undecided) {
  TWISE_ASSERT(undecided.any());
  const std::size_t feature = undecided.find_first();
  const Feature named = file.has_values ? structure_of(file.model).nodes[feature].parent : Feature(feature);
  const std::string name =
      concat({file.has_values ? "parameter " : "feature ", cite(file.model.name(named))});
  const bool has_more = undecided.count() > 1 && !file.has_values;
  const std::string more = has_more ? concat({" and ", undecided.count() - 1, " more"}) : "";
  const std::string remedy = concat({", or let open ", file.has_values ? "parameters" : "features",
                                     " be solved for with the option 'complete'"});
  if (file.mentioned[feature]) {
    throw InputError(file.where(file.rows[product]), concat({"product ", product + 1, " leaves ", name, more,
                                                             " undecided; give a value", remedy}));
  }
  throw InputError({file.files.front(), file.header_line},
                   concat({"the sample lacks ", name, more, "; add the missing values", remedy}));
}

/// Configurations that share no name with the model would all be read as empty.
inline void require_related(const SampleRows& file) {
  if (!file.has_configurations() || file.mentioned.any() || file.unknown.size() < 2) return;
  throw InputError(file.unknown_at.front(), concat({"the model has none of the names ", listing(file.unknown),
                                                    ". Is it a sample of another model?"}));
}

inline void warn_of_unknown(const SampleRows& file, const WarningHandler& on_warning) {
  constexpr std::size_t most_with_lines = 10;
  for (std::size_t i = 0; on_warning && i < file.unknown.size(); ++i) {
    const std::string& name = file.unknown[i];
    Reporter reporter(file.unknown_at[i].file, on_warning);
    if (i == most_with_lines) {
      const std::span<const std::string> rest = std::span(file.unknown).subspan(i);
      return Reporter("", on_warning).warn(0, {"nor has the model ", listing(rest)});
    }
    reporter.warn(file.unknown_at[i].line,
                  {cite(name), " is not a ", kind_of_name(file, name), " of the model",
                   did_you_mean(name, file.model.names().all()), ", and is passed over"});
  }
}

inline void warn_of_unmodelled(const SampleRows& file, const WarningHandler& on_warning) {
  if (file.unmodelled.empty()) return;
  std::vector<std::string> names;
  for (const auto& entry : file.unmodelled) names.push_back(entry.first);
  Reporter(file.files[file.unmodelled.begin()->second], on_warning)
      .warn(0, {"the model lacks the options ", listing(names),
                ", which have numbers or text; they do not count, ",
                "but stay in the files that are written for Kconfig"});
}

/// Interprets the rows in turn, and reports the origin of each.
class RowProducts {
 public:
  /// The file and the options must outlive it.
  RowProducts(const SampleRows& file, const ReadSampleOptions& options, Warned warned)
      : file_(file),
        options_(options),
        interpreter_(file, options),
        warnings_(file.model.names(), options.on_warning, warned) {
    if (warned == Warned::of_all) warn_of_unknown(file, options.on_warning);
    warn_of_unmodelled(file, options.on_warning);
  }

  Interpretation whole(std::size_t product) {
    Interpretation result = interpreter_(file_.rows[product]);
    report(product, result);
    return result;
  }

  PartialProduct partial(std::size_t product) {
    const SampleRows::Row& row = file_.rows[product];
    Interpretation values{row.selected, file_.undecided_in(row)};
    if (is_configuration_format(row.format)) {
      values = whole(product);
    } else {
      report(product, {row.selected});
    }
    PartialProduct choices;
    for (std::size_t i = 0; i < values.selected.size(); ++i) {
      if (values.guessed.empty() || !values.guessed[i]) choices.push_back({Feature(i), values.selected[i]});
    }
    return choices;
  }

  void finish() const { warnings_.finish(); }

 private:
  void report(std::size_t product, const Interpretation& values) {
    if (!options_.on_warning && !options_.on_origin) return;
    const SampleRows::Row& row = file_.rows[product];
    const Origin origin = origin_of(file_, row, values, interpreter_);
    warnings_.tell(product, origin);
    if (options_.on_origin) options_.on_origin(origin);
  }

  const SampleRows& file_;
  const ReadSampleOptions& options_;
  Interpreter interpreter_;
  OriginWarnings warnings_;
};

/// An undecided feature of a table is an error unless it is abstract or `options.complete` is set.
inline Sample whole_products(SampleRows file, const ReadSampleOptions& options) {
  if (!file.has_configurations()) {
    // An unknown name is an error if it may be a misspelt feature: if a feature is missing, or the file lists
    // only the selected ones. Otherwise it is taken for a column of notes.
    const FeatureSet required = options.complete ? FeatureSet(file.model.size())
                                                 : ~abstract_features(file.model) - result_values(file.model);
    if (!file.unknown.empty() && !file.mentioned.all()) refuse_unknown(file);
    for (std::size_t product = 0; product < file.rows.size(); ++product) {
      const SampleRows::Row& row = file.rows[product];
      if ((row.format == SampleFormat::json || file.has_values) && !row.lost.empty())
        refuse_unknown(file, row.lost.front());
      const FeatureSet undecided = file.undecided_in(row) & required;
      if (undecided.any()) refuse_undecided(file, product, undecided);
    }
  }
  if (file.kconfig) require_related(file);  // FeatureIDE itself only warns
  Sample sample(file.model.names());
  RowProducts products(file, options, Warned::of_all);
  for (std::size_t product = 0; product < file.rows.size(); ++product) {
    sample.add(Product(products.whole(product).selected));
    file.rows[product].selected = FeatureSet();  // so that a large sample is not in memory twice
  }
  products.finish();
  return sample;
}

inline std::vector<PartialProduct> partial_products(const SampleRows& file, const ReadSampleOptions& options,
                                                    Warned warned) {
  require_related(file);
  std::vector<PartialProduct> result;
  RowProducts products(file, options, warned);
  for (std::size_t product = 0; product < file.rows.size(); ++product)
    result.push_back(products.partial(product));
  products.finish();
  return result;
}

/// In a table, a name that the model does not have is an error, except in a seed file of PICT's.
inline std::vector<PartialProduct> known_partial_products(const SampleRows& file,
                                                          const ReadSampleOptions& options) {
  if (!file.unknown.empty() && !file.has_configurations() && !file.is_seed_file) refuse_unknown(file);
  return partial_products(file, options, Warned::of_all);
}

}  // namespace twise::detail
