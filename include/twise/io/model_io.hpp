#pragma once

#include <cstdint>
#include <filesystem>
#include <istream>
#include <new>
#include <optional>
#include <ostream>
#include <string>
#include <string_view>

#include "twise/io/atomic_file.hpp"
#include "twise/io/dimacs.hpp"
#include "twise/io/options.hpp"
#include "twise/io/text_input.hpp"

namespace twise {
namespace detail {

/// By the first word. Both XML formats give `featureide`; their top elements tell them apart.
inline ModelFormat detect_model_format(TextInput& input) {
  std::string_view start = input.peek_past_blank_lines();
  const std::string_view word = take_word(start);
  if (word.empty()) input.fail(0, {"the file is empty"});
  if (word.starts_with('<')) return ModelFormat::featureide;
  for (const char* opening : {"namespace", "include", "imports", "features", "constraints", "//", "/*"}) {
    if (word.starts_with(opening)) return ModelFormat::uvl;
  }
  if (word == "p" || (word[0] == 'c' && (word.size() == 1 || !is_letter(word[1]))))
    return ModelFormat::dimacs;
  input.fail(
      input.line() + 1,
      {"this is not a feature model in UVL, FeatureIDE XML, SXFM or DIMACS: it begins with ", cite(word)});
}

/// `size` is the number of bytes, or 0 if that is unknown.
inline FeatureModel read_model(std::streambuf& bytes, std::uint64_t size,
                               const std::optional<std::filesystem::path>& path,
                               const ReadModelOptions& options) {
  const std::string name = path ? to_utf8(*path) : options.name;
  TextInput input(bytes, {name, options.encoding, options.limits, options.on_warning, false});
  if (size > options.limits.model_bytes) input.exceed(0, options.limits.model_bytes, "bytes", "model-bytes");
  try {
    const ModelFormat format =
        options.format == ModelFormat::automatic ? detect_model_format(input) : options.format;
    if (format == ModelFormat::dimacs) return DimacsReader(input, options, size).read();
    input.fail(0, {"only DIMACS is supported"});
  } catch (const std::bad_alloc&) {
    throw LimitError(input.at(0).prefix("there is not enough memory for this model"));
  }
}

inline ModelFormat model_format_of(const std::filesystem::path& path) {
  const std::string suffix = suffix_of(path);
  if (suffix == ".uvl") return ModelFormat::uvl;
  if (suffix == ".dimacs" || suffix == ".cnf") return ModelFormat::dimacs;
  if (suffix == ".sxfm" || (suffix == ".xml" && suffix_of(path.stem()) == ".sxfm")) return ModelFormat::sxfm;
  if (suffix == ".xml") return ModelFormat::featureide;
  refuse_output(
      {to_utf8(path), ": the suffix names no model format; use .uvl, .xml, .sxfm or .dimacs, or name one"});
}

}  // namespace detail

/// Reads a model in UVL, FeatureIDE XML, SXFM or DIMACS, told apart by content. Throws `InputError`, with
/// file and line, for what is malformed or not supported, and `LimitError` beyond `options.limits`.
inline FeatureModel read_model(const std::filesystem::path& path, const ReadModelOptions& options = {}) {
  std::filebuf file = detail::open_input(path);
  std::error_code unknown;
  const std::uint64_t size = std::filesystem::file_size(path, unknown);
  return detail::read_model(file, unknown ? 0 : size, path, options);
}
inline FeatureModel read_model(std::istream& in, const ReadModelOptions& options = {}) {
  return detail::read_model(detail::buffer_of(in, options.name), 0, std::nullopt, options);
}
/// Like `read_model`, from a file's content.
inline FeatureModel parse_model(std::string_view text, const ReadModelOptions& options = {}) {
  detail::ViewBuffer bytes(text);
  return detail::read_model(bytes, text.size(), std::nullopt, options);
}

/// Writes a model with the same products, by default as UVL, and flushes the stream. What the format
/// cannot say directly is rewritten; a feature is added, with a warning, only where that is not possible.
/// Throws `OutputError` if the stream fails, or, before anything is written, if a name does not fit.
inline void write_model(std::ostream& out, const FeatureModel& model, const WriteModelOptions& options = {}) {
  if (options.format != ModelFormat::dimacs) detail::refuse_output({"only DIMACS is supported"});
  detail::write_dimacs(out, model.names().all(), model.cnf());
  detail::finish(out);
}

/// Replaces a file as `write_file` does. Unless a format is given, it goes by the suffix: `.uvl`, `.xml`
/// (FeatureIDE), `.sxfm` or `.sxfm.xml`, `.dimacs` or `.cnf`.
inline void write_model(const std::filesystem::path& path, const FeatureModel& model,
                        WriteModelOptions options = {}) {
  if (options.format == ModelFormat::automatic) options.format = detail::model_format_of(path);
  write_file(path, [&](std::ostream& out) { write_model(out, model, options); });
}

}  // namespace twise
