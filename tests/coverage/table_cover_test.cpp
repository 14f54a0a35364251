#include "twise/detail/coverage/building/table_cover.hpp"

#include <doctest/doctest.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "helpers/parameter_sizes.hpp"
#include "helpers/value_tuples.hpp"
#include "twise/detail/coverage/reducing/reduced_model.hpp"
#include "twise/detail/support/run/run_context.hpp"
#include "twise/twise.hpp"

namespace twise::test::table_cover {

using Sizes = std::vector<std::size_t>;
using detail::BlockLayout;
using detail::TableCover;

std::vector<Product> valid_products(const FeatureModel& model) {
  std::vector<Product> valid = every_row(model);
  std::erase_if(valid, [&](const Product& row) { return !is_valid(model, row); });
  return valid;
}

std::optional<BlockLayout> layout_of(const FeatureModel& whole, std::size_t strength,
                                     std::size_t bytes = BlockLayout::largest_bytes) {
  detail::RunContext context{1};
  const detail::ReducedModel model(whole, Scope::parameters(), context.monitor);
  return BlockLayout::of(model.dimensions(), strength, bytes);
}

/// A table in which every t-set is pending, valid or not.
struct FullTable {
  FullTable(const FeatureModel& whole, std::size_t strength)
      : model(whole, Scope::parameters(), context.monitor),
        builder(model.cnf(), context.monitor),
        table(BlockLayout::of(model.dimensions(), strength, BlockLayout::largest_bytes).value(),
              model.dimensions(), builder, random) {
    std::vector<detail::LiteralSet> sets(1);
    for (std::size_t dimension = 0; dimension < model.dimensions().size(); ++dimension) {
      for (std::size_t i = 0, end = sets.size(); i < end; ++i) {
        if (sets[i].size() == strength) continue;
        for (const Literal value : model.dimensions()[dimension]) sets.push_back(sets[i].with(value));
      }
    }
    for (const detail::LiteralSet& set : sets) {
      if (set.size() == strength) table.add(set);
    }
  }

  detail::RunContext context{1};
  detail::ReducedModel model;
  Random random{1};
  detail::RowBuilder builder;
  TableCover table;
};

TEST_CASE("a table that is worked to its end gives valid rows that cover every valid t-set") {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    CAPTURE(seed);
    const std::size_t strength = 3 + seed % 2;
    const FeatureModel model = constrained_parameters({4, 7, 2, 6, 5}, 15 * seed, seed);
    FullTable full(model, strength);
    detail::BitMatrix rows = full.model.no_rows();
    while (full.table.remaining() > 0) full.table.advance(rows);
    const Sample sample = full.model.expand(rows);
    for (const Product& product : sample) REQUIRE(is_valid(model, product));
    CHECK(tuples_in(sample, values_of(model), strength) ==
          tuples_in(valid_products(model), values_of(model), strength));
  }
}

TEST_CASE("a table counts what its rows have left") {
  const FeatureModel model = parameters_of({5, 3, 6, 4}).build();
  constexpr std::size_t all = 5 * 3 * 6 + 5 * 3 * 4 + 5 * 6 * 4 + 3 * 6 * 4;
  FullTable full(model, 3);
  REQUIRE(full.table.remaining() == all);
  detail::BitMatrix rows = full.model.no_rows();
  for (std::size_t in_largest = 120; in_largest > 60; --in_largest) {
    REQUIRE(full.table.most_in_a_block() == in_largest);
    full.table.advance(rows);
    REQUIRE(full.table.remaining() == all - tuples_in(full.model.expand(rows), values_of(model), 3).size());
  }
}

TEST_CASE("a table leaves out the blocks that chance covers") {
  // Each block with both large parameters has 3,200 t-sets, each with one has 160, and the last has 8.
  CHECK(FullTable(parameters_of({2, 40, 2, 40, 2}).build(), 3).table.remaining() == 3 * 3200 + 6 * 160);
}

TEST_CASE("there is no table for few values, or without the memory") {
  CHECK_FALSE(layout_of(parameters_of(Sizes(8, 2)).build(), 6).has_value());
  const FeatureModel model = parameters_of(Sizes(6, 9)).build();
  const std::size_t bytes = layout_of(model, 3).value().bytes();
  CHECK(bytes > 20 * 9 * 9 * 9 / 8);
  CHECK(layout_of(model, 3, bytes).has_value());
  CHECK_FALSE(layout_of(model, 3, bytes - 1).has_value());
}

TEST_CASE("greedy rows for parameters with many values cover every valid t-set") {
  for (const Sizes& sizes : {Sizes{8, 7, 7, 6, 4}, Sizes{2, 14, 2, 13, 2, 2}}) {
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
      CAPTURE(seed);
      const std::size_t strength = 3 + seed % 2;
      const FeatureModel model = constrained_parameters(sizes, seed * (sizes[0] == 2 ? 2 : 25), seed);
      const Sample sample = Greedy()(model, {.strength = strength, .seed = seed}).sample;
      for (const Product& product : sample) REQUIRE(is_valid(model, product));
      CHECK(tuples_in(sample, values_of(model), strength) ==
            tuples_in(valid_products(model), values_of(model), strength));
    }
  }
}

TEST_CASE("greedy triples under constraints take less than twice the largest combinations") {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    const Sizes sizes{8, 7, 7, 6, 6 - seed};
    const FeatureModel model = constrained_parameters(sizes, 25 * seed, seed);
    const Sample sample = Greedy()(model, {.strength = 3, .seed = seed}).sample;
    CHECK(tuples_in(sample, values_of(model), 3) == tuples_in(valid_products(model), values_of(model), 3));
    CHECK(sample.size() < 2 * sizes[0] * sizes[1] * sizes[2]);
  }
}

TEST_CASE("greedy rows for a few large parameters are nearly as few as their combinations") {
  const Sample sample = Greedy()(parameters_of({3, 20, 2, 18, 5, 16, 7}).build(), {.strength = 3}).sample;
  CHECK(sample.size() < 20 * 18 * 16 * 101 / 100);
}

}  // namespace twise::test::table_cover
