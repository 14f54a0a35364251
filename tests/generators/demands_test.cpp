#include "twise/generators/demands.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "helpers/corpus.hpp"
#include "helpers/value_models.hpp"
#include "helpers/value_tuples.hpp"
#include "twise/twise.hpp"

namespace twise::test::demands {

/// A random model with every kind of mark, and a judge that goes by the manual alone.
class MarkedModel {
 public:
  explicit MarkedModel(std::uint64_t seed)
      : tied_(seed, /*with_marks=*/true), model_(marked()), rows_(tied_.valid_rows(model_)) {}

  [[nodiscard]] const FeatureModel& model() const { return model_; }
  [[nodiscard]] const std::vector<Product>& rows() const { return rows_; }

  [[nodiscard]] bool is_met_by(const Sample& sample, std::size_t strength) const {
    const std::vector<Product> products(sample.begin(), sample.end());
    bool met = are_among(sample, rows_);
    std::vector<std::size_t> strengths;
    for (const Parameter& parameter : model_.parameters())
      strengths.push_back(parameter.strength.value_or(strength));
    for (const ParameterSet& set : model_.parameter_sets()) {
      if (set.kind == ParameterSet::Kind::relation) continue;
      for (const std::size_t place : set.parameters) strengths[place] = strength;
    }
    for (const ParameterSet& set : model_.parameter_sets()) {
      const std::size_t own = set.strength.value_or(strength);
      if (set.kind == ParameterSet::Kind::sub_model || own > strength)
        met = met && covers(products, set.parameters, own);
      if (set.kind == ParameterSet::Kind::relation || own >= set.parameters.size()) continue;
      for (const std::size_t place : set.parameters) strengths[place] = (std::min)(strengths[place], own);
    }
    for (const std::size_t level : strengths) {
      std::vector<std::size_t> places;
      for (std::size_t place = 0; place < strengths.size(); ++place) {
        if (strengths[place] >= level) places.push_back(place);
      }
      met = met && covers(products, places, level);
    }
    for (const PartialProduct& row : model_.seed_rows()) met = met && has(products, row) == has(rows_, row);
    return met && combines_sub_rows(positive(products), strength);
  }

 private:
  FeatureModel marked() {
    Random& random = tied_.random;
    const auto kind = random.coin() ? ParameterSet::Kind::sub_model : ParameterSet::Kind::relation;
    for (std::size_t left = random.below(3); left > 0; --left) {
      std::vector<std::size_t> places(tied_.parameters.size());
      for (std::size_t place = 0; place < places.size(); ++place) places[place] = place;
      random.shuffle(places);
      places.resize(2 + random.below(2));
      tied_.builder.parameter_set({places, 1 + random.below(places.size()), kind});
    }
    if (random.below(3) == 0) tied_.builder.seed_row({tied_.any_value()});
    return tied_.builder.build();
  }

  static bool has(const std::vector<Product>& products, const PartialProduct& row) {
    return std::any_of(products.begin(), products.end(),
                       [&](const Product& each) { return each.covers(row); });
  }

  [[nodiscard]] std::vector<Product> positive(std::vector<Product> products) const {
    const auto is_negative = [&](const Product& row) { return tied_.negatives_in(row) > 0; };
    if (!std::all_of(rows_.begin(), rows_.end(), is_negative)) std::erase_if(products, is_negative);
    return products;
  }

  [[nodiscard]] bool covers(const std::vector<Product>& products, const std::vector<std::size_t>& places,
                            std::size_t strength) const {
    std::vector<Values> parameters;
    for (const std::size_t place : places) parameters.push_back(values_of(model_.parameters()[place]));
    return tuples_in(products, parameters, strength) == tuples_in(rows_, parameters, strength) &&
           tuples_in(positive(products), parameters, strength) ==
               tuples_in(positive(rows_), parameters, strength);
  }

  /// A product's values for each sub-model, and for each other parameter.
  [[nodiscard]] std::vector<ValueRow> units_of(const Product& product) const {
    const ValueRow row = row_of(model_, product);
    std::vector<ValueRow> units;
    std::set<std::size_t> bound;
    for (const ParameterSet& set : model_.parameter_sets()) {
      if (set.kind == ParameterSet::Kind::relation) continue;
      units.emplace_back();
      for (const std::size_t place : set.parameters) units.back().push_back(row[place]);
      bound.insert(set.parameters.begin(), set.parameters.end());
    }
    for (std::size_t place = 0; place < row.size() && !bound.empty(); ++place) {
      if (!bound.contains(place)) units.push_back({row[place]});
    }
    return units;
  }

