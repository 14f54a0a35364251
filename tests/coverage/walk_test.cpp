#include <doctest/doctest.h>

#include <algorithm>
#include <map>
#include <set>
#include <vector>

#include "helpers/brute_force.hpp"
#include "helpers/random_models.hpp"
#include "twise/detail/coverage/counting/tset_counter.hpp"
#include "twise/detail/coverage/reducing/product_rows.hpp"
#include "twise/detail/coverage/walking/tset_walk.hpp"

namespace twise::test::walk {

using detail::BitMatrix;
using detail::BitVector;
using Indices = std::vector<std::size_t>;
/// For each set of literals, the number of rows that hold it.
using Holders = std::map<Indices, std::size_t>;

/// Notes each t-set that a walk reaches.
struct Recorder : detail::WalkDefaults {
  bool enter(const detail::Prefix& prefix) {
    if (prefix.lacking == 0) note(prefix.literals, prefix.rows, prefix.rows);
    if (prefix.lacking != 1) return true;
    detail::for_each_bit(prefix.candidates, [&](std::size_t last) {
      note(prefix.literals.with(Literal::from_index(last)), prefix.rows, (*columns)[last]);
    });
    return true;
  }

  void note(const detail::LiteralSet& tset, detail::ConstBits rows, detail::ConstBits also) {
    Indices indices;
    for (const Literal literal : tset) indices.push_back(literal.index());
    REQUIRE(found.emplace(indices, detail::portable::count_common(rows, also.data())).second);
  }

  const BitMatrix* columns;
  Holders found{};
};

/// The sets of so many of the `usable` literals, of which one is `wanted`, by trying every subset.
Holders all_sets(const BitMatrix& rows, const Indices& usable, const Indices& wanted, std::size_t strength) {
  Holders sets;
  for (std::size_t subset = 0; subset < (std::size_t{1} << usable.size()); ++subset) {
    Indices set;
    for (std::size_t i = 0; i < usable.size(); ++i) {
      if (((subset >> i) & 1U) != 0) set.push_back(usable[i]);
    }
    if (set.size() != strength || std::ranges::find_first_of(set, wanted) == set.end()) continue;
    std::size_t& count = sets[set];
    for (std::size_t row = 0; row < rows.rows(); ++row)
      count +=
          std::ranges::all_of(set, [&](std::size_t i) { return detail::test_bit(rows[row], i); }) ? 1U : 0U;
  }
  return sets;
}

TEST_CASE("the walk reaches each t-set of its mask once, with the rows that hold it, and no other") {
  constexpr std::size_t literals = 700;
  Random random(1);
  for (std::size_t strength = 1; strength <= max_strength; ++strength) {
    BitMatrix rows(100, literals);
    for (std::size_t cell = 0; cell < 100 * literals; ++cell) {
      if (random.below(4) != 0) detail::set_bit(rows[cell / literals], cell % literals);
    }
    const BitMatrix columns = rows.transposed(literals);
    const BitVector all_rows = detail::make_full_bits(rows.rows());
    BitVector mask = detail::make_bits(literals);
    for (std::size_t i = 0; i < 10; ++i) detail::set_bit(mask, random.below(literals));
    Indices usable;
    detail::for_each_bit(mask, [&](std::size_t literal) { usable.push_back(literal); });

    detail::TSetWalk walk(mask, strength);
    Recorder whole{{}, &columns};
    walk.start(columns, all_rows);
    for (std::size_t first = 0; first < literals; ++first) walk.starting_with(first, whole);
    CHECK(whole.found == all_sets(rows, usable, usable, strength));

    const Indices wanted{usable[5], usable[2]};
    BitVector among = detail::make_full_bits(literals);
    detail::clear_bit(among, usable.back());
    usable.pop_back();
    Recorder part{{}, &columns};
    walk.start(columns, all_rows, among);
    for (const std::size_t literal : wanted) walk.through(literal, part);
    CHECK(part.found == all_sets(rows, usable, wanted, strength));
  }
}

/// The features' t-sets that a product adds to others, of those whose variables are all below `decided` and
/// not all constant.
std::size_t added_by_brute_force(const detail::ReducedModel& reduced, const Product& product,
                                 const std::vector<Product>& others, std::size_t decided,
                                 std::size_t strength) {
  std::vector<Feature> features;
  for (const Choice choice : reduced.constants()) features.push_back(choice.feature);
  const std::set<Feature> constants(features.begin(), features.end());
  for (std::size_t variable = 0; variable < decided; ++variable) {
    for (const Choice choice : reduced.members({variable, true})) features.push_back(choice.feature);
  }
  if (features.size() < strength) return 0;
  std::sort(features.begin(), features.end());
  const auto covered = brute_force::covered_tsets(others, strength, features);
  std::size_t added = 0;
  for (const PartialProduct& tset : brute_force::covered_tsets(std::vector{product}, strength, features)) {
    const bool constant =
        std::ranges::all_of(tset, [&](Choice choice) { return constants.contains(choice.feature); });
    added += !constant && std::ranges::find(covered, tset) == covered.end() ? 1U : 0U;
  }
  return added;
}

TEST_CASE("the counter tells what a whole or partial product adds, as brute force does") {
  Random random(2);
  std::size_t total = 0;
  for (const FeatureModel& model : small_models(60, 8)) {
    const std::vector<Product> valid = brute_force::products(model);
    if (valid.empty()) continue;
    detail::RunContext context(1);
    const detail::ReducedModel reduced(model, {}, context.monitor);
    for (std::size_t strength = 1; strength <= (std::min)(max_strength, model.size()); ++strength) {
      const detail::Multiplicities<detail::Count> multiplicities(
          reduced, detail::first_literals(2 * reduced.size()), strength, context.kernels);
      detail::TSetCounter counter(multiplicities, reduced.literals_to_cover(), context.monitor);
      std::vector<Product> others;
      for (std::size_t size = 0; size < 4; ++size) {
        const Product& product = valid[random.below(valid.size())];
        const detail::Incidence sample(detail::project_sample(reduced, Sample(model.names(), others)),
                                       2 * reduced.size(), context.kernels);
        const std::size_t decided = random.coin() ? reduced.size() : random.below(reduced.size() + 1);
        BitMatrix row = detail::project_sample(reduced, Sample(model.names(), {product}));
        for (std::size_t literal = 2 * decided; literal < row.columns(); ++literal)
          detail::clear_bit(row[0], literal);
        const std::size_t expected = added_by_brute_force(reduced, product, others, decided, strength);
        REQUIRE(counter.added_by(sample, sample.all_rows(), row[0], row[0]).value() == expected);
        total += expected;
        others.push_back(product);
      }
    }
  }
  CHECK(total > 1000);
}

}  // namespace twise::test::walk
