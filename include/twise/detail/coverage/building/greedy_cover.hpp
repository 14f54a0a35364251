#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/coverage/building/all_combinations.hpp"
#include "twise/detail/coverage/building/list_cover.hpp"
#include "twise/detail/coverage/building/pair_cover.hpp"
#include "twise/detail/coverage/building/table_cover.hpp"
#include "twise/detail/coverage/reducing/reduced_model.hpp"
#include "twise/detail/coverage/walking/uncovered_stream.hpp"
#include "twise/detail/support/run/run_context.hpp"

// Builds a complete sample row by row. A row is a valid product of a `ReducedModel`, as a bitset over
// literals. It is the core of the generator `Greedy`, and also completes a user's sample.
//
// Strength 1 is a simple loop here, and strength 2 is `PairCover`. Higher strengths follow one after the
// other, from 3 up: `UncoveredStream` lists the t-sets that the rows so far miss, and `ListCover` builds rows
// for that list. If they are too many, the list has a random one in 2^k of them, where k is the *thinning*.
// Where parameters have many values, `TableCover` builds most rows before that. Parameters that are no more
// than the strength just get `AllCombinations`.
//
// The valid t-sets are never listed beforehand. An uncovered t-set is tried as the *seed* of a row, the
// literals that the row starts from, and is dropped only if the SAT solver refutes it. So at the end each
// t-set is covered or proven invalid. Memory is a bit matrix over the pairs of literals, the table or the
// list, and the rows.

namespace twise::detail {

class GreedyCover {
 public:
  /// Throws `LimitError` if the request cannot fit, and later if it needs more than `most_rows`.
  GreedyCover(const ReducedModel& model, std::size_t strength, std::uint64_t seed, RunContext& context,
              std::size_t most_rows = ~std::size_t{0})
      : model_(model),
        most_rows_(most_rows),
        strength_(model.dimensions().fitted(strength)),
        context_(context),
        random_(seed),
        builder_(model.cnf(), context.monitor) {
    model.dimensions().require_tractable(strength_);
    const double tsets = model.dimensions().tsets(strength_);
    if (strength_ >= 2) base_memory_ = PairMatrix::bytes_for(model.size());
    if (strength_ >= 3)
      base_memory_ +=
          (std::min)(tsets, double{longest_list}) * static_cast<double>(ListCover::bytes_per_tset(strength_));
    require_room(0);
  }

  /// Appends a row that holds each of the `starts`, which must be valid, and then the rows that are still
  /// needed. Of the given rows, only the literals of the first `model.size()` variables are read, which are
  /// those to cover. Throws `Interrupted` if the monitor stops, and `LimitError` if the rows outgrow the
  /// memory limit.
  BitMatrix complete(BitMatrix rows, std::span<const std::vector<Literal>> starts = {}) && {
    rows_ = std::move(rows);
    const Dimensions& dimensions = model_.dimensions();
    if (strength_ == dimensions.size() && !dimensions.are_boolean() && rows_.rows() == 0 && starts.empty()) {
      AllCombinations(model_, builder_.solver(), rows_, [&] {
        if (rows_.rows() % rows_per_report == 0)
          report(1 - static_cast<double>(rows_.rows()) / dimensions.tsets(strength_));
      }).append_rows();
      require_room(rows_.rows());
      return std::move(rows_);
    }
    if (strength_ >= 2) {
      cover_pairs(starts);
    } else {
      cover_literals(starts);
    }
    for (std::size_t strength = 3; strength <= strength_; ++strength) cover_tsets(strength);
    return std::move(rows_);
  }

 private:
  /// Copies of the rows: while their array grows, stored by column, and as products.
  static constexpr double row_memory_factor = 3;
  static constexpr std::size_t longest_list = 1 << 20, rows_per_report = 256;
  /// A list that is a share of the uncovered t-sets is drawn anew once only one in so many of its t-sets is
  /// left.
  static constexpr std::size_t stale_list_ratio = 4;
  /// With no more pending t-sets in any block of the table, the list's foresight is worth its time.
  static constexpr std::size_t few_in_a_block = 32;
  /// The table may take one part in so many of the memory limit.
  static constexpr std::size_t table_memory_divisor = 4;

  void require_room(std::size_t rows) const {
    if (rows > most_rows_) throw LimitError("a complete sample needs too many products");
    const double needed =
        base_memory_ + row_memory_factor * BitMatrix::bytes_for(rows, 2 * model_.cnf().variables());
    require_memory(needed, context_.memory_limit,
                   {"strength ", strength_, " over ", model_.dimensions().description()});
  }

  void report(double uncovered_share) {
    require_room(rows_.rows());
    context_.monitor.report({.phase = Phase::covering,
                             .products = rows_.rows(),
                             .coverage = 1 - (std::min)(1.0, uncovered_share)});
    context_.monitor.throw_if_stopped();
  }

