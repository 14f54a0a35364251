#pragma once

#include <cstddef>
#include <cstdint>

// The price list for work. Without a time limit a search runs for a number of *steps*, not of seconds, so
// that a seed gives the same sample on every machine. A step stands for a few nanoseconds. Each algorithm
// adds up the prices of what it does, and a `WorkBudget` ends its turn by that sum.
//
// The prices only have to be roughly in proportion to real time. They decide when the searches take turns, so
// changing any of them changes which sample a seed gives.
//
// A *row* is a product of the sample, and a *word* is 64 bits of a bitset over the rows or over the literals.
// A *prefix* is a t-set less its last literal.

namespace twise::detail {

using Steps = std::uint64_t;

namespace cost {

/// Converts time to steps, where a time limit decides the length of a turn.
inline constexpr double steps_per_second = 3e8;

// ---- The SAT solver

/// The solver counts its own work in ticks, about one for each clause or literal that it visits.
constexpr Steps solving(std::uint64_t ticks) { return 5 * ticks; }

// ---- Walking t-sets

/// Reading blocks of 512 bits of a sample.
constexpr Steps reading_blocks(std::size_t blocks) { return blocks; }
/// A pass over those rows of a small sample that hold a prefix, which is taken to be a quarter of them.
constexpr Steps passing_few_rows(std::size_t blocks_per_row, std::size_t rows) {
  return blocks_per_row * rows / 4;
}
/// Examining all last literals for one prefix, apart from the pass over the rows that hold it.
constexpr Steps prefix(std::size_t literal_words) { return 30 + literal_words; }
/// Handing over a t-set that no row covers.
inline constexpr Steps uncovered_tset = 25;
/// Handing over a t-set that one row covers, and finding that row.
constexpr Steps uniquely_covered_tset(std::size_t row_words) { return 25 + row_words / 2; }
/// Working out the weight of one set of literals.
inline constexpr Steps weighing_set = 80;
/// Adding up the weights of a prefix's uncovered completions.
constexpr Steps weighing_last_literals(std::size_t literal_words) { return literal_words; }

// ---- Shrinking: ranking the rows for a t-set

constexpr Steps ranking_rows(std::size_t rows) { return 100 + 4 * rows; }
inline constexpr Steps implied_literal = 4;
constexpr Steps subtracting_losses(std::size_t row_words) { return 10 + 8 * row_words; }
/// Looking at an uncovered t-set, and again for each word of rows in which it may become covered.
inline constexpr Steps estimating_gain = 10;

// ---- Shrinking: planning a move

constexpr Steps starting_repair(std::size_t literal_words) { return 40 + literal_words / 2; }
constexpr Steps scanning_clauses(std::size_t clauses) { return 20 + 3 * clauses; }
constexpr Steps testing_clause(std::size_t false_literals) { return 6 + 2 * false_literals; }
/// Giving a row all that a literal implies, and adding up what that would lose. Both are per word of the
/// implied literals.
inline constexpr Steps forcing_word = 6, pricing_word = 8;
inline constexpr Steps considering_literal = 3;

// ---- Shrinking: scoring and making a move

constexpr Steps summing_gain(std::size_t tsets) { return 15 + 6 * tsets; }
constexpr Steps comparing_flips(std::size_t flips) { return 4 * flips * flips; }
inline constexpr Steps raising_weight = 30;
constexpr Steps finding_weakest_row(std::size_t rows) { return 2 * rows; }

// ---- Shrinking: searches with a counter for each tuple

/// Updating the counts of a cell's tuples in so many sets of columns.
constexpr Steps counting_tuples(std::size_t sets, std::size_t strength) { return 20 + sets * (2 + strength); }
/// Finding the rows that lack one literal of a t-set, and rating those that are found.
constexpr Steps finding_near_rows(std::size_t row_words, std::size_t strength, std::size_t found) {
  return 30 + 2 * row_words * strength + 4 * found;
}

/// Finding the orbit of a tuple under a group.
inline constexpr Steps labelling_tuple = 8;

// ---- Budgets

constexpr Steps rebuilding_row(std::size_t variables) { return 25 * (variables + 4); }

// ---- Lower bounds: choosing the t-sets that may go into a clique

/// Working out how common the literals of a t-set are.
inline constexpr Steps rating_candidate = 15;
/// Sorting a t-set into the list of the hardest.
inline constexpr Steps listing_candidate = 250;
/// Offering a pair to a random selection of those that nearly fit a clique.
inline constexpr Steps sampling_pair = 10;
/// Filling and transposing the table of the literals that each vertex implies, of so many words.
constexpr Steps building_graph(std::size_t words) { return 4 * words; }

// ---- Lower bounds: the clique search. `words` is the length of a bitset over the vertices.

/// Working out which vertices are not adjacent to one, by reading so many cache lines.
constexpr Steps finding_non_neighbours(std::size_t blocks) { return 2 * blocks; }
constexpr Steps counting_non_neighbours(std::size_t words) { return 10 + words; }
/// Asking for the slow test of whether two vertices are adjacent, apart from the solver's work.
inline constexpr Steps testing_edge = 50;
/// Adding a vertex to the clique or removing it, which changes a counter for each of its non-neighbours.
constexpr Steps updating_tightness(std::size_t words) { return 20 + 12 * words; }
/// Finding the vertices that can be added or swapped in, from counters of so many binary digits.
constexpr Steps finding_clique_moves(std::size_t words, std::size_t digits) {
  return 20 + words * (3 + digits);
}

// ---- Lower bounds: refuting a sample size with the SAT solver

constexpr Steps building_formula(std::size_t literals) { return 30 * literals; }
/// Looking whether one row of the solver's solution holds a t-set.
inline constexpr Steps testing_row = 3;

// ---- Lower bounds: counting the room for independent variables

constexpr Steps testing_dependence(std::size_t variables) { return 4 * variables; }
constexpr Steps trying_columns(std::size_t columns) { return 10 + 2 * columns; }
inline constexpr Steps matching_column = 12;

// ---- The search within a budget

/// Drawing features for prefixes, or looking up their columns.
constexpr Steps drawing_features(std::size_t count) { return 5 * count; }
/// A pass over the bitsets of prefixes of about half of the rows.
constexpr Steps scoring_literal(std::size_t blocks, std::size_t rows) { return 30 + blocks * (2 + rows / 3); }
/// For the work that a `SolutionWalk` has counted.
constexpr Steps walking(std::uint64_t work) { return 2 * work; }

}  // namespace cost
}  // namespace twise::detail
