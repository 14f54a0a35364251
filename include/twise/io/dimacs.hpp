#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <ostream>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "twise/io/atomic_file.hpp"
#include "twise/io/text_input.hpp"
#include "twise/model/feature_model.hpp"

namespace twise::detail {

class DimacsReader {
 public:
  /// `expected_bytes` is the file's size, or 0 if that is unknown.
  DimacsReader(TextInput& input, const ReadModelOptions& options, std::uint64_t expected_bytes)
      : input_(input), options_(options), expected_bytes_(expected_bytes), line_(input.line()) {}

  FeatureModel read() {
    for (; !input_.peek().empty(); input_.skip_block(line_ - input_.line())) {
      for (std::string_view block = input_.peek(); !block.empty();) {
        if (header_line_ != 0 && !terminated_) take_plain_clauses(block);
        if (block.empty()) break;
        ++line_;
        read_line(take_until(block, '\n'));
      }
    }
    check_counts();
    return build();
  }

 private:
  struct Name {
    std::size_t variable;
    std::size_t line;
    bool marked;
    std::string text;
  };

  /// The hot loop: lines of numbers and single spaces. It stops before any other line, and leaves that
  /// and every error to `read_line`. The `\n` that ends a block bounds each scan.
  void take_plain_clauses(std::string_view& block) {
    const char* at = block.data();
    const char* const end = at + block.size();
    const std::size_t variables = cnf_.variables();
    const std::size_t unfinished = clause_.size();
    while (at != end) {
      const char* next = at;
      for (;;) {
        const bool negative = *next == '-';
        next += negative ? 1 : 0;
        std::size_t number = 0;
        for (; is_digit(*next) && number <= variables; ++next) {
          number = number * 10 + static_cast<std::size_t>(*next - '0');
        }
        if (number - 1 >= variables || *next != ' ') break;
        clause_.emplace_back(number - 1, !negative);
        if (*++next == '0') break;
      }
      const bool whole =
          unfinished == 0 && !clause_.empty() && next[-1] == ' ' && next[0] == '0' && next[1] == '\n';
      if (!whole) break;
      cnf_.add(clause_);
      clause_.clear();
      at = next + 2;
      ++line_;
    }
    clause_.resize(unfinished);
    block.remove_prefix(static_cast<std::size_t>(at - block.data()));
  }

  void read_line(std::string_view line) {
    std::string_view word = take_word(line);
    if (word.starts_with('c')) {
      if (word.size() == 1) read_comment(line);
    } else if (word == "p") {
      read_header(line);
    } else if (word == "%") {
      terminated_ = true;
    } else {
      for (; !word.empty(); word = take_word(line)) read_literal(word);
    }
  }

  void read_comment(std::string_view text) {
    std::string_view word = take_word(text);
    if (word == "ind" || (word == "p" && take_word(text) == "show")) return read_shown(text);
    const bool marked = word.ends_with('$');
    if (marked) word.remove_suffix(1);
    const auto variable = to_number(word);
    text = trimmed(text);
    if (!variable || *variable == 0 || (text.empty() && !marked)) return;
    const std::size_t limit = input_.limits().variables;
    if (names_.size() == limit) input_.exceed(line_, limit, "variables", "variables");
    names_.push_back({*variable - 1, line_, marked, std::string(text)});
  }

  void read_shown(std::string_view text) {
    if (std::string_view ahead = text; !to_number(take_word(ahead))) return;  // prose, not a list
    shown_line_ = line_;
    for (std::string_view word = take_word(text); !word.empty(); word = take_word(text)) {
      const auto variable = to_number(word);
      if (!variable) input_.fail(line_, {"expected a variable's number in this list, found ", cite(word)});
      if (*variable != 0) shown_.push_back(*variable - 1);
    }
  }

