#pragma once

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "twise/detail/support/assert.hpp"
#include "twise/support/random.hpp"

// Tells a clique search where its clique can still grow. Most vertices are t-sets that one row of a sample
// alone holds, and a row holds at most one member of a clique. So each larger clique of such vertices has one
// from a row that is *vacant* now. When the clique is nearly as large as the sample, that leaves a few
// vertices among thousands.

namespace twise::detail {

class VacantRows {
 public:
  /// For each vertex, `holders` has the one row that holds it, or else `rows`. The clique is empty.
  [[gnu::cold]] VacantRows(std::vector<std::uint32_t> holders, std::size_t rows)
      : holders_(std::move(holders)),
        by_row_(holders_.size()),
        first_(rows + 2),
        members_(rows + 1),
        places_(rows) {
    for (const std::uint32_t row : holders_) ++first_[row];
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    for (std::uint32_t vertex = 0; vertex < holders_.size(); ++vertex)
      by_row_[--first_[holders_[vertex]]] = vertex;
    for (std::uint32_t row = 0; row < rows; ++row) {
      if (first_[row] < first_[row + 1]) vacate(row);
    }
  }

  /// Rows without a vertex do not count.
  [[nodiscard]] bool empty() const { return vacant_.empty(); }

  /// A random vertex of a random vacant row.
  [[nodiscard]] std::size_t draw(Random& random) const {
    TWISE_ASSERT(!empty());
    const std::uint32_t row = vacant_[random.below(vacant_.size())];
    return by_row_[first_[row] + random.below(first_[row + 1] - first_[row])];
  }

  /// The vertex has joined the clique.
  void add(std::size_t vertex) {
    const std::uint32_t row = holders_[vertex];
    if (members_[row]++ > 0 || row == places_.size()) return;
    const std::uint32_t last = vacant_.back();
    vacant_[places_[row]] = last;
    places_[last] = places_[row];
    vacant_.pop_back();
  }

  /// The vertex has left the clique.
  void remove(std::size_t vertex) {
    const std::uint32_t row = holders_[vertex];
    if (--members_[row] == 0 && row < places_.size()) vacate(row);
  }

 private:
  void vacate(std::uint32_t row) {
    places_[row] = static_cast<std::uint32_t>(vacant_.size());
    vacant_.push_back(row);
  }

  std::vector<std::uint32_t> holders_;
  std::vector<std::uint32_t> by_row_, first_;  // the vertices, and where those of each row begin
  std::vector<std::uint32_t> members_;  // by row; over 1 while the search goes back to an earlier clique
  std::vector<std::uint32_t> vacant_, places_;  // the rows, and where each is among them
};

}  // namespace twise::detail
