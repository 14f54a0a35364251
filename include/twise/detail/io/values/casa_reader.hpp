#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include "twise/detail/io/text/text.hpp"
#include "twise/detail/io/text/text_input.hpp"
#include "twise/detail/io/values/parameter_draft.hpp"
#include "twise/detail/io/values/source_cursor.hpp"
#include "twise/detail/support/files/file_input.hpp"
#include "twise/detail/support/files/path.hpp"

// Reads the input of CASA, a covering-array generator. A `.citmodel` has a strength, which is passed over,
// the number of parameters, and the size of each. Values are numbered from 0 through all parameters, and keep
// those numbers as their names here; the parameters are `p1`, `p2` and so on. The clauses are in the
// `.constraints` beside the file, or follow in the same text, as they do when both files are piped in.

namespace twise::detail {

/// The file that has the clauses of a `.citmodel`.
[[gnu::cold]] inline std::filesystem::path casa_constraints_path(std::filesystem::path model) {
  return model.replace_extension(model.extension() == ".CITMODEL" ? ".CONSTRAINTS" : ".constraints");
}

class CasaReader {
 public:
  CasaReader(TextInput& input, const ReadModelOptions& options)
      : input_(input), options_(options), draft_(input, LetterCase::significant) {}

  /// `path` is empty for text or a stream.
  [[gnu::cold]] FeatureModel read(const std::optional<std::filesystem::path>& path) {
    if (path && suffix_of(*path) == ".constraints")
      input_.fail(0, {"these are CASA's constraints; name the .citmodel beside them"});
    const std::string text = input_.rest();
    SourceCursor cursor(input_, text, 1);
    read_parameters(cursor);
    std::error_code ignored;
    if (!cursor.at_end()) {
      read_clauses(cursor, input_);
    } else if (path && std::filesystem::is_regular_file(casa_constraints_path(*path), ignored)) {
      read_clause_file(casa_constraints_path(*path));
    } else {
      input_.warn(0, {path ? "there is no .constraints file of the same name" : "no constraints follow",
                      ", so every row counts as valid"});
    }
    return draft_.finish("");
  }

 private:
  [[gnu::cold]] static std::size_t read_number(SourceCursor& cursor, const char* meaning) {
    const auto number = to_number(cursor.word_ahead());
    if (!number) cursor.fail_to_find({meaning, " in CASA's input"});
    cursor.take_bytes(cursor.word_ahead().size());
    return *number;
  }

  [[gnu::cold]] void read_parameters(SourceCursor& cursor) {
    read_number(cursor, "the strength");
    const std::size_t count = read_number(cursor, "the number of parameters");
    while (draft_.size() < count) {
      const std::size_t size = read_number(cursor, "the size of a parameter");
      draft_.open(concat({"p", draft_.size() + 1}), cursor.last_line());
      draft_.require_room(size);
      for (std::size_t i = 0; i < size; ++i) draft_.add_value(concat({values_.size() + i}));
      draft_.close();
      for (const Parameter::Value& value : draft_[draft_.size() - 1].values)
        values_.push_back(value.choice.feature);
    }
    if (!cursor.at_end() && cursor.line() == cursor.last_line())
      input_.fail(cursor.line(),
                  {"there are more sizes than the ", count, " parameters; correct their number"});
  }

  [[gnu::cold]] void read_clause_file(const std::filesystem::path& path) {
    if (options_.on_import) options_.on_import(path);
    std::filebuf bytes = open_input(path);
    TextInput file(
        bytes, {to_utf8(path), options_.encoding, options_.limits, options_.on_warning, /*is_sample=*/false});
    const std::string text = file.rest();
    SourceCursor cursor(file, text, 1);
    if (!cursor.at_end()) read_clauses(cursor, file);
  }

  [[gnu::cold]] void read_clauses(SourceCursor& cursor, const Reporter& file) {
    const std::size_t count = read_number(cursor, "the number of clauses");
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t length = read_number(cursor, "the length of a clause");
      const std::size_t line = cursor.line();
      cursor.recorded();
      std::vector<Formula::Node> nodes;
      for (std::size_t k = 0; k < length; ++k) {
        const bool is_negated = cursor.take("-");
        if (!is_negated && !cursor.take("+")) cursor.fail_to_find({"'+' or '-' before a value"});
        const std::size_t value = read_number(cursor, "a value");
        if (value >= values_.size())
          file.fail(cursor.last_line(),
                    {"there is no value ", value, "; the model has ", values_.size(), ", from 0 on"});
        nodes.push_back({Formula::Kind::feature, static_cast<std::uint32_t>(values_[value].index())});
        if (is_negated) nodes.push_back({Formula::Kind::negation, 1});
      }
      nodes.push_back({Formula::Kind::disjunction, static_cast<std::uint32_t>(length)});
      draft_.add_constraint(Formula(std::move(nodes)), cursor.recorded(), file.at(line));
    }
    if (!cursor.at_end())
      file.fail(cursor.line(), {"more follows the ", count, " clauses; correct their number"});
  }

  TextInput& input_;
  const ReadModelOptions& options_;
  ParameterDraft draft_;
  std::vector<Feature> values_;  // by CASA's number
};

}  // namespace twise::detail
