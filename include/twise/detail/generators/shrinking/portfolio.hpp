#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/bounds/searching/prover.hpp"
#include "twise/detail/generators/shrinking/shrinker.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/keyed.hpp"
#include "twise/detail/support/lean_vector.hpp"

// Schedules the work of the default generator once a first complete sample exists. Its *members* are several
// `Shrinker`s, which seek smaller samples, each with another weighting scheme, and a `Prover`, which seeks a
// higher lower bound. It ends when size meets bound or the effort is spent. The best sample is complete at
// all times.
//
// Work goes in rounds. In a round a few members each take a turn, side by side on threads and unaware of each
// other, and afterwards their results are merged in a fixed order. Without a time limit there are always two
// turns in a round and they are measured in *steps*, counted units of work, so the outcome does not depend on
// the threads. With one, each thread gets a turn and the clock ends it. Turns start short, so that an easy
// model ends at once, and grow with the work done.
//
// Members are picked as in stride scheduling (Waldspurger and Weihl): each is charged for its work in inverse
// proportion to its share, and those charged least go next. A *success*, a smaller sample or a higher bound,
// raises a member's share, which then decays.

namespace twise::detail {

class Portfolio {
 public:
  /// `sample` is complete, and its row i holds the literals `kept[i]`, which must stay. The strength is from
  /// 1 to the model's size. `first_bound` is for the prover to beat. Throws `Interrupted`.
  Portfolio(const ReducedModel& model, const BitMatrix& sample, std::size_t strength,
            std::span<const std::vector<Literal>> kept, const Certificate& first_bound, std::uint64_t seed,
            RunContext& context)
      : context_(context),
        random_(seed),
        first_(sample, 2 * model.size(), context.kernels),
        task_(model, first_, strength, kept, context),
        prover_(model, first_, task_.implications, strength, first_bound, random_.bits(), context),
        best_(sample),
        turns_per_round_(context.monitor.time_limit() ? context.pool.size() : repeatable_turns_per_round) {
    const double room =
        static_cast<double>(context.memory_limit) * (1 - prover_memory_share) - shared_bytes(model, sample);
    const std::size_t wanted = (std::max)(weighting_schemes.size(), turns_per_round_ - 1);
    shrinkers_.reserve(wanted);
    while (shrinkers_.size() < wanted && sample.rows() < bit_of(RowRanking::row_bits) &&
           static_cast<double>(shrinkers_.size() + 1) * LocalSearch::bytes_for(model.size(), sample) <=
               room) {
      shrinkers_.emplace_back(task_, first_.rows(),
                              weighting_schemes[shrinkers_.size() % weighting_schemes.size()], random_.bits(),
                              context);
    }
    accounts_.resize(shrinkers_.size() + 1);
  }

  /// An estimate of the memory that it takes before any search starts.
  static double shared_bytes(const ReducedModel& model, const BitMatrix& sample) {
    constexpr double copies_of_rows = 6;
    return Implications::bytes_for(model.size()) +
           copies_of_rows * BitMatrix::bytes_for(sample.rows(), sample.columns());
  }

  /// At most the work that it takes before any search starts: each pair of literals against the rows.
  static double setup_steps(const ReducedModel& model, const BitMatrix& sample) {
    return count_possible_tsets(model.size() + 1, 2) * static_cast<double>(padded_words_for(sample.rows())) /
           block_words;
  }

  /// Whether the memory limit leaves room for a search.
  [[nodiscard]] bool can_shrink() const { return !shrinkers_.empty(); }
  [[nodiscard]] const BitMatrix& best() const { return best_; }
  [[nodiscard]] const Certificate& certificate() const { return prover_.certificate(); }

  /// Works until `time_share` of the time limit has passed or, without one, until the rounds' longest turns
  /// add up to `steps`. It also ends once the bound meets `known_rows`, the size of some other complete
  /// sample. When the monitor stops, the best so far stands.
  void run(Steps steps, double time_share, std::size_t known_rows) {
    const std::optional<Seconds> limit = can_shrink() ? context_.monitor.time_limit() : std::nullopt;
    const auto may_go_on = [&](Steps spent) {
      const bool has_effort_left = limit ? context_.monitor.elapsed() < *limit * time_share : spent < steps;
      // The monitor is asked last, so that it knows of a time limit that has just passed.
      return !context_.monitor.stopped() && has_effort_left;
    };
    Steps turn = first_turn;
    Steps longest = longest_turn;
    for (Steps spent = 0; (std::min)(best_.rows(), known_rows) > goal() && may_go_on(spent);) {
      const Steps round = run_round(turn);
      spent += round;
      // A member cannot stop within an iteration, and one that overruns its turn leaves the other threads
      // idle. So turns may grow to twice the longest overrun.
      if (round > 2 * turn) longest = (std::max)(longest, 2 * round);
      turn = std::clamp(spent / turn_divisor, first_turn, longest);
      TWISE_ASSERT(prover_.bound() <= best_.rows());
      context_.monitor.report({.phase = Phase::shrinking,
                               .products = best_.rows(),
                               .lower_bound = prover_.bound(),
                               .coverage = 1});
    }
  }

