#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "twise/coverage/options.hpp"
#include "twise/detail/coverage/building/row_builder.hpp"
#include "twise/detail/generators/budgets/sampled_gains.hpp"
#include "twise/detail/sat/solving/solution_walk.hpp"
#include "twise/detail/support/keyed.hpp"

// Makes a given number of distinct rows (valid products) with much weighted coverage, without a complete
// sample and without listing t-sets. It is the part of `best_coverage` that works on any model and at any
// strength.
//
// The first rows are balanced: each is offered, for each feature or parameter, the values that the rows
// before it have less often, the most lopsided first. Then the rows are visited in turn. A visit has
// `SampledGains` draw new prefixes, so that nothing is learnt by heart, and ranks the literals whose flip
// promises a gain. Each is tried by a step of a `SolutionWalk`, which keeps the row valid, and stays unless
// the whole step loses. The noise of the estimates lets the search leave local optima, and falls as it draws
// more prefixes towards its end.
//
// A visit costs two vector passes for each variable, and a step for about every other. Memory is the rows,
// and a bit for each row and prefix.

namespace twise::detail {

class FlipSearch {
 public:
  /// Row i holds `kept[i]`, which must be valid. All arguments but the priorities have to outlast it. Throws
  /// `InputError` for faulty priorities.
  FlipSearch(const ReducedModel& model, std::span<const std::vector<Literal>> kept,
             const Priorities& priorities, const Options& options, RunContext& context)
      : model_(model),
        kept_(kept),
        context_(context),
        gains_(model, options.strength, priorities, context),
        rows_(model.no_rows()),
        random_(options.seed) {}

  [[nodiscard]] const BitMatrix& rows() const { return rows_; }

  /// Throws `LimitError` unless so many rows can be searched.
  void require_room(std::size_t count) const {
    require_memory(row_copies * BitMatrix::bytes_for(count, rows_.columns()) +
                       BitMatrix::bytes_for(count, most_prefixes),
                   context_.memory_limit, {"a budget of ", count, " products"});
  }

  /// Adds rows until there are so many, or until no new one turns up. If it is stopped, it keeps those that
  /// it has, and throws `Interrupted` only if they are none or lack one to keep.
  void extend_to(std::size_t count) {
    if (rows_.rows() >= count) return;
    RowBuilder builder(model_.cnf(), context_.monitor);
    std::vector<std::size_t> selections(model_.size());
    try {
      for (std::size_t counted = 0, repeats = 0; rows_.rows() < count && repeats < most_repeats;) {
        for (; counted < rows_.rows(); ++counted) {
          for (std::size_t variable = 0; variable < model_.size(); ++variable)
            selections[variable] += test_bit(rows_[counted], 2 * variable) ? 1U : 0U;
        }
        context_.monitor.throw_if_stopped();
        repeats = add_balanced_row(builder, selections) ? 0 : repeats + 1;
        report();
      }
    } catch (const Interrupted&) {
      if (rows_.rows() < (std::max)(kept_.size(), std::size_t{1})) throw;
    }
  }

  /// Improves the rows until it is stopped, and at most to this share of the time limit. Without one, or if
  /// it is to be brief, it ends by itself.
  void improve(double time_share, bool brief = false) {
    if (model_.size() == 0 || context_.monitor.stopped()) return;
    LimitMonitor unlimited;
    SolutionWalk walk(model_.cnf(), unlimited);
    Incidence sample(rows_, 2 * model_.size(), context_.kernels);
    const Seconds start = context_.monitor.elapsed();
    const std::optional<Seconds> limit = context_.monitor.time_limit();
    const Steps first_step = gains_.steps();
    const double rows = static_cast<double>(rows_.rows());
    const double steps = (std::min)(most_steps, steps_per_cell * rows * static_cast<double>(model_.size()));
    const auto progress = [&] {
      const double by_work =
          static_cast<double>(gains_.steps() - first_step + cost::walking(walk.work())) / steps;
      if (!limit) return by_work;
      const Seconds span = *limit * time_share - start;
      const double by_time = span.count() > 0 ? (context_.monitor.elapsed() - start) / span : 1;
      return brief ? (std::max)(by_work, by_time) : by_time;
    };
    for (std::size_t row = 0; progress() < 1 && !context_.monitor.stopped(); row = (row + 1) % rows_.rows()) {
      const double now = (std::min)(progress(), 1.0);
      const std::size_t prefixes = fewest_prefixes + static_cast<std::size_t>(now * more_blocks) * block_bits;
      walk.jump_to(rows_[row]);
      gains_.visit(sample, row, prefixes, random_);
      // However large the model, each row gets its turn.
      const double end = (std::min)(1.0, now + 1 / (fewest_sweeps * rows));
      climb(walk, row, [&] { return progress() >= end || context_.monitor.stopped(); });
      if (is_repeated(walk.solution(), row)) continue;
      copy_bits(walk.solution(), rows_[row]);
      sample.assign(row, walk.solution());
    }
  }

