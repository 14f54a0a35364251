#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/coverage/building/greedy_cover.hpp"
#include "twise/detail/generators/constructions/catalogue.hpp"
#include "twise/detail/generators/constructions/traced_sample.hpp"
#include "twise/detail/generators/shrinking/task.hpp"

// Makes a complete sample of a model from a covering array. The array's columns go to the largest parameters,
// or to a Boolean model's largest groups. Each of its rows is offered to a `RowBuilder`, and what the
// constraints accept starts a row of `GreedyCover`, which fills in the rest and adds the rows that are still
// needed. So the sample is valid and complete whatever the array is like.
//
// The array has as many symbols as the t-th largest parameter has values. It is for all parameters if that
// beats the greedy sample, and else for those of the larger sizes.

namespace twise::detail {

class SampleConstruction {
 public:
  [[gnu::cold]] SampleConstruction(const CoverProblem& problem, std::uint64_t seed, RunContext& context)
      : model_(problem.model),
        parameters_(problem.parameters),
        is_grouped_(problem.is_grouped()),
        strength_(problem.strength),
        seed_(seed),
        context_(context),
        builder_(model_.cnf(), context.monitor),
        by_size_(parameters_.by_size()) {}

  /// It has no rows if no construction suits the model. Throws `Interrupted`.
  [[gnu::cold]] TracedSample run(std::size_t greedy_rows, SearchAllowance& allowance) {
    if (strength_ < 2 || by_size_.size() <= strength_) return {};
    // The small groups of a feature model lie deep in its tree, and seldom fit together.
    while (is_grouped_ &&
           values(by_size_.size() - 1).size() * 100 < values(strength_ - 1).size() * least_group_percent)
      by_size_.pop_back();
    if (by_size_.size() <= strength_ || !is_nearly_free()) return {};
    return complete(pick_array(greedy_rows, allowance), greedy_rows + greedy_rows / excess_divisor);
  }

 private:
  /// Completing the array is given up at this fraction more rows than the greedy sample has.
  static constexpr std::size_t excess_divisor = 10;
  /// A group in the array has at least this part of the t-th largest one's members.
  static constexpr std::size_t least_group_percent = 60;

  /// It has no rows if there is no array, or if it needs more than `most_rows`.
  [[gnu::cold]] TracedSample complete(const SymbolArray& array, std::size_t most_rows) {
    if (array.empty()) return {};
    std::vector<std::vector<Literal>> starts(array.rows());
    for (std::size_t row = 0; row < array.rows(); ++row) {
      for (std::size_t column = 0; column < array.columns(); ++column) {
        if (array.at(row, column) < values(column).size())
          starts[row].push_back(values(column)[array.at(row, column)]);
      }
      keep_accepted(starts[row]);
    }
    try {
      GreedyCover cover(model_, strength_, seed_, context_, most_rows);
      return {std::move(cover).complete(model_.no_rows(), starts), array.name()};
    } catch (const LimitError&) {
      return {};
    }
  }

  [[nodiscard]] std::span<const Literal> values(std::size_t column) const {
    return parameters_[by_size_[column]];
  }

  /// Leaves those of the literals that one valid row has.
  [[gnu::cold]] void keep_accepted(std::vector<Literal>& literals) {
    context_.monitor.throw_if_stopped();
    BitMatrix row = model_.no_rows();
    builder_.start({});
    for (const Literal literal : literals) builder_.offer(literal);
    builder_.finish(row, [](std::size_t /*variable*/) { return false; });
    std::erase_if(literals, [&](Literal literal) { return !test_bit(row[0], literal.index()); });
  }

  /// Whether the constraints refuse few of the values of random rows. Otherwise little of an array is left.
  [[gnu::cold]] bool is_nearly_free() {
    constexpr std::size_t values_to_try = 2000, most_rows = 100, values_per_refusal = 6;
    Random random(seed_);
    std::size_t tried = 0;
    std::size_t accepted = 0;
    for (; tried < (std::min)(values_to_try, most_rows * by_size_.size()); tried += by_size_.size()) {
      std::vector<Literal> literals(by_size_.size());
      for (std::size_t column = 0; column < literals.size(); ++column)
        literals[column] = values(column)[random.below(values(column).size())];
      keep_accepted(literals);
      accepted += literals.size();
    }
    return (tried - accepted) * values_per_refusal <= tried;
  }

  [[gnu::cold]] SymbolArray pick_array(std::size_t to_beat, SearchAllowance& allowance) const {
    const std::size_t symbols = values(strength_ - 1).size();
    for (std::size_t columns = by_size_.size(); columns > strength_; --columns) {
      if (columns < by_size_.size() && values(columns).size() == values(columns - 1).size()) continue;
      SymbolArray array = smallest_array({strength_, columns, symbols}, to_beat, seed_, allowance);
      if (!array.empty()) return array;
    }
    return {};
  }

  const ReducedModel& model_;
  const Dimensions& parameters_;
  bool is_grouped_;
  std::size_t strength_;
  std::uint64_t seed_;
  RunContext& context_;
  RowBuilder builder_;
  std::vector<std::uint32_t> by_size_;  // the dimensions, largest first
};

}  // namespace twise::detail
