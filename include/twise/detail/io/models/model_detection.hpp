#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "twise/detail/io/text/text.hpp"
#include "twise/detail/io/text/text_input.hpp"
#include "twise/detail/io/values/language_detection.hpp"
#include "twise/detail/support/files/path.hpp"
#include "twise/detail/support/messages/refuse.hpp"
#include "twise/io/options.hpp"

// Chooses a model's format where the user names none: `read_model` goes by the first word of the content,
// since suffixes such as `.xml` and `.txt` say little, and `write_model` by the suffix of the path.

namespace twise::detail {

/// Takes only blank lines from the input. Any XML gives `featureide`: the caller parses it, and tells SXFM by
/// the top element. Throws `InputError` if no format fits.
inline ModelFormat detect_model_format(TextInput& input, const PictSyntax& pict) {
  const std::string_view whole_start = input.peek_past_blank_lines();
  std::string_view start = whole_start;
  const std::string_view word = take_word(start);
  if (word.empty()) input.fail(0, {"the file is empty"});
  if (word.starts_with('<')) return ModelFormat::featureide;
  if (looks_like_acts(whole_start)) return ModelFormat::acts;
  if (looks_like_ctwedge(whole_start)) return ModelFormat::ctwedge;
  if (looks_like_citmodel(whole_start)) return ModelFormat::casa;
  if (looks_like_pict(whole_start, pict.value_separator, /*surely=*/true)) return ModelFormat::pict;
  // Past this point PICT's files have a fault, which only their own reader can name.
  const bool may_be_pict = looks_like_pict(whole_start, pict.value_separator, /*surely=*/false);
  if (may_be_pict && word.ends_with(':') && start.find("\np cnf") == std::string_view::npos)
    return ModelFormat::pict;
  for (const char* opening : {"namespace", "include", "imports", "features", "constraints", "//", "/*"}) {
    if (word.starts_with(opening)) return ModelFormat::uvl;
  }
  if (word == "p" || word == "P" || word == "C" ||
      (word[0] == 'c' && (word.size() == 1 || !is_letter(word[1]))))
    return ModelFormat::dimacs;
  if (word == "config" || word == "mainmenu" || start.find("\nconfig ") != std::string_view::npos) {
    input.fail(0,
               {"this looks like a Kconfig file, which twise does not read as a model; export it as DIMACS, ",
                "with a tool such as Kmax or KConfigReader"});
  }
  if (may_be_pict) return ModelFormat::pict;
  input.fail(input.line() + 1,
             {"this is not a feature model in UVL, FeatureIDE XML, SXFM or DIMACS, nor a model for PICT, "
              "ACTS, CTWedge or CASA: it begins with ",
              cite(word)});
}

/// Throws `OutputError` if the suffix names no format.
inline ModelFormat model_format_of(const std::filesystem::path& path) {
  const std::string suffix = suffix_of(path);
  if (suffix == ".uvl") return ModelFormat::uvl;
  if (suffix == ".dimacs" || suffix == ".cnf") return ModelFormat::dimacs;
  if (suffix == ".sxfm" || (suffix == ".xml" && suffix_of(path.stem()) == ".sxfm")) return ModelFormat::sxfm;
  if (suffix == ".xml") return ModelFormat::featureide;
  if (suffix == ".pict") return ModelFormat::pict;
  if (suffix == ".acts") return ModelFormat::acts;
  if (suffix == ".ctw") return ModelFormat::ctwedge;
  if (suffix == ".citmodel") return ModelFormat::casa;
  refuse_output({to_utf8(path),
                 ": the suffix names no model format; use .uvl, .xml, .sxfm, .dimacs, .pict, .acts, "
                 ".ctw or .citmodel, or name one"});
}

}  // namespace twise::detail