  void read_header(std::string_view text) {
    if (header_line_ != 0) input_.fail(line_, {"a second 'p' line; the first is line ", header_line_});
    const std::string_view kind = take_word(text);
    const auto variables = to_number(take_word(text));
    const auto clauses = to_number(take_word(text));
    if (kind != "cnf") input_.fail(line_, {"the problem type ", cite(kind), " is not supported, only 'cnf'"});
    if (!variables || !clauses || !trimmed(text).empty()) {
      input_.fail(line_, {"expected 'p cnf VARIABLES CLAUSES'"});
    }
    constexpr std::size_t most_numbered = (std::size_t{1} << 28U) - 1;  // ten times it fits 32 bits
    const std::size_t limit = (std::min)(input_.limits().variables, most_numbered);
    if (*variables > limit) input_.exceed(line_, limit, "variables", "variables");
    header_line_ = line_;
    promised_ = *clauses;
    cnf_ = Cnf(*variables);
    // The file's size, not the header's claim, bounds what is reserved.
    constexpr std::uint64_t bytes_per_literal = 5;
    const auto literals = static_cast<std::size_t>(expected_bytes_ / bytes_per_literal);
    cnf_.reserve((std::min)(promised_, literals), literals);
  }

  void read_literal(std::string_view word) {
    if (header_line_ == 0)
      input_.fail(line_, {"expected the line 'p cnf VARIABLES CLAUSES' before ", cite(word)});
    const bool negative = word.starts_with('-');
    const auto number = to_number(word.substr(negative || word.starts_with('+') ? 1 : 0));
    if (!number || (negative && *number == 0)) input_.fail(line_, {"expected a literal, found ", cite(word)});
    if (terminated_) {
      if (*number != 0) input_.fail(line_, {"a clause follows the end mark '%'; remove one of them"});
    } else if (*number == 0) {
      cnf_.add(clause_);
      clause_.clear();
    } else if (*number > cnf_.variables()) {
      input_.fail(line_, {"literal ", cite(word), " is beyond the ", cnf_.variables(),
                          " variables of the header; correct the 'p cnf' line"});
    } else {
      clause_.emplace_back(*number - 1, !negative);
    }
  }

  void check_counts() {
    if (header_line_ == 0) input_.fail(line_, {"the line 'p cnf VARIABLES CLAUSES' is missing"});
    if (!clause_.empty()) input_.fail(line_, {"the last clause does not end with 0; is the file cut off?"});
    if (cnf_.size() < promised_) {
      input_.fail(header_line_, {"the header promises ", promised_, " clauses, but the file has ",
                                 cnf_.size(), "; is it cut off?"});
    }
    if (cnf_.size() > promised_) {
      input_.warn(header_line_,
                  {"the header promises ", promised_, " clauses; all ", cnf_.size(), " were read"});
    }
  }

  /// The name of each variable, or null.
  std::vector<Name*> names_by_variable() {
    std::vector<Name*> result(cnf_.variables());
    for (Name& name : names_) {
      if (name.variable >= result.size()) {
        input_.warn(name.line,
                    {"there is no such variable, so ", cite(name.text), " is taken for a comment"});
        continue;
      }
      Name*& known = result[name.variable];
      if (known != nullptr && known->text != name.text) {
        input_.fail(name.line, {"variable ", name.variable + 1, " is named ", cite(name.text), " here, and ",
                                cite(known->text), " on line ", known->line});
      }
      known = &name;
    }
    return result;
  }

  /// The variables that are features, in rising order.
  std::vector<std::size_t> choose_features(const std::vector<Name*>& names) {
    const DimacsFeatures rule = options_.dimacs_features;
    const auto unnamed = static_cast<std::size_t>(std::count(names.begin(), names.end(), nullptr));
    const bool by_list = rule == DimacsFeatures::automatic && shown_line_ != 0;
    const bool none_named = std::all_of(names.begin(), names.end(), [](auto* n) { return !n || n->marked; });
    std::vector<bool> listed(names.size());
    for (const std::size_t variable : shown_) {
      if (variable >= names.size()) input_.fail(shown_line_, {"a listed variable is beyond the header's"});
      listed[variable] = true;
    }
    const auto is_feature = [&](const Name* name, std::size_t variable) -> bool {
      const std::string& prefix = options_.auxiliary_prefix;
      if (name != nullptr && !prefix.empty() && name->text.starts_with(prefix)) return false;
      if (by_list) return listed[variable];
      if (name == nullptr) return rule == DimacsFeatures::all || none_named;
      return rule != DimacsFeatures::automatic || !name->marked;
    };
    std::vector<std::size_t> features;
    for (std::size_t variable = 0; variable < names.size(); ++variable) {
      if (is_feature(names[variable], variable)) features.push_back(variable);
    }
    const std::size_t limit = input_.limits().features;
    if (features.size() > limit) input_.exceed(header_line_, limit, "features", "features");
    if (rule == DimacsFeatures::automatic && !by_list && !none_named && unnamed > 0) {
      input_.warn(0, {unnamed, " of ", names.size(), " variables have no name, and are taken as auxiliary"});
    }
    return features;
  }

