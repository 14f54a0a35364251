#pragma once

#include <cstddef>
#include <filesystem>
#include <istream>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

#include "twise/detail/support/definitions.hpp"
#include "twise/io/options.hpp"
#include "twise/model/feature_model.hpp"
#include "twise/support/file.hpp"

namespace twise {

/// A sample that was made for an earlier version of a model.
struct OldSample {
  /// What each product says about the features that still exist.
  std::vector<PartialProduct> products{};
  /// Names in the file that the model does not have, each once.
  std::vector<std::string> unknown{};
  /// Features of the model that the file has no column for. Empty for `.config` files, which leave out
  /// features anyway.
  std::vector<Feature> missing{};
  /// One for each product. Its `changes` are already in `products`.
  std::vector<Origin> origins{};
  /// Guesses for `ReadSampleOptions::renamed`: a name has gone, and a feature has come that is the only one,
  /// or in its place, or spelt nearly the same.
  std::vector<Renaming> likely_renamed{};
};

/// Reads a sample of `model` from a file, or from a folder of configurations. Columns are matched by name,
/// and a configuration means what FeatureIDE or Kconfig takes it to mean. Abstract features that the file
/// leaves out are solved for, at a few calls to the solver for each such product. Products are not checked
/// for validity. Throws `InputError`, with file and line, for what is malformed or does not fit the model,
/// and `LimitError` beyond `options.limits`.
Sample read_sample(const std::filesystem::path& path, const FeatureModel& model,
                   const ReadSampleOptions& options = {});
Sample read_sample(std::istream& in, const FeatureModel& model, const ReadSampleOptions& options = {});
/// Like `read_sample`, from a file's content.
Sample parse_sample(std::string_view text, const FeatureModel& model, const ReadSampleOptions& options = {});

/// Like `read_sample`, but a table's columns may be missing and its cells undecided: empty, `?` or `*`.
/// In a seed file of PICT's, unknown columns and values are passed over with a warning.
/// Returns the decided features of each product. A valid configuration decides them all.
std::vector<PartialProduct> read_partial_products(const std::filesystem::path& path,
                                                  const FeatureModel& model,
                                                  const ReadSampleOptions& options = {});
std::vector<PartialProduct> read_partial_products(std::istream& in, const FeatureModel& model,
                                                  const ReadSampleOptions& options = {});

/// Like `read_partial_products`, but names that the model does not have are listed, and neither refused nor
/// warned of.
OldSample read_old_sample(const std::filesystem::path& path, const FeatureModel& model,
                          const ReadSampleOptions& options = {});
OldSample read_old_sample(std::istream& in, const FeatureModel& model, const ReadSampleOptions& options = {});

/// Writes a sample, by default as CSV, and flushes the stream. For a model with parameters, `csv`, `pict`,
/// `json` and `casa` are tables of values. Throws `OutputError` if the stream fails,
/// or, before anything is written, if the format cannot hold a name or a product.
void write_sample(std::ostream& out, const Sample& sample, const WriteSampleOptions& options = {});

/// Replaces a file as `write_file` does, or a folder of configurations. Unless a format is given, `.json`
/// is JSON, `.tsv` is PICT's, a path that ends in a slash or `.config` is a folder of `.config` files, and
/// all else CSV. Throws `OutputError` also for a path that `require_sample_path` refuses, such as a model's.
void write_sample(const std::filesystem::path& path, const Sample& sample, WriteSampleOptions options = {});

/// Like `write_sample`, for products that come one at a time, and returns their number. Only the formats
/// `icpl` and `casa` need them all in memory; they throw `OutputError` for more than `ReadLimits::products`.
/// If `next` throws, a file or folder stays as it was.
std::size_t write_products(std::ostream& out, const FeatureNames& names, const ProductSource& next,
                           const WriteSampleOptions& options = {});
std::size_t write_products(const std::filesystem::path& path, const FeatureNames& names,
                           const ProductSource& next, WriteSampleOptions options = {});

}  // namespace twise

#if TWISE_DEFINITIONS
#include "twise/detail/io/sample_io-inl.hpp"
#endif
