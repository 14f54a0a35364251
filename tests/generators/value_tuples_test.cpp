#include "helpers/value_tuples.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "helpers/brute_force.hpp"
#include "helpers/corpus.hpp"
#include "helpers/random_models.hpp"
#include "helpers/value_models.hpp"
#include "twise/twise.hpp"

namespace twise::test::value_tuples {

/// A model, its valid products in order, and the parameters of a scope.
struct Case {
  FeatureModel model;
  std::vector<Product> rows;
  std::vector<Values> parameters;

  [[nodiscard]] static Options options(std::size_t strength) {
    return {.strength = strength, .scope = Scope::parameters().plain(), .threads = 1};
  }
  [[nodiscard]] Tuples valid(std::size_t strength) const { return tuples_in(rows, parameters, strength); }
  [[nodiscard]] bool is_complete(const Sample& sample, std::size_t strength) const {
    return are_among(sample, rows) && tuples_in(sample, parameters, strength) == valid(strength);
  }
  [[nodiscard]] Sample some_rows(Random& random) const {
    Sample sample(model.names());
    for (std::size_t left = random.below(6); left > 0; --left) sample.add(rows[random.below(rows.size())]);
    return sample;
  }
};

Case case_in(ModelFormat language, std::uint64_t seed) {
  const RandomValueModel made(language, seed);
  Case result{parse_model(made.text), {}, {}};
  result.parameters = values_of(result.model);
  for (const ValueRow& row : made.rows) {
    PartialProduct values;
    for (std::size_t i = 0; i < row.size(); ++i)
      values.push_back(result.model.parameters()[i][row[i]].choice);
    result.rows.push_back(product_with(result.model, values));
  }
  std::sort(result.rows.begin(), result.rows.end());
  return result;
}

/// The parameters of a tree, as the manual defines them.
Case case_of_tree(const FeatureModel& model) {
  Case result{model, brute_force::products(model), {}};
  const auto is_fixed = [&](Feature feature) {
    while (model.relation(feature) == Relation::mandatory) feature = model.parent(feature).value();
    return model.relation(feature) == Relation::root;
  };
  std::set<Feature> in_groups;
  std::set<Feature> parents;
  std::map<Feature, const Group*> by_first_member;
  for (const Group& group : model.groups()) {
    if (group.least == 1 && group.most == 1)
      by_first_member[*std::min_element(group.members.begin(), group.members.end())] = &group;
  }
  for (const auto& [first, group] : by_first_member) {
    if (!parents.insert(group->parent).second && !is_fixed(group->parent)) continue;
    Values& values = result.parameters.emplace_back();
    for (const Feature member : group->members) values.push_back(on(member));
    in_groups.insert(group->members.begin(), group->members.end());
    if (!is_fixed(group->parent)) values.push_back(off(group->parent));
  }
  for (const Feature feature : model.features()) {
    const bool goes = is_fixed(feature) && (model.is_abstract(feature) || feature == model.root());
    if (!goes && !in_groups.contains(feature) && !parents.contains(feature))
      result.parameters.push_back({on(feature), off(feature)});
  }
  return result;
}

/// From each language, with values that are tied to each other, and from feature trees. None is void.
std::vector<Case> cases(std::uint64_t seeds) {
  std::vector<Case> all;
  for (std::uint64_t seed = 0; seed < seeds; ++seed) {
    for (const ModelFormat language :
         {ModelFormat::pict, ModelFormat::acts, ModelFormat::ctwedge, ModelFormat::casa})
      all.push_back(case_in(language, seed));
    for (const std::uint64_t own : {2 * seed, 2 * seed + 1}) {
      const TiedModel tied(own, /*with_marks=*/false);
      const FeatureModel model = tied.builder.build();
      all.push_back({model, tied.valid_rows(model), values_of(model)});
      all.push_back(case_of_tree(random_tree_model(own, 9)));
    }
  }
  std::erase_if(all, [](const Case& each) { return each.rows.empty(); });
  REQUIRE(all.size() > 5 * seeds);
  return all;
}

TEST_CASE("the check counts and lists the tuples of values that brute force finds") {
  Random random(1);
  for (const Case& each : cases(40)) {
    for (std::size_t strength = 1; strength <= 4; ++strength) {
      const Sample sample = each.some_rows(random);
      const Tuples valid = each.valid(strength);
      const Tuples missing = without(valid, tuples_in(sample, each.parameters, strength));
      const Coverage coverage = check_coverage(each.model, sample, Case::options(strength), SIZE_MAX);
      REQUIRE(coverage.valid_tsets == valid.size());
      REQUIRE(coverage.covered_tsets == valid.size() - missing.size());
      REQUIRE(coverage.missing == std::vector(missing.begin(), missing.end()));
      REQUIRE(count_valid_tsets(each.model, Case::options(strength)) == valid.size());
    }
    Tuples listed;
    for (const TSet<2> pair : valid_tsets<2>(each.model, Scope::parameters()))
      listed.emplace(pair.begin(), pair.end());
    REQUIRE(listed == (each.parameters.size() < 2 ? Tuples() : each.valid(2)));
  }
}

TEST_CASE("every generator covers the tuples of values, and its bound is proven") {
  const std::vector<AnyGenerator> generators{Greedy(), Auto{.effort = 0.01}, Icpl(),
                                             Casa{.patience = 50, .retries = 0},
                                             Pgs{.population = 4, .evaluations = 12}};
  for (const Case& each : cases(12)) {
    for (std::size_t strength = 1; strength <= 3; ++strength) {
      std::size_t bound = 0;
      std::size_t smallest = SIZE_MAX;
      for (const AnyGenerator& generator : generators) {
        CAPTURE(generator.name());
        const Result result = generator(each.model, Case::options(strength));
        REQUIRE(each.is_complete(result.sample, strength));
        if (result.lower_bound > 0)
          REQUIRE(verify_certificate(each.model, result.certificate, Case::options(strength)).lower_bound ==
                  result.lower_bound);
        bound = (std::max)(bound, result.lower_bound);
        smallest = (std::min)(smallest, result.sample.size());
      }
      REQUIRE(bound <= smallest);
    }
  }
}

TEST_CASE("shrinking a sample of values keeps it complete") {
  for (const Case& each : cases(10)) {
    const Sample all(each.model.names(), each.rows);
    for (const std::size_t strength : {2U, 3U}) {
      Options options = Case::options(strength);
      options.on_progress = [calls = 0](const Progress& progress) mutable {
        return progress.phase == Phase::shrinking && ++calls > 2 ? Verdict::cancel : Verdict::proceed;
      };
      REQUIRE(each.is_complete(minimize(each.model, all, options).sample, strength));
    }
  }
}

TEST_CASE("a model with parameters is sampled by its values unless the scope says otherwise") {
  const FeatureModel model = parse_model("A: 1, 2, 3\nB: 1, 2, 3\nC: 1, 2, 3\nD: 1, 2, 3\n$R: x, y\n");
  CHECK(count_valid_tsets(model) == 6 * 9);
  CHECK(count_valid_tsets(model, {.scope = Scope::all()}) > 300);
  CHECK(count_valid_tsets(model, {.scope = Scope::parameters({model["A"], model["B=2"]})}) == 3 * 2);
  CHECK(effective_strength(model, {.strength = 6}) == 4);
  const Result result = generate(model);
  CHECK((result.sample.size() == 9 && result.minimal()));
  CHECK(Greedy()(model, {.strength = 4}).sample.size() == 81);
}

TEST_CASE("a strength whose tuples have too many values for a key is refused") {
  ParameterBuilder builder;
  builder.add("Wide", numbered_names(600));
  for (const std::string& name : numbered_names(6)) builder.add(name, {0, 1});
  CHECK_THROWS_WITH_AS(Greedy()(builder.build(), {.strength = 6}), doctest::Contains("512 values"),
                       LimitError);
}

TEST_CASE("the tracker, the order and the metrics count tuples of values") {
  Random random(2);
  for (const Case& each : cases(15)) {
    for (std::size_t strength = 1; strength <= 3; ++strength) {
      const Sample sample = each.some_rows(random);
      const Tuples covered = tuples_in(sample, each.parameters, strength);
      CoverageTracker tracker(each.model, Case::options(strength));
      for (const Product& product : sample) tracker.add(product);
      REQUIRE(tracker.covered() == covered.size());
      const Product& next = each.rows[random.below(each.rows.size())];
      REQUIRE(tracker.gain(next) ==
              without(tuples_in(std::vector{next}, each.parameters, strength), covered).size());
      const std::optional<PartialProduct> drawn = tracker.random_uncovered(random);
      const Tuples missing = without(each.valid(strength), covered);
      REQUIRE((drawn ? missing.contains(*drawn) : missing.empty()));

      std::vector<std::uint64_t> histogram(sample.size() + 1);
      for (const PartialProduct& tuple : each.valid(strength))
        ++histogram[static_cast<std::size_t>(std::count_if(
            sample.begin(), sample.end(), [&](const Product& row) { return row.covers(tuple); }))];
      REQUIRE(tuple_profile(sample, each.model, Case::options(strength)).histogram == histogram);

      if (sample.size() < 2) continue;
      const Sample ordered = order(each.model, sample, Case::options(strength));
      const auto with_first = [&](const Product& row) {
        return tuples_in(std::vector{ordered[0], row}, each.parameters, strength).size();
      };
      for (const Product& row : sample) REQUIRE(with_first(row) <= with_first(ordered[1]));
    }
  }
}

TEST_CASE("a budget of rows reports the tuples of values that it covers") {
  for (const Case& each : cases(2)) {
    const BudgetedSample found = best_coverage(each.model, {.max_products = 3}, Case::options(2));
    REQUIRE((are_among(found.sample, each.rows) && found.sample.size() <= 3));
    REQUIRE(found.valid_tsets == each.valid(2).size());
    REQUIRE(found.covered_tsets == tuples_in(found.sample, each.parameters, 2).size());
  }
}

TEST_CASE("an estimate draws the tuples of small and large parameters equally often") {
  const FeatureModel model = parse_model(
      "A: 1, 2\nB: 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12\nC: 1, 2\nD: 1, 2, 3, 4, 5\n"
      "IF [A] = 1 THEN [B] < 4;\n");
  const Sample sample = Greedy()(model, {.strength = 1}).sample;
  for (const std::size_t strength : {2U, 3U}) {
    const Coverage exact = check_coverage(model, sample, {.strength = strength});
    const CoverageEstimate estimate = estimate_coverage(model, sample, {.strength = strength});
    CHECK(estimate.margin < 0.005);
    CHECK(std::abs(estimate.coverage - static_cast<double>(exact.covered_tsets) /
                                           static_cast<double>(exact.valid_tsets)) < 2 * estimate.margin);
  }
}

TEST_CASE("a budget on a model of values that is too large to count is estimated") {
  ParameterBuilder builder;
  for (const std::string& name : numbered_names(60)) builder.add(name, {1, 2, 3, 4});
  const FeatureModel model = builder.build();
  const BudgetedSample found = best_coverage(model, {.max_products = 4}, {.strength = 4});
  // Four rows that differ in every parameter share no tuple.
  CHECK((found.estimated() && found.sample.size() == 4));
  CHECK(std::abs(found.coverage - 4.0 / 256) < 2 * found.coverage_margin);
}

CORPUS_TEST_CASE("published models with parameters have the known number of valid pairs") {
  for (const char* folder : {"values/cases", "values/acts", "values/ctwedge"}) {
    for (TsvRow& row : read_tsv(corpus() / folder / "expected.tsv")) {
      if (row["file"] == "unknown_names.txt") continue;  // PICT drops its constraint, and twise refuses it.
      CAPTURE(row["file"]);
      CHECK(count_valid_tsets(read_model(corpus() / folder / row["file"])) == std::stoul(row["valid_pairs"]));
    }
  }
}

}  // namespace twise::test::value_tuples