  FeatureNames name_features(const std::vector<std::size_t>& features, const std::vector<Name*>& names) {
    const auto name_of = [&](std::size_t variable) {
      const bool named = names[variable] != nullptr && !names[variable]->text.empty();
      return named ? names[variable]->text : std::to_string(variable + 1);
    };
    std::vector<std::string> texts;
    texts.reserve(features.size());
    for (const std::size_t variable : features) texts.push_back(name_of(variable));
    try {
      return FeatureNames(std::move(texts));
    } catch (const InputError&) {
      std::set<std::string> seen;
      for (const std::size_t variable : features) {
        if (seen.insert(name_of(variable)).second) continue;
        input_.fail(names[variable] != nullptr ? names[variable]->line : header_line_,
                    {"two variables have the name ", cite(name_of(variable)), "; rename one"});
      }
      throw;
    }
  }

  /// The clauses with the features numbered first, as a model needs them.
  [[nodiscard]] Cnf features_first(const std::vector<std::size_t>& features) const {
    std::vector<std::size_t> number(cnf_.variables());
    for (std::size_t variable = 0, before = 0; variable < number.size(); ++variable) {
      const bool is_feature = before < features.size() && features[before] == variable;
      number[variable] = is_feature ? before++ : features.size() + variable - before;
    }
    Cnf result(cnf_.variables());
    result.reserve(cnf_.size(), cnf_.length());
    std::vector<Literal> renumbered;
    for (const Clause clause : cnf_) {
      renumbered.clear();
      for (const Literal literal : clause)
        renumbered.emplace_back(number[literal.variable()], literal.value());
      result.add(renumbered);
    }
    return result;
  }

  FeatureModel build() {
    const std::vector<Name*> names = names_by_variable();
    std::vector<std::size_t> features = choose_features(names);
    Structure model;
    model.names = name_features(features, names);
    model.nodes.resize(features.size());
    const bool in_place = features.empty() || features.back() + 1 == features.size();
    model.clauses = in_place ? std::move(cnf_) : features_first(features);
    if (!in_place) model.source_variables = std::move(features);
    return FeatureModel(std::move(model));
  }

  TextInput& input_;
  const ReadModelOptions& options_;
  std::uint64_t expected_bytes_;
  std::size_t line_;
  std::size_t header_line_ = 0;
  std::size_t shown_line_ = 0;
  std::size_t promised_ = 0;
  bool terminated_ = false;
  std::vector<Name> names_;
  std::vector<std::size_t> shown_;
  std::vector<Literal> clause_;
  Cnf cnf_;
};

/// Auxiliary variables get no name, and a `c ind` line then lists the features.
inline void write_dimacs(std::ostream& out, std::span<const std::string> names, const Cnf& cnf) {
  for (std::size_t i = 0; i < names.size(); ++i) put(out, {"c ", i + 1, " ", names[i], "\n"});
  if (cnf.variables() > names.size()) {
    put(out, "c ind ");
    for (std::size_t i = 0; i < names.size(); ++i) put(out, {i + 1, " "});
    put(out, "0\n");
  }
  put(out, {"p cnf ", cnf.variables(), " ", cnf.size(), "\n"});
  std::string line;
  for (const Clause clause : cnf) {
    line.clear();
    for (const Literal literal : clause) line.append(std::to_string(literal.dimacs())) += ' ';
    put(out, line += "0\n");
  }
}

}  // namespace twise::detail
