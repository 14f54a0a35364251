#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "twise/detail/generators/cores/core_table.hpp"
#include "twise/detail/generators/cores/temperature.hpp"
#include "twise/detail/generators/shrinking/repair.hpp"

// Local search that covers the tuples of a `CoreTable` with a fixed number of rows. It is *focused* (Seitz,
// Alava and Orponen 2005): an iteration picks an uncovered tuple, the *target*, and looks only at the rows
// that lack one of its values. Of those whose cell is not tabu, it takes the best, if its `Escape` tolerates
// what that loses. Only then does `Repair` plan the further changes that keep the row valid, whose losses
// have to be tolerated too. So constraints cost nothing in most iterations.

namespace twise::detail {

/// How a search leaves a local optimum.
enum class Escape : std::uint8_t {
  /// A `Temperature` tolerates small losses. That suits thousands of tuples in an irregular array.
  annealing,
  /// Any loss is tolerated, and a move that does not win raises the weights of all uncovered tuples. That
  /// suits tight arrays, near to a design.
  weighting,
};

class CoreSearch {
 public:
  /// As for `CoreTable`.
  [[gnu::cold]] CoreSearch(const ShrinkingTask& task, std::span<const std::uint32_t> core,
                           const BitMatrix& rows, Escape escape, std::uint64_t seed, RunContext& context)
      : task_(task),
        escape_(escape),
        random_(seed),
        first_rows_(rows),
        table_(task, core, rows, context),
        repair_(table_.uncovered(), task, task.locks),
        row_words_(words_for(rows.rows())),
        tabu_until_(rows.rows() * core.size()),
        row_losses_(task.model.size()) {}

  [[nodiscard]] const CoreTable& table() const { return table_; }
  [[nodiscard]] std::size_t size() const { return table_.alive().size(); }
  [[nodiscard]] bool complete() const { return table_.uncovered().size() == 0; }
  [[nodiscard]] Steps steps() const { return steps_ + table_.steps() + repair_.steps(); }

  /// Drops the row whose loss is least, among those that the user did not ask to keep. There must be one.
  [[gnu::cold]] void drop_weakest_row() {
    std::pair<std::uint64_t, std::size_t> least{~std::uint64_t{0}, 0};
    for (const std::size_t row : table_.alive().subspan(task_.locks.rows())) {
      std::uint64_t loss = 0;
      for (std::size_t column = 0; column < table_.columns(); ++column) loss += table_.loss(row, column);
      least = (std::min)(least, std::pair(loss, row));
    }
    steps_ += size() * table_.columns();
    table_.drop(least.second);
  }

  /// Gives the first rows an array's symbols, as far as the constraints allow, and leaves at most so many
  /// rows. No rows are kept, and none has been dropped. Throws `Interrupted`.
  [[gnu::cold]] void overwrite(const SymbolArray& array, std::size_t most_rows, Monitor& monitor) {
    for (std::size_t row = 0; row < array.rows(); ++row) {
      monitor.throw_if_stopped();
      // A value may be refused because of one that is yet to go, so there are two passes.
      for (std::size_t cell = 0; cell < 2 * array.columns(); ++cell) {
        const std::size_t column = cell % array.columns(), symbol = array.at(row, column);
        if (symbol < table_.values(column).size() &&
            plan(row, LiteralSet().with(table_.values(column)[symbol])) && planned_cells() == 1)
          table_.change(row, repair_.flips());
      }
    }
    while (size() > most_rows) table_.drop(table_.alive().back());
  }

