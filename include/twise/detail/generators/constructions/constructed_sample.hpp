#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/coverage/building/greedy_cover.hpp"
#include "twise/detail/generators/constructions/catalogue.hpp"
#include "twise/detail/support/keyed.hpp"

// Makes a complete sample of a model from a covering array. The array's columns go to the largest dimensions.
// Each of its rows is offered to a `RowBuilder`, and what the constraints accept starts a row of
// `GreedyCover`, which fills in the rest and adds the rows that are still needed. So the sample is valid and
// complete whatever the array is like.
//
// The array has as many symbols as the t-th largest dimension has values. It is for all dimensions if that
// beats the greedy sample, and else for those of the larger sizes.

namespace twise::detail {

struct ConstructedSample {
  /// Empty if no construction suits the model.
  BitMatrix rows;
  const char* construction = "";
};

class SampleConstruction {
 public:
  /// The strength is at most the number of dimensions.
  [[gnu::cold]] SampleConstruction(const ReducedModel& model, std::size_t strength, std::uint64_t seed,
                                   RunContext& context)
      : model_(model),
        strength_(strength),
        seed_(seed),
        context_(context),
        builder_(model.cnf(), context.monitor) {
    const Dimensions& dimensions = model.dimensions();
    for (std::size_t i = 0; i < dimensions.size(); ++i)
      by_size_.push_back({dimensions.literals().size() - dimensions[i].size(), i});
    sort_by_key(by_size_);
  }

  /// Throws `Interrupted`.
  [[gnu::cold]] ConstructedSample run(std::size_t greedy_rows, SearchAllowance& allowance) {
    if (strength_ < 2 || by_size_.size() <= strength_ || !is_nearly_free()) return {};
    const SymbolArray array = pick_array(greedy_rows, allowance);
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
      GreedyCover cover(model_, strength_, seed_, context_, greedy_rows + greedy_rows / excess_divisor);
      return {std::move(cover).complete(model_.no_rows(), starts), array.name()};
    } catch (const LimitError&) {
      return {};
    }
  }

 private:
  /// Completing the array is given up at this fraction more rows than the greedy sample has.
  static constexpr std::size_t excess_divisor = 10;

  [[nodiscard]] std::span<const Literal> values(std::size_t column) const {
    return model_.dimensions()[by_size_[column].id];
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
    constexpr std::size_t values_to_try = 2000, values_per_refusal = 20;
    Random random(seed_);
    std::size_t tried = 0;
    std::size_t accepted = 0;
    for (; tried < values_to_try; tried += by_size_.size()) {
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
  std::size_t strength_;
  std::uint64_t seed_;
  RunContext& context_;
  RowBuilder builder_;
  LeanVector<Keyed> by_size_;  // the dimensions, largest first
};

}  // namespace twise::detail
