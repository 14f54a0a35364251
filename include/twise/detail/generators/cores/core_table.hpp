#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/generators/constructions/tuple_layout.hpp"
#include "twise/detail/generators/cores/core.hpp"
#include "twise/detail/generators/shrinking/task.hpp"
#include "twise/detail/generators/shrinking/uncovered_list.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/run/step_costs.hpp"

// The sample that a `CoreSearch` is changing, with a counter for each tuple of the *core*, a few of the
// model's dimensions. These are the table's *columns*, and a value's place in its dimension is its *symbol*.
// Rows stay whole and valid, but only their core is scored.
//
// The uncovered list has just the valid tuples that no row covers, and the *loss* of a cell is the weight of
// the tuples through it that only its row covers. A weight is 1 until the search raises it. A tuple also
// keeps the exclusive or of its rows' numbers, which names the last one that is left. Changing a cell costs
// C(k − 1, t − 1) updates for k columns. On a few dozen columns that is many times faster than `SearchState`,
// which stores no counts.

namespace twise::detail {

class CoreTable {
 public:
  static constexpr std::size_t most_rows = 1U << 15U;
  static constexpr std::uint32_t no_column = ~std::uint32_t{0};

  /// Where a literal stands in the table.
  struct Place {
    std::uint32_t column = no_column, symbol = 0;
  };

  /// `rows` are complete, and fewer than `most_rows`. Throws `Interrupted`.
  [[gnu::cold]] CoreTable(const ShrinkingTask& task, std::span<const std::uint32_t> core,
                          const BitMatrix& rows, RunContext& context)
      : strength_(task.strength),
        columns_(core.size()),
        sample_(rows, 2 * task.model.size(), context.kernels),
        layout_(sizes_of(task.model.dimensions(), core), strength_),
        places_(rows.columns()),
        symbols_(rows.rows() * columns_),
        losses_(symbols_.size()),
        counters_(layout_.tuples()),
        events_(2 * layout_.sets_per_column()),
        uncovered_(sample_.literals()) {
    for (std::uint32_t column = 0; column < columns_; ++column) {
      std::uint32_t symbol = 0;
      for (const Literal value : task.model.dimensions()[core[column]]) {
        values_.append(value);
        places_[value.index()] = {column, symbol};
        for_each_bit(sample_.column(value.index()),
                     [&](std::size_t row) { symbols_[row * columns_ + column] = symbol; });
        ++symbol;
      }
      values_.end_list();
    }
    for (std::uint32_t row = 0; row < rows.rows(); ++row) {
      context.monitor.throw_if_stopped();
      alive_.push_back(row);
      count_row(row);
    }
    // What a complete sample lacks is invalid. A row may hold it while a move is under way.
    for (Counter& counter : counters_) {
      if (counter.count == 0) counter.count = most_rows;
    }
  }

  [[nodiscard]] std::size_t columns() const { return columns_; }
  /// A dropped row keeps its number, and holds no literal.
  [[nodiscard]] const Incidence& sample() const { return sample_; }
  /// The rows that have not been dropped, in rising order.
  [[nodiscard]] std::span<const std::uint32_t> alive() const { return alive_; }
  [[nodiscard]] BitMatrix rows() const { return sample_.rows().picked(alive_); }
  [[nodiscard]] const UncoveredList& uncovered() const { return uncovered_; }
  [[nodiscard]] Steps steps() const { return steps_; }

  [[nodiscard]] Place place_of(Literal literal) const { return places_[literal.index()]; }
  [[nodiscard]] std::span<const Literal> values(std::size_t column) const { return values_[column]; }
  [[nodiscard]] Literal value(std::size_t row, std::size_t column) const {
    return values_[column][symbols_[row * columns_ + column]];
  }
  [[nodiscard]] std::uint32_t loss(std::size_t row, std::size_t column) const {
    return losses_[row * columns_ + column];
  }

