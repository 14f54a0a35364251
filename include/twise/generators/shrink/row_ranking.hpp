#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "twise/generators/shrink/ledger.hpp"
#include "twise/generators/shrink/task.hpp"
#include "twise/support/random.hpp"

namespace twise::detail {

/// Estimates for all rows at once what forcing a t-set into them would bring. A row's *promise* is, over
/// the implied literals that it lacks, the weight of their gaps less the loss of their cells.
class RowRanking {
 public:
  /// A promise, random bits that break ties, and a row, in one number.
  struct Entry {
    std::int64_t rank;
    [[nodiscard]] std::int64_t promise() const { return rank >> 32; }
    [[nodiscard]] std::size_t row() const { return static_cast<std::size_t>(rank) & (bit_of(row_bits) - 1); }
  };

  static constexpr unsigned row_bits = 22;

  RowRanking(const Ledger& ledger, const ShrinkingTask& task, const Kernels& kernels)
      : ledger_(ledger),
        task_(task),
        kernels_(kernels),
        row_words_(words_for(ledger.size())),
        promises_(row_words_ * word_bits),
        implied_(ledger.sample().rows().stride()),
        able_(ledger.alive().size()) {}

  /// The best few rows, the best first. Valid until the next call.
  std::span<const Entry> best_for(const LiteralSet& tset, Random& random) {
    std::fill(promises_.begin(), promises_.end(), 0);
    copy_bits(ledger_.alive(), able_);
    for (const Literal literal : tset) {
      for (const auto [bits, word] : task_.implications.of(literal)) {
        for_each_bit(bits & ~implied_[word], word * word_bits,
                     [&](std::size_t index) { add(Literal::from_index(index)); });
        implied_[word] |= bits;
      }
    }
    clear_all(implied_);
    best_.clear();
    const std::uint64_t salt = random.bits() | 1U;
    for_each_bit(ConstBits(able_).first(row_words_), [&](std::size_t row) {
      const std::uint64_t noise = ((row + 1) * salt) >> (32U + row_bits) << row_bits;
      offer({static_cast<std::int64_t>((std::uint64_t{promises_[row]} << 32U) | noise | row)});
    });
    ticks_ += 100 + 4 * ledger_.size();
    return best_;
  }

  [[nodiscard]] std::uint64_t ticks() const { return ticks_; }

 private:
  static constexpr std::size_t rows_tried = 8;

  void add(Literal literal) {
    ticks_ += 4;
    if (task_.locks.rows() > 0)
      subtract(Bits(able_).first(task_.locked_in.stride()), task_.locked_in[(~literal).index()]);
    if (literal.variable() >= ledger_.variables()) return;
    const auto gain = static_cast<std::uint32_t>(ledger_.gaps().weight_with(literal));
    if (gain == 0 && !ledger_.matters(~literal)) return;
    ticks_ += 10 + 8 * row_words_;
    kernels_.add_margins(ledger_.sample().column((~literal).index()).first(row_words_), gain,
                         ledger_.losses(literal.variable()).data(), promises_.data());
  }

  void offer(Entry entry) {
    if (best_.size() == rows_tried) {
      if (entry.rank < best_.back().rank) return;
      best_.pop_back();
    }
    best_.push_back(entry);
    for (std::size_t at = best_.size() - 1; at > 0 && best_[at - 1].rank < entry.rank; --at)
      std::swap(best_[at - 1], best_[at]);
  }

  const Ledger& ledger_;
  const ShrinkingTask& task_;
  Kernels kernels_;
  std::size_t row_words_;
  Counters promises_;
  BitVector implied_, able_;
  std::vector<Entry> best_;
  std::uint64_t ticks_ = 0;
};

}  // namespace twise::detail
