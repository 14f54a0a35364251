#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "twise/detail/support/subsets.hpp"

// A covering array as design theory has it, without a model: any t columns hold every t-tuple of the symbols
// 0 to v − 1 in some row. A cell with a higher symbol is free.

namespace twise::detail {

struct ArrayShape {
  std::size_t strength = 0, columns = 0, symbols = 0;
};

/// `base` to the `exponent`. It saturates at 2³², beyond any array that is built.
constexpr std::uint64_t bounded_power(std::uint64_t base, std::size_t exponent) {
  constexpr std::uint64_t most = std::uint64_t{1} << 32U;
  std::uint64_t power = 1;
  for (; exponent > 0; --exponent) power = power > most / base ? most : power * base;
  return power;
}

/// The number of columns from `first` on that have its size.
inline std::size_t run_of_equal(std::span<const std::uint32_t> sizes, std::size_t first) {
  std::size_t end = first;
  while (end < sizes.size() && sizes[end] == sizes[first]) ++end;
  return end - first;
}

class SymbolArray {
 public:
  /// No array.
  SymbolArray() = default;
  SymbolArray(const char* name, std::size_t columns) : name_(name), columns_(columns) {}

  /// That of its construction, for users: `an orthogonal array`.
  [[nodiscard]] const char* name() const { return name_; }
  [[nodiscard]] bool empty() const { return cells_.empty(); }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  [[nodiscard]] std::size_t rows() const { return empty() ? 0 : cells_.size() / columns_; }
  [[nodiscard]] std::size_t at(std::size_t row, std::size_t column) const {
    return cells_[row * columns_ + column];
  }

  /// The next cell, row by row.
  [[gnu::noinline]] void append(std::size_t symbol) { cells_.push_back(static_cast<std::uint32_t>(symbol)); }
  void append_constant_row(std::size_t symbol) {
    for (std::size_t column = 0; column < columns_; ++column) append(symbol);
  }

 private:
  const char* name_ = "";
  std::size_t columns_ = 0;
  std::vector<std::uint32_t> cells_;
};

}  // namespace twise::detail
