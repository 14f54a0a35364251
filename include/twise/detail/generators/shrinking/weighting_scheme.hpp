#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

// The ways in which a `LocalSearch` gets out of a local optimum. Each t-set has a *weight*, at first 1. In an
// iteration the search picks an uncovered t-set, the *target*, and finds the best *move* that covers it: a
// change of some *cells*, the values of variables, in one product. A move *wins* if the t-sets that it covers
// weigh more than those that it uncovers.
//
// The best move is always made if it wins or ties. If it does not win, a scheme says which weights rise, so
// that a later move does, as in Morris's breakout method. It also says whether a losing move is made. No one
// scheme is best on all models, so `Portfolio` runs a search with each.

namespace twise::detail {

struct WeightingScheme {
  enum class Rule : std::uint8_t {
    /// Now and then raises the target's weight to where its move wins, and never makes a losing move. It soon
    /// learns which t-sets are hard, which suits deep hierarchies.
    raise_to_win,
    /// Now and then raises the target's weight by 1, and never makes a losing move. It mostly makes moves
    /// that tie, which suits large samples in which every cell matters to several t-sets.
    raise_by_one,
    /// Makes the best move even if it loses, and then raises the weight of every uncovered t-set. That suits
    /// several large groups of alternatives.
    raise_all,
  };

  Rule rule;
  /// For the first two rules: with u uncovered t-sets, the chance of a raise is this divided by u. So it is
  /// about the number of raises in a *sweep*, u iterations. After a tie, `raise_by_one` has a lower chance.
  std::size_t raise_chance_numerator;
  /// A changed cell is tabu, and may not change again, for `tabu_tenure` iterations plus a random number
  /// below `tabu_spread`.
  std::uint32_t tabu_tenure, tabu_spread;
};

/// Each is {rule, raises per sweep, tabu tenure, tabu spread}.
inline constexpr WeightingScheme raising_to_win{WeightingScheme::Rule::raise_to_win, 4, 0, 3},
    raising_by_one{WeightingScheme::Rule::raise_by_one, 1, 3, 10},
    raising_all{WeightingScheme::Rule::raise_all, 0, 0, 3};
inline constexpr std::array weighting_schemes{raising_to_win, raising_by_one, raising_all};

}  // namespace twise::detail
