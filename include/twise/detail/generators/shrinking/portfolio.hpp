#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/bounds/searching/prover.hpp"
#include "twise/detail/generators/cores/symmetric_shrinker.hpp"
#include "twise/detail/generators/shrinking/shrinker.hpp"
#include "twise/detail/generators/shrinking/yield.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/keyed.hpp"
#include "twise/detail/support/lean_vector.hpp"

// Schedules the work of the default generator once a first complete sample exists. Its *members* are several
// `SampleSearch`es, which seek smaller samples, and a `Prover`, which seeks a higher lower bound. There is a
// `Shrinker` for each weighting scheme, and a model with parameters also gets searches on its core. It ends
// when size meets bound or the effort is spent. The best sample is complete at all times.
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
  /// `sample` is complete. `first_bound` is for the prover to beat. Throws `Interrupted`.
  Portfolio(const CoverProblem& problem, const TracedSample& sample, const Certificate& first_bound,
            std::uint64_t seed, RunContext& context)
      : context_(context),
        random_(seed),
        first_(sample.rows, 2 * problem.model.size(), context.kernels),
        task_(problem, first_, context),
        prover_({problem.model, first_, task_.implications, problem.strength}, first_bound, random_.bits(),
                context),
        best_(sample),
        turns_per_round_(context.monitor.time_limit() ? context.pool.size() : repeatable_turns_per_round) {
    if (size() < bit_of(RowRanking::row_bits)) add_searches();
    accounts_.resize(searches_.size() + 1);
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
  [[nodiscard]] bool can_shrink() const { return !searches_.empty(); }
  [[nodiscard]] const TracedSample& best() const { return best_; }
  [[nodiscard]] const Certificate& certificate() const { return prover_.certificate(); }

  /// Works until `time_share` of the time limit has passed or, without one, until the rounds' mean turns
  /// add up to `steps`. It also ends once the bound meets `known_rows`, the size of some other complete
  /// sample. When the monitor stops, the best so far stands.
  void run(Steps steps, double time_share, std::size_t known_rows) {
    const std::optional<Seconds> limit = can_shrink() ? context_.monitor.time_limit() : std::nullopt;
    const auto may_go_on = [&](Steps spent) {
      const bool has_effort_left = limit ? context_.monitor.elapsed() < *limit * time_share : spent < steps;
      // The monitor is asked last, so that it knows of a time limit that has just passed.
      return !context_.monitor.stopped() && has_effort_left;
    };
    charge_for_setting_up(limit ? steps_until(*limit * time_share) : steps);
    Steps turn = first_turn;
    Steps longest = longest_turn;
    for (Steps spent = 0; (std::min)(size(), known_rows) > goal() && may_go_on(spent);) {
      const Steps round = run_round(turn, limit ? steps_until(*limit * time_share) : steps - spent);
      spent += round;
      // A member cannot stop within an iteration, and one that overruns its turn leaves the other threads
      // idle. So turns may grow to twice the longest overrun.
      if (round > 2 * turn) longest = (std::max)(longest, 2 * round);
      turn = std::clamp(spent / turn_divisor, first_turn, longest);
      TWISE_ASSERT(prover_.bound() <= size());
      context_.monitor.report(
          {.phase = Phase::shrinking, .products = size(), .lower_bound = prover_.bound(), .coverage = 1});
    }
  }

 private:
  static constexpr std::size_t repeatable_turns_per_round = 2;
  /// The part of the memory limit that the searches leave to the prover.
  static constexpr double prover_memory_share = 0.25;
  /// A turn is the work so far divided by `turn_divisor`, within these bounds.
  static constexpr Steps first_turn = 100'000, longest_turn = 60'000'000, turn_divisor = 6;
  /// A success sets a member's boost, by which its share is multiplied, to `success_boost`. Each turn without
  /// one takes off a tenth, down to `no_boost`.
  static constexpr std::uint64_t no_boost = 100, success_boost = 500, decay_divisor = 10;
  static constexpr double most_table_bytes = 64e6;

  struct Account {
    Steps charged = 0;
    std::uint64_t boost = no_boost;
  };

  /// As many as the memory limit has room for.
  [[gnu::cold]] void add_searches() {
    const ReducedModel& model = task_.model;
    const double per_search = LocalSearch::bytes_for(model.size(), best_.rows);
    double room = static_cast<double>(context_.memory_limit) * (1 - prover_memory_share) -
                  shared_bytes(model, best_.rows);
    const std::size_t wanted = (std::max)(weighting_schemes.size(), turns_per_round_ - 1);
    while (searches_.size() < wanted && per_search <= room) {
      room -= per_search;
      const WeightingScheme scheme = weighting_schemes[searches_.size() % weighting_schemes.size()];
      auto* const shrinker = new Shrinker(task_, best_.construction, scheme, random_.bits(), context_);
      searches_.emplace_back(shrinker);
      if (searches_.size() == 1 && task_.kept.empty()) shrinker->use_pins(pins_);
    }
    plain_searches_ = searches_.size();
    if (size() < CoreTable::most_rows && (!model.dimensions().are_boolean() || model.cnf().size() == 0))
      add_core_searches(room, per_search);
  }

  /// Each has a table, and two local searches at a time in its lift.
  [[gnu::cold]] void add_core_searches(double room, double per_search) {
    constexpr std::array escapes{Escape::annealing, Escape::weighting, Escape::annealing};
    const std::size_t wanted = (std::max)(escapes.size(), turns_per_round_);
    const double table_bytes = room / static_cast<double>(wanted + 2) - 3 * per_search - Lift::list_bytes;
    const Core core = pick_core(task_.model.dimensions(), task_.strength, size(),
                                (std::min)(most_table_bytes, table_bytes));
    if (core.dimensions.empty()) return;
    for (std::size_t i = 0; i < wanted; ++i) {
      searches_.emplace_back(
          new CoreShrinker(task_, core, escapes[i % escapes.size()], random_.bits(), context_));
      if (i == 0 && SymmetricShrinker::suits(task_, core))
        searches_.emplace_back(new SymmetricShrinker(task_, core, random_.bits(), context_));
    }
  }

  /// Searches on the core start at once. So beside them, the plain ones pay for setting up in advance. The
  /// first pays at most a small part of the run, since a short one may end before any lift succeeds.
  void charge_for_setting_up(Steps run_steps) {
    constexpr Steps run_divisor = 120;
    if (plain_searches_ == 0 || plain_searches_ == searches_.size()) return;
    for (std::size_t i = 0; i < plain_searches_; ++i) accounts_[i].charged = LocalSearch::setup_steps(task_);
    accounts_[0].charged = (std::min)(accounts_[0].charged, run_steps / run_divisor);
  }

  [[nodiscard]] Steps steps_until(Seconds end) const {
    constexpr double longest_seconds = 1e9;
    return static_cast<Steps>(std::clamp((end - context_.monitor.elapsed()).count(), 0.0, longest_seconds) *
                              cost::steps_per_second);
  }

  [[nodiscard]] std::size_t size() const { return best_.rows.rows(); }
  /// No sample can be smaller than the bound, or than the products to keep.
  [[nodiscard]] std::size_t goal() const { return (std::max)(prover_.bound(), task_.locks.rows()); }
  /// Members are numbered: the searches, then the prover.
  [[nodiscard]] std::size_t prover_number() const { return searches_.size(); }

  /// The members that were charged least. Ties go to the first search, then the prover, then the others.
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

  /// The searches on the core are favoured, but not where the plain ones save as many rows.
  [[nodiscard]] std::uint64_t share_of(std::size_t member) const {
    constexpr std::uint64_t factor_at_parity = 8, largest_factor = 32;
    if (member == prover_number()) return prover_share();
    const std::uint64_t factor =
        member < plain_searches_ ? plain_yield_.relative_to(core_yield_, factor_at_parity) : 1;
    return searches_[member]->base_share() * std::clamp(factor, std::uint64_t{1}, largest_factor);
  }

  /// A third of what the weighting schemes have together, or two if one refutation would end the run. So that
  /// the other searches do not crowd it out, it has at least a part of all, which is larger at first.
  [[nodiscard]] std::uint64_t prover_share() const {
    constexpr std::uint64_t first_divisor = 3, later_divisor = 16;
    std::uint64_t plain = 0;
    std::uint64_t all = 0;
    for (std::size_t i = 0; i < searches_.size(); ++i) {
      all += searches_[i]->base_share();
      if (i < (std::min)(plain_searches_, weighting_schemes.size())) plain = all;
    }
    const bool is_close = size() == prover_.bound() + 1 && prover_.can_refute();
    return (std::max)({SampleSearch::usual_share, (is_close ? 2 : 1) * plain / first_divisor,
                       all / (prover_.has_tried_each_plan() ? later_divisor : first_divisor)});
  }

  /// A copy of the prover's clique, which may change during a round.
  void update_pins() {
    if (prover_.clique().size() <= pins_.rows()) return;
    pins_ = task_.model.no_rows();
    for (const Block& block : prover_.clique()) {
      const Bits pin = pins_.add_row();
      for (const Literal literal : block.context) set_bit(pin, literal.index());
    }
  }

  /// Returns its steps, at least `turn`. With a time limit they are those of the longest turn. Without one
  /// they are the mean, so that a member that overruns does not use up the other's effort.
  Steps run_round(Steps turn, Steps steps_left) {
    const std::vector<std::size_t> members = pick_members();
    const std::size_t bound_before = prover_.bound();
    const std::size_t target = goal();
    update_pins();
    // The prover's candidates for a clique are t-sets that one row alone covers. A running search has
    // different ones in each round, so take them from there and not from the best sample.
    std::optional<BitMatrix> working_rows;
    if (plain_searches_ > 0 && std::count(members.begin(), members.end(), prover_number()) > 0) {
      working_rows = searches_[random_.below(plain_searches_)]->current();
    }
    Round round{steps_left};
    std::vector<Steps> spent(members.size(), turn);
    context_.pool.for_each(members.size(), [&](std::size_t i, std::size_t /*worker*/) {
      WorkBudget budget(context_.monitor, turn, round);
      try {
        if (members[i] == prover_number()) {
          prover_.work(working_rows ? *working_rows : best_.rows, size(), budget);
          if (prover_.bound() >= size()) round.goal_reached = true;
        } else if (searches_[members[i]]->work(best_, target, budget)) {
          round.goal_reached = true;
        }
        spent[i] = (std::max)(turn, budget.spent());
      } catch (const Interrupted&) {
        return;  // What was found before stands.
      }
    });

    const std::size_t size_before = size();
    plain_yield_.fade();
    core_yield_.fade();
    for (std::size_t i = 0; i < members.size(); ++i) {
      const bool success = members[i] == prover_number() ? prover_.bound() > bound_before
                                                         : collect(members[i], size_before, spent[i]);
      Account& account = accounts_[members[i]];
      account.boost =
          success ? success_boost : (std::max)(no_boost, account.boost - account.boost / decay_divisor);
      account.charged +=
          spent[i] * no_boost / account.boost * SampleSearch::usual_share / share_of(members[i]);
    }
    if (const BitMatrix& tight = prover_.tight_sample();
        tight.rows() > 0 && tight.rows() < size() && task_.kept.empty())
      best_ = {tight};
    if (context_.monitor.time_limit()) return *std::max_element(spent.begin(), spent.end());
    return (spent.front() + spent.back()) / 2;
  }

  /// Takes the sample that a search found, if it is the smallest. Returns whether it found one.
  bool collect(std::size_t member, std::size_t size_before, Steps spent) {
    std::optional<TracedSample> found = searches_[member]->take_improvement();
    (member < plain_searches_ ? plain_yield_ : core_yield_)
        .add(found ? size_before - found->rows.rows() : 0, spent);
    if (found && found->rows.rows() < size()) best_ = std::move(*found);
    return found.has_value();
  }

  RunContext& context_;
  Random random_;
  Incidence first_;
  ShrinkingTask task_;
  Prover prover_;
  TracedSample best_;
  BitMatrix pins_;
  Yield plain_yield_, core_yield_;
  std::size_t turns_per_round_;
  LeanVector<std::unique_ptr<SampleSearch>> searches_;
  std::size_t plain_searches_ = 0;  // the first ones, which know no core
  LeanVector<Account> accounts_;    // by member
};

}  // namespace twise::detail