 private:
  /// The rows are also held by row and by column for the search, and as products.
  static constexpr double row_copies = 4;
  /// After so many rows in a row that are no new ones, the model is taken to have no more.
  static constexpr std::size_t most_repeats = 100;
  static constexpr std::size_t fewest_prefixes = 2048, most_prefixes = 8192;
  static constexpr double more_blocks = double{most_prefixes - fewest_prefixes} / block_bits;
  /// A longer step seldom gains, and what it gains is estimated badly.
  static constexpr std::size_t most_flips = 200;
  /// The work without a time limit, for each variable of each row, and in all.
  static constexpr double steps_per_cell = 50'000, most_steps = 2e9;
  static constexpr double fewest_sweeps = 2;

  void report() { context_.monitor.report({.phase = Phase::covering, .products = rows_.rows()}); }

  /// Whether another row than `own` has the same values for all variables to cover.
  [[nodiscard]] bool is_repeated(ConstBits row, std::size_t own) const {
    const std::size_t words = 2 * model_.size() / word_bits;
    const Word rest = bit_of(2 * model_.size()) - 1;
    for (std::size_t other = 0; other < rows_.rows(); ++other) {
      if (other != own &&
          std::equal(row.begin(), row.begin() + static_cast<std::ptrdiff_t>(words), rows_[other].begin()) &&
          (rest == 0 || ((row[words] ^ rows_[other][words]) & rest) == 0))
        return true;
    }
    return false;
  }

  /// `selections` has, for each variable, the number of rows in which it is true. Returns false if the row is
  /// no new one, and is left out.
  bool add_balanced_row(RowBuilder& builder, std::span<const std::size_t> selections) {
    constexpr std::size_t noise = 1024;
    const std::size_t row = rows_.rows();
    LeanVector<Keyed> offers;
    for (std::size_t variable = 0; variable < model_.size(); ++variable) {
      const std::uint32_t dimension = model_.dimensions().of(variable);
      if (dimension == Dimensions::none || !Dimensions::is_boolean(model_.dimensions()[dimension])) continue;
      const std::size_t on = selections[variable];
      const std::size_t lopsided = (std::max)(on, row - on) - (std::min)(on, row - on);
      const Literal wish(variable, random_.below(row + 2) > on);
      offers.push_back({~std::uint64_t{(lopsided + 1) * random_.below(noise)}, wish.index()});
    }
    for (std::size_t dimension = 0; dimension < model_.dimensions().size(); ++dimension) {
      const std::span<const Literal> values = model_.dimensions()[dimension];
      for (const Literal value : values.first(Dimensions::is_boolean(values) ? 0 : values.size())) {
        const std::size_t on = selections[value.variable()];
        const std::size_t used = value.value() ? on : row - on;
        // The most overdue values come first, and those beyond their share last.
        const std::size_t overdue = row - (std::min)(row, used * values.size());
        offers.push_back({~std::uint64_t{(overdue + 1) * random_.below(noise)}, value.index()});
      }
    }
    sort_by_key(offers);
    builder.start(row < kept_.size() ? std::span(kept_[row]) : std::span<const Literal>());
    for (const Keyed offer : offers) builder.offer(Literal::from_index(offer.id));
    if (!builder.finish(rows_, [&](std::size_t) { return random_.coin(); })) throw VoidModelError();
    if (row < kept_.size() || !is_repeated(rows_[row], row)) return true;
    rows_.resize(row);
    return false;
  }

  /// The flips that promise a gain, roughly the best first.
  LeanVector<Keyed> promising_flips(const SolutionWalk& walk) {
    LeanVector<Keyed> flips;
    for (const Literal flip : model_.dimensions().literals()) {
      if (walk.holds(flip)) continue;
      const double gain = gains_.gain({&flip, 1}) * random_.fraction();
      // Positive numbers are in the order of their bits.
      if (gain > 0) flips.push_back({~std::bit_cast<std::uint64_t>(gain), flip.index()});
    }
    sort_by_key(flips);
    return flips;
  }

  template <class MustEnd>
  void climb(SolutionWalk& walk, std::size_t row, const MustEnd& must_end) {
    walk.unlock_all();
    if (row < kept_.size()) {
      for (const Literal literal : kept_[row]) walk.lock(literal.variable());
    }
    for (const Keyed each : promising_flips(walk)) {
      const Literal flip = Literal::from_index(each.id);
      if (walk.holds(flip)) continue;
      const std::span<const Literal> step = walk.step_to(flip, most_flips);
      if (gains_.gain(step) >= 0) {
        gains_.note_change(step);
      } else {
        walk.step_back();
      }
      if (must_end()) return;
    }
  }

  const ReducedModel& model_;
  std::span<const std::vector<Literal>> kept_;
  RunContext& context_;
  SampledGains gains_;
  BitMatrix rows_;
  Random random_;
};

}  // namespace twise::detail
