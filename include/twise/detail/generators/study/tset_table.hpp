#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <optional>
#include <string>

#include "twise/detail/coverage/walking/literal_set.hpp"
#include "twise/detail/generators/study/tset_index.hpp"
#include "twise/detail/sat/solving/trail_solver.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/bits/bit_matrix.hpp"
#include "twise/detail/support/lean_vector.hpp"
#include "twise/detail/support/run/run_context.hpp"

// An explicit set of t-sets, with a bit for each: the valid ones for the generator CASA, and those still to
// cover for PGS. The other generators never list all t-sets. These two keep a table of every t-set because
// the published algorithms do, and they are here to be compared with those. The table limits them to small
// models.
//
// `TSetIndex` splits a t-set into its lowest literal, the *head*, and the rest, the *tail*. The table has a
// bitset of heads for each tail. A *row*, which is a solution of the formula as a bitset over literals, has
// the same layout, so the t-sets that it holds are counted or removed a word at a time. The table starts full
// and only shrinks. Threads work on different tails, so their number never changes a result.

namespace twise::detail::study {

class TSetTable {
 public:
  /// All t-sets, valid or not.
  TSetTable(std::size_t variables, std::size_t strength, RunContext& context)
      : index_(variables, strength),
        bits_(index_.tails(), 2 * variables),
        size_(index_.tsets()),
        context_(&context) {
    for_each_tail_in_parallel(
        [&](std::size_t tail, std::size_t /*worker*/) { fill_below(bits_[tail], index_.heads(tail)); });
  }

  /// Throws `LimitError` unless two tables, and the caller's own `bytes_per_tset` for each t-set, fit the
  /// memory limit. There are two since `remove_invalid` works on a copy.
  static void require_room(const std::string& algorithm, std::size_t variables, std::size_t strength,
                           double bytes_per_tset, const RunContext& context) {
    // PGS also makes tables of lower strengths, and with few variables those can have more tails.
    const double per_tail = BitMatrix::bytes_for(1, 2 * variables) + sizeof(std::size_t);
    double tails = 0;
    for (std::size_t k = 0; k < strength; ++k) tails = (std::max)(tails, count_possible_tsets(variables, k));
    require_memory(2 * tails * per_tail + bytes_per_tset * count_possible_tsets(variables, strength),
                   context.memory_limit, {algorithm, " at strength ", strength});
  }

  [[nodiscard]] const TSetIndex& index() const { return index_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] ConstBits heads(std::size_t tail) const { return bits_[tail]; }

  /// Removes the t-sets that the row holds, in parallel.
  void cover(ConstBits row) {
    // A task takes the tails whose highest variable is in one block of variables. The blocks are sized so
    // that a task has about `words_per_task` words of the table to visit, on average.
    const std::size_t variables = (std::max)(index_.variables(), std::size_t{1});
    const std::size_t words = index_.tails() / index_.tails_per_rank() * bits_.stride();
    const std::size_t block = (std::max)(variables / (1 + words / words_per_task), std::size_t{1});
    std::atomic<std::size_t> removed = 0;
    const auto cover_block = [&](std::size_t begin, std::size_t end, std::size_t /*worker*/) {
      std::size_t count = 0;
      index_.for_each_tail({row, begin, end}, [&](const Tail& tail) {
        count += context_->kernels.clear_common(bits_[tail.number].first(padded_words_for(tail.heads)),
                                                row.data());
      });
      removed += count;
      context_->monitor.throw_if_stopped();
    };
    context_->pool.for_blocks(variables, block, cover_block);
    TWISE_ASSERT(removed <= size_);
    size_ -= removed;
  }

  /// Removes the t-sets with a literal that the mask lacks.
  void keep_within(ConstBits mask) {
    for_each_tail_in_parallel([&](std::size_t tail, std::size_t /*worker*/) {
      if (index_.literals(tail).within(mask)) {
        intersect(bits_[tail], mask, bits_[tail]);
      } else {
        clear_all(bits_[tail]);
      }
    });
    recount();
  }

  /// Removes the t-sets that no solution of `cnf` holds, with a solver for each thread. The `witnesses`
  /// are solutions; what they hold needs no solver.
  void remove_invalid(const Cnf& cnf, const BitMatrix& witnesses) {
    TSetTable unproven = *this;
    for (std::size_t row = 0; row < witnesses.rows(); ++row) unproven.cover(witnesses[row]);
    LeanVector<std::optional<TrailSolver>> solvers(context_->pool.size());
    for_each_tail_in_parallel([&](std::size_t tail, std::size_t worker) {
      if (!any_bit(unproven.bits_[tail])) return;
      if (!solvers[worker])
        solvers[worker].emplace(cnf).set_poll([this] { context_->monitor.throw_if_stopped(); });
      clear_valid_heads(*solvers[worker], index_.literals(tail), unproven.bits_[tail]);
      subtract(bits_[tail], unproven.bits_[tail]);
    });
    recount();
  }

  /// Calls `visit(tail, head)` for each t-set, with the number of its tail and the index of its head.
  template <class Visit>
  void for_each(Visit&& visit) const {
    for (std::size_t tail = 0; tail < index_.tails(); ++tail) {
      if (tail % tails_per_task == 0) context_->monitor.throw_if_stopped();
      for_each_bit(heads(tail), [&](std::size_t head) { visit(tail, head); });
    }
  }

 private:
  static constexpr std::size_t tails_per_task = 256, words_per_task = std::size_t{1} << 16U;

  template <class Body>
  void for_each_tail_in_parallel(const Body& body) {
    const auto run_block = [&](std::size_t begin, std::size_t end, std::size_t worker) {
      context_->monitor.throw_if_stopped();
      for (std::size_t tail = begin; tail < end; ++tail) body(tail, worker);
    };
    context_->pool.for_blocks(index_.tails(), tails_per_task, run_block);
  }

  /// Clears from `unproven` the heads that some solution holds together with the tail. A solution clears all
  /// that it holds, and the solver is steered towards the heads that are left, so that most need no call of
  /// their own.
  void clear_valid_heads(TrailSolver& solver, const LiteralSet& tail, Bits unproven) const {
    if (solver.solve(tail) != Answer::satisfiable) return;
    for_each_bit(unproven, [&](std::size_t head) { solver.prefer(Literal::from_index(head)); });
    for_each_bit(unproven, [&](std::size_t head) {
      if (!test_bit(unproven, head)) return;
      LiteralSet tset = tail;
      tset.push_back(Literal::from_index(head));
      if (solver.solve(tset) != Answer::satisfiable) return;
      context_->monitor.throw_if_stopped();
      for (const Literal literal : solver.trail()) {
        if (literal.variable() >= index_.variables()) continue;
        clear_bit(unproven, literal.index());
        if (test_bit(unproven, (~literal).index())) solver.prefer(~literal);
      }
    });
  }

  void recount() {
    size_ = 0;
    for (std::size_t tail = 0; tail < index_.tails(); ++tail) size_ += context_->kernels.count(bits_[tail]);
  }

  TSetIndex index_;
  BitMatrix bits_;
  std::size_t size_;
  RunContext* context_;
};

}  // namespace twise::detail::study
