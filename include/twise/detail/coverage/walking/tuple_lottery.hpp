#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "twise/coverage/tset.hpp"
#include "twise/detail/support/multiply_add.hpp"
#include "twise/support/random.hpp"

// Draws t-sets, each as likely as any other, valid or not: an item from each of t different lists, which are
// the factors of a scope or the dimensions of a reduced model.
//
// Where all lists are equally long, any t of them will do. Otherwise longer lists must be likelier, so a
// table has the number of ways to pick k items from the lists that follow a place. The lists are then drawn
// in rising order, by a binary search each.

namespace twise::detail {

class TupleLottery {
 public:
  /// `starts` are those of a `FlatLists` with at least `strength` lists, and have to outlast it.
  TupleLottery(std::span<const std::uint32_t> starts, std::size_t strength)
      : starts_(starts), strength_(strength) {
    bool are_equal = true;
    for (std::size_t list = 1; list < lists(); ++list) are_equal = are_equal && length(list) == length(0);
    if (are_equal) return;
    ways_[0].assign(lists() + 1, 1);
    for (std::size_t k = 1; k <= strength; ++k) {
      ways_[k].assign(lists() + 1, 0);
      for (std::size_t list = lists(); list-- > 0;) {
        ways_[k][list] = ways_[k][list + 1];
        multiply_add(ways_[k][list], static_cast<double>(length(list)), ways_[k - 1][list + 1]);
      }
    }
  }

  /// The places of the items among those of all lists. The view lasts until the next call.
  std::span<const std::size_t> draw(Random& random) {
    for (std::size_t at = 0; at < strength_; ++at) {
      const std::size_t list = ways_[0].empty() ? any_other(at, random) : next_by_weight(at, random);
      lists_[at] = list;
      items_[at] = starts_[list] + random.below(length(list));
    }
    return std::span(items_).first(strength_);
  }

 private:
  [[nodiscard]] std::size_t lists() const { return starts_.size() - 1; }
  [[nodiscard]] std::size_t length(std::size_t list) const { return starts_[list + 1] - starts_[list]; }

  std::size_t any_other(std::size_t drawn, Random& random) const {
    const std::span<const std::size_t> taken = std::span(lists_).first(drawn);
    while (true) {
      const std::size_t list = random.below(lists());
      if (std::find(taken.begin(), taken.end(), list) == taken.end()) return list;
    }
  }

  std::size_t next_by_weight(std::size_t drawn, Random& random) const {
    const std::span<const double> ways = std::span(ways_[strength_ - drawn]);
    const std::size_t first = drawn == 0 ? 0 : lists_[drawn - 1] + 1;
    const std::span<const double> later = ways.subspan(first + 1);
    const double point = random.fraction() * ways[first];
    return first + static_cast<std::size_t>(
                       std::lower_bound(later.begin(), later.end(), point, std::greater()) - later.begin());
  }

  std::span<const std::uint32_t> starts_;
  std::size_t strength_;
  std::array<std::vector<double>, max_strength + 1> ways_;  // [k][l]: from the lists from l on; falling in l
  std::array<std::size_t, max_strength> lists_{}, items_{};
};

}  // namespace twise::detail
