#include <doctest/doctest.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "helpers/parameter_sizes.hpp"
#include "helpers/value_tuples.hpp"
#include "twise/detail/coverage/building/first_rows.hpp"
#include "twise/detail/generators/cores/core_shrinker.hpp"
#include "twise/twise.hpp"

namespace twise::test::cores {

using detail::BitMatrix;
using Tuple = std::vector<Literal>;

struct Fixture {
  Fixture(const FeatureModel& whole, std::size_t t)
      : model(whole, Scope::parameters(), context.monitor),
        first(detail::first_rows(model, t, {}, 1, context), 2 * model.size(), context.kernels),
        task({model, model.dimensions(), t}, first, context) {}

  /// By brute force: each t-set of the dimensions that a row holds, with those rows.
  [[nodiscard]] std::map<Tuple, std::vector<std::size_t>> holders(
      const BitMatrix& rows, const std::vector<std::uint32_t>& dimensions) const {
    std::map<Tuple, std::vector<std::size_t>> found;
    for (std::size_t row = 0; row < rows.rows(); ++row) {
      std::vector<Tuple> subsets{{}};
      for (const std::size_t dimension : dimensions) {
        for (const Literal value : model.dimensions()[dimension]) {
          for (std::size_t i = 0, end = subsets.size(); i < end && detail::test_bit(rows[row], value.index());
               ++i) {
            if (subsets[i].size() == task.strength) continue;
            subsets.push_back(Tuple(subsets[i]));
            subsets.back().insert(std::upper_bound(subsets.back().begin(), subsets.back().end(), value),
                                  value);
          }
        }
      }
      for (const Tuple& subset : subsets) {
        if (subset.size() == task.strength) found[subset].push_back(row);
      }
    }
    return found;
  }

  [[nodiscard]] std::set<Tuple> missing(const BitMatrix& rows,
                                        const std::vector<std::uint32_t>& dimensions) const {
    const auto held = holders(rows, dimensions);
    std::set<Tuple> tuples;
    for (const auto& [tuple, any_rows] : holders(first.rows(), dimensions)) {
      if (!held.contains(tuple)) tuples.insert(tuple);
    }
    return tuples;
  }

  [[nodiscard]] std::vector<std::uint32_t> largest(std::size_t count) const {
    std::vector<std::uint32_t> dimensions = model.dimensions().by_size();
    dimensions.resize(count);
    return dimensions;
  }

