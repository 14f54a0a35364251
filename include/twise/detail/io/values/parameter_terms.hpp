#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "twise/detail/io/values/letter_case.hpp"
#include "twise/detail/io/values/parameter_draft.hpp"
#include "twise/detail/model/values/number_key.hpp"
#include "twise/detail/model/values/value_term.hpp"

// The parameters of a draft as terms for comparisons (see model/values/value_term.hpp), with the circuit that
// all constraints of one file share. A parameter is sorted by number or by text when a constraint first needs
// that, so a comparison with a constant costs a binary search.

namespace twise::detail {

/// As `number_key`, but with `inf` and `-inf`, which PICT takes for numbers.
[[gnu::cold]] inline std::string extended_number_key(std::string_view text) {
  const std::string_view unsigned_text = text.substr(has_any(text.substr(0, 1), "+-") ? 1 : 0);
  if (is_word(unsigned_text, "INF") || is_word(unsigned_text, "INFINITY")) return text[0] == '-' ? "/" : "3";
  return number_key(text);
}

/// Whether the parameter compares as a number. `nan` is one, though it equals none.
[[gnu::cold]] inline bool has_only_numbers(const Parameter& parameter) {
  for (const Parameter::Value& value : parameter.values) {
    if (extended_number_key(value.name).empty() && !is_word(value.name, "NAN")) return false;
  }
  return true;
}

class ParameterTerms {
 public:
  /// The draft has all its parameters.
  [[gnu::cold]] explicit ParameterTerms(ParameterDraft& draft)
      : draft_(draft),
        circuit_(draft.input().limits().variables),
        terms_(2 * draft.size()),
        numeric_(draft.size()) {
    for (std::size_t place = 0; place < draft.size(); ++place)
      numeric_[place] = has_only_numbers(draft[place]);
  }

  [[nodiscard]] ParameterDraft& draft() const { return draft_; }
  [[nodiscard]] Circuit& circuit() { return circuit_; }
  [[nodiscard]] bool is_numeric(std::size_t place) const { return numeric_[place]; }

  Signal taken(const Parameter::Value& value) { return circuit_.selected(value.choice.feature); }

  /// What the text is compared by. As a number, it is empty for text that is none.
  [[nodiscard, gnu::cold]] std::string key_of(std::string_view text, bool as_number) const {
    if (as_number) return extended_number_key(text);
    const bool is_truth = is_word(text, "TRUE") || is_word(text, "FALSE");
    const LetterCase letter_case = draft_.letter_case();
    const bool folds =
        letter_case == LetterCase::ignored || (letter_case == LetterCase::forgiven && is_truth);
    return folds ? in_capitals(text) : std::string(text);
  }

  /// As a number, it is undefined for the values that are none.
  [[gnu::cold]] const ValueTerm& term(std::size_t place, bool as_number) {
    ValueTerm& made = terms_[2 * place + (as_number ? 1 : 0)];
    if (!made.cases.empty() || made.defined != constant_true) return made;
    for (const Parameter::Value& value : draft_[place].values) {
      std::string key = key_of(value.name, as_number);
      if (as_number && key.empty()) {
        made.defined = circuit_.both(made.defined, ~taken(value));
      } else {
        made.cases.push_back({taken(value), std::move(key)});
      }
    }
    sort_cases(made, circuit_);
    return made;
  }

  /// The signal for "the parameter, then `comparison`, then the constant".
  [[gnu::cold]] Signal compare(std::size_t place, Comparison comparison, std::string_view constant,
                               bool as_number) {
    if (comparison == Comparison::unequal) return ~compare(place, Comparison::equal, constant, as_number);
    const ValueTerm& values = term(place, as_number);
    const Signal holds = TermRanges(values, circuit_).compared_with(comparison, key_of(constant, as_number));
    return comparison == Comparison::equal ? holds : circuit_.both(values.defined, holds);
  }

  [[gnu::cold]] Signal compare(std::size_t left, Comparison comparison, std::size_t right, bool as_number) {
    const ValueTerm& left_term = term(left, as_number);
    return compare_terms(left_term, comparison, term(right, as_number), circuit_);
  }

  /// For a constant that a constraint wants the parameter to equal, though no value does.
  [[gnu::cold]] void warn_of_unknown_value(std::size_t place, std::string_view name, std::size_t line) {
    constexpr std::size_t most_looked_into = 100;
    if (++unknown_values_ > most_looked_into) return;
    const Parameter& parameter = draft_[place];
    for (const Parameter::Value& value : parameter.values) {
      for (const std::string& alias : value.aliases) {
        if (key_of(alias, false) != key_of(name, false)) continue;
        return draft_.input().warn(
            line,
            {cite(name), " is an alias, which equals nothing in a constraint; write ", cite(value.name)});
      }
    }
    draft_.input().warn(line, {no_such_value(parameter, name), ", so nothing equals it"});
  }

 private:
  ParameterDraft& draft_;
  Circuit circuit_;
  LeanVector<ValueTerm> terms_;  // for each parameter, as text and as a number
  FeatureSet numeric_;           // by parameter
  std::size_t unknown_values_ = 0;
};

}  // namespace twise::detail
