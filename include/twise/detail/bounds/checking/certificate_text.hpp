#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <istream>
#include <map>
#include <ostream>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include "twise/bounds/certificate.hpp"
#include "twise/coverage/tset.hpp"
#include "twise/detail/support/messages/suggest.hpp"
#include "twise/model/feature_model.hpp"
#include "twise/model/feature_names.hpp"
#include "twise/support/error.hpp"

// The text format of a certificate for a lower bound, behind `write_certificate` and `read_certificate`. It
// has a claim to a line, and names features, so it outlives a renumbering of the model:
//
//     twise-certificate 1
//     strength 2
//     bound 5
//     tset +"Radio" -"Manual"
//     independent : +"A" +"B" +"C"
//     end
//
// docs/bounds.md lists all the lines. The reader makes one pass and reports errors with their line. It checks
// the syntax, the names and that the claims add up to the stated bound, but not that they are true.

namespace twise::detail {

/// Version 2 has blocks of kind `exclusive`, and crowdings. A certificate without either is written in
/// version 1.
inline constexpr std::size_t latest_certificate_format = 2;
/// The first word of a block's line, by `Certificate::Block::Kind`.
inline constexpr std::array<std::string_view, 4> block_keywords{"tset", "independent", "overlapping",
                                                                "exclusive"};

/// Each choice as a blank, a sign and the quoted name.
inline std::string spell_choices(const PartialProduct& choices, const FeatureNames& names) {
  std::string text;
  for (const Choice choice : choices) {
    text += choice.selected ? " +\"" : " -\"";
    for (const char c : names[choice.feature]) {
      if (c == '\n') {
        text += "\\n";
      } else if (c == '\r') {
        text += "\\r";
      } else {
        if (c == '"' || c == '\\') text += '\\';
        text += c;
      }
    }
    text += '"';
  }
  return text;
}

/// Numbers go through `std::to_string`, so that the stream's locale and flags cannot change them.
inline void write_certificate_text(std::ostream& out, const Certificate& certificate,
                                   const FeatureNames& names) {
  const bool is_new =
      certificate.crowding ||
      std::any_of(certificate.blocks.begin(), certificate.blocks.end(), [](const Certificate::Block& block) {
        return block.kind == Certificate::Block::Kind::exclusive;
      });
  out << "twise-certificate " << (is_new ? "2" : "1") << "\nstrength " << std::to_string(certificate.strength)
      << "\nbound " << std::to_string(certificate.bound()) << '\n';
  for (const Certificate::Block& block : certificate.blocks) {
    out << block_keywords.at(static_cast<std::size_t>(block.kind)) << spell_choices(block.context, names);
    if (block.kind != Certificate::Block::Kind::tset) out << " :" << spell_choices(block.members, names);
    out << '\n';
  }
  if (certificate.refutation) {
    out << "refuted " << std::to_string(certificate.refutation->products) << '\n';
    for (const PartialProduct& tset : certificate.refutation->tsets)
      out << "using" << spell_choices(tset, names) << '\n';
  }
  if (certificate.crowding) {
    out << "crowded " << std::to_string(certificate.crowding->products)
        << spell_choices(certificate.crowding->anchors, names) << " :"
        << spell_choices(certificate.crowding->members, names) << '\n';
  }
  out << "end\n";
}

class CertificateReader {
 public:
  /// `file` is what errors call the stream.
  CertificateReader(std::istream& in, const FeatureModel& model, std::string file)
      : in_(in), names_(model.names()), where_{std::move(file)} {
    const std::vector<std::string>& labels = structure_of(model).source_ids;
    for (std::size_t i = 0; i < labels.size(); ++i) {
      if (!labels[i].empty()) by_label_.emplace(labels[i], Feature(i));
    }
  }

  /// Throws `InputError`.
  Certificate read() {
    if (next_line() != "twise-certificate")
      fail("this is not a certificate: it does not start with 'twise-certificate'");
    if (const std::size_t version = number(); version < 1 || version > latest_certificate_format)
      fail("this certificate's format is not version 1 or 2; a later twise may read it");
    Certificate certificate{.strength = numbered_line("strength")};
    if (certificate.strength < 1 || certificate.strength > max_strength)
      fail("the strength is not from 1 to 6");
    const std::size_t stated = numbered_line("bound");
    for (std::string_view keyword = next_line(); keyword != "end"; keyword = next_line())
      read_claim(keyword, certificate);
    if (stated != certificate.bound()) {
      fail("the certificate states the bound " + std::to_string(stated) + ", but its claims come to " +
           std::to_string(certificate.bound()));
    }
    return certificate;
  }

