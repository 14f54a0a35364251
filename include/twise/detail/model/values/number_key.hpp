#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "twise/detail/support/messages/message.hpp"

// Values are text, and some of that text is numbers. This file reads such a number exactly, however many
// digits it has, and whatever the locale. Its *key* is a string that sorts bytewise as the numbers do, and is
// equal for `100`, `1e2` and `0x64`. So one piece of code compares both text and numbers.
//
// A key is a byte for the sign, then the place of the decimal point as twelve biased digits, then the
// significant digits. A negative number has all its digits complemented, and ends with a byte above them.

namespace twise::detail {

/// The number 0.`digits` times ten to the power of `point`. The digits neither start nor end with 0.
struct Decimal {
  bool negative = false;
  std::string digits{};
  std::int64_t point = 0;
};

class DecimalScanner {
 public:
  explicit DecimalScanner(std::string_view text) : rest_(text) {}

  /// Empty unless the whole text is a number, such as `-3`, `+.5`, `2.`, `1e-2` or `0x1F`.
  [[gnu::cold]] std::optional<Decimal> scan() && {
    number_.negative = take_sign();
    const bool is_hexadecimal = rest_.starts_with("0x") || rest_.starts_with("0X");
    if (!(is_hexadecimal ? scan_hexadecimal() : scan_decimal()) || !rest_.empty()) return std::nullopt;
    std::string& digits = number_.digits;
    digits.erase(digits.find_last_not_of('0') + 1);
    if (digits.empty()) return Decimal();
    const std::size_t zeros = digits.find_first_not_of('0');
    digits.erase(0, zeros);
    number_.point -= static_cast<std::int64_t>(zeros);
    return std::move(number_);
  }

 private:
  static constexpr std::size_t most_exponent_digits = 9, most_hexadecimal_digits = 16;

  /// Takes the next character if it is one of these.
  [[gnu::cold]] bool take(std::string_view characters) {
    const bool found = !rest_.empty() && characters.find(rest_[0]) != std::string_view::npos;
    if (found) rest_.remove_prefix(1);
    return found;
  }

  /// Whether it is a minus.
  bool take_sign() { return !take("+") && take("-"); }

  [[gnu::cold]] std::string_view take_digits() {
    const std::string_view digits = rest_.substr(0, rest_.find_first_not_of("0123456789"));
    rest_.remove_prefix(digits.size());
    return digits;
  }

  [[gnu::cold]] bool scan_decimal() {
    const std::string_view whole = take_digits();
    number_.digits = concat({whole, take(".") ? take_digits() : std::string_view()});
    number_.point = static_cast<std::int64_t>(whole.size());
    if (number_.digits.empty()) return false;
    if (!take("eE")) return true;
    const bool is_negative = take_sign();
    const std::string_view digits = take_digits();
    if (digits.empty() || digits.size() > most_exponent_digits) return false;
    std::int64_t exponent = 0;
    for (const char digit : digits) exponent = 10 * exponent + (digit - '0');
    number_.point += is_negative ? -exponent : exponent;
    return true;
  }

  [[gnu::cold]] bool scan_hexadecimal() {
    constexpr std::string_view digits = "0123456789abcdef0123456789ABCDEF";
    rest_.remove_prefix(2);
    if (rest_.empty() || rest_.size() > most_hexadecimal_digits) return false;
    std::uint64_t value = 0;
    for (; !rest_.empty() && digits.find(rest_[0]) != std::string_view::npos; rest_.remove_prefix(1))
      value = 16 * value + digits.find(rest_[0]) % 16;
    number_.digits = concat({value});
    number_.point = static_cast<std::int64_t>(number_.digits.size());
    return true;
  }

  std::string_view rest_;
  Decimal number_;
};

/// Empty unless the text is a number.
[[gnu::cold]] inline std::string number_key(std::string_view text) {
  constexpr std::int64_t bias = 500'000'000'000;
  const std::optional<Decimal> number = DecimalScanner(text).scan();
  if (!number) return {};
  if (number->digits.empty()) return "1";
  std::string key = concat({static_cast<std::uint64_t>(bias + number->point), number->digits});
  if (!number->negative) return concat({"2", key});
  for (char& digit : key) digit = static_cast<char>('9' - (digit - '0'));
  return concat({"0", key, ":"});
}

/// The number without its fraction. Its point is from 0 to 18.
[[gnu::cold]] inline std::int64_t whole_part(const Decimal& number) {
  std::int64_t value = 0;
  for (std::size_t at = 0; at < static_cast<std::size_t>(number.point); ++at)
    value = 10 * value + (at < number.digits.size() ? number.digits[at] - '0' : 0);
  return number.negative ? -value : value;
}

/// Empty unless the text is a whole number of at most 18 digits.
[[gnu::cold]] inline std::optional<std::int64_t> whole_number(std::string_view text) {
  constexpr std::int64_t most_digits = 18;
  const std::optional<Decimal> number = DecimalScanner(text).scan();
  if (!number || number->point > most_digits ||
      number->point < static_cast<std::int64_t>(number->digits.size()))
    return std::nullopt;
  return whole_part(*number);
}

[[gnu::cold]] inline std::string integer_text(std::int64_t value) {
  return concat({value < 0 ? "-" : "", static_cast<std::uint64_t>(value < 0 ? -value : value)});
}

}  // namespace twise::detail
