#include <doctest/doctest.h>

#include <cstddef>
#include <cstdint>
#include <sstream>
#include <string>
#include <vector>

#include "helpers/gpl.hpp"
#include "helpers/hard_models.hpp"
#include "helpers/optimum.hpp"
#include "helpers/random_models.hpp"
#include "twise/bounds/certificate_file.hpp"
#include "twise/bounds/verify.hpp"
#include "twise/detail/bounds/refuting/sample_formula.hpp"
#include "twise/generators/auto.hpp"
#ifdef TWISE_HAS_CADICAL
#include "twise/sat/cadical.hpp"
#endif

namespace twise::test::bounds {

#ifdef TWISE_HAS_CADICAL
using OtherSolver = CadicalSolver;
#else
using OtherSolver = CdclSolver;
#endif
using Kind = Certificate::Block::Kind;

FeatureModel free_model(std::size_t features) { return {FeatureNames(numbered_names(features)), Cnf()}; }

TEST_CASE("on random small models the bound never exceeds the true minimum, and its certificate holds") {
  constexpr std::size_t most_products = 26;
  std::size_t compared = 0;
  std::size_t refutations = 0;
  std::size_t met = 0;
  for (const FeatureModel& model : small_models(300, 8)) {
    if (brute_force::products(model).empty()) continue;
    const Scope scope = compared % 3 == 0 ? Scope::leaves() : Scope::all();
    for (std::size_t t = 1; t <= (std::min<std::size_t>)(4, scope.features(model).size()); ++t) {
      const brute_force::CoverTable table(model, t, scope.features(model));
      if (table.distinct_products() > most_products) break;
      const std::size_t minimum = table.fewest_products();
      const Result result = Auto{.effort = 0.1}(model, {.strength = t, .scope = scope, .threads = 1});
      REQUIRE(result.lower_bound <= minimum);
      REQUIRE(result.minimal() == (result.sample.size() == result.lower_bound));
      const Verification verification =
          verify_certificate<OtherSolver>(model, result.certificate, {.strength = t, .scope = scope});
      REQUIRE(verification.flaw == "");
      REQUIRE(verification.lower_bound == result.lower_bound);
      ++compared;
      refutations += verification.rests_on_refutation ? 1U : 0U;
      met += result.minimal() ? 1U : 0U;
    }
  }
  CHECK(compared > 400);
  CHECK(refutations > 10);
  CHECK(100 * met >= 97 * compared);
}

TEST_CASE("the sample formula is satisfiable exactly from the true minimum on, whatever symmetry it breaks") {
  std::vector<FeatureModel> models{free_model(4), free_model(5), free_features_model()};
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    models.emplace_back(FeatureNames(numbered_names(5)), random_cnf(random, 4, 1 + seed % 3));
  }
  // Twins: under one parent, under two, and under an alternative.
  models.push_back(ModelBuilder("Root").optional("Root", {"P"}).optional("P", {"A", "B", "C", "D"}).build());
  models.push_back(ModelBuilder("Root")
                       .optional("Root", {"P", "Q"})
                       .optional("P", {"A", "B"})
                       .optional("Q", {"C", "D"})
                       .build());
  models.push_back(ModelBuilder("Root")
                       .exclusive_or("Root", {"P", "Q"})
                       .optional("P", {"A", "B", "C"})
                       .optional("Root", {"D"})
                       .build());
  Random random(1);
  for (const FeatureModel& model : models) {
    const brute_force::CoverTable table(model, 2, model.features());
    const std::size_t minimum =
        table.distinct_products() > 32 ? generate(model).sample.size() : table.fewest_products();
    detail::Monitor monitor;
    const detail::ReducedModel reduced(model, {}, monitor);
    std::vector<std::vector<Literal>> tsets;
    for (const PartialProduct& tset : table.tsets())
      tsets.push_back(reduced.translate(tset).value_or(std::vector<Literal>()));
    random.shuffle(tsets);
    const std::size_t pinned = random.below(2);
    for (const std::size_t rows : {minimum - 1, minimum}) {
      detail::SampleFormula<OtherSolver> formula(reduced, rows, std::span(tsets).first(pinned));
      for (const std::vector<Literal>& tset : tsets) formula.require(tset);
      REQUIRE(formula.sink().solve({}) == (rows == minimum ? Answer::satisfiable : Answer::unsatisfiable));
    }
  }
}

