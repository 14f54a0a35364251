#include <doctest/doctest.h>

#include <cmath>
#include <string>

#include "helpers/corpus.hpp"
#include "twise/bounds/verify.hpp"
#include "twise/experiment/models.hpp"
#include "twise/generators/auto.hpp"
#include "twise/generators/greedy.hpp"
#include "twise/io/io.hpp"

namespace twise::test::published_records {

CORPUS_TEST_CASE("with no options, the study's models get their smallest samples, nearly all proven") {
  std::size_t proven = 0;
  for (const TsvRow& row : read_tsv(corpus() / "benchmark/expected.tsv")) {
    CAPTURE(row.at("model"));
    const FeatureModel model = study_model(row.at("model"));
    const Result result = generate(model);
    CHECK(result.sample.size() == std::stoul(row.at("smallest_pairwise")));
    CHECK(check_coverage(model, result.sample).covered_tsets == std::stoul(row.at("valid_pairs")));
    proven += result.minimal() ? 1U : 0U;
  }
  CHECK(proven >= 17);
}

CORPUS_TEST_CASE(
    "on the record models, first samples are no larger than the published ones, and bounds are true") {
  constexpr std::size_t most_features = 600;
  double log_ratios = 0;
  for (const TsvRow& row : read_tsv(corpus() / "records/records.tsv")) {
    if (std::stoul(row.at("features")) > most_features || std::stoul(row.at("best_known")) > most_features)
      continue;
    CAPTURE(row.at("model"));
    const FeatureModel model = read_model(corpus() / "records" / (row.at("model") + ".dimacs"));
    const std::size_t published = std::stoul(row.at("first_size"));
    const std::size_t size = Greedy()(model).sample.size();
    CHECK(size <= published + (std::max<std::size_t>)(1, published / 10));
    log_ratios += std::log(static_cast<double>(size) / static_cast<double>(published));

    const Result result = Auto{.effort = 0.1}(model);
    CHECK(check_coverage(model, result.sample).complete());
    CHECK(result.sample.size() >= std::stoul(row.at("lower_bound")));
    CHECK(result.lower_bound <= std::stoul(row.at("best_known")));
    CHECK(verify_certificate(model, result.certificate).lower_bound == result.lower_bound);
  }
  CHECK(log_ratios < 0);
}

CORPUS_TEST_CASE("a run that is too short for the searches on the core still shrinks the first sample") {
  // On the last model, the prover's first turn is also as long as the whole run.
  for (const char* file : {"casa/spinv.citmodel", "casa/Storage5.citmodel", "pict/real039.txt"}) {
    CAPTURE(std::string(file));
    const FeatureModel model = read_model(corpus() / "values" / file);
    const Options options{.strength = 3};
    const Sample sample = generate(model, options).sample;
    CHECK(check_coverage(model, sample, options).complete());
    CHECK(100 * sample.size() <= 98 * Greedy()(model, options).sample.size());
  }
}

}  // namespace twise::test::published_records
