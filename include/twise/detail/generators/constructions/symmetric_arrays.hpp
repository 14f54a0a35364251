#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "twise/detail/generators/constructions/direct.hpp"
#include "twise/detail/generators/constructions/orbit_search.hpp"

// Looks for ever smaller covering arrays by trying many symmetries. No theory tells which one suits a shape,
// and one that does mostly succeeds soon. So each gets short *attempts* with an `OrbitSearch`, each half as
// long again as its last. The next is for the symmetry with the least product of its work so far and the
// orbits that it missed.

namespace twise::detail {

class SymmetricArrays {
 public:
  /// There are more sizes than the strength, in falling order. Arrays have fewer rows than `to_beat`.
  [[gnu::cold]] SymmetricArrays(std::vector<std::uint32_t> sizes, std::size_t strength, std::size_t to_beat,
                                std::uint64_t seed)
      : sizes_(std::move(sizes)), layout_(sizes_, strength), random_(seed) {
    for (const Symmetry symmetry : list_symmetries(sizes_, (std::min)(to_beat, largest_order)))
      entrants_.push_back({symmetry, extra_rows(symmetry).rows()});
    for (std::size_t i = 0; i < strength; ++i) fewest_rows_ *= sizes_[i];
  }

  /// Whether no symmetry was left at the last call of `go_on`.
  [[nodiscard]] bool is_exhausted() const { return is_exhausted_; }
  [[nodiscard]] Steps steps() const { return steps_ + (search_ ? search_->steps() : 0); }

  /// Works a little. Returns an array with fewer rows than `to_beat`, or none.
  SymbolArray go_on(std::size_t to_beat) {
    if (search_ && search_->starters() != starters(*entrant_, to_beat)) end_attempt();
    if (!search_) start_attempt(to_beat);
    if (!search_) return {};
    for (std::size_t i = 0; i < iterations_per_call && search_->uncovered() > 0; ++i) {
      search_->iterate();
      entrant_->missed = (std::min)(entrant_->missed, search_->uncovered());
    }
    SymbolArray array;
    if (search_->uncovered() == 0) array = search_->develop();
    if (!array.empty() || search_->steps() > attempt_end_) end_attempt();
    return array;
  }

 private:
  static constexpr std::size_t iterations_per_call = 8, largest_order = 1024;
  /// A first attempt has so many steps for each cell of the starters and each set of columns with it.
  static constexpr Steps first_steps_per_cell = 100;

  struct Entrant {
    Symmetry symmetry;
    std::size_t extra_rows = 0;
    /// Of the attempts with so many starters: their steps, and the fewest orbits that one missed.
    std::size_t starters = 0;
    Steps spent = 0;
    std::size_t missed = 0;
  };

  /// The most that stay below `to_beat`, or 0 if they are too few for any array.
  [[nodiscard]] std::size_t starters(const Entrant& entrant, std::size_t to_beat) const {
    const std::size_t most =
        to_beat > entrant.extra_rows ? (to_beat - 1 - entrant.extra_rows) / entrant.symmetry.order() : 0;
    return most * entrant.symmetry.order() + entrant.extra_rows >= fewest_rows_ ? most : 0;
  }

  [[nodiscard, gnu::cold]] SymbolArray extra_rows(Symmetry symmetry) const {
    const std::size_t fixed = sizes_[0] % symmetry.block;
    SymbolArray rows("a symmetric array", sizes_.size());
    if (symmetry.extra == Symmetry::Extra::none) return rows;
    const bool are_fixed = symmetry.extra == Symmetry::Extra::fixed_symbols;
    SymbolArray pattern("", sizes_.size());
    for (std::size_t symbol = 0; symbol < (are_fixed ? fixed : sizes_[0]); ++symbol)
      pattern.append_constant_row(symbol);
    if (are_fixed && fixed > 1 && layout_.strength() == 2)
      pattern = array_by_formula({2, sizes_.size(), fixed}, SIZE_MAX);
    for (std::size_t cell = 0; cell < pattern.rows() * sizes_.size(); ++cell) {
      const std::size_t column = cell % sizes_.size();
      rows.append(pattern.at(cell / sizes_.size(), column) +
                  (are_fixed ? sizes_[column] / symmetry.block * symmetry.block : 0));
    }
    return rows;
  }

  [[gnu::cold]] void start_attempt(std::size_t to_beat) {
    entrant_ = nullptr;
    // Of equals, the larger group has the quicker search.
    const auto rank = [](const Entrant& entrant) {
      return std::pair(entrant.spent * (entrant.missed + 1), ~entrant.symmetry.order());
    };
    for (Entrant& entrant : entrants_) {
      const std::size_t most = starters(entrant, to_beat);
      if (most != entrant.starters) entrant = {entrant.symmetry, entrant.extra_rows, most};
      if (most > 0 && (entrant_ == nullptr || rank(entrant) < rank(*entrant_))) entrant_ = &entrant;
    }
    steps_ += entrants_.size();
    is_exhausted_ = entrant_ == nullptr;
    if (is_exhausted_) return;
    search_ =
        std::make_unique<OrbitSearch>(layout_, sizes_, entrant_->symmetry, extra_rows(entrant_->symmetry),
                                      entrant_->starters, random_.bits());
    if (entrant_->spent == 0) entrant_->missed = search_->uncovered();
    const Steps first = first_steps_per_cell * entrant_->starters * sizes_.size() * layout_.sets_per_column();
    attempt_end_ = search_->steps() + (std::max)({first, search_->steps(), entrant_->spent / 2});
  }

  void end_attempt() {
    entrant_->spent += search_->steps();
    steps_ += search_->steps();
    search_.reset();
  }

  std::vector<std::uint32_t> sizes_;
  TupleLayout layout_;
  Random random_;
  std::size_t fewest_rows_ = 1;
  LeanVector<Entrant> entrants_;
  Entrant* entrant_ = nullptr;  // that of the attempt
  std::unique_ptr<OrbitSearch> search_;
  Steps steps_ = 0, attempt_end_ = 0;
  bool is_exhausted_ = false;
};

}  // namespace twise::detail
