#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/generators/constructions/symbol_array.hpp"
#include "twise/detail/generators/constructions/symmetry.hpp"
#include "twise/detail/generators/constructions/tuple_layout.hpp"
#include "twise/detail/support/bits/bits.hpp"
#include "twise/detail/support/run/step_costs.hpp"
#include "twise/support/random.hpp"

// Searches for a covering array with a given symmetry. The array consists of the images of some *starters*,
// and perhaps a few extra rows. The group splits the tuples into *orbits*, and the array covers if the
// starters have a tuple of each orbit that the extra rows do not cover whole. So both the cells and the
// tuples are fewer by the group's order, and what is found is often far smaller than any search without
// symmetry gets.
//
// An iteration picks an uncovered orbit, and makes the best change of one cell that covers it. If that does
// not win, the weights of all uncovered orbits rise. Several of a cell's tuples may share an orbit, so a
// change is rated by making it and taking it back.

namespace twise::detail {

class OrbitSearch {
 public:
  /// The layout is that of the sizes, and has to outlast the search, like them. It starts with random
  /// starters.
  [[gnu::cold]] OrbitSearch(const TupleLayout& layout, std::span<const std::uint32_t> sizes,
                            Symmetry symmetry, SymbolArray extra, std::size_t starters, std::uint64_t seed)
      : layout_(layout),
        sizes_(sizes),
        group_(sizes, symmetry),
        extra_(std::move(extra)),
        random_(seed),
        orbit_of_(layout.tuples(), no_orbit),
        starters_(starters),
        symbols_(starters * sizes.size()),
        tabu_until_(symbols_.size()),
        changes_(2 * layout.sets_per_column()) {
    find_orbits();
    for (std::size_t cell = 0; cell < symbols_.size(); ++cell)
      symbols_[cell] = static_cast<std::uint32_t>(random_.below(sizes[cell % sizes.size()]));
    for (std::size_t row = 0; row < starters; ++row) count_starter(row);
    for (std::uint32_t orbit = 0; orbit < orbits_.size(); ++orbit) {
      if (orbits_[orbit].count == 0) uncovered_.push_back(orbit);
    }
  }

  [[nodiscard]] std::size_t starters() const { return starters_; }
  [[nodiscard]] std::size_t uncovered() const { return uncovered_.size(); }
  [[nodiscard]] Steps steps() const { return steps_; }

  /// Tries to cover one orbit. There must be an uncovered one, and a starter.
  void iterate() {
    ++iteration_;
    const Value* const target =
        &representatives_[uncovered_[random_.below(uncovered_.size())] * layout_.strength()];
    Move best = best_move(target);
    if (best.score == INT64_MIN) {
      // No starter is one change away, so one gets a step nearer.
      best.row = random_.below(starters_);
      best.value = group_.images(target[random_.below(layout_.strength())])[random_.below(group_.order())];
    }
    make(best);
    if (best.score <= 0) raise_uncovered();
  }

  [[nodiscard, gnu::cold]] SymbolArray develop() const {
    SymbolArray array = extra_;
    std::vector<std::uint32_t> image(sizes_.size());
    for (std::size_t row = 0; row < starters_ * group_.order(); ++row) {
      for (std::size_t column = 0; column < image.size(); ++column) {
        const Value value =
            group_.images(value_of(column, starter(row / group_.order())[column]))[row % group_.order()];
        image[column_of(value)] = symbol_of(value);
      }
      for (const std::size_t symbol : image) array.append(symbol);
    }
    return array;
  }

 private:
  static constexpr std::uint32_t no_orbit = ~std::uint32_t{0};
  /// A weight also grows by this fraction of itself, so that old raises count less and less. All are scaled
  /// down before one overflows.
  static constexpr std::uint32_t growth_divisor = 1024, heaviest = 1U << 30U, scaling = 1024;
  static constexpr std::size_t tabu_spread = 3;

  struct Orbit {
    std::uint32_t count = 0, weight = 1;
  };
  struct Move {
    std::int64_t score = INT64_MIN;
    std::uint64_t free_since = 0;
    std::size_t row = 0;
    Value value = 0;
  };

