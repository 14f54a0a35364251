#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/coverage/reducing/implications.hpp"
#include "twise/detail/coverage/reducing/reduced_model.hpp"
#include "twise/detail/generators/shrinking/long_clauses.hpp"

// The input of shrinking: what all the local searches on one sample share, and none changes, so that threads
// can read it at the same time. That is the reduced model, tables of its implications and clauses, and the
// *locks*: the user may ask to keep some products, which are then the sample's first rows and may change only
// where they left a feature undecided.

namespace twise::detail {

/// The literals that must stay in the first rows of a sample.
class Locks {
 public:
  explicit Locks(BitMatrix by_row)
      : by_row_(std::move(by_row)), by_literal_(by_row_.transposed(by_row_.columns())) {}

  /// The number of rows that have any.
  [[nodiscard]] std::size_t rows() const { return by_row_.rows(); }
  [[nodiscard]] ConstBits in_row(std::size_t row) const { return by_row_[row]; }
  [[nodiscard]] ConstBits rows_with(Literal literal) const { return by_literal_[literal.index()]; }

 private:
  BitMatrix by_row_, by_literal_;
};

/// What is to be covered, and what has to stay.
struct CoverProblem {
  const ReducedModel& model;
  /// For constructions: the model's dimensions, or what `as_parameters` makes of them.
  const Dimensions& parameters;
  /// From 1 to the number of dimensions.
  std::size_t strength;
  /// Row i of a sample holds the literals `kept[i]`.
  std::span<const std::vector<Literal>> kept{};

  /// Whether the parameters are groups, of which a row may hold no literal.
  [[nodiscard]] bool is_grouped() const { return parameters.size() < model.dimensions().size(); }
};

struct ShrinkingTask : CoverProblem {
  /// `sample` is complete.
  ShrinkingTask(const CoverProblem& problem, const Incidence& sample, RunContext& context)
      : CoverProblem(problem),
        first(sample),
        implications(model, sample, strength, context),
        clauses(model.cnf(), sample.rows(), context.kernels),
        locks(as_rows(kept, model.no_rows())) {}

  const Incidence& first;  // the first sample, which holds just the valid t-sets
  Implications implications;
  LongClauses clauses;
  Locks locks;

 private:
  static BitMatrix as_rows(std::span<const std::vector<Literal>> lists, BitMatrix rows) {
    for (const std::vector<Literal>& literals : lists) {
      const Bits row = rows.add_row();
      for (const Literal literal : literals) set_bit(row, literal.index());
    }
    return rows;
  }
};

}  // namespace twise::detail
