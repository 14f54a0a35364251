#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/sat/simplifying/normalize.hpp"
#include "twise/detail/sat/solving/conflict_analysis.hpp"
#include "twise/detail/sat/solving/propagator.hpp"
#include "twise/detail/sat/solving/variable_queue.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/sat/cnf.hpp"
#include "twise/sat/solver.hpp"

// The library's SAT solver. The public `CdclSolver` wraps it, and the library's own algorithms use it
// directly, because it also lets them work on its *trail*, the list of the literals that hold so far. They
// push a literal, see what unit propagation makes of it, and push more or pop it, which is far cheaper than
// solving anew. That is how a product is grown:
//
//     TrailSolver solver(model.cnf());
//     if (solver.push(a) && solver.push(b) && solver.complete()) use(solver.trail());
//     solver.pop_to(0);
//
// `solve` is conflict-driven clause learning with assumptions, as in MiniSat (Een and Soerensson 2003). It
// decides a variable (`VariableQueue`) and propagates (`Propagator`); from a conflict it learns a clause
// (`ConflictAnalysis`) and jumps back. It restarts when the latest learnt clauses span more decision levels
// than is usual (Audemard and Simon 2012), judged by moving averages (Biere and Froehlich 2015). Each pushed
// literal, assumption or decision has a level of its own, even if it holds already, and everything on the
// trail follows from the formula and the literals that opened the levels. All arithmetic is in integers, so
// the answers are the same on every machine.

namespace twise::detail {

/// A copy is an independent solver with all that the original has learnt.
class TrailSolver {
 public:
  explicit TrailSolver(const Cnf& cnf) {
    grow(cnf.variables());
    propagator_.reserve(cnf);
    for (const Clause clause : cnf) add_clause(clause);
  }

  [[nodiscard]] std::size_t variables() const { return propagator_.variables(); }

  /// Pops every level first. The clause may bring new variables.
  void add_clause(Clause clause) {
    pop_to(0);
    scratch_.resize(clause.size());
    std::size_t length = 0;
    for (const Literal literal : clause) {
      if (literal.variable() >= variables()) grow(literal.variable() + 1);
      if (propagator_.is_true(literal)) return;
      if (propagator_.is_open(literal)) scratch_[length++] = literal;
    }
    scratch_.resize(length);
    if (refuted_ || !normalize(scratch_)) return;
    if (scratch_.size() >= 2) {
      propagator_.attach(scratch_, 0);
    } else if (scratch_.size() == 1) {
      propagator_.assign(scratch_[0], {});
      refuted_ = propagator_.propagate().has_value();
    } else {
      refuted_ = true;
    }
  }
  void add_clause(std::initializer_list<Literal> clause) {
    add_clause(Clause(clause.begin(), clause.size()));
  }

  /// Replaces the pushed literals by `assumptions`, reusing the levels of a common prefix, and searches for a
  /// solution, which stays on the trail. The answer is `unknown` after more than `conflict_limit` conflicts.
  Answer solve(std::span<const Literal> assumptions = {}, std::uint64_t conflict_limit = no_conflict_limit) {
    failed_.clear();
    for (const Literal literal : assumptions) grow(literal.variable() + 1);
    pop_to_common_prefix(assumptions);
    for (const std::uint64_t before = conflicts_; !refuted_;) {
      if (const auto conflict = propagator_.propagate()) {
        learn(*conflict, Backtrack::to_assertion_level);
      } else if (conflicts_ - before > conflict_limit) {
        return Answer::unknown;
      } else if (should_restart()) {
        restart(assumptions.size());
      } else if (level() < assumptions.size()) {
        const Literal next = assumptions[level()];
        if (propagator_.is_false(next)) {
          failed_ = analysis_.failed_assumptions(propagator_, next);
          break;
        }
        decide(next);
      } else if (const auto open = queue_.first_open([&](std::size_t v) { return is_open({v, true}); })) {
        decide(preferred_[*open]);
      } else {
        TWISE_ASSERT(propagator_.is_solution());
        return Answer::satisfiable;
      }
    }
    return Answer::unsatisfiable;
  }

  /// Whether the literal is on the trail.
  [[nodiscard]] bool holds(Literal literal) const { return propagator_.is_true(literal); }
  /// Whether neither the literal nor its opposite is on the trail.
  [[nodiscard]] bool is_open(Literal literal) const { return propagator_.is_open(literal); }
  /// Whether the last `solve` refuted its assumptions with the help of this one.
  [[nodiscard]] bool failed(Literal assumption) const {
    return std::binary_search(failed_.begin(), failed_.end(), assumption);
  }

  /// The value to try first whenever the solver is free to choose. It is false until set.
  void prefer(Literal literal) {
    TWISE_ASSERT(literal.variable() < variables());
    preferred_[literal.variable()] = literal;
  }