  [[nodiscard]] const std::uint32_t* starter(std::size_t row) const { return &symbols_[row * sizes_.size()]; }

  /// An orbit that the extra rows cover whole starts with a count of 1.
  [[gnu::cold]] void find_orbits() {
    const std::size_t strength = layout_.strength();
    BitVector given = make_bits(layout_.tuples());
    std::array<std::size_t, max_strength> storage{0, 1, 2, 3, 4, 5};
    const std::span<std::size_t> columns = std::span(storage).first(strength);
    std::array<Value, max_strength> tuple{};
    do {
      for (std::size_t row = 0; row < extra_.rows(); ++row) {
        bool is_whole = true;
        for (std::size_t i = 0; i < strength; ++i) {
          tuple[i] = value_of(columns[i], extra_.at(row, columns[i]));
          is_whole &= symbol_of(tuple[i]) < sizes_[columns[i]];
        }
        if (is_whole) set_bit(given, number_of(tuple));
      }
    } while (next_subset(columns, sizes_.size()));
    storage = {0, 1, 2, 3, 4, 5};
    for (std::size_t number = 0; number < layout_.tuples(); next_subset(columns, sizes_.size())) {
      for (std::size_t i = 0; i < strength; ++i) tuple[i] = value_of(columns[i], 0);
      for (std::size_t carry = 0; carry < strength; ++number) {
        if (orbit_of_[number] == no_orbit) add_orbit(tuple, given);
        for (carry = 0; carry < strength && symbol_of(++tuple[carry]) == sizes_[columns[carry]]; ++carry)
          tuple[carry] = value_of(columns[carry], 0);
      }
    }
    steps_ += cost::labelling_tuple * layout_.tuples();
  }

  void add_orbit(const std::array<Value, max_strength>& tuple, ConstBits given) {
    bool is_given = true;
    for (std::size_t element = 0; element < group_.order(); ++element) {
      std::array<Value, max_strength> image{};
      for (std::size_t i = 0; i < layout_.strength(); ++i) {
        std::size_t at = i;
        const Value value = group_.images(tuple[i])[element];
        for (; at > 0 && image[at - 1] > value; --at) image[at] = image[at - 1];
        image[at] = value;
      }
      const std::size_t number = number_of(image);
      orbit_of_[number] = static_cast<std::uint32_t>(orbits_.size());
      is_given &= test_bit(given, number);
    }
    orbits_.push_back({is_given ? 1U : 0U});
    for (std::size_t i = 0; i < layout_.strength(); ++i) representatives_.push_back(tuple[i]);
  }

  /// Of a sorted tuple.
  [[nodiscard]] std::size_t number_of(const std::array<Value, max_strength>& tuple) const {
    std::size_t rank = 0, digits = 0;
    for (std::size_t i = layout_.strength(); i-- > 0;) {
      rank += layout_.rank_term(i, column_of(tuple[i]));
      digits = digits * sizes_[column_of(tuple[i])] + symbol_of(tuple[i]);
    }
    return layout_.first_tuple(rank) + digits;
  }

  [[gnu::cold]] void count_starter(std::size_t row) {
    for (std::size_t column = 0; column < sizes_.size(); ++column) {
      for (std::size_t place = 0, sets = layout_.sets_ending_in(column); place < sets; ++place) {
        const TupleLayout::Set set = layout_.set(column, place);
        orbits_[orbit_of_[set.base(starter(row), layout_.strength() - 1) +
                          starter(row)[column] * set.stride()]]
            .count += 1;
      }
    }
    steps_ += sizes_.size() * layout_.sets_per_column();
  }

