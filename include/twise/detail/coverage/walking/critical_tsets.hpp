#pragma once

#include <cstddef>

#include "twise/detail/coverage/reducing/implications.hpp"
#include "twise/detail/coverage/walking/incidence.hpp"
#include "twise/detail/coverage/walking/tset_walk.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/run/step_costs.hpp"

// Finds the *critical* t-sets of a sample: those that at most one of its rows (products) covers. Only these
// can become covered or uncovered when one row changes, so the local search keeps its scores from them, and
// the search for lower bounds takes its candidates from them.
//
// No count per t-set is stored. `TSetWalk` gives the rows that hold t - 1 literals, and one pass over those
// rows counts to two for every last literal at once. That costs a pass for each (t - 1)-set that is walked:
// when one literal of a row changes, one pass at strength 2 and about n at strength 3, for n variables. At
// strength 2 it leaves out a pair if covering some other pair always covers it too (see `Implications`).

namespace twise::detail {

/// Which t-sets count. A mask that is empty leaves none out.
struct TSetFilter {
  /// Only those of these literals, all of which are to be covered.
  ConstBits literals{};
  /// Only those that have at most two literals besides these.
  ConstBits leading{};
};

class CriticalTSets {
 public:
  /// Stands for the covering row of a t-set that has none.
  static constexpr std::size_t no_row = ~std::size_t{0};

  /// Later calls take this sample, or a changed one of the same size.
  CriticalTSets(const Incidence& sample, const Implications& implications, std::size_t strength,
                TSetFilter filter = {})
      : implications_(implications),
        walk_(filter.literals.empty() ? implications.literals_to_cover() : filter.literals, strength),
        all_rows_(sample.all_rows()),
        once_(make_bits(sample.literals())) {
    walk_.lead_with(filter.leading);
  }

  /// Calls `visit(tset, covering_row)` for each critical t-set that consists of `literal` and t - 1 literals
  /// of `row`. The row itself must hold neither `literal` nor its opposite.
  template <class Visit>
  void through(const Incidence& sample, std::size_t row, Literal literal, Visit&& visit) {
    TWISE_ASSERT(!test_bit(sample.rows()[row], literal.index()) &&
                 !test_bit(sample.rows()[row], (~literal).index()));
    Visitor<false, Visit> visitor{{}, *this, sample, visit};
    walk_.start(sample.columns(), all_rows_, sample.rows()[row]);
    walk_.through(literal.index(), visitor);
  }

  /// Calls `visit(tset, covering_row)` for each t-set with `first` as its lowest literal that exactly one row
  /// covers. If a `complete` sample is given, from strength 2 on, also for each that only that covers.
  template <class Visit>
  void starting_with(const Incidence& sample, Literal first, Visit&& visit,
                     const Incidence* complete = nullptr) {
    Visitor<true, Visit> visitor{{}, *this, sample, visit, complete};
    walk_.start(sample.columns(), all_rows_);
    walk_.starting_with(first.index(), visitor);
  }

  /// Whether t-sets with this literal count.
  [[nodiscard]] bool counts(Literal literal) const {
    return literal.index() < walk_.mask().size() * word_bits && test_bit(walk_.mask(), literal.index());
  }
  [[nodiscard]] Steps steps() const { return steps_; }

 private:
  /// Within a row, all t-sets are valid. A walk over `AllRows` has to leave out those that are not.
  template <bool AllRows, class Visit>
  struct Visitor : WalkDefaults {
    bool enter(const Prefix& prefix) {
      if (AllRows && !prefix.covered && complete == nullptr) return false;
      if (AllRows && prefix.lacking > 0) {
        intersect(prefix.candidates, finder.implications_.partners(Literal::from_index(prefix.newest)),
                  prefix.candidates);
      }
      if (prefix.lacking == 0) finder.visit_single(prefix, visit);
      if (prefix.lacking != 1) return true;
      finder.count_completions(sample, prefix);
      if constexpr (AllRows) finder.keep_valid(complete, prefix);
      finder.visit_completions(sample, prefix, visit);
      return true;
    }

    CriticalTSets& finder;
    const Incidence& sample;
    Visit& visit;
    const Incidence* complete = nullptr;
  };

  /// At strength 1, the prefix is the t-set.
  template <class Visit>
  void visit_single(const Prefix& prefix, Visit& visit) {
    std::size_t count = 0;
    for (const Word word : prefix.rows) count += portable::count_bits(word);
    steps_ += cost::prefix(prefix.rows.size());
    if (count <= 1) visit(prefix.literals, count == 0 ? no_row : first_common_bit(prefix.rows, prefix.rows));
  }

  /// The prefix has t - 1 literals. Of its candidates, the literals that the walk may still add, this leaves
  /// those that no row holds with it, and puts those that one does into `once_`.
  void count_completions(const Incidence& sample, const Prefix& prefix) {
    const Bits never = prefix.candidates;
    if (prefix.literals.size() == 1)
      intersect(never, implications_.needed_partners(prefix.literals[0]), never);
    steps_ += cost::prefix(never.size()) + sample.count_to_two(prefix.rows, never, once_, prefix.from);
  }

  /// Leaves the candidates that a complete sample holds with the prefix, and none if there is no such sample.
  void keep_valid(const Incidence* complete, const Prefix& prefix) {
    if (complete == nullptr) clear_all(prefix.candidates);
    if (complete == nullptr || !any_bit(prefix.candidates)) return;
    BitVector holders = complete->all_rows();
    for (const Literal literal : prefix.literals)
      intersect(holders, complete->column(literal.index()), holders);
    BitVector invalid(prefix.candidates.begin(), prefix.candidates.end());
    steps_ += cost::prefix(invalid.size()) + complete->clear_covered(holders, invalid, prefix.from);
    subtract(prefix.candidates, invalid);
  }

  template <class Visit>
  void visit_completions(const Incidence& sample, const Prefix& prefix, Visit& visit) {
    for (std::size_t word = prefix.from / word_bits; word < once_.size(); ++word) {
      for_each_bit(once_[word], word * word_bits, [&](std::size_t last) {
        steps_ += cost::uniquely_covered_tset(prefix.rows.size());
        visit(prefix.literals.with(Literal::from_index(last)),
              first_common_bit(prefix.rows, sample.column(last)));
      });
      for_each_bit(prefix.candidates[word], word * word_bits, [&](std::size_t last) {
        steps_ += cost::uncovered_tset;
        visit(prefix.literals.with(Literal::from_index(last)), no_row);
      });
    }
  }

  const Implications& implications_;
  TSetWalk walk_;
  BitVector all_rows_;
  BitVector once_;  // the last literals that exactly one row holds with the present prefix
  Steps steps_ = 0;
};

}  // namespace twise::detail
