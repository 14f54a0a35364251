#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "twise/detail/support/bits/avx2.hpp"
#include "twise/detail/support/bits/avx512.hpp"
#include "twise/detail/support/bits/bit_matrix.hpp"
#include "twise/detail/support/bits/portable.hpp"
#include "twise/detail/support/lean_vector.hpp"

// The loops over bit arrays in which the engine spends most of its time, as a table of function
// pointers. There is a table for plain C++, one for AVX2 and one for AVX-512. The fastest that the processor
// supports is chosen at run time, so a program needs no compiler flag. All give the same results, as a test
// checks, so a sample never depends on the processor.

namespace twise::detail {

/// Unless a kernel says otherwise, its first argument is whole blocks of 512 bits long, and each array behind
/// a pointer has a bit or a counter for each of those bits.
struct Kernels {
  std::string_view name;
  /// The number of bits that are set in both.
  std::size_t (*count_common)(ConstBits a, const Word* b);
  /// Clears the bits that are set in `mask`, and returns how many of them were set.
  std::size_t (*clear_common)(Bits bits, const Word* mask);
  /// The same for sparse bits. It also notes which segments are clear now.
  std::size_t (*clear_sparse)(SparseBits& bits, const Word* mask);
  /// Subtracts `losses[i]` from `counters[i]` for each bit i that is set. Any number of words will do.
  void (*subtract_where)(ConstBits bits, const std::uint32_t* losses, std::uint32_t* counters);
  /// Words 2k and 2k + 1 stand for the same 64 variables, true and false. Of the bits that the vote is for,
  /// one in the first adds its amount to the variable's advantage, and one in the second subtracts it.
  void (*add_advantages)(const SparseBits& bits, const Vote& vote, Advantage* advantages);
  /// The largest absolute value of 64 advantages for each of the `words`.
  unsigned (*largest_magnitude)(const Advantage* advantages, std::size_t words);
  /// Sets bit i exactly if the absolute value of `advantages[i]` is at least `least`, which is at most 2^15.
  /// Returns the number of such bits. Any number of words will do.
  std::size_t (*select_magnitudes)(Bits selected, const Advantage* advantages, unsigned least);
  /// Clears the bits of `never` that any of the rows has, which leaves those that were never seen. It ignores
  /// `once`.
  void (*clear_covered)(Bits never, Word* once, RowChoice rows);
  /// Counts to two: a row that has a bit moves it from `never` to `once`, or clears it from `once`.
  void (*count_to_two)(Bits never, Word* once, RowChoice rows);

  [[nodiscard]] std::size_t count(ConstBits bits) const { return count_common(bits, bits.data()); }
};

/// The tables that this processor runs, the plain one first and the fastest last.
inline LeanVector<Kernels> available_kernels() {
  LeanVector<Kernels> sets{{"portable", portable::count_common, portable::clear_common,
                            portable::clear_sparse, portable::subtract_where, portable::add_advantages,
                            portable::largest_magnitude, portable::select_magnitudes,
                            portable::clear_covered<false>, portable::clear_covered<true>}};
#ifdef TWISE_X86_KERNELS
  __builtin_cpu_init();
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi")) return sets;
  sets.push_back({"avx2", avx2::count_common, avx2::clear_common, avx2::clear_sparse, avx2::subtract_where,
                  avx2::add_advantages, avx2::largest_magnitude, avx2::select_magnitudes,
                  avx2::clear_covered<false>, avx2::clear_covered<true>});
  if (!__builtin_cpu_supports("avx512bw")) return sets;
  sets.push_back({"avx512", avx512::count_common, avx512::clear_common, avx512::clear_sparse,
                  avx512::subtract_where, avx512::add_advantages, avx512::largest_magnitude,
                  avx512::select_magnitudes, avx512::clear_covered<false>, avx512::clear_covered<true>});
#endif
  return sets;
}

inline Kernels fastest_kernels() { return available_kernels().back(); }

}  // namespace twise::detail