  Move best_move(const Value* target) {
    const std::size_t strength = layout_.strength();
    std::array<const Value*, max_strength> images{};
    for (std::size_t i = 0; i < strength; ++i) images[i] = group_.images(target[i]);
    Move best;
    for (std::size_t row = 0; row < starters_; ++row) {
      const std::uint32_t* const symbols = starter(row);
      for (std::size_t element = 0; element < group_.order(); ++element) {
        std::size_t lacking = 0;
        Value lacked = 0;
        for (std::size_t i = 0; i < strength; ++i) {
          const Value value = images[i][element];
          const bool lacks = symbols[column_of(value)] != symbol_of(value);
          lacking += lacks ? 1 : 0;
          lacked |= lacks ? value : 0;
        }
        if (lacking != 1) continue;
        const std::uint64_t free_since = tabu_until_[row * sizes_.size() + column_of(lacked)];
        if (free_since >= iteration_) continue;
        const std::int64_t score = rate(row, lacked);
        if (score > best.score || (score == best.score && free_since < best.free_since))
          best = {score, free_since, row, lacked};
      }
    }
    steps_ += starters_ * group_.order() * strength;
    return best;
  }

  /// Makes a change in the counts alone, and leaves the orbits that it lost and won in `changes_`, by turns.
  /// Returns the weight that it covers, less what it uncovers.
  [[gnu::noinline]] std::int64_t recount(std::size_t row, Value value) {
    const std::uint32_t* const symbols = starter(row);
    const std::size_t column = column_of(value), old = symbols[column], others = layout_.strength() - 1;
    std::int64_t score = 0;
    for (std::size_t place = 0, sets = layout_.sets_per_column(); place < sets; ++place) {
      const TupleLayout::Set set = layout_.set(column, place);
      const std::uint32_t* const numbers = &orbit_of_[set.base(symbols, others)];
      Orbit& lost = orbits_[changes_[2 * place] = numbers[old * set.stride()]];
      Orbit& won = orbits_[changes_[2 * place + 1] = numbers[symbol_of(value) * set.stride()]];
      score -= lost.weight * std::int64_t{--lost.count == 0};
      score += won.weight * std::int64_t{won.count++ == 0};
    }
    steps_ += cost::counting_tuples(layout_.sets_per_column(), others + 1) / 2;
    return score;
  }

  std::int64_t rate(std::size_t row, Value value) {
    const std::int64_t score = recount(row, value);
    for (std::size_t i = 0; i < changes_.size(); i += 2) {
      ++orbits_[changes_[i]].count;
      --orbits_[changes_[i + 1]].count;
    }
    return score;
  }

  void make(const Move& move) {
    recount(move.row, move.value);
    const std::size_t cell = move.row * sizes_.size() + column_of(move.value);
    symbols_[cell] = symbol_of(move.value);
    tabu_until_[cell] = iteration_ + random_.below(tabu_spread);
    std::size_t left = 0;
    for (const std::uint32_t orbit : uncovered_) {
      uncovered_[left] = orbit;
      left += orbits_[orbit].count == 0 ? 1U : 0U;
    }
    uncovered_.resize(left);
    // An orbit that was uncovered before cannot have been lost, but one may be lost twice.
    for (std::size_t i = 0; i < changes_.size(); i += 2) {
      if (orbits_[changes_[i]].count == 0 &&
          std::find(uncovered_.data() + left, uncovered_.data() + uncovered_.size(), changes_[i]) ==
              uncovered_.data() + uncovered_.size())
        uncovered_.push_back(changes_[i]);
    }
    steps_ += uncovered_.size();
  }

  void raise_uncovered() {
    bool is_too_heavy = false;
    for (const std::uint32_t orbit : uncovered_) {
      std::uint32_t& weight = orbits_[orbit].weight;
      weight += 1 + weight / growth_divisor;
      is_too_heavy |= weight > heaviest;
    }
    if (!is_too_heavy) return;
    for (Orbit& orbit : orbits_) orbit.weight = 1 + orbit.weight / scaling;
  }

  const TupleLayout& layout_;
  std::span<const std::uint32_t> sizes_;
  GroupAction group_;
  SymbolArray extra_;
  Random random_;
  std::vector<std::uint32_t> orbit_of_;  // by tuple
  LeanVector<Orbit> orbits_;
  std::vector<Value> representatives_;  // a tuple of each orbit
  std::size_t starters_;
  std::vector<std::uint32_t> symbols_;  // by starter and column
  std::vector<std::uint64_t> tabu_until_;
  std::vector<std::uint32_t> changes_, uncovered_;
  std::uint64_t iteration_ = 0;
  Steps steps_ = 0;
};

}  // namespace twise::detail
