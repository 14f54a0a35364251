#pragma once

#include <cstddef>
#include <vector>

#include "twise/sat/cnf.hpp"

namespace twise::test {

/// Each pigeon sits in a hole, and no two share one. With a pigeon too many, every refutation is long.
inline Cnf pigeonhole(std::size_t pigeons, std::size_t holes) {
  Cnf cnf;
  for (std::size_t pigeon = 0; pigeon < pigeons; ++pigeon) {
    std::vector<Literal> somewhere;
    for (std::size_t hole = 0; hole < holes; ++hole) {
      somewhere.emplace_back(pigeon * holes + hole, true);
      for (std::size_t other = 0; other < pigeon; ++other) {
        cnf.add({~somewhere.back(), Literal(other * holes + hole, false)});
      }
    }
    cnf.add(somewhere);
  }
  return cnf;
}

}  // namespace twise::test
