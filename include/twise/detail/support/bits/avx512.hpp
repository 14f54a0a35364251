#pragma once

#include "twise/detail/support/bits/avx2.hpp"

#ifdef TWISE_X86_KERNELS

#define TWISE_AVX512 __attribute__((target("avx2,avx512f,avx512bw,bmi,popcnt")))

// The kernels for AVX-512, a block of 512 bits at a time, with mask registers to update only the counters
// whose bit is set. Each gives the same result as its twin in portable.hpp, and `Kernels`, in kernels.hpp,
// says what that is. They are compiled by a target attribute, whatever the program's flags, and called only
// after a test of the processor.

// NOLINTBEGIN(portability-simd-intrinsics): each kernel has a portable twin.
namespace twise::detail::avx512 {

/// A vector holds so many 32-bit counters, or so many advantages.
inline constexpr std::size_t vector_counters = 16, vector_advantages = 32;

TWISE_AVX512 inline __m512i load(const void* from) { return _mm512_loadu_si512(from); }
TWISE_AVX512 inline bool any(__m512i value) { return _mm512_test_epi64_mask(value, value) != 0; }

/// The number of set bits in each 64-bit lane. It looks up each nibble in a table of the counts for 0 to 15,
/// because the first processors with AVX-512 have no vector population count.
TWISE_AVX512 inline __m512i count_lanes(__m512i value) {
  const __m512i table =
      _mm512_set4_epi64(0x0403030203020201, 0x0302020102010100, 0x0403030203020201, 0x0302020102010100);
  const __m512i nibble = _mm512_set1_epi8(0x0f);
  const __m512i low = _mm512_shuffle_epi8(table, value & nibble);
  const __m512i high = _mm512_shuffle_epi8(table, _mm512_srli_epi16(value, 4) & nibble);
  return _mm512_sad_epu8(_mm512_add_epi8(low, high), _mm512_setzero_si512());
}

TWISE_AVX512 inline std::size_t sum_lanes(__m512i sums) {
  return static_cast<std::size_t>(sums[0] + sums[1] + sums[2] + sums[3] + sums[4] + sums[5] + sums[6] +
                                  sums[7]);
}

TWISE_AVX512 inline std::size_t count_common(ConstBits a, const Word* b) {
  __m512i counts = _mm512_setzero_si512();
  for (std::size_t at = 0; at < a.size(); at += block_words)
    counts += count_lanes(load(&a[at]) & load(b + at));
  return sum_lanes(counts);
}

TWISE_AVX512 inline std::size_t clear_common(Bits bits, const Word* mask) {
  __m512i counts = _mm512_setzero_si512();
  for (std::size_t at = 0; at < bits.size(); at += block_words) {
    const __m512i common = load(&bits[at]) & load(mask + at);
    counts += count_lanes(common);
    _mm512_storeu_si512(&bits[at], load(&bits[at]) ^ common);
  }
  return sum_lanes(counts);
}

TWISE_AVX512 inline std::size_t clear_sparse(SparseBits& bits, const Word* mask) {
  const SparseBits before = bits;
  __m512i counts = _mm512_setzero_si512();
  Word segments = 0;
  for (Word left = before.segments; left != 0; left &= left - 1) {
    const std::size_t begin = static_cast<std::size_t>(std::countr_zero(left)) * before.segment_words;
    __m512i remaining = _mm512_setzero_si512();
    for (std::size_t at = begin; at < begin + before.segment_words; at += block_words) {
      const __m512i old = load(before.words + at);
      const __m512i common = old & load(mask + at);
      remaining |= old ^ common;
      if (!any(common)) continue;
      counts += count_lanes(common);
      _mm512_storeu_si512(before.words + at, old ^ common);
    }
    segments |= left & (0 - left) & (0 - Word{any(remaining)});
  }
  bits.segments = segments;
  return sum_lanes(counts);
}

TWISE_AVX512 inline void add_advantages(const SparseBits& bits, const Vote& vote, Advantage* advantages) {
  const SparseBits line = bits;
  const auto [mask, trues, falses, amount] = vote;
  const __m512i added = _mm512_set1_epi16(amount);
  for (Word left = line.segments; left != 0; left &= left - 1) {
    const std::size_t begin = static_cast<std::size_t>(std::countr_zero(left)) * line.segment_words;
    for (std::size_t at = begin; at < begin + line.segment_words; at += block_words) {
      if (_mm512_test_epi64_mask(load(line.words + at), load(mask + at)) == 0) continue;
#pragma GCC unroll 4
      for (std::size_t i = 0; i < block_words; i += 2) {
        const Word if_true = line.words[at + i] & mask[at + i] & trues;
        const Word if_false = line.words[at + i + 1] & mask[at + i + 1] & falses;
#pragma GCC unroll 2
        for (std::size_t bit = 0; bit < word_bits; bit += vector_advantages) {
          Advantage* const first = advantages + (at + i) / 2 * word_bits + bit;
          const __m512i change =
              _mm512_sub_epi16(_mm512_maskz_mov_epi16(static_cast<__mmask32>(if_true >> bit), added),
                               _mm512_maskz_mov_epi16(static_cast<__mmask32>(if_false >> bit), added));
          _mm512_storeu_si512(first, _mm512_adds_epi16(load(first), change));
        }
      }
    }
  }
}

TWISE_AVX512 inline unsigned largest_magnitude(const Advantage* advantages, std::size_t words) {
  __m512i largest = _mm512_setzero_si512();
  for (const Advantage* const end = advantages + words * word_bits; advantages != end;
       advantages += word_bits) {
    largest =
        _mm512_max_epu16(largest, _mm512_max_epu16(_mm512_abs_epi16(load(advantages)),
                                                   _mm512_abs_epi16(load(advantages + vector_advantages))));
  }
  std::array<Word, block_words> halves{};
  _mm512_storeu_si512(halves.data(), largest);
  return avx2::largest_lane(
      _mm256_max_epu16(avx2::load(halves.data()), avx2::load(&halves[avx2::vector_words])));
}

TWISE_AVX512 inline std::size_t select_magnitudes(Bits selected, const Advantage* advantages,
                                                  unsigned least) {
  const __m512i bar = _mm512_set1_epi16(static_cast<Advantage>(least));
  std::size_t count = 0;
  for (Word& word : selected) {
    const __mmask32 low = _mm512_cmpge_epu16_mask(_mm512_abs_epi16(load(advantages)), bar);
    const __mmask32 high =
        _mm512_cmpge_epu16_mask(_mm512_abs_epi16(load(advantages + vector_advantages)), bar);
    // Widening the halves one by one gives wrong bits with GCC 12 under ThreadSanitizer.
    word = _mm512_kunpackd(high, low);
    count += static_cast<std::size_t>(std::popcount(word));
    advantages += word_bits;
  }
  return count;
}

TWISE_AVX512 inline void subtract_where(ConstBits bits, const std::uint32_t* losses,
                                        std::uint32_t* counters) {
  for (std::size_t i = 0; i < bits.size(); ++i) {
    std::size_t at = i * word_bits;
    for (Word left = bits[i]; left != 0; left >>= vector_counters, at += vector_counters) {
      if (static_cast<__mmask16>(left) == 0) continue;
      const __m512i old = load(counters + at);
      _mm512_storeu_si512(counters + at,
                          _mm512_mask_sub_epi32(old, static_cast<__mmask16>(left), old, load(losses + at)));
    }
  }
}

template <bool KeepOnce>
TWISE_AVX512 void clear_covered(Bits never, Word* once, RowChoice rows) {
  // The truth table of `third ? second : first`, for the ternary logic instruction.
  constexpr int second_where_third_else_first = 0xd8;
  for (std::size_t at = 0; at < never.size(); at += block_words) {
    __m512i unseen = load(&never[at]);
    __m512i single = KeepOnce ? load(once + at) : _mm512_setzero_si512();
    for (std::size_t w = 0; w < rows.chosen.size() && any(unseen | single); ++w) {
      const Word* const first = rows.first + w * word_bits * rows.stride + at;
      for (Word left = rows.chosen[w]; left != 0; left &= left - 1) {
        const __m512i held = load(first + static_cast<std::size_t>(std::countr_zero(left)) * rows.stride);
        if constexpr (KeepOnce)
          single = _mm512_ternarylogic_epi64(single, unseen, held, second_where_third_else_first);
        unseen &= ~held;
      }
    }
    _mm512_storeu_si512(&never[at], unseen);
    if constexpr (KeepOnce) _mm512_storeu_si512(once + at, single);
  }
}

}  // namespace twise::detail::avx512
// NOLINTEND(portability-simd-intrinsics)

#endif
