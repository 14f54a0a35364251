#pragma once

#include <cstddef>
#include <ostream>
#include <string>
#include <vector>

#include "twise/detail/io/samples/casa_sample.hpp"
#include "twise/detail/io/samples/json_writer.hpp"
#include "twise/detail/io/samples/product_stream.hpp"
#include "twise/detail/io/samples/table_writer.hpp"
#include "twise/detail/io/text/listing.hpp"
#include "twise/detail/io/text/reporter.hpp"
#include "twise/detail/io/values/value_table_writer.hpp"
#include "twise/detail/support/messages/refuse.hpp"
#include "twise/io/options.hpp"

// Calls the writer for a sample's format, for the public `write_sample`. Only formats that are one file can
// go to a stream; a folder of configurations is written by `write_configurations`. A new format of samples
// needs a writer, a case here, and perhaps a suffix in `sample_format_of`.

namespace twise::detail {

/// Only Kconfig's files can record the settings that products were read with. Aliases are no loss.
inline void warn_of_lost_settings(const FeatureNames& names, const WriteSampleOptions& options) {
  if (options.format == SampleFormat::kconfig || NamedParameters::of(names) != nullptr || !options.on_warning)
    return;
  for (std::size_t row = 0; row < options.settings.size(); ++row) {
    std::vector<std::string> lines;
    for (const Setting& setting : options.settings[row])
      lines.push_back(concat({setting.option, "=", setting.value}));
    if (lines.empty()) continue;
    options.on_warning(concat({"product ", row + 1, " is written without ", listing(lines),
                               "; only the format 'kconfig' records that"}));
  }
}

inline void write_any_sample(std::ostream& out, ProductStream& products, const WriteSampleOptions& options) {
  const ParameterTable* const table = NamedParameters::of(products.names());
  if (table != nullptr && shows_values(options.format))
    return ValueTableWriter(*table, options).write(out, products);
  switch (options.format) {
    case SampleFormat::automatic:
    case SampleFormat::csv:
      write_csv(out, products);
      break;
    case SampleFormat::featureide_csv:
      write_featureide_csv(out, products, '1', '0');
      Reporter("", options.on_warning)
          .warn_always({"FeatureIDE 3.9 and later do not load 'featureide-csv', with its 1 and 0; for them, "
                        "choose the format 'featjar-csv'"});
      break;
    case SampleFormat::featjar_csv:
      write_featureide_csv(out, products, '+', '-');
      break;
    case SampleFormat::icpl:
      write_icpl(out, products);
      break;
    case SampleFormat::pict:
      write_pict(out, products);
      break;
    case SampleFormat::plain:
      write_plain(out, products);
      break;
    case SampleFormat::json:
      write_json(out, products);
      break;
    case SampleFormat::casa:
      write_casa_sample(out, products);
      break;
    case SampleFormat::kconfig:
      refuse_output({"Kconfig's configurations are a file per product; name a folder to write them to"});
    case SampleFormat::config:
    case SampleFormat::config_xml:
      refuse_output({"FeatureIDE configurations are a file per product; name a folder to write them to"});
  }
}

}  // namespace twise::detail
