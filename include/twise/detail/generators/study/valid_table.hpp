#pragma once

#include <cstddef>

#include "twise/detail/generators/study/row_repair.hpp"
#include "twise/detail/generators/study/tset_table.hpp"
#include "twise/support/random.hpp"

// Lists the valid t-sets of a formula, those that some solution holds, which the generators CASA and PGS need
// before they start. A few random solutions serve as witnesses for most of them. The SAT solver decides the
// rest, so the table is exact and does not depend on the random solutions.

namespace twise::detail::study {

/// The t-sets range over the literals `to_cover`, of the formula's first `variables` variables. Throws
/// `VoidModelError` if it has no solution.
inline TSetTable valid_table(const Cnf& cnf, std::size_t variables, ConstBits to_cover, std::size_t strength,
                             RunContext& context) {
  // This many random solutions are drawn for each of the 2^t combinations of values. Without constraints,
  // they miss at most about e^-4, or 2%, of the t-sets.
  constexpr std::size_t witnesses_per_combination = 4;
  RowRepair repair(cnf, context.monitor);
  Random random(0);
  BitMatrix witnesses = repair.no_rows();
  while (witnesses.rows() < witnesses_per_combination << strength) {
    const ConstBits row = repair.random_row({}, random);
    copy_bits(row, witnesses.add_row());
  }
  TSetTable table(variables, strength, context);
  if (context.kernels.count(to_cover) < 2 * variables) table.keep_within(to_cover);
  table.remove_invalid(cnf, witnesses);
  return table;
}

}  // namespace twise::detail::study
