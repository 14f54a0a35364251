#include <doctest/doctest.h>

#include <algorithm>
#include <bit>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "helpers/parameter_sizes.hpp"
#include "helpers/value_tuples.hpp"
#include "twise/detail/generators/constructions/catalogue.hpp"
#include "twise/detail/generators/constructions/symmetric_arrays.hpp"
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
  CHECK(names.size() == 6);
}

TEST_CASE("a product has all its columns for each number of factors, and so has a squared array") {
  for (const ArrayShape shape :
       std::vector<ArrayShape>{{2, 15, 3}, {2, 54, 3}, {2, 189, 3}, {2, 24, 4}, {2, 112, 4}, {2, 35, 5}}) {
    const SymbolArray array = detail::product_array(shape, 100);
    CHECK(has_all_tuples(array, shape));
    CHECK(detail::product_array({2, shape.columns + 1, shape.symbols}, 100).rows() > array.rows());
  }
  for (const std::size_t side : std::vector<std::size_t>{4, 6, 7}) {
    const SymbolArray triples = smallest({3, side, 2}, 20);
    const SymbolArray array = detail::squared_array({3, side * side, 2}, triples);
    CHECK(array.rows() == 3 * triples.rows() - 2);
    CHECK(has_all_tuples(array, {3, side * side, 2}));
  }
}

/// Counts the tuples in each set of columns, whose sizes may differ.
bool covers_sizes(const SymbolArray& array, const std::vector<std::uint32_t>& sizes, std::size_t strength) {
  for (unsigned chosen = 0; chosen < 1U << sizes.size(); ++chosen) {
    if (static_cast<std::size_t>(std::popcount(chosen)) != strength) continue;
    std::set<std::vector<std::size_t>> tuples;
    std::size_t wanted = 1;
    for (std::size_t column = 0; column < sizes.size(); ++column)
      wanted *= (chosen >> column & 1U) != 0 ? sizes[column] : 1;
    for (std::size_t row = 0; row < array.rows(); ++row) {
      std::vector<std::size_t> tuple;
      for (std::size_t column = 0; column < sizes.size(); ++column) {
        if ((chosen >> column & 1U) != 0 && array.at(row, column) < sizes[column])
          tuple.push_back(array.at(row, column));
      }
      if (tuple.size() == strength) tuples.insert(tuple);
    }
    if (tuples.size() != wanted) return false;
  }
  return true;
}

TEST_CASE("what the search finds under any symmetry covers") {
  const std::vector<std::pair<std::vector<std::uint32_t>, std::size_t>> cases{{{6, 6, 6, 6, 5, 5, 3}, 2},
                                                                              {{4, 4, 4, 4, 4, 4}, 2},
                                                                              {{9, 9, 9, 8}, 2},
                                                                              {{4, 4, 3, 3, 3}, 3},
                                                                              {{2, 2, 2, 2, 2, 2}, 4}};
  std::size_t tried = 0, found = 0;
  for (const auto& [sizes, strength] : cases) {
    const detail::TupleLayout layout(sizes, strength);
    for (const detail::Symmetry symmetry : detail::list_symmetries(sizes, 100)) {
      SymbolArray extra("", sizes.size());
      for (std::size_t symbol = 0; symbol < static_cast<std::size_t>(symmetry.extra) * 2; ++symbol)
        extra.append_constant_row(symbol);
      const std::size_t starters = 3 + 2 * detail::bounded_power(sizes[0], strength) / symmetry.block;
      detail::OrbitSearch search(layout, sizes, symmetry, extra, starters, ++tried);
      for (std::size_t left = 2000; left > 0 && search.uncovered() > 0; --left) search.iterate();
      if (search.uncovered() > 0) continue;
      INFO(sizes[0], " ", symmetry.block, " ", symmetry.multipliers, " ", symmetry.rotation);
      CHECK(search.develop().rows() == starters * symmetry.order() + extra.rows());
      REQUIRE(covers_sizes(search.develop(), sizes, strength));
      ++found;
    }
  }
  CHECK(tried > 100);
  CHECK(100 * found >= 95 * tried);
}

TEST_CASE("symmetric arrays reach sizes of Colbourn's tables that a plain search does not") {
  const std::vector<std::pair<ArrayShape, std::size_t>> cases{
      {{2, 20, 3}, 15}, {{2, 4, 10}, 100}, {{2, 9, 6}, 46}, {{4, 6, 3}, 111}};
  for (const auto& [shape, rows] : cases) {
    detail::SymmetricArrays arrays(std::vector(shape.columns, static_cast<std::uint32_t>(shape.symbols)),
                                   shape.strength, rows + 1, 1);
    SymbolArray array;
    while (array.empty() && !arrays.is_exhausted() && arrays.steps() < 500'000'000)
      array = arrays.go_on(rows + 1);
    CHECK(array.rows() == rows);
    CHECK(has_all_tuples(array, shape));
  }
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

TEST_CASE("a generous time limit does not keep an easy model waiting for a construction") {
  // The search for a construction finds none, and would go on for a twelfth of the year.
  const FeatureModel model = parameters_of({6, 5, 3, 3, 3, 3, 3, 3, 2, 2, 2, 2, 2, 2}).build();
  const Result result = generate(model, {.strength = 3, .time_limit = std::chrono::years(1)});
  CHECK(result.stop == Stop::finished);
  CHECK(result.sample.size() == 6 * 5 * 3);
  CHECK(check_coverage(model, result.sample, {.strength = 3}).complete());
}

TEST_CASE("a feature model's large groups of alternatives get an orthogonal array") {
  constexpr std::size_t groups = 6, members = 9, free_features = 5;
  Cnf cnf(groups * members + free_features);
  for (std::size_t group = 0; group < groups; ++group) {
    std::vector<Literal> some;
    for (std::size_t feature = group * members; feature < (group + 1) * members; ++feature) {
      for (const Literal other : some) cnf.add({~other, Literal(feature, false)});
      some.emplace_back(feature, true);
    }
    cnf.add(some);
  }
  const FeatureModel model(FeatureNames(numbered_names(cnf.variables())), cnf);
  const Result result = Auto{.effort = 0.02}(model, {});
  CHECK(result.note == "started from an orthogonal array");
  CHECK(result.sample.size() == members * members);
  CHECK(result.lower_bound == members * members);
  CHECK(check_coverage(model, result.sample).complete());
}

}  // namespace twise::test::constructions
