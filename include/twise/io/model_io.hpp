#pragma once

#include <filesystem>
#include <istream>
#include <ostream>
#include <string_view>

#include "twise/detail/support/definitions.hpp"
#include "twise/io/options.hpp"
#include "twise/model/feature_model.hpp"
#include "twise/support/file.hpp"

namespace twise {

/// Reads a model in UVL, FeatureIDE XML, SXFM, DIMACS, PICT, ACTS, CTWedge or CASA, told apart by content.
/// Throws `InputError`, with
/// file and line, for what is malformed or not supported, and `LimitError` beyond `options.limits`.
/// It calls no solver, so a model without valid products is read like any other.
FeatureModel read_model(const std::filesystem::path& path, const ReadModelOptions& options = {});
FeatureModel read_model(std::istream& in, const ReadModelOptions& options = {});
/// Like `read_model`, from a file's content.
FeatureModel parse_model(std::string_view text, const ReadModelOptions& options = {});

/// Writes a model with the same products, by default as UVL, and flushes the stream. What the format
/// cannot say directly is rewritten; a feature is added, with a warning, only where that is not possible.
/// The number of products stays the same too, unless that warning says otherwise.
/// In PICT, ACTS and CTWedge a feature model becomes parameters, whose rows are its products.
/// Throws `OutputError` if the stream fails, or, before anything is written, if a name or a rule does not
/// fit.
void write_model(std::ostream& out, const FeatureModel& model, const WriteModelOptions& options = {});

/// Replaces a file as `write_file` does. Unless a format is given, it goes by the suffix: `.uvl`, `.xml`
/// (FeatureIDE), `.sxfm` or `.sxfm.xml`, `.dimacs` or `.cnf`, `.pict`, `.acts`, `.ctw`, or `.citmodel`, which
/// gets its `.constraints` beside it. Another suffix is an `OutputError`.
void write_model(const std::filesystem::path& path, const FeatureModel& model,
                 WriteModelOptions options = {});

}  // namespace twise

#if TWISE_DEFINITIONS
#include "twise/detail/io/model_io-inl.hpp"
#endif