TEST_CASE("free features get the covering array numbers of Kleitman and Spencer") {
  // CAN(2, k, 2) steps up after k = 3, 4, 10, 15, 35, 56, 126, 210 and 462.
  for (const auto& [features, rows] : {std::pair(3U, 4U),
                                       {4U, 5U},
                                       {5U, 6U},
                                       {10U, 6U},
                                       {11U, 7U},
                                       {35U, 8U},
                                       {36U, 9U},
                                       {210U, 11U},
                                       {211U, 12U}}) {
    CHECK(Certificate::Block{Kind::independent, {}, PartialProduct(features)}.products() == rows);
    CHECK(generate(free_model(features)).lower_bound == rows);
  }
}

TEST_CASE("exclusive contexts add up") {
  // The largest intersecting antichain on 5 points has 10 sets, so each of the three branches needs 5 rows.
  ModelBuilder builder("Root");
  builder.exclusive_or("Root", {"A", "B", "C"});
  for (const char* branch : {"A", "B", "C"}) builder.optional(branch, numbered_names(10, branch));
  const FeatureModel model = builder.build();
  // For about one seed in four, a refutation gets there before the blocks do.
  Result result = generate(model, {.scope = Scope::leaves()});
  for (std::uint64_t seed = 2; seed <= 5 && result.certificate.refutation; ++seed)
    result = generate(model, {.scope = Scope::leaves(), .seed = seed});
  CHECK(result.lower_bound == 15);
  CHECK(result.minimal());
  CHECK_FALSE(result.certificate.refutation);
  CHECK(verify_certificate(model, result.certificate, {.scope = Scope::leaves()}).lower_bound == 15);
  // At strength 3, each value of one feature needs a pairwise array of the other 36.
  CHECK(Auto{.effort = 0.2}(free_model(37), {.strength = 3}).lower_bound == 2 * 9);
}

/// Ways to claim one product more than a certificate does.
std::vector<Certificate> inflated(const Certificate& honest, const FeatureModel& model) {
  std::vector<Certificate> forged;
  if (honest.refutation) {
    Certificate::Refutation larger = *honest.refutation;
    ++larger.products;
    forged.push_back({honest.strength, honest.blocks, larger});
    larger.tsets.push_back({off(Feature(0)), on(Feature(1))});  // invalid, so no sample covers it
    forged.push_back({honest.strength, honest.blocks, larger});
    return forged;
  }
  forged.push_back({honest.strength, honest.blocks, Certificate::Refutation{honest.bound()}});
  forged.emplace_back(honest).blocks.push_back(honest.blocks.front());
  for (const Feature a : model.features()) {
    for (const Feature b : model.features()) {
      for (const Choice second : {on(b), off(b)})
        forged.emplace_back(honest).blocks.push_back({Kind::tset, {on(a), second}});
    }
  }
  for (const Kind kind : {Kind::independent, Kind::overlapping}) {
    forged.push_back({honest.strength, {{kind, {}, PartialProduct(2000, on(Feature(model.size() - 1)))}}});
  }
  return forged;
}

FeatureModel refutable_model() {
  return ModelBuilder("Root")
      .optional("Root", {"A", "B", "C", "D", "E"})
      .exclusive_or("Root", {"X", "Y", "Z"})
      .build();
}

TEST_CASE("a certificate that is tampered with to claim more than the minimum is rejected") {
  for (const FeatureModel& model : {gpl(), refutable_model()}) {
    const Result result = generate(model);
    REQUIRE(result.minimal());
    CHECK(verify_certificate(model, result.certificate).accepted);
    for (const Certificate& forged : inflated(result.certificate, model)) {
      REQUIRE(forged.bound() > result.sample.size());
      const Verification verification = verify_certificate(model, forged);
      REQUIRE_FALSE(verification.accepted);
      REQUIRE(verification.lower_bound == 0);
    }
  }
}