  /// Repairs only ever take a value from a dimension outside the core, so over time some values would vanish.
  /// This gives each row back those that it began with, where its core allows them.
  [[gnu::cold]] void restore_other_dimensions() {
    BitVector lost = make_bits(2 * task_.model.size());
    for (const std::size_t row : table_.alive()) {
      intersect(first_rows_[row], task_.implications.literals_to_cover(), lost);
      subtract(lost, table_.sample().rows()[row]);
      for_each_bit(lost, [&](std::size_t index) {
        const Literal value = Literal::from_index(index);
        if (!is_in_core(value) && plan(row, LiteralSet().with(value)) && planned_cells() == 0)
          table_.change(row, repair_.flips());
      });
    }
    steps_ += size() * (lost.size() + table_.columns());
  }

  /// Tries to cover one uncovered tuple. There must be one.
  void iterate() {
    TWISE_ASSERT(!complete());
    ++iteration_;
    const LiteralSet target = table_.uncovered()[random_.below(table_.uncovered().size())].tset;
    if (escape_ == Escape::weighting) {
      const std::int64_t before = table_.uncovered().total_weight();
      cover(target, any_score);
      if (table_.uncovered().total_weight() >= before) table_.raise_uncovered();
    } else {
      cover(target, -temperature_.tolerated_loss(random_) - refusals_++ / refusals_per_loss);
    }
  }

 private:
  static constexpr std::size_t most_plans = 4, iterations_per_far_move = 8;
  static constexpr int age_bits = 20;
  static constexpr std::int64_t any_score = INT32_MIN;
  /// After so many iterations without a move, annealing tolerates one more lost tuple.
  static constexpr std::int64_t refusals_per_loss = 200;
  static constexpr std::size_t tabu_spread = 3;

  struct Candidate {
    /// The score, and below it how long the cell has been free.
    std::int64_t rank;
    std::int64_t gain;
    std::size_t row;
  };

  /// For how many iterations a changed cell is tabu.
  std::int64_t draw_tenure() {
    return static_cast<std::int64_t>((escape_ == Escape::annealing ? 1 : 0) + random_.below(tabu_spread));
  }

  /// Makes the best move that covers the target, unless it scores less than so much.
  void cover(const LiteralSet& target, std::int64_t least_score) {
    list_candidates(target, least_score);
    for (std::size_t plans = 0; plans < most_plans && !candidates_.empty(); ++plans) {
      Candidate* const best =
          std::max_element(candidates_.begin(), candidates_.end(),
                           [](const Candidate& a, const Candidate& b) { return a.rank < b.rank; });
      const Candidate chosen = *best;
      *best = candidates_.back();
      candidates_.pop_back();
      // With its repair, it still has to be as good as the next.
      std::int64_t least = least_score;
      for (const Candidate& other : candidates_)
        least = (std::max)(least, plans + 1 < most_plans ? other.rank >> age_bits : least);
      if (try_move(chosen.row, target, least - chosen.gain)) return;
    }
    // There may be no row that lacks just one value and can take it.
    if (random_.below(iterations_per_far_move) == 0)
      try_move(table_.alive()[random_.below(size())], target, least_score - 1);
  }

  /// Calls `visit` with each row that has all values of a tuple but one.
  template <class Visit>
  void for_rows_lacking(const LiteralSet& tuple, Literal lacked, const Visit& visit) const {
    std::array<const Word*, max_strength> columns{};
    std::size_t others = 0;
    for (const Literal value : tuple) {
      if (value != lacked) columns[others++] = table_.sample().column(value.index()).data();
    }
    for (std::size_t word = 0; word < row_words_; ++word) {
      Word rows = columns[0][word];
      for (std::size_t i = 1; i < others; ++i) rows &= columns[i][word];
      for_each_bit(rows, word * word_bits, visit);
    }
  }

