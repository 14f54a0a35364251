#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <string_view>

#include "twise/detail/io/samples/cells.hpp"
#include "twise/detail/io/text/reporter.hpp"
#include "twise/detail/io/text/text.hpp"
#include "twise/detail/io/text/unicode.hpp"
#include "twise/detail/io/values/letter_case.hpp"
#include "twise/detail/io/values/parameter_terms.hpp"
#include "twise/detail/io/values/pict_syntax.hpp"
#include "twise/detail/model/values/parameter_table.hpp"
#include "twise/io/options.hpp"

// Which names of parameters and values PICT, ACTS and CTWedge can hold, so that they read back as the same.
// Any other is refused, or with the option `rename` replaced by an identifier, with a warning.

namespace twise::detail {

inline const char* language_name(ModelFormat format) {
  if (format == ModelFormat::pict) return "PICT";
  if (format == ModelFormat::acts) return "ACTS";
  return format == ModelFormat::ctwedge ? "CTWedge" : "CASA";
}

/// Whether it is an identifier that means nothing else in ACTS and CTWedge.
inline bool is_free_identifier(std::string_view name) {
  for (const char* keyword :
       {"AND", "OR", "NOT", "TRUE", "FALSE", "MODEL", "PARAMETERS", "CONSTRAINTS", "BOOLEAN", "STEP"}) {
    if (is_word(name, keyword)) return false;
  }
  return is_identifier(name.starts_with('_') ? concat({"a", name}) : std::string(name));
}

class LanguageNames {
 public:
  LanguageNames(ModelFormat format, bool rename, const Reporter& reporter)
      : format_(format), rename_(rename), reporter_(reporter) {}

  void fit(ParameterTable& table) const {
    for (Parameter& parameter : table.parameters) {
      if (is_pict() && parameter.is_result && !parameter.name.starts_with('$')) {
        reporter_.warn_always({"PICT marks a result with '$', so ", cite(parameter.name), " gets one"});
        parameter.name.insert(0, 1, '$');
      }
    }
    std::set<std::string> taken;
    LeanVector<Parameter*> unfit;
    for (Parameter& parameter : table.parameters) {
      if (!fits_parameter(parameter) || !taken.insert(key_of(parameter.name)).second)
        unfit.push_back(&parameter);
    }
    for (Parameter* const parameter : unfit)
      replace(parameter->name, "the name ", is_pict() && parameter->is_result ? "$" : "", taken);
    for (Parameter& parameter : table.parameters) fit_values(parameter);
  }

 private:
  [[nodiscard]] bool is_pict() const { return format_ == ModelFormat::pict; }
  [[nodiscard]] std::string key_of(std::string_view name) const {
    return is_pict() ? in_capitals(name) : std::string(name);
  }

  static bool is_plain_text(std::string_view name) {
    return is_utf8(name) && !has_controls(name) && !name.starts_with(byte_order_mark);
  }

  [[nodiscard]] bool fits_parameter(const Parameter& parameter) const {
    const std::string& name = parameter.name;
    if (!is_pict()) return is_free_identifier(name);
    const std::size_t at = name.find('@');
    const bool seems_strength =
        at != std::string::npos &&
        (parameter.strength || !number_key(without_padding(name.substr(at + 1))).empty());
    const std::string line = concat({name, ": ];"});
    return is_plain_text(name) && without_padding(name) == name && !has_any(name, ":") &&
           !has_any(name.substr(0, 1), "#{<[") && !name.starts_with("//") && !name.starts_with("/*") &&
           !seems_strength && name.starts_with('$') == parameter.is_result &&
           !starts_pict_constraint(concat({name, ": ]"})) &&
           !(starts_pict_constraint(line) && parameter.values.back().name.ends_with(';'));
  }

  [[nodiscard]] bool fits_value(std::string_view name) const {
    if (!is_plain_text(name)) return false;
    if (format_ == ModelFormat::ctwedge) return !has_any(name, "\"\\");
    if (without_padding(name) != name) return false;
    if (is_pict()) return !has_any(name, ",|") && !name.starts_with('~');
    return !name.empty() && name != "*" && !has_any(name, ",;\"[]") && !name.starts_with("--");
  }

  void fit_values(Parameter& parameter) const {
    const std::string what = concat({"a value of ", cite(parameter.name), ", "});
    const bool as_number = is_pict() && has_only_numbers(parameter);
    std::set<std::string> taken;
    LeanVector<Parameter::Value*> unfit;
    for (Parameter::Value& value : parameter.values) {
      // PICT can list two values that its constraints cannot tell apart, so those are only renamed on
      // request.
      const std::string key = as_number ? extended_number_key(value.name) : key_of(value.name);
      const bool is_new = taken.insert(key).second && !(as_number && key.empty());
      if (!fits_value(value.name) || (!is_new && (rename_ || !is_pict()))) unfit.push_back(&value);
      for (std::string& alias : value.aliases) {
        if (is_pict() && !fits_value(alias)) replace(alias, what, "", taken);
      }
    }
    for (Parameter::Value* const value : unfit) replace(value->name, what, "", taken);
  }

  void replace(std::string& name, std::string_view what, std::string_view prefix,
               std::set<std::string>& taken) const {
    const std::string cause = concat({language_name(format_), " cannot hold ", what, cite(name)});
    if (!rename_)
      refuse_output({cause, "; choose another format, or have such names replaced with the option 'rename'"});
    std::string plain;
    for (const char c : std::string_view(name).substr(name.starts_with('$') ? 1 : 0)) {
      const bool continues_character = (static_cast<unsigned char>(c) & 0xC0U) == 0x80U;
      if (!continues_character) plain += is_letter(c) || is_digit(c) ? c : '_';
    }
    const bool is_harmless = is_free_identifier(plain) && !starts_with_word(plain, "IF") && plain != name;
    plain = concat({prefix, is_harmless ? "" : "_", plain});
    name = plain;
    for (std::size_t suffix = 2; !taken.insert(key_of(name)).second; ++suffix)
      name = concat({plain, "_", suffix});
    reporter_.warn_always({cause, "; it is now ", cite(name)});
  }

  ModelFormat format_;
  bool rename_;
  const Reporter& reporter_;
};

}  // namespace twise::detail
