#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/sat/solving/long_clause_index.hpp"
#include "twise/detail/sat/solving/trail_solver.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/bits/bits.hpp"
#include "twise/support/error.hpp"

// A growing set of literals that some solution of a formula holds. Literals that are offered join if and only
// if that stays true.
//
// The test is exact, yet seldom needs a search. The literals stay on a solver's trail, so unit propagation
// refuses most that do not fit. And there is always a *witness*, a whole solution that holds the trail, so
// literals within the witness are known to fit. For any others the witness is *mended*: it takes over what
// they propagate, and each clause that this breaks is satisfied by one more decision, which is propagated in
// turn. That touches only the clauses around the change. The solver searches only if mending runs into a
// conflict.

namespace twise::detail {

class PartialSolution {
 public:
  /// Starts without literals. A long search calls `poll`. Once that has thrown, every later call throws the
  /// same. Throws `VoidModelError` if the formula has no solution.
  PartialSolution(const Cnf& cnf, std::function<void()> poll)
      : solver_(cnf), witness_(make_bits(2 * cnf.variables())), long_clauses_(cnf) {
    solver_.set_poll(std::move(poll));
    if (!search()) throw VoidModelError();
  }

  /// Takes all literals back.
  void clear() {
    if (failure_) std::rethrow_exception(failure_);
    take_back_to(0);
  }

  /// Adds all the literals, or none if no solution holds them with those so far. If just one of them was
  /// open, its opposite is then added, which has been shown to follow.
  bool try_add(std::span<const Literal> literals) {
    if (failure_) std::rethrow_exception(failure_);
    std::size_t open = 0;
    Literal last_open;
    for (const Literal literal : literals) {
      if (solver_.holds(~literal)) return false;
      if (!solver_.is_open(literal)) continue;
      ++open;
      last_open = literal;
    }
    if (open == 0 || extend(literals)) return true;
    if (open == 1) push(~last_open);
    return false;
  }

  /// Whether some solution holds the literals. Those that were added before give way to some of these.
  bool is_satisfiable(std::span<const Literal> literals) {
    if (failure_) std::rethrow_exception(failure_);
    std::size_t held = 0;
    for (const Literal literal : literals) held += in_witness(literal) ? 1U : 0U;
    if (held == literals.size()) return true;
    std::size_t common = 0;
    while (common < (std::min)(added_.size(), literals.size()) && added_[common] == literals[common])
      ++common;
    take_back_to(common);
    return extend(literals);
  }

  /// The solution, as a bitset over literals, that holds the literals so far, and then each wish in turn if
  /// it can. The wishes are not added. The view lasts until the next call.
  ConstBits complete(std::span<const Literal> wishes) {
    if (failure_) std::rethrow_exception(failure_);
    const std::size_t before = added_.size();
    if (!complete_by_propagation(wishes)) {
      solver_.pop_to(before);
      for (const Literal& wish : wishes) try_add({&wish, 1});
    }
    take_back_to(before);
    return witness_;
  }

  /// The literals so far, and those that propagation derives from them.
  [[nodiscard]] std::span<const Literal> trail() const { return solver_.trail(); }
  /// The solver's work so far.
  [[nodiscard]] std::uint64_t ticks() const { return solver_.ticks(); }
  /// The length of the prefix of the trail that has not changed since the last call of this function.
  std::size_t take_unchanged_length() { return solver_.take_unchanged_length(); }

  /// Calls `visit` with each literal that propagation derives from this one alone, or returns false if it
  /// refutes it. It takes back the literals that were added before.
  template <class Visit>
  bool for_each_consequence(Literal literal, Visit&& visit) {
    clear();
    if (!solver_.push(literal)) return false;
    for (const Literal consequence : solver_.trail()) visit(consequence);
    solver_.pop_to(0);
    return true;
  }

 private:
  [[nodiscard]] bool in_witness(Literal literal) const { return test_bit(witness_, literal.index()); }

  void put_in_witness(Literal literal) {
    set_bit(witness_, literal.index());
    clear_bit(witness_, (~literal).index());
  }

  bool push(Literal literal) {
    added_.push_back(literal);
    return solver_.push(literal);
  }

  void take_back_to(std::size_t size) {
    added_.resize(size);
    solver_.pop_to(size);
  }

  /// Adds all the literals or none.
  bool extend(std::span<const Literal> literals) {
    TWISE_ASSERT(solver_.level() == added_.size());
    const std::size_t before = added_.size();
    const std::size_t known = solver_.trail().size();
    bool consistent = true;
    for (const Literal literal : literals)
      consistent = consistent && (solver_.holds(literal) || push(literal));
    if (consistent && (mend_witness(known) || search())) return true;
    take_back_to(before);
    // A failed search may have jumped back over earlier literals. Another puts them on the trail again.
    if (solver_.level() < before) search();
    return false;
  }

  /// Makes the witness hold the trail, whose first `known` literals it holds already. If that fails, the
  /// witness stays as it was.
  bool mend_witness(std::size_t known) {
    flipped_.clear();
    adopt_trail_from(known);
    bool mended = true;
    for (std::size_t next = 0; mended && next < flipped_.size(); ++next) {
      for (const std::uint32_t number : long_clauses_.with(~flipped_[next]))
        mended = mended && satisfy(long_clauses_[number]);
    }
    solver_.pop_to(added_.size());
    if (mended) return true;
    for (const Literal literal : flipped_) put_in_witness(~literal);
    return false;
  }

  void adopt_trail_from(std::size_t first) {
    for (const Literal literal : solver_.trail().subspan(first)) {
      if (in_witness(literal)) continue;
      put_in_witness(literal);
      flipped_.push_back(literal);
    }
  }

  /// If the witness breaks the clause, decides one of its literals. That stays on the trail while the witness
  /// is mended, so no variable is flipped twice.
  bool satisfy(Clause clause) {
    for (const Literal literal : clause) {
      if (in_witness(literal)) return true;
    }
    const std::size_t known = solver_.trail().size();
    for (const Literal literal : clause) {
      if (!solver_.push(literal)) continue;
      adopt_trail_from(known);
      return true;
    }
    return false;
  }

  /// Solves for the added literals. If there is no solution, the witness stays as it was.
  bool search() {
    try {
      if (solver_.solve(added_) != Answer::satisfiable) return false;
    } catch (...) {
      failure_ = std::current_exception();
      throw;
    }
    for (const Literal literal : solver_.trail()) put_in_witness(literal);
    solver_.pop_to(added_.size());
    return true;
  }

  /// Grants each wish that propagation does not refute, and then decides the other variables. If that ends in
  /// a solution, no wish was refused that could be granted.
  bool complete_by_propagation(std::span<const Literal> wishes) {
    const auto decide = [&](Literal wish) {
      return !solver_.is_open(wish) || solver_.push(wish) || solver_.push(~wish);
    };
    for (const Literal wish : wishes) {
      if (!decide(wish)) return false;
    }
    for (std::size_t variable = solver_.variables(); solver_.trail().size() < solver_.variables();) {
      --variable;
      if (!decide({variable, in_witness({variable, true})})) return false;
    }
    for (const Literal literal : solver_.trail()) put_in_witness(literal);
    return true;
  }

  TrailSolver solver_;
  std::vector<Literal> added_;  // each has a level of the solver
  BitVector witness_;
  std::vector<Literal> flipped_;  // what the mending has changed in the witness
  LongClauseIndex long_clauses_;
  std::exception_ptr failure_;
};

}  // namespace twise::detail