  /// Whether each valid row that is made of the products' sub-rows has no combination of those that they
  /// lack.
  [[nodiscard]] bool combines_sub_rows(const std::vector<Product>& products, std::size_t strength) const {
    std::vector<std::vector<ValueRow>> sample;
    for (const Product& product : products) sample.push_back(units_of(product));
    for (const Product& row : positive(rows_)) {
      const std::vector<ValueRow> units = units_of(row);
      const auto is_in_sample = [&](unsigned subset) {
        return std::any_of(sample.begin(), sample.end(), [&](const std::vector<ValueRow>& other) {
          bool same = true;
          for (std::size_t i = 0; i < units.size(); ++i)
            same = same && (((subset >> i) & 1U) == 0 || other[i] == units[i]);
          return same;
        });
      };
      bool is_listed = !units.empty();
      for (std::size_t i = 0; i < model_.parameter_sets().size() && is_listed; ++i)
        is_listed = is_in_sample(1U << i);
      for (unsigned subset = 1; is_listed && subset < 1U << units.size(); ++subset) {
        if (static_cast<std::size_t>(std::popcount(subset)) <= strength && !is_in_sample(subset))
          return false;
      }
    }
    return true;
  }

  TiedModel tied_;
  FeatureModel model_;
  std::vector<Product> rows_;
};

Sample without_row(const Sample& sample, std::size_t place) {
  std::vector<Product> products(sample.begin(), sample.end());
  products.erase(products.begin() + static_cast<std::ptrdiff_t>(place));
  return {sample.names(), products};
}

TEST_CASE("samples meet a model's demands by brute force, and the check agrees on those that lack a row") {
  std::size_t failed = 0;
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    const MarkedModel marked(seed);
    if (marked.rows().empty()) continue;
    CAPTURE(seed);
    const Options options{.strength = 1 + seed % 3, .threads = 1};
    const Result best = Auto{.effort = 0.01}(marked.model(), options);
    REQUIRE(verify_certificate(marked.model(), best.certificate, options).lower_bound == best.lower_bound);
    for (const Sample& sample :
         {best.sample, Greedy()(marked.model(), options).sample, Icpl()(marked.model(), options).sample}) {
      REQUIRE(marked.is_met_by(sample, options.strength));
      REQUIRE(check_coverage(marked.model(), sample, options).complete());
      REQUIRE(best.lower_bound <= sample.size());
      const Sample less = without_row(sample, seed % sample.size());
      const bool is_met = marked.is_met_by(less, options.strength);
      REQUIRE(check_coverage(marked.model(), less, options).complete() == is_met);
      failed += is_met ? 0 : 1;
    }
  }
  CHECK(failed > 150);
}

TEST_CASE("the products to keep come first and unchanged, whatever the model demands") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const MarkedModel marked(seed);
    if (marked.rows().empty()) continue;
    CAPTURE(seed);
    Random random(seed);
    std::vector<PartialProduct> keep(3);
    for (PartialProduct& kept : keep) {
      const Product& row = marked.rows()[random.below(marked.rows().size())];
      for (const Parameter& parameter : marked.model().parameters()) {
        if (random.below(4) > 0) kept.push_back(parameter.value_in(row).choice);
      }
    }
    const Sample sample = Auto{.effort = 0.01, .keep = keep}(marked.model(), {.threads = 1}).sample;
    REQUIRE(marked.is_met_by(sample, 2));
    for (std::size_t place = 0; place < keep.size(); ++place) REQUIRE(sample[place].covers(keep[place]));
    if (seed % 10 != 0) continue;
    const BudgetedSample few =
        best_coverage(marked.model(), {.max_products = 4, .keep = keep}, {.threads = 1});
    REQUIRE((few.sample.size() <= 4 && are_among(few.sample, marked.rows())));
    REQUIRE(few.complete() == marked.is_met_by(few.sample, 2));
    for (std::size_t place = 0; place < keep.size(); ++place) REQUIRE(few.sample[place].covers(keep[place]));
    REQUIRE(best_coverage(marked.model(), {.max_products = 1000}, {.threads = 1}).complete());
  }
}

TEST_CASE("a row with a negative value covers only the pairs with that value") {
  const FeatureModel model = parse_model("A: 1, 2, ~0\nB: x, y\nC: p, q\n");
  const Sample sample = generate(model).sample;
  CHECK(sample.size() == 4 + 2);
  const Sample masked = parse_sample("A,B,C\n1,x,p\n1,y,q\n2,x,p\n2,y,q\n~0,x,q\n~0,y,p\n", model);
  CHECK(check_coverage(model, masked, {.scope = Scope().plain()}).complete());
  const Coverage coverage = check_coverage(model, masked);
  CHECK((coverage.valid_tsets == 16 && coverage.covered_tsets == 14));
  CHECK(to_string(coverage.missing.at(0), model.names()) == "B=x, C=q");
  CHECK(minimize(model, masked, {}).sample.size() == 6);
}