  /// Lists the changes of one cell that cover the target, are not tabu, and score at least so much.
  void list_candidates(const LiteralSet& target, std::int64_t least_score) {
    constexpr std::int64_t longest_age = (1 << age_bits) - 1;
    candidates_.clear();
    for (const Literal value : target) {
      const std::size_t column = table_.place_of(value).column;
      const std::span<const std::uint32_t> helped = table_.uncovered().with(value);
      const std::int64_t most_gain = table_.uncovered().weight_with(value);
      std::size_t found = 0;
      for_rows_lacking(target, value, [&](std::size_t row) {
        ++found;
        const std::int64_t loss = table_.loss(row, column);
        if (most_gain - loss < least_score) return;
        const std::int64_t age = iteration_ - tabu_until_[row * table_.columns() + column];
        if (age <= 0) return;
        const std::int64_t gain = helped.size() == 1 ? most_gain : count_gain(helped, row, value);
        if (gain - loss >= least_score)
          candidates_.push_back(
              {(gain - loss) * (longest_age + 1) + (std::min)(age, longest_age), gain, row});
      });
      steps_ += cost::finding_near_rows(row_words_, task_.strength, found);
    }
  }

  /// The weight of those uncovered tuples that the row covers once it has the value.
  std::int64_t count_gain(std::span<const std::uint32_t> ids, std::size_t row, Literal value) {
    const ConstBits literals = table_.sample().rows()[row];
    std::int64_t gain = 0;
    for (const std::uint32_t id : ids) {
      std::uint32_t covered = 1;
      for (const Literal each : table_.uncovered()[id].tset)
        covered &= static_cast<std::uint32_t>(each == value) |
                   static_cast<std::uint32_t>(test_bit(literals, each.index()));
      gain += covered * table_.uncovered()[id].weight;
    }
    steps_ += ids.size() * task_.strength;
    return gain;
  }

  [[nodiscard]] bool is_in_core(Literal literal) const {
    return table_.place_of(literal).column != CoreTable::no_column;
  }

  /// The number of the core's cells that the last plan changes.
  [[nodiscard]] std::size_t planned_cells() const {
    std::size_t cells = 0;
    for (const Literal flip : repair_.flips()) cells += is_in_core(flip) ? 1U : 0U;
    return cells;
  }

  bool plan(std::size_t row, const LiteralSet& target) {
    const auto note_losses = [&](bool shown) {
      for (std::size_t column = 0; column < table_.columns(); ++column)
        row_losses_[table_.value(row, column).variable()] = shown ? table_.loss(row, column) : 0;
    };
    note_losses(true);
    const bool planned =
        repair_.plan({row, table_.sample().rows()[row], row_losses_.data(), 1}, target, INT64_MIN, random_);
    note_losses(false);
    steps_ += 2 * table_.columns();
    return planned;
  }

  /// Gives the row the target, if the cells that this changes are not tabu and lose little enough.
  bool try_move(std::size_t row, const LiteralSet& target, std::int64_t least_change) {
    if (!plan(row, target)) return false;
    std::int64_t* const tabu_until = &tabu_until_[row * table_.columns()];
    std::int64_t change = 0;
    for (const Literal flip : repair_.flips()) {
      const std::size_t column = table_.place_of(flip).column;
      if (column == CoreTable::no_column) continue;
      change -= table_.loss(row, column);
      if (tabu_until[column] >= iteration_ || change < least_change) return false;
    }
    table_.change(row, repair_.flips());
    for (const Literal flip : repair_.flips()) {
      if (const std::size_t column = table_.place_of(flip).column; column != CoreTable::no_column)
        tabu_until[column] = iteration_ + draw_tenure();
    }
    refusals_ = 0;
    return true;
  }

  const ShrinkingTask& task_;
  Escape escape_;
  Random random_;
  BitMatrix first_rows_;
  CoreTable table_;
  Repair repair_;
  Temperature temperature_;
  std::size_t row_words_;
  LeanVector<std::int64_t> tabu_until_;    // by row and column
  std::vector<std::uint32_t> row_losses_;  // by variable, while a row is planned
  LeanVector<Candidate> candidates_;
  std::int64_t iteration_ = 0;
  std::int64_t refusals_ = 0;  // since the last move
  Steps steps_ = 0;
};

}  // namespace twise::detail