  /// Gives a row these literals in place of their opposites. The result is a valid row.
  void change(std::size_t row, std::span<const Literal> flips) {
    for (const Literal flip : flips) sample_.clear(row, (~flip).index());
    for (const Literal flip : flips) {
      sample_.set(row, flip.index());
      if (const Place place = place_of(flip); place.column != no_column) put(row, place);
    }
    for (const Literal flip : flips) {
      if (place_of(flip).column != no_column) uncovered_.remove_covered(flip, sample_.rows()[row]);
    }
  }

  [[gnu::cold]] void drop(std::size_t row) {
    for (std::size_t column = 0; column < columns_; ++column) {
      for (std::size_t place = 0, sets = layout_.sets_ending_in(column); place < sets; ++place) {
        const TupleLayout::Set set = layout_.set(column, place);
        Counter& counter = counter_of(set, row, column);
        counter.toggle(row, -1);
        if (counter.count <= 1) on_loss(set, row, column, counter);
      }
    }
    for_each_bit(sample_.rows()[row], [&](std::size_t literal) { sample_.clear(row, literal); });
    alive_.erase(std::find(alive_.begin(), alive_.end(), row));
    steps_ += columns_ * cost::counting_tuples(layout_.sets_per_column(), strength_) / strength_;
  }

  /// Adds 1 to the weight of each uncovered tuple. Now and then all are halved, so that old raises fade.
  void raise_uncovered() {
    for (std::size_t id = 0; id < uncovered_.size(); ++id) {
      std::uint16_t& weight = counters_[uncovered_[id].number].weight;
      if (weight < heaviest) uncovered_.set_weight(id, ++weight);
    }
    steps_ += 2 * strength_ * uncovered_.size();
    raises_ += uncovered_.size();
    if (raises_ > raises_per_halving * counters_.size()) halve_weights();
  }

 private:
  static constexpr std::uint16_t heaviest = 0xffff;
  /// For each tuple of the table.
  static constexpr std::uint64_t raises_per_halving = 1000;

  struct Counter {
    std::uint16_t count = 0, rows = 0, weight = 1;

    void toggle(std::size_t row, int change) {
      count = static_cast<std::uint16_t>(count + change);
      rows = static_cast<std::uint16_t>(rows ^ row);
    }
  };
  static_assert(sizeof(Counter) == Core::bytes_per_tuple);

  /// A tuple that at most one other row covers: the place of its set, and its counter without the row.
  struct Event {
    std::uint32_t place = 0;
    Counter others;
  };

  Counter& counter_of(TupleLayout::Set set, std::size_t row, std::size_t column) {
    const std::uint32_t* const symbols = &symbols_[row * columns_];
    return counters_[set.base(symbols, strength_ - 1) + symbols[column] * set.stride()];
  }

  void count_row(std::size_t row) {
    for (std::size_t column = 0; column < columns_; ++column) {
      for (std::size_t place = 0, sets = layout_.sets_ending_in(column); place < sets; ++place) {
        const TupleLayout::Set set = layout_.set(column, place);
        Counter& counter = counter_of(set, row, column);
        if (counter.count <= 1) on_gain(set, row, column, counter);
        counter.toggle(row, 1);
      }
    }
    steps_ += columns_ * cost::counting_tuples(layout_.sets_per_column(), strength_) / strength_;
  }

  [[gnu::cold]] void halve_weights() {
    raises_ = 0;
    for (Counter& counter : counters_) {
      if (counter.count < most_rows) counter = {0, 0, static_cast<std::uint16_t>((counter.weight + 1) / 2)};
    }
    std::fill(losses_.begin(), losses_.end(), 0U);
    for (const std::size_t row : alive_) count_row(row);
    for (std::size_t id = 0; id < uncovered_.size(); ++id)
      uncovered_.set_weight(id, counters_[uncovered_[id].number].weight);
  }

