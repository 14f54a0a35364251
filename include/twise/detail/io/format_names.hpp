#pragma once

#include <array>
#include <span>
#include <string_view>
#include <utility>

#include "twise/io/options.hpp"

// The names of the file formats and encodings, as the command's `--format` and `--encoding` take them. These
// are the definitions of the three tables that `twise/io/options.hpp` declares. That header includes this
// file even when the library is compiled separately, because the tables can be used in constant expressions.
// Users see only spans, so a row can be added without changing a public type.

namespace twise {

namespace detail {

inline constexpr std::array<std::pair<std::string_view, ModelFormat>, 8> all_model_formats{
    {{"uvl", ModelFormat::uvl},
     {"featureide", ModelFormat::featureide},
     {"sxfm", ModelFormat::sxfm},
     {"dimacs", ModelFormat::dimacs},
     {"pict", ModelFormat::pict},
     {"acts", ModelFormat::acts},
     {"ctwedge", ModelFormat::ctwedge},
     {"casa", ModelFormat::casa}}};
inline constexpr std::array<std::pair<std::string_view, SampleFormat>, 11> all_sample_formats{
    {{"csv", SampleFormat::csv},
     {"featureide-csv", SampleFormat::featureide_csv},
     {"featjar-csv", SampleFormat::featjar_csv},
     {"icpl", SampleFormat::icpl},
     {"pict", SampleFormat::pict},
     {"plain", SampleFormat::plain},
     {"casa", SampleFormat::casa},
     {"config", SampleFormat::config},
     {"config-xml", SampleFormat::config_xml},
     {"json", SampleFormat::json},
     {"kconfig", SampleFormat::kconfig}}};
inline constexpr std::array<std::pair<std::string_view, Encoding>, 5> all_encodings{
    {{"utf-8", Encoding::utf8},
     {"utf-16le", Encoding::utf16le},
     {"utf-16be", Encoding::utf16be},
     {"windows-1252", Encoding::windows1252},
     {"latin-1", Encoding::windows1252}}};

}  // namespace detail

inline constexpr std::span<const std::pair<std::string_view, ModelFormat>> model_formats =
    detail::all_model_formats;
inline constexpr std::span<const std::pair<std::string_view, SampleFormat>> sample_formats =
    detail::all_sample_formats;
inline constexpr std::span<const std::pair<std::string_view, Encoding>> encodings = detail::all_encodings;

}  // namespace twise
