#pragma once

#include <cstdint>
#include <filesystem>
#include <new>
#include <optional>
#include <streambuf>
#include <string>

#include "twise/detail/io/models/dimacs_reader.hpp"
#include "twise/detail/io/models/featureide_reader.hpp"
#include "twise/detail/io/models/model_detection.hpp"
#include "twise/detail/io/models/sxfm_reader.hpp"
#include "twise/detail/io/models/uvl_reader.hpp"
#include "twise/detail/io/text/text_input.hpp"
#include "twise/detail/io/text/xml_document.hpp"
#include "twise/detail/io/values/acts_reader.hpp"
#include "twise/detail/io/values/casa_reader.hpp"
#include "twise/detail/io/values/ctwedge_reader.hpp"
#include "twise/detail/io/values/pict_reader.hpp"
#include "twise/detail/support/files/path.hpp"
#include "twise/detail/support/messages/refuse.hpp"
#include "twise/io/options.hpp"

// The common path of the public `read_model` and `parse_model`: it wraps the bytes in a `TextInput`, detects
// the format unless the user named one, and calls that format's reader. To read a further format, add it to
// `ModelFormat` and `model_formats`, let `detect_model_format` recognise it, and call its reader here.

namespace twise::detail {

/// `size` is the number of bytes, or 0 if that is unknown. `path` is empty for text or a stream.
inline FeatureModel read_any_model(std::streambuf& bytes, std::uint64_t size,
                                   const std::optional<std::filesystem::path>& path,
                                   const ReadModelOptions& options) {
  const std::string name = path ? to_utf8(*path) : options.name;
  TextInput input(bytes, {name, options.encoding, options.limits, options.on_warning, /*is_sample=*/false});
  if (size > options.limits.model_bytes) input.exceed(0, options.limits.model_bytes, "bytes", "model-bytes");
  try {
    const ModelFormat format =
        options.format == ModelFormat::automatic ? detect_model_format(input, options.pict) : options.format;
    if (format == ModelFormat::dimacs) return DimacsReader(input, options, size).read();
    if (format == ModelFormat::uvl) return read_uvl(input, path, options);
    if (format == ModelFormat::pict) return PictReader(input, options.pict).read();
    if (format == ModelFormat::acts) return ActsReader(input).read();
    if (format == ModelFormat::ctwedge) return CtwedgeReader(input).read();
    if (format == ModelFormat::casa) return CasaReader(input, options).read(path);
    const XmlDocument xml(input);
    const bool is_sxfm = options.format == ModelFormat::automatic ? xml.top().name() == "feature_model"
                                                                  : format == ModelFormat::sxfm;
    return is_sxfm ? SxfmReader(xml, input).read() : FeatureIdeReader(xml, input).read();
  } catch (const std::bad_alloc&) {
    throw LimitError(located(input.at(0), "there is not enough memory for this model"));
  }
}

}  // namespace twise::detail
