#pragma once

#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/bounds/refuting/twins.hpp"
#include "twise/detail/coverage/reducing/reduced_model.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/lean_vector.hpp"
#include "twise/sat/cnf.hpp"

// Encodes "N products can cover these t-sets" as a SAT formula, where a t-set is a combination of at most t
// literals. If it is unsatisfiable, every complete sample has more than N products. `Refuter` builds it to
// find such a bound, and the certificate checker to confirm one. The formula has a copy of the (simplified)
// model's clauses for each product, or *row*, and for each t-set a clause that some row holds it.
//
// As it stands, a solver would have to refute every order of the rows, every order of `Twins`, and both signs
// of each free variable. Two things break these symmetries. T-sets that exclude each other are *pinned* to
// the first rows, one each. And of the samples that are still alike, only the lexicographically greatest is
// allowed (Crawford, Ginsberg, Luks and Roy 1996): the other rows are in falling order, as are the columns of
// twins, and each free variable is true in row 0. The symmetries keep a complete sample complete, so if there
// is one of N rows, there is one that satisfies the formula.

namespace twise::detail {

/// A solver, or anything else that collects clauses.
template <class S>
concept ClauseSink =
    std::constructible_from<S, const Cnf&> && requires(S sink, Clause clause) { sink.add_clause(clause); };

template <ClauseSink S>
class SampleFormula {
 public:
  /// The `pinned` t-sets are valid, and no product holds two of them.
  SampleFormula(const ReducedModel& model, std::size_t rows, std::span<const std::vector<Literal>> pinned)
      : variables_per_row_(model.cnf().variables()),
        rows_(rows),
        pinned_rows_(pinned.size()),
        next_variable_(rows * variables_per_row_),
        sink_(Cnf(next_variable_)),
        ordered_(variables_per_row_),
        rows_tied_(rows),
        twins_(model.cnf(), pinned) {
    TWISE_ASSERT(rows >= 1 && pinned.size() <= rows);
    for (std::size_t row = 0; row < rows; ++row) {
      copy_clauses(model.cnf(), row);
      if (row < pinned.size()) pin(pinned[row], row);
    }
  }

  /// What has received the clauses.
  [[nodiscard]] S& sink() { return sink_; }
  [[nodiscard]] const S& sink() const { return sink_; }

  /// The formula's literal that says that a row holds a literal of the model.
  [[nodiscard]] Literal in_row(std::size_t row, Literal literal) const {
    TWISE_ASSERT(row < rows_ && literal.variable() < variables_per_row_);
    return {row * variables_per_row_ + literal.variable(), literal.value()};
  }

  /// Requires that some row holds a valid t-set.
  void require(std::span<const Literal> literals) {
    std::vector<Literal> some_row;
    for (std::size_t row = 0; row < rows_; ++row) {
      const Literal holds = new_variable();
      some_row.push_back(holds);
      for (const Literal literal : literals) add({~holds, in_row(row, literal)});
    }
    sink_.add_clause(some_row);
    for (const Literal literal : literals) break_symmetries_on(literal.variable());
  }

 private:
  Literal new_variable() { return {next_variable_++, true}; }

  void add(std::initializer_list<Literal> clause) { sink_.add_clause(Clause(clause.begin(), clause.size())); }

  void copy_clauses(const Cnf& cnf, std::size_t row) {
    for (const Clause clause : cnf) {
      clause_.clear();
      for (const Literal literal : clause) clause_.push_back(in_row(row, literal));
      sink_.add_clause(clause_);
    }
  }

  void pin(std::span<const Literal> tset, std::size_t row) {
    for (const Literal literal : tset) add({in_row(row, literal)});
  }

  /// Extends a lexicographic comparison of two lists by one position: if they are equal so far, `digit` is no
  /// smaller than `other`. `tied` is forced true when they are equal so far, and is nothing at the start.
  void require_no_smaller(Literal digit, Literal other, std::optional<Literal>& tied) {
    const Literal still_tied = new_variable();
    for (const auto& [a, b] :
         {std::pair(digit, ~other), std::pair(digit, still_tied), std::pair(~other, still_tied)}) {
      clause_ = {a, b};
      if (tied) clause_.push_back(~*tied);
      sink_.add_clause(clause_);
    }
    tied = still_tied;
  }

  /// Makes a variable the next column of the lexicographic order, if it has no place in it yet. So the order
  /// is that in which t-sets first name the variables, and the others cost no clauses.
  void break_symmetries_on(std::size_t variable) {
    if (ordered_[variable]) return;
    ordered_[variable] = true;
    const Literal selected(variable, true);
    for (std::size_t row = pinned_rows_ + 1; row < rows_; ++row)
      require_no_smaller(in_row(row - 1, selected), in_row(row, selected), rows_tied_[row]);
    if (twins_.is_free(variable)) add({in_row(0, selected)});
    if (const std::optional<std::size_t> twin = twins_.follow(variable)) {
      std::optional<Literal> columns_tied;
      for (std::size_t row = 0; row < rows_; ++row)
        require_no_smaller(in_row(row, {*twin, true}), in_row(row, selected), columns_tied);
    }
  }

  std::size_t variables_per_row_, rows_, pinned_rows_, next_variable_;
  S sink_;
  std::vector<bool> ordered_;                     // by variable: whether it has a place in the order
  LeanVector<std::optional<Literal>> rows_tied_;  // by row: whether it equals the one above so far
  Twins twins_;
  std::vector<Literal> clause_;
};

}  // namespace twise::detail
