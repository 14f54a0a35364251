#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <istream>
#include <optional>
#include <ostream>
#include <string_view>
#include <system_error>

#include "twise/detail/io/models/model_detection.hpp"
#include "twise/detail/io/models/model_reading.hpp"
#include "twise/detail/io/models/model_writing.hpp"
#include "twise/detail/support/files/file_input.hpp"
#include "twise/detail/support/files/file_output.hpp"
#include "twise/io/casa.hpp"
#include "twise/io/model_io.hpp"
#include "twise/support/file.hpp"

// The definitions of the functions that `twise/io/model_io.hpp` declares and documents. They open the file or
// stream, and leave the formats to `read_any_model` and `write_any_model`.

namespace twise {

TWISE_INLINE FeatureModel read_model(const std::filesystem::path& path, const ReadModelOptions& options) {
  std::filebuf file = detail::open_input(path);
  std::error_code unknown;
  const std::uint64_t size = std::filesystem::file_size(path, unknown);
  return detail::read_any_model(file, unknown ? 0 : size, path, options);
}

TWISE_INLINE FeatureModel read_model(std::istream& in, const ReadModelOptions& options) {
  return detail::read_any_model(detail::buffer_of(in, options.name), 0, std::nullopt, options);
}

TWISE_INLINE FeatureModel parse_model(std::string_view text, const ReadModelOptions& options) {
  detail::ViewBuffer bytes(text);
  return detail::read_any_model(bytes, text.size(), std::nullopt, options);
}

TWISE_INLINE void write_model(std::ostream& out, const FeatureModel& model,
                              const WriteModelOptions& options) {
  detail::write_any_model(out, model, options);
  detail::finish(out);
}

TWISE_INLINE void write_model(const std::filesystem::path& path, const FeatureModel& model,
                              WriteModelOptions options) {
  if (options.format == ModelFormat::automatic) options.format = detail::model_format_of(path);
  if (options.format != ModelFormat::casa)
    return write_file(path, [&](std::ostream& out) { write_model(out, model, options); });
  const std::filesystem::path beside = detail::casa_constraints_path(path);
  if (beside == path)
    detail::refuse_output({detail::to_utf8(path), ": name the .citmodel, and this file goes beside it"});
  write_file(path, [&](std::ostream& out) {
    write_file(beside, [&](std::ostream& clauses) {
      write_casa(out, clauses, model, /*strength=*/2, options.on_warning);
    });
  });
}

}  // namespace twise