  detail::RunContext context{1};
  detail::ReducedModel model;
  detail::Incidence first;
  detail::ShrinkingTask task;
};

std::set<Tuple> listed(const detail::UncoveredList& list) {
  std::set<Tuple> tuples;
  for (std::size_t id = 0; id < list.size(); ++id) tuples.emplace(list[id].tset.begin(), list[id].tset.end());
  REQUIRE(tuples.size() == list.size());
  return tuples;
}

void check_table(const Fixture& fixture, const detail::CoreTable& table,
                 const std::vector<std::uint32_t>& core, bool has_weights) {
  REQUIRE(listed(table.uncovered()) == fixture.missing(table.rows(), core));
  std::vector<std::uint32_t> unique(table.sample().rows().rows() * core.size());
  for (const auto& [tuple, rows] : fixture.holders(table.sample().rows(), core)) {
    for (const Literal value : tuple)
      unique[rows[0] * core.size() + table.place_of(value).column] += rows.size() == 1 ? 1U : 0U;
  }
  std::size_t faults = 0;
  for (std::size_t cell = 0; cell < unique.size(); ++cell) {
    const std::uint32_t loss = table.loss(cell / core.size(), cell % core.size());
    faults += (has_weights && unique[cell] > 0 ? loss >= unique[cell] : loss == unique[cell]) ? 0U : 1U;
  }
  REQUIRE(faults == 0);
}

TEST_CASE("a search on the core keeps its uncovered tuples and losses exact, and its rows valid") {
  for (const detail::Escape escape : {detail::Escape::annealing, detail::Escape::weighting}) {
    for (std::size_t strength = 2; strength <= 4; ++strength) {
      const FeatureModel model = constrained_parameters({4, 3, 3, 3, 3, 2, 2, 2}, 9, strength);
      Fixture fixture(model, strength);
      const std::vector<std::uint32_t> core = fixture.largest(6);
      detail::CoreSearch search(fixture.task, core, fixture.first.rows(), escape, 1, fixture.context);
      // At strength 2, the weights are halved on the way.
      const std::size_t iterations = strength == 2 ? 60'000 : 1500;
      for (std::size_t iteration = 0; iteration < iterations; ++iteration) {
        if (iteration % (iterations / 6) == 3)
          check_table(fixture, search.table(), core, escape == detail::Escape::weighting);
        search.complete() ? search.drop_weakest_row() : search.iterate();
      }
      search.restore_other_dimensions();
      check_table(fixture, search.table(), core, escape == detail::Escape::weighting);
      CHECK(search.size() < fixture.first.rows().rows());
      for (const Product& product : fixture.model.expand(search.table().rows()))
        REQUIRE(is_valid(model, product));
    }
  }
}

TEST_CASE(
    "a local search lists just what an incomplete sample misses, or what has two literals outside the "
    "leading") {
  for (std::size_t strength = 3; strength <= 5; ++strength) {
    Fixture fixture(constrained_parameters({2, 3, 2, 3, 2, 3, 2, 2}, 5, strength), strength);
    const std::vector<std::uint32_t> all = fixture.largest(fixture.model.dimensions().size());
    BitMatrix rows = fixture.first.rows();
    rows.resize(rows.rows() * 2 / 3);
    for (const std::size_t leading_dimensions : {std::size_t{0}, std::size_t{3}}) {
      detail::BitVector leading = detail::make_bits(leading_dimensions == 0 ? 0 : 2 * fixture.model.size());
      for (const std::size_t dimension : fixture.largest(leading_dimensions)) {
        for (const Literal value : fixture.model.dimensions()[dimension])
          detail::set_bit(leading, value.index());
      }
      detail::LocalSearch search(fixture.task, fixture.task.locks, rows, detail::raising_all, 1,
                                 fixture.context, detail::LocalSearch::Start::incomplete,
                                 {.leading = leading});
      for (std::size_t round = 0; round < 2; ++round) {
        std::set<Tuple> expected = fixture.missing(search.state().rows(), all);
        std::erase_if(expected, [&](const Tuple& tuple) {
          return !leading.empty() && std::count_if(tuple.begin(), tuple.end(), [&](Literal value) {
                                       return !detail::test_bit(leading, value.index());
                                     }) > 2;
        });
        REQUIRE(!expected.empty());
        REQUIRE(listed(search.state().uncovered()) == expected);
        for (std::size_t iteration = 0; iteration < 30 && search.state().uncovered().size() > 5; ++iteration)
          search.iterate();
      }
    }
  }
}

TEST_CASE("the core is the largest parameters, unless many small ones are as hard") {
  const auto core_size = [](std::size_t threes, std::size_t twos, std::size_t strength, std::size_t rows) {
    std::vector<std::size_t> sizes(twos, 2);
    sizes.resize(twos + threes, 3);
    sizes.resize(twos + threes + (strength == 2 ? 6 : 0), 7);
    detail::Monitor monitor;
    const detail::ReducedModel model(parameters_of(sizes).build(), Scope::parameters(), monitor);
    return detail::pick_core(model.dimensions(), strength, rows, 1e8).dimensions.size();
  };
  CHECK(core_size(4, 50, 2, 55) == 6);
  CHECK(core_size(10, 3, 3, 55) == 10);
  CHECK(core_size(10, 190, 4, 380) == 10);
  CHECK(core_size(5, 190, 4, 200) == 0);
}

TEST_CASE("whatever the core, a search on it yields only complete samples") {
  std::size_t improved = 0;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const std::size_t strength = 2 + seed % 2;
    const FeatureModel model =
        constrained_parameters({5, 4, 4, 4, 3, 3, 3, 2, 2, 2, 2, 2}, 3 * (seed / 2), seed);
    Fixture fixture(model, strength);
    // The least core is too small, so that lifts stall, get spare rows and widen it.
    detail::CoreShrinker shrinker(fixture.task, {fixture.largest(strength + 1 + seed % 3), 1e6},
                                  seed % 4 < 2 ? detail::Escape::annealing : detail::Escape::weighting, seed,
                                  fixture.context);
    detail::TracedSample best{fixture.first.rows()};
    for (std::size_t turn = 0; turn < 12; ++turn) {
      detail::Round round;
      detail::WorkBudget budget(fixture.context.monitor, 1'000'000, round);
      shrinker.work(best, 1, budget);
      const auto found = shrinker.take_improvement();
      if (!found) continue;
      REQUIRE(found->rows.rows() < best.rows.rows());
      best = *found;
      REQUIRE(fixture.missing(best.rows, fixture.largest(fixture.model.dimensions().size())).empty());
      for (const Product& product : fixture.model.expand(best.rows)) REQUIRE(is_valid(model, product));
    }
    improved += best.rows.rows() < fixture.first.rows().rows() ? 1U : 0U;
  }
  CHECK(improved >= 10);
}

TEST_CASE("searches on the core leave kept products as they are, on any number of threads") {
  const FeatureModel model = constrained_parameters({5, 5, 5, 4, 4, 3, 2, 2, 2}, 6, 1);
  const Sample greedy = Greedy()(model, {.seed = 5}).sample;
  Auto generator{.effort = 0.05};
  for (std::size_t row = 0; row < 4; ++row) {
    PartialProduct& kept = generator.keep.emplace_back();
    for (const Parameter& parameter : model.parameters())
      kept.push_back(parameter.value_in(greedy[row]).choice);
  }
  const Sample sample = generator(model, {.threads = 1}).sample;
  CHECK(sample == generator(model, {.threads = 3}).sample);
  CHECK(tuples_in(sample, values_of(model), 2) == tuples_in(greedy, values_of(model), 2));
  for (std::size_t row = 0; row < 4; ++row) CHECK(sample[row] == greedy[row]);
}

}  // namespace twise::test::cores