TEST_CASE("the formula that is shown is unsatisfiable for a true refutation alone") {
  const FeatureModel model = refutable_model();
  const auto answers_for = [&](const Certificate& certificate) {
    std::vector<Answer> answers;
    const auto solve = [&](const Cnf& formula) { answers.push_back(OtherSolver(formula).solve({})); };
    (void)verify_certificate(model, certificate, {.strength = 2}, solve);
    return answers;
  };
  const Certificate honest = generate(model).certificate;
  REQUIRE(honest.refutation);
  CHECK(answers_for(honest) == std::vector{Answer::unsatisfiable});
  const std::vector<Certificate> forged = inflated(honest, model);
  CHECK(answers_for(forged[0]) == std::vector{Answer::satisfiable});
  // With an invalid t-set the formula is unsatisfiable and proves nothing.
  CHECK(answers_for(forged[1]).empty());
}

TEST_CASE("a certificate counts only for a strength, a scope and a model that need what it lists") {
  const FeatureModel model = gpl();
  const Certificate certificate = generate(model).certificate;
  CHECK(verify_certificate(model, certificate, {.strength = 3}).lower_bound == 12);
  CHECK(verify_certificate(model, certificate, {.strength = 1})
            .flaw.ends_with("more choices than the strength, 1"));
  CHECK(verify_certificate(model, certificate, {.scope = Scope::of({Feature(0), Feature(1)})})
            .flaw.ends_with("not in scope"));
  CHECK(verify_certificate(FeatureModel(model.names(), Cnf()), certificate)
            .flaw.starts_with("one product serves blocks"));
  // Two families under one parent can share their products.
  const Certificate shared{2,
                           {{Kind::overlapping, {}, {on(Feature(0)), on(Feature(1))}},
                            {Kind::overlapping, {}, {on(Feature(2)), on(Feature(3))}}}};
  CHECK_FALSE(verify_certificate(free_model(4), shared).accepted);
}

Certificate parsed(const std::string& text, const FeatureModel& model) {
  std::istringstream in(text);
  return read_certificate(in, model, "proof");
}

TEST_CASE("a saved certificate reads back the same, whatever the names") {
  const FeatureModel odd(FeatureNames({"a \"b\"", "back\\slash", "two\r\nlines", " : ", "\xc3\xa9"}), Cnf());
  for (const FeatureModel& model : {gpl(), refutable_model(), odd}) {
    const Certificate certificate = generate(model).certificate;
    std::ostringstream out;
    write_certificate(out, certificate, model);
    CHECK(parsed(out.str(), model) == certificate);
  }
}

TEST_CASE("format 1 of certificates is read as the manual gives it") {
  const FeatureModel model = free_model(3);
  const std::string head = "\xef\xbb\xbftwise-certificate 1\r\nstrength 2\r\n\r\n";
  CHECK(verify_certificate(model, parsed(head + "bound 4\nindependent : +\"F0\" +\"F1\" -\"F2\"\nend", model))
            .lower_bound == 4);
  const std::string refutation = "bound 2\ntset +\"F0\"\nrefuted 1\nusing -\"F0\" +\"F1\"\nend\n";
  CHECK(verify_certificate(model, parsed(head + refutation, model)).rests_on_refutation);
  CHECK_THROWS_WITH_AS(parsed(head + "bound 1\ntset +\"F7\"\nend", model),
                       doctest::Contains("proof:5: the model has no feature 'F7'"), InputError);
  CHECK_THROWS_WITH_AS(parsed(head + "bound 2\ntset\nend", model), doctest::Contains("claims come to 1"),
                       InputError);
  CHECK_THROWS_WITH_AS(parsed("twise-certificate 3\n", model), doctest::Contains("a later twise"),
                       InputError);
  const std::string whole = head + refutation;
  for (std::size_t cut = 0; cut + 1 < whole.size(); ++cut)
    CHECK_THROWS_AS(parsed(whole.substr(0, cut), model), InputError);
}

TEST_CASE("verifying can be stopped while a t-set's validity is beyond the solver") {
  const FeatureModel model = unclassifiable_model();
  const Certificate certificate{.blocks = {{.context = {on(model["F1"])}}}};
  // The first call comes before the solver starts, so only a later one shows that the solver polls.
  std::size_t calls = 0;
  const auto cancel_second = [&](const Progress&) {
    return ++calls < 2 ? Verdict::proceed : Verdict::cancel;
  };
  CHECK_THROWS_AS(verify_certificate(model, certificate, {.on_progress = cancel_second}), Interrupted);
}

}  // namespace twise::test::bounds
