#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "twise/bounds/certificate.hpp"
#include "twise/detail/bounds/refuting/room_search.hpp"
#include "twise/detail/bounds/searching/bound_problem.hpp"
#include "twise/detail/support/keyed.hpp"
#include "twise/detail/support/run/run_context.hpp"

// Seeks a `Certificate::Crowding`, for models of many nearly free variables and a small sample. Two variables
// *depend* on each other if one of their four combinations is invalid. The anchors are a *cluster*: a
// variable and those that it depends on, directly or not, the most dependent first. The family is picked
// greedily from the other variables. `RoomSearch` decides, for the few most dependent variables in turn, with
// twice the allowance each time round.

namespace twise::detail {

class CrowdingSearch {
 public:
  CrowdingSearch(const BoundProblem& problem, RunContext& context) : problem_(problem), context_(context) {}

  [[nodiscard]] Steps steps() const { return steps_; }

  /// Whether another attempt at so many rows may succeed.
  [[nodiscard]] bool has_attempts_for(std::size_t rows) const {
    return problem_.strength == 2 && rows <= RoomSearch::most_rows &&
           (rows != rows_ || (!open_.empty() && allowance_ <= RoomSearch::most_steps));
  }

  /// Throws `Interrupted`.
  [[gnu::cold]] std::optional<Certificate::Crowding> attempt(std::size_t rows) {
    if (rows != rows_) start(rows);
    std::vector<std::size_t> still_open;
    for (const std::size_t number : open_) {
      const Plan& plan = plans_[number];
      RoomSearch search(rows, plan.members.size(), plan.anchors.size(), plan.valid, context_.monitor);
      const RoomSearch::Outcome outcome = search.run(allowance_);
      steps_ += search.steps();
      if (outcome == RoomSearch::Outcome::undecided) still_open.push_back(number);
      if (outcome == RoomSearch::Outcome::no_room) {
        return Certificate::Crowding{
            rows, problem_.model.choices(std::span(plan.anchors).first(search.anchors_used())),
            problem_.model.choices(plan.members)};
      }
    }
    open_ = std::move(still_open);
    allowance_ *= 2;
    return std::nullopt;
  }

 private:
  static constexpr std::size_t most_plans = 4;
  static constexpr Steps first_allowance = 200'000;

  struct Plan {
    std::vector<Literal> anchors, members;
    std::vector<std::uint32_t> valid;  ///< as `RoomSearch` takes it
  };

  [[nodiscard]] std::uint32_t combinations(Literal earlier, Literal later) const {
    return RoomSearch::combinations_if([&](bool first, bool second) {
      return test_bit(problem_.implications.partners(first ? earlier : ~earlier),
                      (second ? later : ~later).index());
    });
  }

  [[nodiscard]] bool depends_on_any(Literal variable, const std::vector<Literal>& others) {
    steps_ += cost::testing_dependence(others.size());
    for (const Literal other : others) {
      if (combinations(variable, other) != RoomSearch::all_combinations) return true;
    }
    return false;
  }

  [[gnu::cold]] void start(std::size_t rows) {
    if (rows_ == 0) make_plans();
    rows_ = rows;
    allowance_ = first_allowance;
    open_.clear();
    for (std::size_t number = 0; number < plans_.size(); ++number) open_.push_back(number);
  }

  [[gnu::cold]] void make_plans() {
    plans_.clear();
    const std::vector<Literal> order = most_dependent_first();
    std::vector<bool> was_anchor(order.size());
    for (std::size_t i = 0; i < order.size() && plans_.size() < most_plans; ++i) {
      if (was_anchor[order[i].variable()]) continue;
      Plan plan;
      plan.anchors = cluster_of(order[i], order);
      for (const Literal& anchor : plan.anchors) {
        was_anchor[anchor.variable()] = true;
        for (const Literal earlier : std::span<const Literal>(plan.anchors.data(), &anchor))
          plan.valid.push_back(combinations(earlier, anchor));
      }
      for (std::size_t j = order.size(); j-- > 0;) {
        context_.monitor.throw_if_stopped();
        if (!depends_on_any(order[j], plan.anchors) && !depends_on_any(order[j], plan.members))
          plan.members.push_back(order[j]);
      }
      if (plan.members.size() < 2) break;
      plans_.push_back(std::move(plan));
    }
  }

  /// The variables to cover, as their true literals.
  [[gnu::cold]] std::vector<Literal> most_dependent_first() {
    LeanVector<Keyed> keyed;
    for (std::size_t variable = 0; variable < problem_.model.size(); ++variable) {
      std::uint64_t partners = 0;
      for (const bool value : {false, true})
        partners += context_.kernels.count(problem_.implications.partners({variable, value}));
      keyed.push_back({partners, variable});
    }
    sort_by_key(keyed);
    std::vector<Literal> order;
    for (const Keyed entry : keyed) order.emplace_back(entry.id, true);
    return order;
  }

  [[gnu::cold]] std::vector<Literal> cluster_of(Literal first, const std::vector<Literal>& order) {
    std::vector<Literal> cluster{first};
    for (std::size_t i = 0; i < order.size() && cluster.size() < RoomSearch::most_anchors;) {
      const bool joins = depends_on_any(order[i], cluster) &&
                         std::find(cluster.begin(), cluster.end(), order[i]) == cluster.end();
      if (joins) cluster.push_back(order[i]);
      i = joins ? 0 : i + 1;
    }
    return cluster;
  }

  BoundProblem problem_;
  RunContext& context_;
  LeanVector<Plan> plans_;
  std::vector<std::size_t> open_;  // the numbers of the plans for `rows_` that are still undecided
  std::size_t rows_ = 0;
  Steps steps_ = 0, allowance_ = 0;
};

}  // namespace twise::detail
