#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "twise/detail/sat/solving/trail_solver.hpp"
#include "twise/detail/support/bits/bit_matrix.hpp"
#include "twise/detail/support/run/run_context.hpp"

// The memory of `UncoveredPairs`, a bit for each pair of literals, and its first contents: the pairs that
// unit propagation does not refute.
//
// Each literal has a *line*. In a line, a variable has a *place*, at first its own number, and its two
// literals have a *slot* each: a word has 64 variables true, and the next the same ones false. So one vector
// operation can compare a variable's two values. The matrix has (2n)^2 bits for n variables, and filling it
// costs a propagation for each literal.

namespace twise::detail {

constexpr std::size_t slot_at(std::size_t place, bool value) {
  return place / word_bits * 2 * word_bits + (value ? 0 : word_bits) + place % word_bits;
}
constexpr std::size_t place_of(std::size_t slot) {
  return slot / (2 * word_bits) * word_bits + slot % word_bits;
}
constexpr bool value_of(std::size_t slot) { return (slot & word_bits) == 0; }
constexpr std::size_t opposite_slot(std::size_t slot) { return slot ^ word_bits; }

/// How a line for so many variables is divided into segments. Their size is a power of two, so fewer
/// variables never need more words.
struct LineLayout {
  explicit LineLayout(std::size_t variables = 0) {
    const std::size_t blocks = (std::max)(padded_words_for(2 * variables) / block_words, std::size_t{1});
    segment_words = std::bit_ceil(words_for(blocks)) * block_words;
    words = (blocks * block_words + segment_words - 1) / segment_words * segment_words;
  }

  std::size_t words, segment_words;
};

class PairMatrix {
 public:
  /// The pairs of the literals in `to_cover`, which are among those of the first `variables` variables. The
  /// solvers have the same clauses, and share the work in a fixed way. Throws `Interrupted`.
  PairMatrix(std::size_t variables, ConstBits to_cover, std::span<TrailSolver* const> solvers,
             RunContext& context)
      : variables_(variables),
        line_words_(LineLayout(variables).words),
        stride_(stride_for(variables)),
        words_(BlockAllocator<Word>().allocate(lines_for(variables) * stride_)) {
    BitVector all(line_words_);
    for_each_bit(to_cover, [&](std::size_t index) { set_bit(all, first_slot(Literal::from_index(index))); });
    context.pool.for_each(solvers.size(), [&](std::size_t share, std::size_t /*worker*/) {
      for (std::size_t band = share; band * word_bits < variables; band += solvers.size()) {
        context.monitor.throw_if_stopped();
        for (std::size_t index = 2 * band * word_bits; index < 2 * (band + 1) * word_bits; ++index)
          fill_line(Literal::from_index(index), all, *solvers[share]);
      }
    });
    context.pool.for_each((slot_words() + block_words - 1) / block_words,
                          [&](std::size_t block, std::size_t /*worker*/) {
                            context.monitor.throw_if_stopped();
                            for (std::size_t column = block * block_words; column < slot_words(); ++column) {
                              for (std::size_t band = block * block_words;
                                   band <= column && band < (block + 1) * block_words; ++band)
                                keep_mutual(band, column);
                            }
                          });
  }

  static double bytes_for(std::size_t variables) {
    return static_cast<double>(lines_for(variables)) * static_cast<double>(stride_for(variables)) *
           sizeof(Word);
  }

  [[nodiscard]] std::size_t variables() const { return variables_; }
  [[nodiscard]] Bits operator[](Literal literal) const { return line(first_slot(literal)); }

 private:
  struct Release {
    void operator()(Word* words) const { BlockAllocator<Word>().deallocate(words, 0); }
  };

  /// An odd number of blocks, so that the same block of many lines does not fall into one set of a cache.
  static std::size_t stride_for(std::size_t variables) { return LineLayout(variables).words | block_words; }
  static std::size_t lines_for(std::size_t variables) { return 2 * words_for(variables) * word_bits; }
  static std::size_t first_slot(Literal literal) { return slot_at(literal.variable(), literal.value()); }

  [[nodiscard]] std::size_t slot_words() const { return 2 * words_for(variables_); }
  [[nodiscard]] Bits line(std::size_t slot) const { return {words_.get() + slot * stride_, line_words_}; }

  /// This is the first write to the line, so the threads also share the cost of getting the memory.
  void fill_line(Literal literal, ConstBits all, TrailSolver& solver) const {
    const Bits partners = (*this)[literal];
    solver.pop_to(0);
    if (!test_bit(all, first_slot(literal)) || !solver.push(literal)) {
      clear_all(partners);
      return;
    }
    copy_bits(all, partners);
    clear_bit(partners, first_slot(literal));
    for (const Literal implied : solver.trail()) {
      if (implied.variable() < variables_) clear_bit(partners, first_slot(~implied));
    }
  }

  /// Propagation may refute a pair from one of its literals only. This makes one tile of 64 by 64 bits, and
  /// its mirror image, agree on that.
  void keep_mutual(std::size_t band, std::size_t column) const {
    Tile tile;    // NOLINT(cppcoreguidelines-pro-type-member-init): filled below, and this is a hot loop.
    Tile mirror;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    Word full = ~Word{0};
    for (std::size_t i = 0; i < word_bits; ++i) {
      tile[i] = line(band * word_bits + i)[column];
      mirror[i] = line(column * word_bits + i)[band];
      full &= tile[i] & mirror[i];
    }
    if (full == ~Word{0}) return;
    transpose(mirror);
    if (mirror == tile) return;
    intersect(tile, mirror, tile);
    for (std::size_t i = 0; i < word_bits; ++i) line(band * word_bits + i)[column] = tile[i];
    transpose(tile);
    for (std::size_t i = 0; i < word_bits; ++i) line(column * word_bits + i)[band] = tile[i];
  }

  std::size_t variables_, line_words_, stride_;
  std::unique_ptr<Word, Release> words_;
};

}  // namespace twise::detail
