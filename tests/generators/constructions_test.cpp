#include <doctest/doctest.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "helpers/random_models.hpp"
#include "helpers/value_tuples.hpp"
#include "twise/detail/generators/constructions/catalogue.hpp"
#include "twise/twise.hpp"

namespace twise::test::constructions {

using detail::ArrayShape;
using detail::SymbolArray;

/// Whether the chosen columns have all tuples with any later ones that make up the strength.
bool has_all_tuples(const SymbolArray& array, ArrayShape shape, std::vector<std::size_t> chosen = {}) {
  if (chosen.size() < shape.strength) {
    chosen.push_back(chosen.empty() ? 0 : chosen.back() + 1);
    for (; chosen.back() < shape.columns; ++chosen.back()) {
      if (!has_all_tuples(array, shape, chosen)) return false;
    }
    return true;
  }
  std::set<std::size_t> tuples;
  for (std::size_t row = 0; row < array.rows(); ++row) {
    std::size_t tuple = 0;
    for (const std::size_t column : chosen) tuple = tuple * shape.symbols + array.at(row, column);
    if (std::all_of(chosen.begin(), chosen.end(),
                    [&](std::size_t column) { return array.at(row, column) < shape.symbols; }))
      tuples.insert(tuple);
  }
  return tuples.size() == detail::bounded_power(shape.symbols, shape.strength);
}

SymbolArray smallest(ArrayShape shape, std::size_t to_beat) {
  detail::Monitor monitor;
  detail::SearchAllowance allowance(monitor, 300'000, 1);
  return detail::smallest_array(shape, to_beat, 1, allowance);
}

TEST_CASE("the finite fields obey the field's laws") {
  for (const std::size_t q : std::vector<std::size_t>{2, 3, 4, 5, 7, 8, 9, 16, 25, 27}) {
    const detail::FiniteField field(q);
    std::size_t faults = 0;
    for (std::size_t i = 0; i < q * q * q; ++i) {
      const std::size_t a = i % q, b = i / q % q, c = i / q / q;
      faults += field.multiply(a, field.add(b, c)) == field.add(field.multiply(a, b), field.multiply(a, c))
                    ? 0U
                    : 1U;
      faults += field.subtract(field.add(a, b), b) == a && field.multiply(a, 1) == a ? 0U : 1U;
      faults += a != 0 && b != c && field.multiply(a, b) == field.multiply(a, c) ? 1U : 0U;
    }
    CAPTURE(q);
    CHECK(faults == 0);
  }
}

TEST_CASE("every array of the catalogue covers") {
  std::set<std::string> names;
  for (std::size_t strength = 2; strength <= 4; ++strength) {
    for (std::size_t symbols = 2; symbols <= 14 - 3 * strength + strength / 4; ++symbols) {
      for (std::size_t columns = strength + 1; columns <= 32 / strength + 4; ++columns) {
        const ArrayShape shape{strength, columns, symbols};
        const SymbolArray array = smallest(shape, 4 * detail::bounded_power(symbols, strength));
        if (array.empty()) continue;
        INFO(strength, " ", columns, " ", symbols, " ", std::string(array.name()));
        REQUIRE(has_all_tuples(array, shape));
        names.insert(array.name());
      }
    }
  }
  CHECK(names.size() == 7);
}

TEST_CASE("a cover starter with several fixed symbols covers") {
  const ArrayShape shape{2, 16, 6};
  detail::Monitor monitor;
  detail::SearchAllowance allowance(monitor, 10'000'000, 1);
  const SymbolArray array = detail::starter_array(shape, 2, smallest({2, 16, 2}, 100), 100, 1, allowance);
  CHECK(array.rows() == 16 * 4 + 8);
  CHECK(has_all_tuples(array, shape));
}

ParameterBuilder parameters_of(const std::vector<std::size_t>& sizes) {
  ParameterBuilder builder;
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    Parameter parameter{"P" + std::to_string(i)};
    for (const std::string& name : numbered_names(sizes[i], "v")) parameter.values.push_back({.name = name});
    builder.add(parameter);
  }
  return builder;
}

SymbolArray as_symbols(const Sample& sample, const FeatureModel& model) {
  SymbolArray array("", model.parameters().size());
  for (const Product& product : sample) {
    for (const Parameter& parameter : model.parameters())
      array.append(std::stoul(parameter.value_in(product).name.substr(1)));
  }
  return array;
}

TEST_CASE("models without constraints get the sizes of Colbourn's tables") {
  const std::vector<std::pair<ArrayShape, std::size_t>> cases{
      {{2, 8, 7}, 49}, {{2, 10, 9}, 81}, {{2, 20, 4}, 28}, {{2, 100, 2}, 10},
      {{3, 6, 4}, 64}, {{3, 11, 2}, 12}, {{3, 20, 2}, 18}, {{4, 12, 2}, 24}};
  for (const auto& [shape, rows] : cases) {
    const FeatureModel model = parameters_of(std::vector(shape.columns, shape.symbols)).build();
    const Result result = Auto{.effort = 0.02}(model, {.strength = shape.strength});
    CHECK(result.sample.size() == rows);
    CHECK(result.note.starts_with("started from "));
    CHECK(has_all_tuples(as_symbols(result.sample, model), shape));
  }
}

TEST_CASE("a construction is mended for mixed sizes and a constraint, and progress never falls back") {
  ParameterBuilder builder = parameters_of({7, 7, 7, 7, 7, 7, 6, 2});
  builder.constraint(implies(builder["P0"] == "v0", builder["P1"] != "v0"));
  const FeatureModel model = builder.build();
  std::vector<std::size_t> sizes;
  const auto note_size = [&](const Progress& progress) {
    if (!sizes.empty()) CHECK(progress.phase == Phase::shrinking);
    if (progress.phase == Phase::shrinking) sizes.push_back(progress.products);
    return Verdict::proceed;
  };
  const Result result = Auto{.effort = 0.02}(model, {.on_progress = note_size});
  CHECK(result.note == "started from an orthogonal array");
  CHECK(result.sample.size() <= 52);
  const Tuples pairs = tuples_in(result.sample, values_of(model), 2);
  CHECK(pairs.size() == 15 * 49 + 6 * 7 * (6 + 2) + 6 * 2 - 1);
  CHECK_FALSE(pairs.contains({builder["P0"].values[0].choice, builder["P1"].values[0].choice}));
  CHECK(std::is_sorted(sizes.rbegin(), sizes.rend()));
  CHECK(sizes.back() == result.sample.size());
}

}  // namespace twise::test::constructions