TEST_CASE("the rows of a sub-model are few, and each meets every value outside it") {
  const FeatureModel model = parse_model("A: 1, 2\nB: 1, 2\nC: 1, 2\nD: x, y, z\n{ A, B, C } @ 2\n");
  const Sample sample = generate(model).sample;
  std::set<ValueRow> sub_rows;
  for (const Product& product : sample)
    sub_rows.insert({model.value(product, "A"), model.value(product, "B"), model.value(product, "C")});
  CHECK((sub_rows.size() == 4 && sample.size() == 4 * 3));
  const Coverage coverage = check_coverage(model, without_row(sample, 0));
  REQUIRE(coverage.demands.size() == 2);
  CHECK(coverage.demands[0].title == "sub-model A, B, C at strength 2");
  CHECK((coverage.demands[1].covered_tsets == 11 && coverage.demands[1].missing.at(0).size() == 4));
}

TEST_CASE("a weight decides the cells that no tuple needs, and costs no row") {
  const std::string wide = "A: 1, 2, 3, 4, 5, 6, 7, 8\nB: 1, 2, 3, 4, 5, 6, 7, 8\n";
  for (const std::string favourite : {"x", "y"}) {
    const FeatureModel model =
        parse_model(wide + (favourite == "x" ? "C: x (1000), y\n" : "C: x, y (1000)\n"));
    const Sample sample = generate(model).sample;
    CHECK((sample.size() == 64 && check_coverage(model, sample).complete()));
    // The other value is needed in 8 to 14 rows.
    CHECK(std::count_if(sample.begin(), sample.end(),
                        [&](const Product& row) { return model.value(row, "C") == favourite; }) >= 49);
  }
}

TEST_CASE("a run that is cancelled in an early stage still meets every demand") {
  for (const std::string marks : {"F: 1, 2, ~0\n", "F @ 1: 1, 2\n", "F: 1, 2\n{ A, B, C, D, E } @ 2\n"}) {
    std::string text;
    for (const std::string name : {"A", "B", "C", "D", "E"}) text += name + ": 1, 2, 3\n";
    const FeatureModel model = parse_model(text + marks);
    const auto on_progress = [](const Progress& progress) {
      return progress.lower_bound > 0 ? Verdict::cancel : Verdict::proceed;
    };
    const Result result = generate(model, {.on_progress = on_progress});
    CHECK((result.stop == Stop::cancelled && check_coverage(model, result.sample).complete()));
  }
}

TEST_CASE("a focus names parameters") {
  const FeatureModel model = parse_model("A: 1, 2, 3\nB: 1, 2, 3\nC: 1, 2, 3\nD: 1, 2, 3\n");
  const Focus focus{{model["A"], model["B"], model["C"]}};
  const Sample sample = Auto{.focus = {focus}}(model).sample;
  CHECK(sample.size() == 27);
  CHECK(check_focus(model, sample, focus).covered_tsets == 27);
  CHECK(check_coverage(model, sample).complete());
}

TEST_CASE("a certificate for all pairs does not pass for a model that asks for fewer") {
  const Certificate certificate = generate(parse_model("A: 1, 2, 3\nB: 1, 2, 3\nC: 1, 2\n")).certificate;
  REQUIRE(certificate.bound() == 9);
  const FeatureModel weaker = parse_model("A @ 1: 1, 2, 3\nB: 1, 2, 3\nC: 1, 2\n");
  CHECK(generate(weaker).sample.size() == 6);
  CHECK_FALSE(verify_certificate(weaker, certificate).accepted);
}

CORPUS_TEST_CASE("no sample has more rows than PICT's") {
  const auto compare = [](const std::filesystem::path& file, std::size_t strength, const std::string& rows) {
    CAPTURE(file);
    const FeatureModel model = read_model(file);
    const Sample sample = generate(model, {.strength = strength}).sample;
    CHECK(sample.size() <= std::stoul(rows));
    CHECK(check_coverage(model, sample, {.strength = strength}).complete());
  };
  for (TsvRow& row : read_tsv(corpus() / "values/pict/expected.tsv"))
    compare(corpus() / "values/pict" / row["file"], 2, row["pict_rows"]);
  for (TsvRow& row : read_tsv(corpus() / "values/pict-verdicts/expected.tsv")) {
    if (row["verdict"] == "accept")
      compare(corpus() / "values/pict-verdicts" / row["file"], std::stoul(row["strength"]), row["pict_rows"]);
  }
}

}  // namespace twise::test::demands
