#include "twise/experiment/statistics.hpp"

#include <doctest/doctest.h>

#include <limits>
#include <vector>

// The expected values are those of SciPy 1.10.1 (mannwhitneyu, spearmanr, and for exact tests with ties
// permutation_test on the ranks) and of R 4.2's p.adjust.
namespace twise::test::statistics {

using Values = std::vector<double>;

doctest::Approx close_to(double value) { return doctest::Approx(value).epsilon(1e-10).scale(1e-300); }

/// `(i * step) % modulus + offset` for i from 0.
Values series(int count, int step, int modulus, double offset) {
  Values values;
  for (int i = 0; i < count; ++i) values.push_back(i * step % modulus + offset);
  return values;
}

TEST_CASE("the rank-sum test and A12 agree with SciPy") {
  struct Case {
    Values a, b;
    double u, p;
    bool exact;
  };
  const std::vector<Case> cases{
      {{1.1, 2.2, 3.3, 4.4}, {0.5, 2.5, 5.5, 6.6, 7.7}, 6, 0.4126984126984127, true},
      {{6, 6, 7, 8, 8, 6}, {8, 8, 9, 7, 10, 8, 9}, 5.5, 0.03146853146853147, true},
      {{1, 1, 1, 1, 2, 5, 5}, {5, 9}, 1, 0.16666666666666666, true},
      {Values(3, 6), Values(3, 8), 0, 0.1, true},
      {Values(3, 6), Values(4, 6), 6, 1, true},
      {series(20, 7, 23, 0), series(20, 5, 29, 0.5), 176, 0.5290969229064697, true},
      {series(30, 7, 5, 6), series(30, 3, 7, 6), 336, 0.08899016611323224, false},
      {series(25, 7, 31, 0), series(40, 11, 43, 0.5), 341, 0.03258062530266567, false},
      {Values(30, 6), Values(30, 8), 0, 1.685298194892643e-14, false},
      {Values(30, 6), Values(30, 6), 450, 1, false}};
  for (const Case& each : cases) {
    CAPTURE(each.p);
    const RankSumTest test = rank_sum_test(each.a, each.b);
    CHECK(test.u == each.u);
    CHECK(test.p == close_to(each.p));
    CHECK(test.exact == each.exact);
    CHECK(rank_sum_test(each.b, each.a).p == close_to(each.p));
    CHECK(a12(each.a, each.b) == close_to(each.u / static_cast<double>(each.a.size() * each.b.size())));
  }
}

TEST_CASE("Spearman's correlation agrees with SciPy, and is undefined for a constant side") {
  const auto check = [](const Values& x, const Values& y, double rho, double p) {
    CHECK(spearman(x, y).value().rho == close_to(rho));
    CHECK(spearman(x, y).value().p == close_to(p));
  };
  check({1, 2, 3, 4, 5}, {5, 6, 7, 8, 7}, 0.8207826816681233, 0.08858700531354381);
  check(series(40, 7, 5, 0), series(40, 3, 11, 0), 0.056123302135184606, 0.7308683858785299);
  check({3, 1, 4, 1, 5, 9, 2, 6}, {9, 8, 4, 9, 4, 1, 7, 5}, -0.8060754101526587, 0.015683278859266722);
  check({1, 2, 3}, {9, 4, 1}, -1, 0);
  CHECK_FALSE(spearman(Values{1, 2, 3}, Values(3, 7)).has_value());
  CHECK_FALSE(spearman({}, {}).has_value());
}

TEST_CASE("Holm's correction agrees with R") {
  const Values adjusted = holm(Values{0.01, 0.04, 0.03, 0.005, 0.04, 0.6});
  const Values expected{0.05, 0.12, 0.12, 0.03, 0.12, 0.6};
  for (std::size_t i = 0; i < expected.size(); ++i) CHECK(adjusted.at(i) == close_to(expected[i]));
  CHECK(holm(Values{0.6, 0.7, 0}) == Values{1, 1, 0});
  CHECK(holm({}).empty());
}

TEST_CASE("statistics refuse input that has no answer") {
  const Values some{1, 2};
  const Values missing{1, std::numeric_limits<double>::quiet_NaN()};
  CHECK_THROWS_AS(rank_sum_test(some, {}), InputError);
  CHECK_THROWS_AS(a12(some, missing), InputError);
  CHECK_THROWS_AS(spearman(some, Values{1}), InputError);
  CHECK_THROWS_AS(holm(some), InputError);
}

}  // namespace twise::test::statistics