  void add_loss(TupleLayout::Set set, std::size_t row, std::size_t column, int amount) {
    std::uint32_t* const losses = &losses_[row * columns_];
    losses[column] += static_cast<std::uint32_t>(amount);
    for (std::size_t i = 0, others = strength_ - 1; i < others; ++i)
      losses[set.other(i)] += static_cast<std::uint32_t>(amount);
  }

  /// The row has come to cover a tuple that at most one other does.
  void on_gain(TupleLayout::Set set, std::size_t row, std::size_t column, Counter others) {
    add_loss(set, others.count == 0 ? row : others.rows, column,
             others.count == 0 ? others.weight : -others.weight);
  }

  /// The row, which still has its symbols, ceases to cover such a tuple.
  void on_loss(TupleLayout::Set set, std::size_t row, std::size_t column, Counter others) {
    add_loss(set, others.count == 0 ? row : others.rows, column,
             others.count == 0 ? -others.weight : others.weight);
    if (others.count == 0) list_uncovered(set, row, column, others.weight);
  }

  [[gnu::noinline]] void list_uncovered(TupleLayout::Set set, std::size_t row, std::size_t column,
                                        std::uint32_t weight) {
    LiteralSet tuple = LiteralSet().with(value(row, column));
    for (std::size_t i = 0; i + 1 < strength_; ++i) tuple = tuple.with(value(row, set.other(i)));
    // Within a move of several cells, a tuple may be covered for a moment, and is then still listed.
    const auto is_same = [&](std::uint32_t id) {
      return std::equal(tuple.begin(), tuple.end(), uncovered_[id].tset.begin());
    };
    if (std::none_of(uncovered_.with(tuple[0]).begin(), uncovered_.with(tuple[0]).end(), is_same))
      uncovered_.add(tuple, weight,
                     static_cast<std::uint32_t>(&counter_of(set, row, column) - counters_.begin()));
  }

  /// Whether a tuple is covered at most once is hard to predict, so the first loop only notes those that are.
  [[gnu::noinline]] void put(std::size_t row, Place to) {
    std::uint32_t* const symbols = &symbols_[row * columns_];
    const std::size_t old = symbols[to.column], sets = layout_.sets_per_column(), others = strength_ - 1;
    Event *const lost = events_.begin(), *const won = lost + sets;
    std::size_t losses = 0, gains = 0;
    for (std::uint32_t place = 0; place < sets; ++place) {
      const TupleLayout::Set set = layout_.set(to.column, place);
      Counter* const counters = &counters_[set.base(symbols, others)];
      Counter from = counters[old * set.stride()], onto = counters[to.symbol * set.stride()];
      from.toggle(row, -1);
      lost[losses] = {place, from};
      losses += from.count <= 1 ? 1 : 0;
      won[gains] = {place, onto};
      gains += onto.count <= 1 ? 1 : 0;
      onto.toggle(row, 1);
      counters[old * set.stride()] = from;
      counters[to.symbol * set.stride()] = onto;
    }
    for (const Event event : std::span(lost, losses))
      on_loss(layout_.set(to.column, event.place), row, to.column, event.others);
    symbols[to.column] = to.symbol;
    for (const Event event : std::span(won, gains))
      on_gain(layout_.set(to.column, event.place), row, to.column, event.others);
    steps_ += cost::counting_tuples(sets, strength_);
  }

  std::size_t strength_, columns_;
  Incidence sample_;
  TupleLayout layout_;
  FlatLists<Literal> values_;                    // by column
  LeanVector<Place> places_;                     // by literal
  std::vector<std::uint32_t> symbols_, losses_;  // by row and column
  LeanVector<Counter> counters_;                 // by tuple
  LeanVector<Event> events_;
  UncoveredList uncovered_;
  std::vector<std::uint32_t> alive_;
  std::uint64_t raises_ = 0;  // since the last halving
  Steps steps_ = 0;
};

}  // namespace twise::detail
