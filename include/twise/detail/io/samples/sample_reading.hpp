#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <new>
#include <streambuf>
#include <string>
#include <system_error>
#include <vector>

#include "twise/detail/io/kconfig/kconfig_reader.hpp"
#include "twise/detail/io/samples/casa_sample.hpp"
#include "twise/detail/io/samples/configuration_folder.hpp"
#include "twise/detail/io/samples/configuration_reader.hpp"
#include "twise/detail/io/samples/json_reader.hpp"
#include "twise/detail/io/samples/sample_detection.hpp"
#include "twise/detail/io/samples/sample_rows.hpp"
#include "twise/detail/io/samples/table_reader.hpp"
#include "twise/detail/io/text/text.hpp"
#include "twise/detail/io/text/text_input.hpp"
#include "twise/detail/io/values/value_sample_reading.hpp"
#include "twise/detail/support/files/file_input.hpp"
#include "twise/detail/support/files/path.hpp"
#include "twise/detail/support/messages/refuse.hpp"
#include "twise/io/options.hpp"

// The common path of all public functions that read a sample. For a stream, a file, or each configuration
// file of a folder, it wraps the bytes in a `TextInput`, detects the format unless that is known, and calls
// the format's reader, which adds the products to one `SampleRows`. To read a further format, add it to
// `SampleFormat` and `sample_formats`, let `detect_sample_format` recognise it, and call its reader here.

namespace twise::detail {

/// What is known of a file before its content is seen.
enum class SampleSource : std::uint8_t {
  unknown,
  named_as_list,  ///< its name is that of a `.config` file
  in_folder,      ///< so it is a configuration
};

inline SampleFormat format_to_read(TextInput& input, const SampleRows& result, SampleFormat given,
                                   SampleSource kind) {
  if (kind == SampleSource::in_folder) {
    // A folder may have both of FeatureIDE's formats, whichever of them is given.
    const SampleFormat found = detect_configuration_format(input, result);
    return found == SampleFormat::config_xml ||
                   (given != SampleFormat::config && given != SampleFormat::kconfig)
               ? found
               : given;
  }
  return given == SampleFormat::automatic
             ? detect_sample_format(input, result, kind == SampleSource::named_as_list)
             : given;
}

/// Adds the rows of one file to `result`. Messages call the file `name`.
inline void read_sample_file(std::streambuf& bytes, const std::string& name, SampleSource kind,
                             const ReadSampleOptions& options, SampleRows& result) try {
  TextInput input(bytes, {name, options.encoding, options.limits, options.on_warning, /*is_sample=*/true});
  result.files.push_back(name);
  const bool may_have_values = !result.model.parameters().empty() && kind != SampleSource::in_folder;
  if (may_have_values && read_value_sample(input, result, options.format)) return;
  const bool is_xml = kind == SampleSource::in_folder && lower_case(name).ends_with(".xml");
  const SampleFormat format =
      is_xml ? SampleFormat::config_xml : format_to_read(input, result, options.format, kind);
  if (format == SampleFormat::kconfig && name.ends_with("defconfig")) {
    input.warn(
        0, {"a defconfig leaves out the options that have their defaults, which the model does not know, ",
            "so they count as off; let Kconfig expand it to a whole .config first"});
  }
  if (format == SampleFormat::json) return JsonSampleReader(input, result).read();
  if (format == SampleFormat::casa) return read_casa_sample(input, result);
  if (format == SampleFormat::config) return read_config(input, result);
  if (format == SampleFormat::config_xml) return read_config_xml(input, result);
  if (format == SampleFormat::kconfig) return KconfigReader(input, result).read();
  TableReader(input, result).read(format);
} catch (const std::bad_alloc&) {
  throw LimitError(located(Location{name}, "there is not enough memory for this sample"));
}

inline SampleRows read_sample_rows(std::streambuf& bytes, const FeatureModel& model,
                                   const ReadSampleOptions& options) {
  SampleRows result(model, options);
  read_sample_file(bytes, options.name, SampleSource::unknown, options, result);
  result.names.renamings().require_all_used(result.unknown);
  return result;
}

inline SampleRows read_sample_rows(const std::filesystem::path& path, const FeatureModel& model,
                                   const ReadSampleOptions& options) {
  SampleRows result(model, options);
  std::error_code ignored;
  const bool is_folder = std::filesystem::is_directory(path, ignored);
  const SampleSource kind = is_folder             ? SampleSource::in_folder
                            : has_list_name(path) ? SampleSource::named_as_list
                                                  : SampleSource::unknown;
  for (const auto& each : is_folder ? configuration_files(path, model, options) : std::vector{path}) {
    std::filebuf file = open_input(each);
    read_sample_file(file, to_utf8(each), kind, options, result);
  }
  // A file with nothing but comments could be either tool's, and goes with its neighbours.
  for (SampleRows::Row& row : result.rows) {
    if (result.kconfig && row.format == SampleFormat::config && row.selected.none() && row.lost.empty())
      row.format = SampleFormat::kconfig;
  }
  result.names.renamings().require_all_used(result.unknown);
  return result;
}

}  // namespace twise::detail
