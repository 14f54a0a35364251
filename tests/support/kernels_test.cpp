#include "twise/detail/support/bits/kernels.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <numeric>
#include <string>
#include <vector>

#include "twise/support/random.hpp"

namespace twise::test::kernels {

using namespace detail;  // NOLINT(google-build-using-namespace): it is what is under test.

/// Each bit is set with a chance of one in `rarity`.
BitMatrix random_bits(std::size_t rows, std::size_t columns, std::size_t rarity, Random& random) {
  BitMatrix matrix(rows, columns);
  for (std::size_t row = 0; row < rows; ++row) {
    for (std::size_t column = 0; column < columns; ++column) {
      if (random.below(rarity) == 0) set_bit(matrix[row], column);
    }
  }
  return matrix;
}

BitVector copy_of(ConstBits bits) { return {bits.begin(), bits.end()}; }

void check_pair_kernels(const Kernels& kernels, ConstBits a, ConstBits b) {
  std::size_t common = 0;
  BitVector rest(a.size());
  std::vector<std::uint32_t> sums(a.size() * word_bits, 5);
  std::vector<std::uint32_t> counters = sums;
  for (std::size_t i = 0; i < sums.size(); ++i) {
    if (test_bit(a, i) && !test_bit(b, i)) set_bit(rest, i);
    if (test_bit(a, i) && test_bit(b, i)) ++common;
  }
  CHECK(kernels.count_common(a, b.data()) == common);
  BitVector cleared = copy_of(a);
  CHECK(kernels.clear_common(cleared, b.data()) == common);
  CHECK(cleared == rest);
  std::vector<std::uint32_t> losses(sums.size());
  std::iota(losses.begin(), losses.end(), 0U);
  for_each_bit(a, [&](std::size_t i) { sums[i] -= losses[i]; });
  kernels.subtract_where(a, losses.data(), counters.data());
  CHECK(counters == sums);
}

/// The segments of a block or two that have a bit.
SparseBits sparse(BitVector& bits) {
  SparseBits result{bits.data(), 0, bits.size() % (2 * block_words) == 0 ? 2 * block_words : block_words};
  for_each_bit(bits, [&](std::size_t i) { result.segments |= bit_of(i / word_bits / result.segment_words); });
  return result;
}

void check_clear_sparse(const Kernels& kernels, ConstBits a, ConstBits b) {
  BitVector rest = copy_of(a);
  BitVector cleared = rest;
  std::size_t common = 0;
  for_each_bit(b, [&](std::size_t i) {
    common += test_bit(rest, i) ? 1U : 0U;
    clear_bit(rest, i);
  });
  SparseBits bits = sparse(cleared);
  CHECK(kernels.clear_sparse(bits, b.data()) == common);
  CHECK(cleared == rest);
  CHECK(bits.segments == sparse(rest).segments);
}

void check_advantage_kernels(const Kernels& kernels, ConstBits a, ConstBits b, Random& random) {
  const Vote vote{b.data(), random.bits(), random.bits(), 9000};
  const int spread = random.coin() ? 100 : 1 << 16;  // the second reaches both ends of the range
  std::vector<Advantage> advantages;
  std::vector<Advantage> expected;
  int largest = 0;
  for (std::size_t i = 0; i < a.size() / 2 * word_bits; ++i) {
    const auto counts = [&](std::size_t word, Word filter) {
      return (a[word] & b[word] & filter & bit_of(i)) != 0 ? vote.amount : 0;
    };
    advantages.push_back(static_cast<Advantage>(
        static_cast<int>(random.below(static_cast<std::size_t>(spread))) - spread / 2));
    const int sum = advantages[i] + counts(i / word_bits * 2, vote.if_true) -
                    counts(i / word_bits * 2 + 1, vote.if_false);
    expected.push_back(static_cast<Advantage>(std::clamp(sum, -32768, 32767)));
    largest = (std::max)(largest, std::abs(expected[i]));
  }
  BitVector line = copy_of(a);
  kernels.add_advantages(sparse(line), vote, advantages.data());
  CHECK(advantages == expected);
  CHECK(kernels.largest_magnitude(expected.data(), a.size() / 2) == static_cast<unsigned>(largest));
  for (const int least : {0, 1, 40, largest, 32768}) {
    BitVector reached(a.size() / 2);
    std::size_t count = 0;
    for (std::size_t i = 0; i < expected.size(); ++i) {
      if (std::abs(expected[i]) < least) continue;
      set_bit(reached, i);
      ++count;
    }
    BitVector selected(reached.size(), 1);
    CHECK(kernels.select_magnitudes(selected, expected.data(), static_cast<unsigned>(least)) == count);
    CHECK(selected == reached);
  }
}

void check_row_kernels(const Kernels& kernels, const BitMatrix& rows, ConstBits chosen, ConstBits asked) {
  BitVector in_none(asked.size());
  BitVector in_one(asked.size());
  for_each_bit(asked, [&](std::size_t column) {
    std::size_t count = 0;
    for_each_bit(chosen, [&](std::size_t row) { count += test_bit(rows[row], column) ? 1U : 0U; });
    if (count < 2) set_bit(count == 0 ? in_none : in_one, column);
  });
  BitVector never = copy_of(asked);
  kernels.clear_covered(never, nullptr, {rows.data(), rows.stride(), chosen});
  CHECK(never == in_none);
  never = copy_of(asked);
  BitVector once(asked.size());
  kernels.count_to_two(never, once.data(), {rows.data(), rows.stride(), chosen});
  CHECK(never == in_none);
  CHECK(once == in_one);
}

TEST_CASE("every kernel that this processor runs agrees with a loop over single bits") {
  Random random(1);
  for (const Kernels& kernels : available_kernels()) {
    CAPTURE(std::string(kernels.name));
    for (const std::size_t columns : {1U, 64U, 511U, 512U, 513U, 2000U}) {
      for (const std::size_t rarity : {1U, 2U, 30U, 300U}) {
        const BitMatrix rows = random_bits(150, columns, rarity, random);
        const BitMatrix asked = random_bits(1, columns, 2, random);
        check_pair_kernels(kernels, rows[0], asked[0]);
        check_clear_sparse(kernels, rows[0], asked[0]);
        check_advantage_kernels(kernels, rows[0], asked[0], random);
        check_row_kernels(kernels, rows, random_bits(1, rows.rows(), 3, random)[0], asked[0]);
      }
    }
  }
}

TEST_CASE("transposing and picking move every bit to its place") {
  Random random(2);
  const BitMatrix matrix = random_bits(130, 600, 2, random);
  const std::vector<std::uint32_t> rows{129, 0, 64, 7};
  const std::vector<std::uint32_t> columns{599, 3, 512};
  const BitMatrix transposed = matrix.transposed(matrix.columns());
  const BitMatrix picked = matrix.columns_picked(rows, columns);
  std::size_t wrong = 0;
  for (std::size_t row = 0; row < matrix.rows(); ++row) {
    for (std::size_t column = 0; column < matrix.columns(); ++column) {
      wrong += test_bit(matrix[row], column) != test_bit(transposed[column], row) ? 1U : 0U;
    }
  }
  CHECK(wrong == 0);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t j = 0; j < columns.size(); ++j)
      CHECK(test_bit(picked[j], i) == test_bit(matrix[rows[i]], columns[j]));
  }
}

}  // namespace twise::test::kernels
