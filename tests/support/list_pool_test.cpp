#include "twise/detail/support/list_pool.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cstdint>
#include <vector>

#include "twise/support/random.hpp"

namespace twise::test::list_pool {

TEST_CASE("lists in a pool, and in its copy, behave like vectors") {
  Random random(1);
  detail::ListPool<std::uint32_t> pool;
  pool.lay_out(std::vector<std::uint32_t>{0, 3, 1, 10});
  pool.grow(7);
  std::vector<std::vector<std::uint32_t>> lists(7);
  for (std::uint32_t step = 0; step < 2000; ++step) {
    const std::size_t list = random.below(lists.size());
    if (random.below(30) == 0) {
      lists[list].resize(lists[list].size() / 2);
      pool.shorten(list, lists[list].size());
    } else {
      lists[list].push_back(step);
      pool.push(list, step);
    }
  }
  const detail::ListPool<std::uint32_t> copy = pool;
  pool.lay_out(std::vector<std::uint32_t>(7, 1));
  for (std::size_t list = 0; list < lists.size(); ++list) {
    CHECK(std::equal(lists[list].begin(), lists[list].end(), copy[list].begin(), copy[list].end()));
    CHECK(pool[list].empty());
  }
}

}  // namespace twise::test::list_pool