  /// As `prefer`, and the variable is decided before all others, until conflicts bring those forward.
  void prefer_first(Literal literal) {
    prefer(literal);
    if (propagator_.is_open(literal) || propagator_.level_of(literal) > 0)
      queue_.bump_any(literal.variable());
  }

  /// Adds free variables, up to that many in all.
  void grow(std::size_t count) {
    if (count <= variables()) return;
    while (preferred_.size() < count) preferred_.emplace_back(preferred_.size(), false);
    propagator_.grow(count);
    queue_.grow(count);
    analysis_.grow(count);
  }

  /// Whether a variable's last value becomes its preferred one (Pipatsrisawat and Darwiche 2007). That
  /// helps on hard formulas; it is off at first, so that `prefer` lasts.
  void save_phases(bool on) { saves_phases_ = on; }

  /// `poll` is called every few hundred conflicts, and may throw to abandon a long search. That leaves a
  /// learnt literal to be propagated, so the solver has to `solve` before anything is pushed again.
  void set_poll(std::function<void()> poll) { poll_ = std::move(poll); }

  /// Opens a level with `literal` and propagates. On a conflict it changes nothing and returns false.
  bool push(Literal literal) {
    TWISE_ASSERT(literal.variable() < variables());
    if (refuted_ || propagator_.is_false(literal)) return false;
    decide(literal);
    if (!propagator_.propagate()) return true;
    pop_to(level() - 1);
    return false;
  }

  /// Replaces the pushed literals by these, a level each. Returns false at the first that `push` refuses.
  bool assume(std::span<const Literal> literals) {
    pop_to_common_prefix(literals);
    while (level() < literals.size()) {
      if (!push(literals[level()])) return false;
    }
    return !refuted_;
  }

  /// Like `push`, but learns from a conflict, and keeps as many levels as it can. If it returns false,
  /// earlier levels may be gone and others may have grown; `take_unchanged_length` tells how much of the
  /// trail is as before.
  bool push_and_learn(Literal literal) {
    TWISE_ASSERT(literal.variable() < variables());
    if (refuted_ || propagator_.is_false(literal)) return false;
    decide(literal);
    auto conflict = propagator_.propagate();
    if (!conflict) return true;
    for (Backtrack how = Backtrack::one_level; conflict; how = Backtrack::to_assertion_level) {
      learn(*conflict, how);
      conflict = refuted_ ? std::nullopt : propagator_.propagate();
    }
    return false;
  }

  /// If there are too many learnt clauses, pops every level and removes some. `solve` sees to that itself.
  void reduce_if_due() {
    if (!refuted_ && should_reduce()) restart(0);
  }

  /// Solves with the pushed literals as assumptions. If it returns false, some of their levels may be gone.
  bool complete() {
    const std::vector<Literal> pushed = decisions_;
    return solve(pushed) == Answer::satisfiable;
  }

  /// Undoes the levels above `target`, if there are any.
  void pop_to(std::size_t target) {
    if (target >= level()) return;
    unchanged_ = (std::min)(unchanged_, propagator_.level_end(target));
    if (queue_.is_rewound() && !saves_phases_) {
      propagator_.backtrack(target, [](Literal /*literal*/) {});
    } else {
      propagator_.backtrack(target, [&](Literal literal) {
        queue_.on_unassign(literal.variable());
        if (saves_phases_) prefer(literal);
      });
    }
    decisions_.resize(target);
    TWISE_ASSERT(level() == propagator_.level());
  }

  /// The number of open levels.
  [[nodiscard]] std::size_t level() const { return decisions_.size(); }
  /// The literal that opened each level.
  [[nodiscard]] std::span<const Literal> decisions() const { return decisions_; }
  /// Every literal that holds, facts first, in the order of assignment.
  [[nodiscard]] std::span<const Literal> trail() const { return propagator_.trail(); }
  /// The literals of level 0, which are known to hold in every solution.
  [[nodiscard]] std::span<const Literal> facts() const { return trail().first(propagator_.level_end(0)); }

  /// The length of the prefix of the trail that has not changed since the last call of this function.
  std::size_t take_unchanged_length() { return std::exchange(unchanged_, trail().size()); }

  /// Work done so far, in about one tick for each clause or literal visited. It is the same on every machine.
  [[nodiscard]] std::uint64_t ticks() const { return propagator_.ticks(); }
  [[nodiscard]] std::uint64_t conflicts() const { return conflicts_; }

 private:
  /// How far to go back after a conflict: to the lowest level at which the learnt clause is unit, or just
  /// one.
  enum class Backtrack : std::uint8_t { to_assertion_level, one_level };

