#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>

#include "twise/detail/support/bits/bits.hpp"

// The kernels in plain C++. They serve on processors without AVX2, and are the reference that the vector
// versions are tested against. `Kernels`, in kernels.hpp, says what each one does.

namespace twise::detail {

/// Some rows of a matrix: those whose bit is set in `chosen`. Row i starts at `first + i * stride`.
struct RowChoice {
  const Word* first;
  std::size_t stride;
  ConstBits chosen;
};

/// A long bit array that is mostly clear. It is divided into at most 64 *segments* of whole blocks, and only
/// those whose bit is set in `segments` may have bits.
struct SparseBits {
  Word* words;
  Word segments;
  std::size_t segment_words;
};

/// By how much a variable is better true than false. Sums stop at the ends of the range.
using Advantage = std::int16_t;

/// What `Kernels::add_advantages` adds, and for which bits: those of `mask` that are also in `if_true` or
/// `if_false`, for the words of true or of false variables.
struct Vote {
  const Word* mask;
  Word if_true, if_false;
  Advantage amount;
};

namespace portable {

/// Without a population count instruction, `std::popcount` is a library call; this is faster. It sums the
/// bits in fields of 2, 4 and 8, and the multiplication adds all bytes into the top one.
constexpr std::size_t count_bits(Word word) {
  word -= (word >> 1U) & 0x5555555555555555ULL;
  word = (word & 0x3333333333333333ULL) + ((word >> 2U) & 0x3333333333333333ULL);
  return static_cast<std::size_t>((((word + (word >> 4U)) & 0x0f0f0f0f0f0f0f0fULL) * 0x0101010101010101ULL) >>
                                  56U);
}

inline std::size_t count_common(ConstBits a, const Word* b) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < a.size(); ++i) count += count_bits(a[i] & b[i]);
  return count;
}

inline std::size_t clear_common(Bits bits, const Word* mask) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < bits.size(); ++i) {
    count += count_bits(bits[i] & mask[i]);
    bits[i] &= ~mask[i];
  }
  return count;
}

inline std::size_t clear_sparse(SparseBits& bits, const Word* mask) {
  std::size_t count = 0;
  for_each_bit(bits.segments, 0, [&](std::size_t segment) {
    const std::size_t begin = segment * bits.segment_words;
    const Bits words(bits.words + begin, bits.segment_words);
    count += clear_common(words, mask + begin);
    if (!any_bit(words)) bits.segments &= ~bit_of(segment);
  });
  return count;
}

inline void add_advantages(const SparseBits& bits, const Vote& vote, Advantage* advantages) {
  const auto add = [&](Word variables, std::size_t first, int change) {
    for_each_bit(variables, first, [&](std::size_t i) {
      advantages[i] = static_cast<Advantage>(std::clamp(advantages[i] + change, INT16_MIN, INT16_MAX));
    });
  };
  for_each_bit(bits.segments, 0, [&](std::size_t segment) {
    for (std::size_t i = segment * bits.segment_words; i < (segment + 1) * bits.segment_words; i += 2) {
      const Word if_true = bits.words[i] & vote.mask[i] & vote.if_true;
      const Word if_false = bits.words[i + 1] & vote.mask[i + 1] & vote.if_false;
      add(if_true & ~if_false, i / 2 * word_bits, vote.amount);
      add(if_false & ~if_true, i / 2 * word_bits, -vote.amount);
    }
  });
}

inline unsigned largest_magnitude(const Advantage* advantages, std::size_t words) {
  Advantage lowest = 0;
  Advantage highest = 0;
  for (std::size_t i = 0; i < words * word_bits; ++i) {
    lowest = (std::min)(lowest, advantages[i]);
    highest = (std::max)(highest, advantages[i]);
  }
  return static_cast<unsigned>((std::max)(int{highest}, -lowest));
}

inline std::size_t select_magnitudes(Bits selected, const Advantage* advantages, unsigned least) {
  std::size_t count = 0;
  for (Word& word : selected) {
    word = 0;
    // Few reach the bar, and a compiler can test a word's worth of them at once.
    if (largest_magnitude(advantages, 1) >= least) {
      for (std::size_t i = 0; i < word_bits; ++i)
        word |= Word{static_cast<unsigned>(std::abs(advantages[i])) >= least ? 1U : 0U} << i;
    }
    count += count_bits(word);
    advantages += word_bits;
  }
  return count;
}

inline void subtract_where(ConstBits bits, const std::uint32_t* losses, std::uint32_t* counters) {
  for_each_bit(bits, [&](std::size_t bit) { counters[bit] -= losses[bit]; });
}

/// Clears the bits of `never` that any chosen row has; with `KeepOnce`, `once` gets those that exactly one
/// has. It takes one block of 512 bits at a time through all rows, and goes on to the next block as soon as
/// nothing in this one can change.
template <bool KeepOnce>
void clear_covered(Bits never, Word* once, RowChoice rows) {
  for (std::size_t at = 0; at < never.size(); at += block_words) {
    std::array<Word, block_words> unseen{};
    std::array<Word, block_words> single{};
    std::copy_n(&never[at], block_words, unseen.begin());
    if constexpr (KeepOnce) std::copy_n(once + at, block_words, single.begin());
    for (std::size_t w = 0; w < rows.chosen.size() && (any_bit(unseen) || any_bit(single)); ++w) {
      for_each_bit(rows.chosen[w], w * word_bits, [&](std::size_t row) {
        const Word* const held = rows.first + row * rows.stride + at;
        for (std::size_t i = 0; i < block_words; ++i) {
          if constexpr (KeepOnce) single[i] = (held[i] & unseen[i]) | (~held[i] & single[i]);
          unseen[i] &= ~held[i];
        }
      });
    }
    std::copy_n(unseen.begin(), block_words, &never[at]);
    if constexpr (KeepOnce) std::copy_n(single.begin(), block_words, once + at);
  }
}

}  // namespace portable
}  // namespace twise::detail