 private:
  static constexpr std::string_view blanks = " \t\r", byte_order_mark = "\xef\xbb\xbf";

  [[noreturn]] void fail(const std::string& cause) const { throw InputError(where_, cause); }

  void skip_blanks() { rest_.remove_prefix((std::min)(rest_.size(), rest_.find_first_not_of(blanks))); }

  /// Takes the next word from the line, and the blanks after it. It is empty at the end of the line.
  std::string_view word() {
    const std::string_view found = rest_.substr(0, rest_.find_first_of(blanks));
    rest_.remove_prefix(found.size());
    skip_blanks();
    return found;
  }

  /// Requires that the current line is used up, and takes the first word of the next line that has one.
  std::string_view next_line() {
    if (!rest_.empty()) fail("there is more on this line than belongs there");
    while (rest_.empty()) {
      if (!std::getline(in_, line_))
        fail("the certificate ends before the line 'end'; the file is empty or cut off");
      rest_ = line_;
      ++where_.line;
      if (where_.line == 1 && rest_.starts_with(byte_order_mark)) rest_.remove_prefix(byte_order_mark.size());
      skip_blanks();
    }
    return word();
  }

  std::size_t number() {
    const std::string_view digits = word();
    std::uint32_t value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (error != std::errc() || end != digits.data() + digits.size()) fail("a whole number is expected");
    return value;
  }

  std::size_t numbered_line(const std::string& keyword) {
    if (next_line() != keyword) fail("the line '" + keyword + " N' is expected");
    return number();
  }

  /// The character that a backslash and `c` stand for.
  static char unescaped(char c) {
    if (c == 'n') return '\n';
    return c == 'r' ? '\r' : c;
  }

  /// Takes a name whose opening quote is taken already.
  Feature quoted_feature() {
    std::string name;
    for (std::size_t at = 0; at < rest_.size(); ++at) {
      if (rest_[at] == '"') {
        rest_.remove_prefix(at + 1);
        if (const auto feature = names_.find(name)) return *feature;
        if (const auto found = by_label_.find(name); found != by_label_.end()) return found->second;
        fail("the model has no feature '" + name + "'" + did_you_mean(name, names_.all()));
      }
      const bool escape = rest_[at] == '\\' && at + 1 < rest_.size();
      if (escape) ++at;
      name += escape ? unescaped(rest_[at]) : rest_[at];
    }
    fail("a name has no closing quote");
  }

  /// Takes as many choices as follow, which may be none.
  PartialProduct choices() {
    PartialProduct result;
    for (; rest_.starts_with("+\"") || rest_.starts_with("-\""); skip_blanks()) {
      const bool selected = rest_[0] == '+';
      rest_.remove_prefix(2);
      result.push_back({quoted_feature(), selected});
    }
    return result;
  }

  PartialProduct members() {
    if (word() != ":") fail("a ':' is expected before the members");
    return choices();
  }

  /// The rest of a block's line.
  Certificate::Block block(Certificate::Block::Kind kind) {
    Certificate::Block result{kind, choices()};
    if (kind != Certificate::Block::Kind::tset) result.members = members();
    return result;
  }

  void read_claim(std::string_view keyword, Certificate& certificate) {
    const auto kind = static_cast<std::size_t>(
        std::find(block_keywords.begin(), block_keywords.end(), keyword) - block_keywords.begin());
    if (kind < block_keywords.size()) {
      certificate.blocks.push_back(block(static_cast<Certificate::Block::Kind>(kind)));
    } else if (keyword == "refuted" && !certificate.refutation) {
      certificate.refutation = Certificate::Refutation{number()};
    } else if (keyword == "using" && certificate.refutation) {
      certificate.refutation->tsets.push_back(choices());
    } else if (keyword == "crowded" && !certificate.crowding) {
      Certificate::Crowding crowding{number()};
      crowding.anchors = choices();
      crowding.members = members();
      certificate.crowding = std::move(crowding);
    } else {
      fail("this line is no claim that a certificate can make here");
    }
  }

  std::istream& in_;
  FeatureNames names_;
  std::map<std::string, Feature> by_label_;  // release 0.1 wrote names such as `CONFIG_NET bool`
  Location where_;
  std::string line_;
  std::string_view rest_;  // what is left of `line_`
};

}  // namespace twise::detail
