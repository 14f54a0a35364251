#pragma once

#include <algorithm>
#include <vector>

#include "twise/sat/literal.hpp"

// The normal form in which the SAT solver and the simplifier store a clause: sorted, with each variable at
// most once. Literals sort by variable, so a repeated literal, or one and its opposite, end up side by side.

namespace twise::detail {

/// Sorts a clause and drops repeated literals. Returns false if it has a literal and its opposite: as a
/// clause it is then always true, and as a conjunction never.
inline bool normalize(std::vector<Literal>& clause) {
  // Most clauses have been normalized before.
  const auto out_of_order = [](Literal a, Literal b) { return a.variable() >= b.variable(); };
  if (std::adjacent_find(clause.begin(), clause.end(), out_of_order) == clause.end()) return true;
  std::sort(clause.begin(), clause.end());
  clause.erase(std::unique(clause.begin(), clause.end()), clause.end());
  return std::adjacent_find(clause.begin(), clause.end(), [](Literal a, Literal b) { return a == ~b; }) ==
         clause.end();
}

}  // namespace twise::detail
