#pragma once

#include "twise/detail/support/bits/portable.hpp"

// GCC does not align the stack for wide vectors on Windows, so there the plain kernels serve.
#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32)
#define TWISE_X86_KERNELS 1

#include <immintrin.h>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

#define TWISE_AVX2 __attribute__((target("avx2,bmi,popcnt")))

// The kernels for AVX2, 256 bits at a time. Each gives the same result as its twin in portable.hpp, and
// `Kernels`, in kernels.hpp, says what that is. They are compiled by a target attribute, whatever the
// program's flags, and called only after a test of the processor.

// NOLINTBEGIN(portability-simd-intrinsics): each kernel has a portable twin.
namespace twise::detail::avx2 {

/// A vector holds so many 64-bit words, 32-bit counters, or advantages.
inline constexpr std::size_t vector_words = 4, vector_counters = 8, vector_advantages = 16;

TWISE_AVX2 inline __m256i load(const void* from) {
  return _mm256_loadu_si256(static_cast<const __m256i*>(from));
}
TWISE_AVX2 inline void store(void* to, __m256i value) {
  _mm256_storeu_si256(static_cast<__m256i*>(to), value);
}
TWISE_AVX2 inline bool any(__m256i value) { return _mm256_testz_si256(value, value) == 0; }

/// The number of set bits in each 64-bit lane, by a table look-up per nibble (Mula, Kurz and Lemire). Byte i
/// of each half of the table is the number of bits in i.
TWISE_AVX2 inline __m256i count_lanes(__m256i value) {
  const __m256i table =
      _mm256_setr_epi64x(0x0302020102010100, 0x0403030203020201, 0x0302020102010100, 0x0403030203020201);
  const __m256i nibble = _mm256_set1_epi8(0x0f);
  const __m256i low = _mm256_shuffle_epi8(table, value & nibble);
  const __m256i high = _mm256_shuffle_epi8(table, _mm256_srli_epi16(value, 4) & nibble);
  return _mm256_sad_epu8(_mm256_add_epi8(low, high), _mm256_setzero_si256());
}

TWISE_AVX2 inline std::size_t sum_lanes(__m256i sums) {
  return static_cast<std::size_t>(sums[0] + sums[1] + sums[2] + sums[3]);
}

TWISE_AVX2 inline std::size_t count_common(ConstBits a, const Word* b) {
  __m256i counts = _mm256_setzero_si256();
  for (std::size_t at = 0; at < a.size(); at += vector_words)
    counts += count_lanes(load(&a[at]) & load(b + at));
  return sum_lanes(counts);
}

TWISE_AVX2 inline std::size_t clear_common(Bits bits, const Word* mask) {
  __m256i counts = _mm256_setzero_si256();
  for (std::size_t at = 0; at < bits.size(); at += vector_words) {
    const __m256i common = load(&bits[at]) & load(mask + at);
    counts += count_lanes(common);
    store(&bits[at], load(&bits[at]) ^ common);
  }
  return sum_lanes(counts);
}

/// A mask whose 32-bit lane i is all ones if bit i of `bits` is set, for i below 8.
TWISE_AVX2 inline __m256i spread(Word bits) {
  const __m256i lane_bit = _mm256_setr_epi32(1, 2, 4, 8, 16, 32, 64, 128);
  return _mm256_cmpeq_epi32(_mm256_set1_epi32(static_cast<int>(bits & 0xffU)) & lane_bit, lane_bit);
}

TWISE_AVX2 inline void subtract_where(ConstBits bits, const std::uint32_t* losses, std::uint32_t* counters) {
  for (std::size_t i = 0; i < bits.size(); ++i) {
    std::size_t at = i * word_bits;
    for (Word left = bits[i]; left != 0; left >>= vector_counters, at += vector_counters) {
      store(counters + at, _mm256_sub_epi32(load(counters + at), spread(left) & load(losses + at)));
    }
  }
}

TWISE_AVX2 inline std::size_t clear_sparse(SparseBits& bits, const Word* mask) {
  const SparseBits before = bits;
  __m256i counts = _mm256_setzero_si256();
  Word segments = 0;
  for (Word left = before.segments; left != 0; left &= left - 1) {
    const std::size_t begin = static_cast<std::size_t>(std::countr_zero(left)) * before.segment_words;
    __m256i remaining = _mm256_setzero_si256();
    for (std::size_t at = begin; at < begin + before.segment_words; at += vector_words) {
      const __m256i old = load(before.words + at);
      const __m256i common = old & load(mask + at);
      counts += count_lanes(common);
      store(before.words + at, old ^ common);
      remaining |= old ^ common;
    }
    segments |= left & (0 - left) & (0 - Word{any(remaining)});
  }
  bits.segments = segments;
  return sum_lanes(counts);
}

/// A mask whose 16-bit lane i is all ones if bit i of `bits` is set, for i below 16.
TWISE_AVX2 inline __m256i spread_to_advantages(Word bits) {
  const __m256i lane_bit =
      _mm256_setr_epi16(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, INT16_MIN);
  return _mm256_cmpeq_epi16(_mm256_set1_epi16(static_cast<Advantage>(bits)) & lane_bit, lane_bit);
}

TWISE_AVX2 inline void add_advantages(const SparseBits& bits, const Vote& vote, Advantage* advantages) {
  const SparseBits line = bits;
  const auto [mask, trues, falses, amount] = vote;
  const __m256i added = _mm256_set1_epi16(amount);
  for (Word left = line.segments; left != 0; left &= left - 1) {
    const std::size_t begin = static_cast<std::size_t>(std::countr_zero(left)) * line.segment_words;
    for (std::size_t i = begin; i < begin + line.segment_words; i += 2) {
      const Word if_true = line.words[i] & mask[i] & trues;
      const Word if_false = line.words[i + 1] & mask[i + 1] & falses;
      if (if_true == if_false) continue;
#pragma GCC unroll 4
      for (std::size_t bit = 0; bit < word_bits; bit += vector_advantages) {
        Advantage* const first = advantages + i / 2 * word_bits + bit;
        const __m256i change = _mm256_sub_epi16(spread_to_advantages(if_true >> bit) & added,
                                                spread_to_advantages(if_false >> bit) & added);
        store(first, _mm256_adds_epi16(load(first), change));
      }
    }
  }
}

/// The largest of 16 unsigned numbers. There is an instruction only for the least of 8.
TWISE_AVX2 inline unsigned largest_lane(__m256i lanes) {
  const __m128i eight = _mm_max_epu16(_mm256_castsi256_si128(lanes), _mm256_extracti128_si256(lanes, 1));
  return ~static_cast<unsigned>(_mm_cvtsi128_si32(_mm_minpos_epu16(~eight))) & UINT16_MAX;
}

TWISE_AVX2 inline unsigned largest_magnitude(const Advantage* advantages, std::size_t words) {
  __m256i largest = _mm256_setzero_si256();
  for (std::size_t i = 0; i < words * word_bits; i += vector_advantages)
    largest = _mm256_max_epu16(largest, _mm256_abs_epi16(load(advantages + i)));
  return largest_lane(largest);
}

/// All ones in the lanes whose magnitude is at least the bar.
TWISE_AVX2 inline __m256i reaches(const Advantage* advantages, __m256i bar) {
  return _mm256_cmpeq_epi16(_mm256_min_epu16(_mm256_abs_epi16(load(advantages)), bar), bar);
}

TWISE_AVX2 inline std::size_t select_magnitudes(Bits selected, const Advantage* advantages, unsigned least) {
  constexpr int swap_middle_words = 0xd8;  // packing interleaves the halves of its two arguments
  const __m256i bar = _mm256_set1_epi16(static_cast<Advantage>(least));
  std::size_t count = 0;
  for (Word& word : selected) {
    Word reached = 0;
    for (std::size_t bit = 0; bit < word_bits; bit += 2 * vector_advantages) {
      const __m256i bytes = _mm256_packs_epi16(reaches(advantages + bit, bar),
                                               reaches(advantages + bit + vector_advantages, bar));
      const int signs = _mm256_movemask_epi8(_mm256_permute4x64_epi64(bytes, swap_middle_words));
      reached |= Word{static_cast<std::uint32_t>(signs)} << bit;
    }
    word = reached;
    count += static_cast<std::size_t>(std::popcount(reached));
    advantages += word_bits;
  }
  return count;
}

template <bool KeepOnce>
TWISE_AVX2 void clear_covered(Bits never, Word* once, RowChoice rows) {
  for (std::size_t at = 0; at < never.size(); at += block_words) {
    __m256i unseen_low = load(&never[at]);
    __m256i unseen_high = load(&never[at + vector_words]);
    __m256i single_low = KeepOnce ? load(once + at) : _mm256_setzero_si256();
    __m256i single_high = KeepOnce ? load(once + at + vector_words) : _mm256_setzero_si256();
    for (std::size_t w = 0;
         w < rows.chosen.size() && any(unseen_low | unseen_high | single_low | single_high); ++w) {
      const Word* const first = rows.first + w * word_bits * rows.stride + at;
      for (Word left = rows.chosen[w]; left != 0; left &= left - 1) {
        const Word* const held = first + static_cast<std::size_t>(std::countr_zero(left)) * rows.stride;
        const __m256i low = load(held);
        const __m256i high = load(held + vector_words);
        if constexpr (KeepOnce) {
          single_low = (low & unseen_low) | (~low & single_low);
          single_high = (high & unseen_high) | (~high & single_high);
        }
        unseen_low &= ~low;
        unseen_high &= ~high;
      }
    }
    store(&never[at], unseen_low);
    store(&never[at + vector_words], unseen_high);
    if constexpr (KeepOnce) {
      store(once + at, single_low);
      store(once + at + vector_words, single_high);
    }
  }
}

}  // namespace twise::detail::avx2
// NOLINTEND(portability-simd-intrinsics)

#endif