 private:
  static constexpr std::size_t repeatable_turns_per_round = 2;
  /// The part of the memory limit that the shrinkers leave to the prover.
  static constexpr double prover_memory_share = 0.25;
  /// A turn is the work so far divided by `turn_divisor`, within these bounds.
  static constexpr Steps first_turn = 100'000, longest_turn = 60'000'000, turn_divisor = 6;
  /// A success sets a member's share to `success_share`. Each turn without one takes off a tenth, down to
  /// `base_share`.
  static constexpr std::uint64_t base_share = 100, success_share = 500, decay_divisor = 10;

  struct Account {
    Steps charged = 0;
    std::uint64_t share = base_share;
  };

  /// No sample can be smaller than the bound, or than the products to keep.
  [[nodiscard]] std::size_t goal() const { return (std::max)(prover_.bound(), task_.locks.rows()); }
  /// Members are numbered: the shrinkers, then the prover.
  [[nodiscard]] std::size_t prover_number() const { return shrinkers_.size(); }

  /// The members that were charged least. Ties go to the first shrinker, then the prover, then the others.
  [[nodiscard]] std::vector<std::size_t> pick_members() const {
    const auto member_at = [&](std::size_t place) {
      if (place == 0) return place;
      return place == 1 ? prover_number() : place - 1;
    };
    LeanVector<Keyed> order;
    for (std::size_t place = 0; place < accounts_.size(); ++place)
      order.push_back({accounts_[member_at(place)].charged, place});
    sort_by_key(order);
    std::vector<std::size_t> members((std::min)(order.size(), turns_per_round_));
    for (std::size_t i = 0; i < members.size(); ++i) members[i] = member_at(order[i].id);
    return members;
  }

  /// Returns the most steps that any member spent, and at least `turn`.
  Steps run_round(Steps turn) {
    const std::vector<std::size_t> members = pick_members();
    const std::size_t bound_before = prover_.bound();
    const std::size_t target = goal();
    // The prover's candidates for a clique are t-sets that one row alone covers. A running search has
    // different ones in each round, so take them from there and not from the best sample.
    std::optional<BitMatrix> working_rows;
    if (!shrinkers_.empty() && std::count(members.begin(), members.end(), prover_number()) > 0) {
      working_rows = shrinkers_[random_.below(shrinkers_.size())].current();
    }
    std::atomic<bool> goal_reached = false;
    std::vector<Steps> spent(members.size(), turn);
    context_.pool.for_each(members.size(), [&](std::size_t i, std::size_t /*worker*/) {
      WorkBudget budget(context_.monitor, turn, goal_reached);
      try {
        if (members[i] == prover_number()) {
          prover_.work(working_rows ? *working_rows : best_, best_.rows(), budget);
          if (prover_.bound() >= best_.rows()) goal_reached = true;
        } else if (shrinkers_[members[i]].work(best_, target, budget)) {
          goal_reached = true;
        }
        spent[i] = (std::max)(turn, budget.spent());
      } catch (const Interrupted&) {
        return;  // What was found before stands.
      }
    });

    for (std::size_t i = 0; i < members.size(); ++i) {
      const bool success =
          members[i] == prover_number() ? prover_.bound() > bound_before : collect(shrinkers_[members[i]]);
      Account& account = accounts_[members[i]];
      account.share =
          success ? success_share : (std::max)(base_share, account.share - account.share / decay_divisor);
      account.charged += spent[i] * base_share / account.share;
    }
    return *std::max_element(spent.begin(), spent.end());
  }

  /// Takes the sample that a shrinker found, if it is the smallest. Returns whether it found one.
  bool collect(Shrinker& shrinker) {
    std::optional<BitMatrix> found = shrinker.take_improvement();
    if (found && found->rows() < best_.rows()) best_ = std::move(*found);
    return found.has_value();
  }

  RunContext& context_;
  Random random_;
  Incidence first_;
  ShrinkingTask task_;
  Prover prover_;
  BitMatrix best_;
  std::size_t turns_per_round_;
  std::vector<Shrinker> shrinkers_;
  LeanVector<Account> accounts_;  // by member
};

}  // namespace twise::detail