  void cover_literals(std::span<const std::vector<Literal>> starts) {
    const std::span<const Literal> all = model_.dimensions().literals();
    std::vector<Literal> shuffled(all.begin(), all.end());
    random_.shuffle(shuffled);
    // Selecting a feature tends to be harder than leaving it out, so selections are offered first.
    std::vector<Literal> uncovered;
    for (const bool value : {true, false}) {
      for (const Literal literal : shuffled) {
        if (literal.value() == value) uncovered.push_back(literal);
      }
    }
    const auto cover = [&](ConstBits row) {
      std::erase_if(uncovered, [&](Literal l) { return test_bit(row, l.index()); });
    };
    const auto extend = [&](std::span<const Literal> seed) {
      report(static_cast<double>(uncovered.size()) / static_cast<double>(all.size() + 1));
      if (!builder_.start(seed)) return false;
      for (const Literal literal : uncovered) builder_.offer(literal);
      if (!builder_.finish(rows_, [&](std::size_t) { return random_.coin(); })) return false;
      cover(rows_[rows_.rows() - 1]);
      return true;
    };
    for (std::size_t row = 0; row < rows_.rows(); ++row) cover(rows_[row]);
    for (const std::vector<Literal>& start : starts) extend(start);
    while (!uncovered.empty()) {
      if (!extend(std::vector{uncovered.front()})) uncovered.erase(uncovered.begin());
    }
    if (rows_.rows() == 0) extend({});  // Even with nothing to vary, a sample has a product.
  }

  void cover_pairs(std::span<const std::vector<Literal>> starts) {
    PairCover pairs(model_, builder_, strength_ == 2, random_, context_);
    const auto all = static_cast<double>(pairs.remaining());
    const auto report_pairs = [&] {
      const std::uint64_t remaining = pairs.remaining();
      report(strength_ == 2 ? static_cast<double>(remaining) / all : 1);
      return remaining;
    };
    for (std::size_t row = 0; row < rows_.rows(); ++row) {
      context_.monitor.throw_if_stopped();
      pairs.cover(rows_[row]);
    }
    for (const std::vector<Literal>& start : starts) {
      report_pairs();
      pairs.extend(start, rows_);
    }
    while (report_pairs() > 0) pairs.advance(rows_);
  }

  /// The rows must cover `strength - 1` already. Each pass draws a list and builds rows for it. Only a list
  /// without thinning is worked through to its end, and then nothing is left.
  void cover_tsets(std::size_t strength) {
    const double all = model_.dimensions().tsets(strength);
    for (double expected = cover_by_table(strength);;) {
      auto [tsets, thinning] = draw_uncovered(strength, expected);
      const std::size_t enough = thinning == 0 ? 0 : tsets.size() / stale_list_ratio;
      const double scale = std::ldexp(1.0, static_cast<int>(thinning));
      ListCover list(std::move(tsets), strength, model_, builder_, random_);
      while (list.remaining() > enough) {
        report(strength == strength_ ? static_cast<double>(list.remaining()) * scale / all : 1);
        list.advance(rows_);
      }
      if (thinning == 0) return;
      expected = static_cast<double>(list.remaining() + 1) * scale;
    }
  }

  /// Builds the bulk of the rows for parameters with many values. Returns about how many t-sets are left.
  [[gnu::noinline]] double cover_by_table(std::size_t strength) {
    const double all = model_.dimensions().tsets(strength);
    std::optional<BlockLayout> layout =
        BlockLayout::of(model_.dimensions(), strength, context_.memory_limit / table_memory_divisor);
    if (!layout) return all;
    const auto table_bytes = static_cast<double>(layout->bytes());
    TableCover table(std::move(*layout), model_.dimensions(), builder_, random_);
    const Incidence incidence(rows_, 2 * model_.size(), context_.kernels);
    UncoveredStream stream(incidence, model_.literals_to_cover(), builder_.solver(), strength, context_);
    const TSetPacking packing(strength);
    for (std::size_t first = 0; first < incidence.literals(); ++first) {
      for (const TSetKey tset : stream.starting_with(first)) table.add(packing.unpack(tset));
    }
    base_memory_ += table_bytes;
    while (table.most_in_a_block() > few_in_a_block || table.remaining() > longest_list / 4) {
      report(strength == strength_ ? static_cast<double>(table.remaining()) / all : 1);
      table.advance(rows_);
    }
    base_memory_ -= table_bytes;
    return static_cast<double>(table.remaining());
  }

  /// A list of uncovered t-sets, of at least about an eighth of `longest_list` if it is thinned, and the
  /// thinning that gave it. It starts from the thinning that suits `expected` t-sets, thins more if the list
  /// overflows, and less if it is far too short.
  std::pair<std::vector<TSetKey>, unsigned> draw_uncovered(std::size_t strength, double expected) {
    const Incidence incidence(rows_, 2 * model_.size(), context_.kernels);
    UncoveredStream stream(incidence, model_.literals_to_cover(), builder_.solver(), strength, context_);
    auto thinning =
        static_cast<unsigned>(std::bit_width(static_cast<std::uint64_t>(expected) / (longest_list / 2)));
    const std::uint64_t salt = random_.bits();
    for (bool overflowed = false;;) {
      std::optional<std::vector<TSetKey>> tsets = stream.collect(thinning, salt, longest_list);
      if (!tsets) {
        overflowed = true;
        ++thinning;
        continue;
      }
      // How many times the list could double and still be at most half full.
      const auto spare = static_cast<unsigned>(std::bit_width(longest_list / 4 / (tsets->size() + 1)));
      if (overflowed || thinning == 0 || spare <= 1) return {std::move(*tsets), thinning};
      thinning -= (std::min)(thinning, spare);
    }
  }

  const ReducedModel& model_;
  std::size_t most_rows_;
  std::size_t strength_;
  RunContext& context_;
  Random random_;
  RowBuilder builder_;
  BitMatrix rows_;
  double base_memory_ = 0;
};

}  // namespace twise::detail
