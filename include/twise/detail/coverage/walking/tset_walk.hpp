#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>

#include "twise/detail/coverage/walking/literal_set.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/bits/bit_matrix.hpp"

// The one walk over the t-sets of a sample. Counting coverage, listing uncovered t-sets, finding those that a
// single row covers and the tuple-frequency metric are all visitors of it.
//
// A sample is given by columns: for each literal, the bitset of the rows (products) that hold it. The walk
// goes depth first through *prefixes*, sets of fewer than t literals. For each it keeps the rows that hold
// the whole prefix, an intersection of columns, and the *candidates*, the literals that may still be added. A
// prefix inherits those of its parent's candidates that come after its last literal, so each set is reached
// once, and a visitor prunes by clearing candidates. The walk stops one literal short of t: there the visitor
// deals with all last literals at once, by an operation on bitsets. This is the vertical layout and
// depth-first order of Zaki's Eclat for frequent itemsets.
//
// Only the literals of a mask take part. The walk does not know which literals exclude each other: no row
// holds such a set, and a visitor that cares clears them. For n literals it visits up to C(n, t - 1)
// prefixes, at the cost of one pass over a column and one over the candidates each, in memory for t of each.

namespace twise::detail {

/// A set of literals that the walk has reached. The views last until the walk leaves it.
struct Prefix {
  /// Sorted.
  LiteralSet literals;
  /// The literal that was added last.
  std::size_t newest = 0;
  /// How many more literals a t-set has. It is 0 only at strength 1.
  std::size_t lacking = 0;
  /// The rows that hold all of the literals, and whether there is one.
  ConstBits rows;
  bool covered = false;
  /// The literals that may be added, none of them below `from`. The visitor may clear some.
  Bits candidates;
  std::size_t from = 0;
};

/// The optional parts of a visitor. One that derives from this needs only `bool enter(const Prefix&)`, which
/// tells whether to go on to longer prefixes.
struct WalkDefaults {
  /// Whether to pass over each prefix that no row holds, and all that extend it.
  static constexpr bool covered_only = false;
  /// Asked before any work is spent on a prefix.
  static bool admits(const LiteralSet& /*literals*/) { return true; }
  /// Follows `enter`, after all longer prefixes.
  static void leave(const Prefix& /*prefix*/) {}
};

template <class V>
concept WalkVisitor = std::derived_from<V, WalkDefaults> && requires(V visitor, const Prefix& prefix) {
  { visitor.enter(prefix) } -> std::same_as<bool>;
};

/// The state of one walk. Each thread needs its own.
class TSetWalk {
 public:
  /// `mask` has a bit for each literal to cover.
  TSetWalk(ConstBits mask, std::size_t strength)
      : strength_(strength),
        mask_(mask.begin(), mask.end()),
        candidates_(strength + 1, mask.size() * word_bits) {
    TWISE_ASSERT(strength >= 1 && strength <= max_strength && mask.size() % block_words == 0);
  }

  /// From now on, only t-sets with at most two literals outside `leading` are walked, for t of at least 3.
  /// The leading literals then come before all others, so a prefix of a few of them has any literal as a
  /// candidate.
  void lead_with(ConstBits leading) { leading_.assign(leading.begin(), leading.end()); }

  /// Prepares to walk the sets of all literals of the mask. Only the sample's `rows` count. Both arguments
  /// have to outlast the walk.
  void start(const BitMatrix& columns, ConstBits rows) { start(columns, rows, mask_); }

  /// The same for only those literals that are also in `among`.
  void start(const BitMatrix& columns, ConstBits rows, ConstBits among) {
    TWISE_ASSERT(rows.size() == columns.stride() && among.size() >= mask_.size());
    columns_ = &columns;
    all_rows_ = rows;
    if (rows_.rows() == 0 || rows_.stride() != columns.stride())
      rows_ = BitMatrix(strength_, columns.columns());
    intersect(mask_, among, candidates_[0]);
  }

  [[nodiscard]] ConstBits mask() const { return mask_; }
  /// The literals that `start` admitted and that `through` has not used up.
  [[nodiscard]] ConstBits literals() const { return candidates_[0]; }

  /// Walks the sets whose lowest literal is `first`. Calls for all literals reach each set once.
  template <WalkVisitor Visitor>
  void starting_with(std::size_t first, Visitor& visitor) {
    if (test_bit(mask_, first) && is_leading(first))
      descend(LiteralSet(), all_rows_, first, first + 1, visitor);
  }

  /// Walks the sets of `literal` and any of `literals()`, and takes it out of those. So calls for several
  /// literals reach each set that has one of them once.
  template <WalkVisitor Visitor>
  void through(std::size_t literal, Visitor& visitor) {
    clear_bit(candidates_[0], literal);
    if (test_bit(mask_, literal)) descend(LiteralSet(), all_rows_, literal, 0, visitor);
  }

 private:
  [[nodiscard]] bool is_leading(std::size_t literal) const {
    return leading_.empty() || test_bit(leading_, literal);
  }

  /// Mends the candidates for the order in which leading literals come first. Returns whether the next
  /// literal has to be one of those.
  [[gnu::noinline]] bool order_by_leading(Prefix& prefix, ConstBits inherited) const {
    if (prefix.from > 0 && !is_leading(prefix.newest)) {
      subtract(prefix.candidates, leading_);
    } else {
      for (std::size_t word = 0; word < leading_.size(); ++word)
        prefix.candidates[word] |= inherited[word] & ~leading_[word];
      prefix.from = 0;
    }
    std::size_t outside = 0;
    for (const Literal literal : prefix.literals) outside += is_leading(literal.index()) ? 0U : 1U;
    return outside + prefix.lacking > 2;
  }

  /// Visits `parent` with one more literal, and then its extensions by candidates from `from` on.
  template <class Visitor>
  void descend(const LiteralSet& parent, ConstBits parent_rows, std::size_t added, std::size_t from,
               Visitor& visitor) {
    const std::size_t depth = parent.size();
    Prefix prefix{parent.with(Literal::from_index(added)),
                  added,
                  strength_ - depth - 1,
                  rows_[depth],
                  false,
                  candidates_[depth + 1],
                  from};
    if (!visitor.admits(prefix.literals)) return;
    prefix.covered = intersect(parent_rows, (*columns_)[added], rows_[depth]);
    if (Visitor::covered_only && !prefix.covered) return;
    copy_bits_from(candidates_[depth], from, prefix.candidates);
    const bool only_leading = !leading_.empty() && order_by_leading(prefix, candidates_[depth]);
    if (visitor.enter(prefix) && prefix.lacking > 1) {
      for_each_bit(prefix.candidates, [&](std::size_t next) {
        if (!only_leading || is_leading(next)) descend(prefix.literals, prefix.rows, next, next + 1, visitor);
      });
    }
    visitor.leave(prefix);
  }

  std::size_t strength_;
  BitVector mask_, leading_;
  const BitMatrix* columns_ = nullptr;
  ConstBits all_rows_;
  BitMatrix rows_;        // row d: the sample's rows that hold the prefix of d + 1 literals
  BitMatrix candidates_;  // row d: the candidates of the prefix of d literals
};

}  // namespace twise::detail
