#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "twise/detail/support/assert.hpp"
#include "twise/sat/cnf.hpp"
#include "twise/support/error.hpp"

// The memory in which the SAT solver's `Propagator` keeps its clauses of three or more literals. As in
// MiniSat, they lie one after another in a single array, and a clause is known by its 32-bit offset. So
// visiting a clause touches one place in memory, and copying a solver needs no pointers mended.
//
// A clause is a header of three numbers followed by its literals. The numbers are its size; the position at
// which the last search for a literal to watch ended; and its *glue*, which is 0 for a clause of the formula
// and, for a learnt one, the number of decision levels that its literals after the first spanned when it was
// learnt. The array's elements are `Literal`s, so that a clause can be handed out as a span, and a header's
// number is stored as the literal with that index.

namespace twise::detail {

/// The offset of a clause in its arena. It is never 0, and lasts until the arena is compacted.
using ClauseRef = std::uint32_t;

class ClauseArena {
 public:
  /// The first two literals of a clause are the watched ones.
  static constexpr std::size_t first_unwatched = 2;

  /// All clauses are visited by `for (ref = first(); ref != end(); ref = next(ref))`.
  [[nodiscard]] static ClauseRef first() { return header_size; }
  [[nodiscard]] ClauseRef end() const { return static_cast<ClauseRef>(cells_.size()); }
  [[nodiscard]] ClauseRef next(ClauseRef ref) const {
    return static_cast<ClauseRef>(ref + header_size + field(ref, size_field));
  }

  /// The view lasts until the next `add` or `compact`.
  [[nodiscard]] Clause operator[](ClauseRef ref) const {
    return {&cells_[ref + header_size], field(ref, size_field)};
  }
  /// The literals of a clause, for reordering them.
  [[nodiscard]] Literal* literals(ClauseRef ref) { return &cells_[ref + header_size]; }

  void reserve(std::size_t clauses, std::size_t literals) {
    cells_.reserve(cells_.size() + header_size * clauses + literals);
  }

  /// Throws `LimitError` when the offsets run out.
  ClauseRef add(Clause clause, std::size_t glue) {
    TWISE_ASSERT(clause.size() > first_unwatched && glue < used_flag);
    if (cells_.size() + clause.size() >= most_cells) throw LimitError("the formula is too large to solve");
    const ClauseRef ref = end();
    cells_.insert(cells_.end(), {cell(clause.size()), cell(first_unwatched), cell(glue)});
    cells_.insert(cells_.end(), clause.begin(), clause.end());
    return ref;
  }

  [[nodiscard]] std::size_t search_position(ClauseRef ref) const { return field(ref, search_field); }
  void set_search_position(ClauseRef ref, std::size_t position) {
    TWISE_ASSERT(position >= first_unwatched && position < field(ref, size_field));
    set_field(ref, search_field, position);
  }

  [[nodiscard]] bool is_learnt(ClauseRef ref) const { return field(ref, glue_field) != 0; }
  [[nodiscard]] std::size_t glue(ClauseRef ref) const { return field(ref, glue_field) & ~used_flag; }

  /// A flag that only learnt clauses have, for those that took part in a recent conflict.
  [[nodiscard]] bool is_used(ClauseRef ref) const { return (field(ref, glue_field) & used_flag) != 0; }
  void mark_used(ClauseRef ref) {
    TWISE_ASSERT(is_learnt(ref));
    set_field(ref, glue_field, field(ref, glue_field) | used_flag);
  }
  void clear_used(ClauseRef ref) { set_field(ref, glue_field, glue(ref)); }

  /// Leaves a clause for `compact` to remove. It must not be propagated before that.
  void mark_garbage(ClauseRef ref) { set_field(ref, search_field, garbage_position); }

  /// Removes the garbage and each clause for which `is_obsolete(clause)` holds. The others move together,
  /// in order, and `on_kept` is called with the new offset of each.
  template <class IsObsolete, class OnKept>
  void compact(IsObsolete is_obsolete, OnKept on_kept) {
    ClauseRef target = first();
    for (ClauseRef ref = first(); ref != end();) {
      const ClauseRef length = next(ref) - ref;
      if (search_position(ref) != garbage_position && !is_obsolete((*this)[ref])) {
        if (target != ref) std::copy_n(&cells_[ref], length, &cells_[target]);
        on_kept(target);
        target += length;
      }
      ref += length;
    }
    cells_.resize(target);
  }

 private:
  static constexpr std::uint32_t size_field = 0, search_field = 1, glue_field = 2, header_size = 3;
  /// A search position that no live clause has.
  static constexpr std::size_t garbage_position = 0;
  /// Shares the glue's field.
  static constexpr std::size_t used_flag = std::size_t{1} << 30U;
  /// An offset has to fit in 31 bits, since a `Reason` takes one bit as a tag.
  static constexpr std::size_t most_cells = std::size_t{1} << 31U;

  static Literal cell(std::size_t number) { return Literal::from_index(number); }
  [[nodiscard]] std::size_t field(ClauseRef ref, std::uint32_t which) const {
    return cells_[ref + which].index();
  }
  void set_field(ClauseRef ref, std::uint32_t which, std::size_t number) {
    cells_[ref + which] = cell(number);
  }

  // It starts with an unused header, so that no clause has the offset 0.
  std::vector<Literal> cells_ = std::vector<Literal>(header_size);
};

}  // namespace twise::detail