  static constexpr std::uint64_t conflicts_per_poll = 256;
  /// Some learnt clauses are removed when their number exceeds a limit. The limit then rises by the
  /// increment, and to at least the headroom above the number that remain.
  static constexpr std::size_t first_learnt_limit = 2000, learnt_limit_increment = 300,
                               learnt_headroom = 1000;
  /// Two exponential moving averages follow the glue of the learnt clauses, which is their number of levels.
  /// They are in fixed point, and their windows are in conflicts.
  static constexpr std::int64_t fixed_point_one = 1 << 16, fast_window = 32, slow_window = 4096;
  /// A restart is due when the fast average is above this percentage of the slow one.
  static constexpr std::int64_t restart_percent = 110;
  static constexpr std::uint64_t least_conflicts_per_restart = 8;

  void pop_to_common_prefix(std::span<const Literal> literals) {
    const auto common = std::mismatch(decisions_.begin(), decisions_.end(), literals.begin(), literals.end());
    pop_to(static_cast<std::size_t>(common.first - decisions_.begin()));
  }

  /// Flattened, since it is hot and the compiler would otherwise call `push_back` out of line.
  [[gnu::flatten]] void decide(Literal literal) {
    TWISE_ASSERT(!refuted_ && !propagator_.is_false(literal) && level() == propagator_.level());
    propagator_.open_level();
    decisions_.push_back(literal);
    if (is_open(literal)) propagator_.assign(literal, {});
  }

  /// Learns a clause from a conflict, backtracks, and assigns the literal that the clause then implies.
  void learn(Propagator::Conflict conflict, Backtrack how) {
    if (level() == 0) {
      refuted_ = true;
      return;
    }
    analysis_.analyze(propagator_, conflict);
    bump_analyzed_variables();
    const Clause clause = analysis_.clause();
    if (clause.size() == 1) {
      pop_to(0);
      propagator_.assign(clause[0], {});
    } else {
      pop_to(how == Backtrack::to_assertion_level ? propagator_.level_of(clause[1]) : level() - 1);
      propagator_.assign(clause[0], propagator_.attach(clause, analysis_.glue()));
    }
    ++conflicts_;
    update_glue_averages();
    if (poll_ && conflicts_ % conflicts_per_poll == 0) poll_();
  }

  /// Moves the variables of the last conflict to the front of the queue, in the order that they had.
  void bump_analyzed_variables() {
    const std::span<std::uint32_t> analyzed = analysis_.analyzed();
    std::sort(analyzed.begin(), analyzed.end(),
              [&](auto a, auto b) { return queue_.stamp(a) < queue_.stamp(b); });
    for (const std::uint32_t variable : analyzed) queue_.bump(variable);
  }

  /// Until its window has filled, an average is the plain mean.
  void update_glue_averages() {
    const auto glue = static_cast<std::int64_t>(analysis_.glue()) * fixed_point_one;
    const auto seen = static_cast<std::int64_t>(conflicts_);
    fast_glue_ += (glue - fast_glue_) / (std::min)(seen, fast_window);
    slow_glue_ += (glue - slow_glue_) / (std::min)(seen, slow_window);
  }

  [[nodiscard]] bool should_reduce() const { return propagator_.learnt_clauses() > learnt_limit_; }

  [[nodiscard]] bool should_restart() const {
    return should_reduce() || (conflicts_ >= conflicts_at_restart_ + least_conflicts_per_restart &&
                               100 * fast_glue_ > restart_percent * slow_glue_);
  }

  /// Keeps the levels of the assumptions, unless it is time to reduce the learnt clauses.
  void restart(std::size_t assumptions) {
    conflicts_at_restart_ = conflicts_;
    pop_to(assumptions);
    if (!should_reduce()) return;
    pop_to(0);
    propagator_.reduce();
    learnt_limit_ =
        (std::max)(learnt_limit_ + learnt_limit_increment, propagator_.learnt_clauses() + learnt_headroom);
  }

  Propagator propagator_;
  VariableQueue queue_;
  ConflictAnalysis analysis_;
  std::vector<Literal> preferred_;  // by variable
  std::vector<Literal> decisions_;
  std::vector<Literal> failed_;  // sorted
  std::vector<Literal> scratch_;
  std::function<void()> poll_;
  std::uint64_t conflicts_ = 0, conflicts_at_restart_ = 0;
  std::int64_t fast_glue_ = 0, slow_glue_ = 0;
  std::size_t learnt_limit_ = first_learnt_limit, unchanged_ = 0;
  bool refuted_ = false;  // the formula has no solution, whatever the assumptions
  bool saves_phases_ = false;
};

static_assert(Solver<TrailSolver>);

}  // namespace twise::detail
