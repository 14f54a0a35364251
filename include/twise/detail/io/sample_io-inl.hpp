#pragma once

#include <cstddef>
#include <filesystem>
#include <istream>
#include <ostream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "twise/detail/io/samples/folder_writer.hpp"
#include "twise/detail/io/samples/old_sample.hpp"
#include "twise/detail/io/samples/sample_detection.hpp"
#include "twise/detail/io/samples/sample_reading.hpp"
#include "twise/detail/io/samples/sample_results.hpp"
#include "twise/detail/io/samples/sample_rows.hpp"
#include "twise/detail/io/samples/sample_writing.hpp"
#include "twise/detail/support/files/file_input.hpp"
#include "twise/detail/support/files/file_output.hpp"
#include "twise/io/output_paths.hpp"
#include "twise/io/sample_io.hpp"
#include "twise/model/finder.hpp"  // for programs that rely on it coming with this header
#include "twise/support/file.hpp"

// The definitions of the functions that `twise/io/sample_io.hpp` declares and documents. Each reading
// function has two steps: `read_sample_rows` records what the file says, whatever its format, and a second
// function turns that into whole products, partial ones or an `OldSample` (a sample of an earlier version of
// the model), and refuses what does not fit that form.

namespace twise {

namespace detail {

inline OldSample old_sample(const SampleRows& file, ReadSampleOptions options) {
  OldSample result{
      .unknown = file.unknown, .missing = missing_features(file), .likely_renamed = likely_renamings(file)};
  options.on_origin = [&result, &file, users = options.on_origin](Origin origin) {
    // A switch that the model has lost is gone from the product too. Numbers and text were never features.
    std::erase_if(origin.settings, [&](const Setting& setting) {
      return file.kconfig && is_tristate(setting.value) && file.kconfig->find(setting.option) == nullptr;
    });
    if (users) users(origin);
    result.origins.push_back(std::move(origin));
  };
  result.products = partial_products(file, options, Warned::of_changes);
  return result;
}

/// Both return the number of products.
inline std::size_t write_to(std::ostream& out, ProductStream products, const WriteSampleOptions& options) {
  write_any_sample(out, products, options);
  warn_of_lost_settings(products.names(), options);
  finish(out);
  return products.taken();
}

inline std::size_t write_to(const std::filesystem::path& path, ProductStream products,
                            WriteSampleOptions options) {
  options.format = require_sample_path(path, options.format);
  if (is_configuration_format(options.format)) {
    write_configurations(path, products, options);
  } else {
    write_file(path, [&](std::ostream& out) { write_any_sample(out, products, options); });
  }
  warn_of_lost_settings(products.names(), options);
  return products.taken();
}

}  // namespace detail

TWISE_INLINE Sample read_sample(const std::filesystem::path& path, const FeatureModel& model,
                                const ReadSampleOptions& options) {
  return detail::whole_products(detail::read_sample_rows(path, model, options), options);
}

TWISE_INLINE Sample read_sample(std::istream& in, const FeatureModel& model,
                                const ReadSampleOptions& options) {
  return detail::whole_products(detail::read_sample_rows(detail::buffer_of(in, options.name), model, options),
                                options);
}

TWISE_INLINE Sample parse_sample(std::string_view text, const FeatureModel& model,
                                 const ReadSampleOptions& options) {
  detail::ViewBuffer bytes(text);
  return detail::whole_products(detail::read_sample_rows(bytes, model, options), options);
}

TWISE_INLINE std::vector<PartialProduct> read_partial_products(const std::filesystem::path& path,
                                                               const FeatureModel& model,
                                                               const ReadSampleOptions& options) {
  return detail::known_partial_products(detail::read_sample_rows(path, model, options), options);
}

TWISE_INLINE std::vector<PartialProduct> read_partial_products(std::istream& in, const FeatureModel& model,
                                                               const ReadSampleOptions& options) {
  return detail::known_partial_products(
      detail::read_sample_rows(detail::buffer_of(in, options.name), model, options), options);
}

TWISE_INLINE OldSample read_old_sample(const std::filesystem::path& path, const FeatureModel& model,
                                       const ReadSampleOptions& options) {
  return detail::old_sample(detail::read_sample_rows(path, model, options), options);
}

TWISE_INLINE OldSample read_old_sample(std::istream& in, const FeatureModel& model,
                                       const ReadSampleOptions& options) {
  return detail::old_sample(detail::read_sample_rows(detail::buffer_of(in, options.name), model, options),
                            options);
}

TWISE_INLINE void write_sample(std::ostream& out, const Sample& sample, const WriteSampleOptions& options) {
  detail::write_to(out, detail::ProductStream(sample), options);
}

TWISE_INLINE void write_sample(const std::filesystem::path& path, const Sample& sample,
                               WriteSampleOptions options) {
  detail::write_to(path, detail::ProductStream(sample), std::move(options));
}

TWISE_INLINE std::size_t write_products(std::ostream& out, const FeatureNames& names,
                                        const ProductSource& next, const WriteSampleOptions& options) {
  return detail::write_to(out, detail::ProductStream(names, next), options);
}

TWISE_INLINE std::size_t write_products(const std::filesystem::path& path, const FeatureNames& names,
                                        const ProductSource& next, WriteSampleOptions options) {
  return detail::write_to(path, detail::ProductStream(names, next), std::move(options));
}

}  // namespace twise
