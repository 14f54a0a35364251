#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "twise/detail/support/files/file_kinds.hpp"
#include "twise/detail/support/files/file_start.hpp"
#include "twise/detail/support/files/path.hpp"

// What the suffix of a file's name promises to the programs that open it. The writers keep that promise or
// refuse the name. Each list has a space before and after every suffix.

namespace twise::detail {

/// Those of spreadsheets that are not plain text.
inline constexpr std::string_view workbook_suffixes = " .xlsx .xlsm .xlsb .xls .ods .numbers ";
inline constexpr std::string_view archive_suffixes = " .zip .gz .tgz .bz2 .xz .zst .7z .rar .tar .jar ";
inline constexpr std::string_view other_binary_suffixes =
    " .pdf .doc .docx .odt .pptx .png .jpg .jpeg .parquet .feather .sqlite .h5 .npy .rds .pkl ";
inline constexpr std::string_view model_suffixes =
    " .uvl .dimacs .cnf .sxfm .citmodel .constraints .pict .acts .ctw ";
inline constexpr std::string_view sample_suffixes = " .csv .tsv .config ";
/// Those of text formats that are neither a model's nor a table.
inline constexpr std::string_view markup_suffixes =
    " .xml .html .htm .xhtml .svg .fods .rtf .yaml .yml .toml .jsonl .ndjson .md .tex ";

/// In any letter case. A name such as `.config` is all suffix.
inline bool has_suffix_among(const std::filesystem::path& path, std::string_view suffixes) {
  const std::string name = folded_to_ascii(to_utf8(path.filename()));
  const std::size_t dot = name.rfind('.');
  return dot != std::string::npos && kinds::is_among(std::string_view(name).substr(dot), suffixes);
}

}  // namespace twise::detail
