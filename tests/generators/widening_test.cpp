#include "twise/detail/generators/shrinking/widening.hpp"

#include <doctest/doctest.h>

#include <cstddef>
#include <cstdint>
#include <vector>

#include "helpers/random_models.hpp"
#include "twise/coverage/check.hpp"
#include "twise/detail/coverage/building/first_rows.hpp"
#include "twise/detail/generators/shrinking/shrinker.hpp"

namespace twise::test::widening {

detail::TSetKey pair_of(std::size_t a, std::size_t b) {
  return detail::TSetPacking(2).pack(
      detail::LiteralSet().with(Literal::from_index(a)).with(Literal::from_index(b)));
}

TEST_CASE("a widening starts with the heaviest literals, ends with all, and learns from a stall") {
  const detail::BitVector all = detail::make_full_bits(100);
  detail::TSetWeights weights;
  weights.raise(pair_of(90, 95), 100);
  detail::Widening widening(all, weights);
  CHECK(detail::test_bit(widening.window(), 95));
  CHECK_FALSE(detail::test_bit(widening.window(), 80));
  while (!widening.is_whole()) widening.widen();
  CHECK(detail::BitVector(widening.window().begin(), widening.window().end()) == all);

  detail::TSetWeights learnt;
  learnt.raise(pair_of(80, 95), 40);
  widening.narrow(learnt);
  CHECK(detail::test_bit(widening.window(), 80));
  CHECK_FALSE(detail::test_bit(widening.window(), 70));
  CHECK(widening.weights()[pair_of(90, 95)] == 51);
  CHECK(widening.weights()[pair_of(80, 95)] == 21);
}

TEST_CASE("a widening takes back half of its growth, while enough is left, and still ends with all") {
  const detail::BitVector all = detail::make_full_bits(100);
  detail::Widening widening(all, detail::TSetWeights());
  const auto width = [&] { return detail::fastest_kernels().count(widening.window()); };
  widening.widen();
  CHECK(width() == 30);
  REQUIRE(widening.retreat());
  CHECK(width() == 25);
  REQUIRE(widening.retreat());
  CHECK_FALSE(widening.retreat());
  CHECK(width() == 22);
  while (!widening.is_whole()) widening.widen();
  CHECK(width() == 100);
}

TEST_CASE("a shrinker that widens hands over only complete samples, with the kept choices") {
  constexpr std::size_t features = 30, stalling_iterations = 20;
  std::size_t found_by_widening = 0;
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    Random random(seed);
    // The last feature is in no clause.
    const FeatureModel model(FeatureNames(numbered_names(features)), random_cnf(random, features - 1, 6));
    detail::RunContext context(1);
    const detail::ReducedModel reduced(model, {}, context.monitor);
    const std::vector<std::vector<Literal>> kept{
        reduced.translate(PartialProduct{on(Feature(features - 1))}).value_or(std::vector<Literal>())};
    detail::TracedSample best{detail::first_rows(reduced, 2, kept, 1, context)};
    const detail::Incidence first(best.rows, 2 * reduced.size(), context.kernels);
    const detail::ShrinkingTask task({reduced, reduced.dimensions(), 2, kept}, first, context);
    detail::Shrinker shrinker(task, nullptr, detail::raising_all, seed, context, stalling_iterations);
    for (std::size_t turn = 0; turn < 1000; ++turn) {
      const bool was_widening = shrinker.base_share() > detail::SampleSearch::usual_share;
      detail::Round round;
      detail::WorkBudget budget(context.monitor, 5000, round);
      shrinker.work(best, 1, budget);
      const auto found = shrinker.take_improvement();
      if (!found) continue;
      best = *found;
      const Sample sample = reduced.expand(best.rows);
      REQUIRE(check_coverage(model, sample).complete());
      REQUIRE(detail::test_bit(best.rows[0], kept[0].at(0).index()));
      found_by_widening += was_widening ? 1U : 0U;
    }
  }
  CHECK(found_by_widening > 3);
}

}  // namespace twise::test::widening
