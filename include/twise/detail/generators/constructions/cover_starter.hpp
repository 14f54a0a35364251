#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "twise/detail/generators/constructions/search_allowance.hpp"
#include "twise/detail/generators/constructions/symbol_array.hpp"
#include "twise/support/random.hpp"

// Searches for a cover starter (Meagher and Stevens 2005; Lobb, Colbourn, Danziger, Stevens and
// Torres-Jimenez 2012): one row of k symbols from which an array of strength 2 follows. The first f symbols
// are *fixed*, and the other m are shifted cyclically. The array has each rotation of the starter with each
// shift, which are km rows, and then an array for the fixed symbols alone.
//
// The shifts make *orbits* of pairs: one for each difference of two moving symbols, and one for each fixed
// symbol before or after a moving one. The starter has to meet each orbit at each distance of two places. A
// move changes one or two symbols, and is taken back if more orbits are then missed, but for a small chance.

namespace twise::detail {

class StarterSearch {
 public:
  [[gnu::cold]] StarterSearch(std::size_t length, std::size_t symbols, std::size_t fixed, std::uint64_t seed)
      : length_(length),
        fixed_(fixed),
        moving_(symbols - fixed),
        orbits_(moving_ + 2 * fixed),
        random_(seed),
        starter_(length),
        counts_(length * (orbits_ + 1)),
        missed_((length - 1) * orbits_) {
    // All places start with the first fixed symbol.
    for (std::size_t distance = 1; distance < length; ++distance)
      counts_[distance * (orbits_ + 1) + orbits_] = static_cast<std::uint32_t>(length);
  }

  /// Returns whether it found a starter.
  bool run(SearchAllowance& allowance) {
    constexpr std::size_t moves_per_cubed_length = 200, moves_per_setback = 12;
    for (std::size_t left = moves_per_cubed_length * length_ * length_ * length_; missed_ > 0; --left) {
      if (left == 0 || !allowance.spend(8 * length_)) return false;
      const std::size_t before = missed_;
      const std::size_t place = random_.below(length_),
                        other = random_.coin() ? place : random_.below(length_);
      const std::size_t symbol = starter_[place], others_symbol = starter_[other];
      put(place, other == place ? random_.below(fixed_ + moving_) : others_symbol);
      if (other != place) put(other, symbol);
      // An orbit counts at a distance and at its opposite, so they are lost in twos.
      std::size_t tolerated = before;
      while (tolerated < missed_ && random_.below(moves_per_setback) == 0) tolerated += 2;
      if (missed_ <= tolerated) continue;
      put(place, symbol);
      if (other != place) put(other, others_symbol);
    }
    return true;
  }

  /// The first columns. `rest` covers the pairs of fixed symbols in them.
  [[nodiscard, gnu::cold]] SymbolArray develop(const SymbolArray& rest) const {
    SymbolArray array("a cover starter", rest.columns());
    for (std::size_t row = 0; row < length_ * moving_; ++row) {
      for (std::size_t column = 0; column < rest.columns(); ++column) {
        const std::size_t symbol = starter_[(column + row) % length_];
        array.append(symbol < fixed_ ? symbol : fixed_ + (symbol - fixed_ + row / length_) % moving_);
      }
    }
    for (std::size_t cell = 0; cell < rest.rows() * rest.columns(); ++cell)
      array.append(rest.at(cell / rest.columns(), cell % rest.columns()));
    return array;
  }

 private:
  /// `orbits_` for two fixed symbols, which need not meet.
  [[nodiscard]] std::size_t orbit_of(std::size_t first, std::size_t second) const {
    if (first < fixed_) return second < fixed_ ? orbits_ : moving_ + first;
    if (second < fixed_) return moving_ + fixed_ + second;
    return second >= first ? second - first : second + moving_ - first;
  }

  void exchange(std::size_t distance, std::size_t lost, std::size_t won) {
    std::uint32_t* const counts = &counts_[distance * (orbits_ + 1)];
    if (--counts[lost] == 0 && lost != orbits_) ++missed_;
    if (counts[won]++ == 0 && won != orbits_) --missed_;
  }

  [[gnu::noinline]] void put(std::size_t place, std::size_t symbol) {
    const std::size_t old = starter_[place];
    for (std::size_t distance = 1; distance < length_; ++distance) {
      const std::size_t other = starter_[place + distance - (place + distance < length_ ? 0 : length_)];
      exchange(distance, orbit_of(old, other), orbit_of(symbol, other));
      exchange(length_ - distance, orbit_of(other, old), orbit_of(other, symbol));
    }
    starter_[place] = static_cast<std::uint32_t>(symbol);
  }

  std::size_t length_, fixed_, moving_, orbits_;
  Random random_;
  std::vector<std::uint32_t> starter_;
  std::vector<std::uint32_t> counts_;  // by distance and orbit
  std::size_t missed_;
};

/// An array with fewer rows than `to_beat`, or none. `rest` has the shape's columns and the fixed symbols.
[[gnu::cold]] inline SymbolArray starter_array(ArrayShape shape, std::size_t fixed, const SymbolArray& rest,
                                               std::size_t to_beat, std::uint64_t seed,
                                               SearchAllowance& allowance) {
  const std::size_t moving = shape.symbols - fixed;
  // At each distance, there is a pair of places for each orbit.
  const std::size_t length = (std::max)(shape.columns, moving + 2 * fixed);
  if (rest.empty() || length * moving + rest.rows() >= to_beat) return {};
  StarterSearch search(length, shape.symbols, fixed, seed);
  return search.run(allowance) ? search.develop(rest) : SymbolArray();
}

}  // namespace twise::detail
