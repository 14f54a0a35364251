#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "twise/detail/support/bits/block_allocator.hpp"

// Bitsets as plain spans of 64-bit words, with the simple operations on them. The engine's hot loops use
// these in place of `boost::dynamic_bitset`, because a span can view a row of a matrix and goes straight to
// the vector code in kernels.hpp. No function here allocates but `make_bits` and `make_full_bits`, and none
// checks lengths: a function of several arrays goes by the length of the one that it writes or, if it writes
// none, of the first.

namespace twise::detail {

using Word = std::uint64_t;
using Bits = std::span<Word>;
using ConstBits = std::span<const Word>;

inline constexpr std::size_t word_bits = 64;
/// Bit arrays are whole blocks long, a cache line each, so that vector kernels have no tail to handle.
inline constexpr std::size_t block_words = 8;
inline constexpr std::size_t block_bits = block_words * word_bits;

constexpr std::size_t words_for(std::size_t bits) { return (bits + word_bits - 1) / word_bits; }
constexpr std::size_t padded_words_for(std::size_t bits) {
  return (bits + block_bits - 1) / block_bits * block_words;
}
constexpr Word bit_of(std::size_t index) { return Word{1} << (index % word_bits); }
/// As `std::rotr`, whose count has different types in the standard libraries.
constexpr Word rotate_right(Word word, std::size_t count) {
  return (word >> (count % word_bits)) | (word << ((word_bits - count) % word_bits));
}

inline bool test_bit(ConstBits bits, std::size_t index) {
  return (bits[index / word_bits] & bit_of(index)) != 0;
}
inline void set_bit(Bits bits, std::size_t index) { bits[index / word_bits] |= bit_of(index); }
inline void clear_bit(Bits bits, std::size_t index) { bits[index / word_bits] &= ~bit_of(index); }
inline void clear_all(Bits bits) { std::fill(bits.begin(), bits.end(), Word{0}); }
inline bool any_bit(ConstBits bits) {
  std::size_t at = 0;
  for (; at + 4 <= bits.size(); at += 4) {
    if ((bits[at] | bits[at + 1] | bits[at + 2] | bits[at + 3]) != 0) return true;
  }
  return std::any_of(bits.begin() + static_cast<std::ptrdiff_t>(at), bits.end(),
                     [](Word word) { return word != 0; });
}

/// Clears the bits below `end`.
inline void clear_below(Bits bits, std::size_t end) {
  clear_all(bits.first(end / word_bits));
  if (end % word_bits != 0) bits[end / word_bits] &= ~(bit_of(end) - 1);
}

/// Sets the bits below `end`, and clears the others.
inline void fill_below(Bits bits, std::size_t end) {
  clear_all(bits);
  std::fill_n(bits.begin(), end / word_bits, ~Word{0});
  if (end % word_bits != 0) bits[end / word_bits] = bit_of(end) - 1;
}

/// Fills `to` from the start of `from`, which is at least as long.
inline void copy_bits(ConstBits from, Bits to) { std::copy_n(from.begin(), to.size(), to.begin()); }

/// As `copy_bits`, except that the bits below `first` are cleared.
inline void copy_bits_from(ConstBits from, std::size_t first, Bits to) {
  copy_bits(from, to);
  clear_below(to, first);
}

/// The lowest bit that is set in both. There must be one.
inline std::size_t first_common_bit(ConstBits a, ConstBits b) {
  std::size_t word = 0;
  while ((a[word] & b[word]) == 0) ++word;
  return word * word_bits + static_cast<std::size_t>(std::countr_zero(a[word] & b[word]));
}

/// `result = a & b`, over the length of `result`. Returns whether any bit is left.
inline bool intersect(ConstBits a, ConstBits b, Bits result) {
  Word any = 0;
  for (std::size_t i = 0; i < result.size(); ++i) any |= result[i] = a[i] & b[i];
  return any != 0;
}

inline void unite(Bits bits, ConstBits added) {
  for (std::size_t i = 0; i < bits.size(); ++i) bits[i] |= added[i];
}

inline void subtract(Bits bits, ConstBits removed) {
  for (std::size_t i = 0; i < bits.size(); ++i) bits[i] &= ~removed[i];
}

inline bool intersects(ConstBits a, ConstBits b) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    if ((a[i] & b[i]) != 0) return true;
  }
  return false;
}

/// Calls `visit(first + i)` for each bit i of the word.
template <class Visit>
void for_each_bit(Word word, std::size_t first, Visit&& visit) {
  for (; word != 0; word &= word - 1) visit(first + static_cast<std::size_t>(std::countr_zero(word)));
}

/// In rising order. `visit` may clear the bit that it is called with.
template <class Visit>
void for_each_bit(ConstBits bits, Visit&& visit) {
  for (std::size_t i = 0; i < bits.size(); ++i) for_each_bit(bits[i], i * word_bits, visit);
}

/// In a bitset over literals, where bits 2v and 2v + 1 are variable v and its negation: the word with each
/// literal replaced by its opposite.
constexpr Word opposites(Word literals) {
  constexpr Word even = 0x5555555555555555ULL;
  return ((literals & even) << 1U) | ((literals >> 1U) & even);
}

using BitVector = std::vector<Word, BlockAllocator<Word>>;

/// One number for each bit of a bit array.
using Counters = std::vector<std::uint32_t, BlockAllocator<std::uint32_t>>;

/// `bits` bits, all clear, padded to whole blocks.
inline BitVector make_bits(std::size_t bits) { return BitVector(padded_words_for(bits)); }

/// `bits` bits, all set, padded with zeros to whole blocks.
inline BitVector make_full_bits(std::size_t bits) {
  BitVector result = make_bits(bits);
  fill_below(result, bits);
  return result;
}

}  // namespace twise::detail
