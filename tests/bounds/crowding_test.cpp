#include <doctest/doctest.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <sstream>
#include <vector>

#include "helpers/optimum.hpp"
#include "helpers/random_models.hpp"
#include "twise/bounds/certificate_file.hpp"
#include "twise/bounds/verify.hpp"
#include "twise/detail/bounds/searching/crowding_search.hpp"
#include "twise/detail/coverage/building/first_rows.hpp"
#include "twise/generators/auto.hpp"

namespace twise::test::crowding {

using detail::RoomSearch;
using Columns = std::vector<std::uint32_t>;

std::uint32_t shown(std::uint32_t earlier, std::uint32_t later, std::size_t rows) {
  std::uint32_t set = 0;
  for (std::size_t row = 0; row < rows; ++row)
    set |= RoomSearch::combination(brute_force::bit(earlier, row), brute_force::bit(later, row));
  return set;
}

std::vector<std::uint32_t> combinations_of(const Columns& anchors, std::size_t rows) {
  std::vector<std::uint32_t> valid;
  for (std::size_t later = 0; later < anchors.size(); ++later) {
    for (std::size_t i = 0; i < later; ++i) valid.push_back(shown(anchors[i], anchors[later], rows));
  }
  return valid;
}

Columns independent_of(std::uint32_t column, Columns others, std::size_t rows) {
  std::erase_if(others, [&](std::uint32_t other) {
    return shown(column, other, rows) != RoomSearch::all_combinations;
  });
  return others;
}

/// Those that are independent of all anchors, and false in the last row.
Columns candidates_beside(const Columns& anchors, std::size_t rows) {
  Columns candidates;
  for (std::uint32_t column = 0; column < 1U << (rows - 1); ++column) candidates.push_back(column);
  for (const std::uint32_t anchor : anchors) candidates = independent_of(anchor, candidates, rows);
  return candidates;
}

std::size_t largest_family(Columns candidates, std::size_t rows) {
  std::size_t largest = 0;
  while (candidates.size() > largest) {
    const std::uint32_t column = candidates.back();
    candidates.pop_back();
    largest = (std::max)(largest, 1 + largest_family(independent_of(column, candidates, rows), rows));
  }
  return largest;
}

RoomSearch::Outcome search(std::size_t rows, std::size_t members, std::size_t anchors,
                           const std::vector<std::uint32_t>& valid) {
  detail::Monitor monitor;
  return RoomSearch(rows, members, anchors, valid, monitor).run(RoomSearch::most_steps);
}

TEST_CASE("the room search never denies room that trying all columns finds, and mostly sees where it ends") {
  constexpr std::size_t rows = 6;
  std::map<std::vector<std::uint32_t>, std::size_t> room;
  for (std::uint32_t ones = 1; ones < rows; ++ones) {
    for (std::uint32_t both = 0; both < 1U << (2 * rows); ++both) {
      const Columns anchors{(1U << ones) - 1, both >> rows, both % (1U << rows)};
      std::size_t& most = room[combinations_of(anchors, rows)];
      most = (std::max)(most, largest_family(candidates_beside(anchors, rows), rows));
    }
  }
  std::size_t compared = 0;
  std::size_t exact = 0;
  for (const auto& [valid, most] : room) {
    if (most == 0) continue;
    REQUIRE(search(rows, most, 3, valid) == RoomSearch::Outcome::may_have_room);
    ++compared;
    exact += search(rows, most + 1, 3, valid) == RoomSearch::Outcome::no_room ? 1U : 0U;
  }
  CHECK(compared > 100);
  CHECK(2 * exact > compared);
}

TEST_CASE("the room search finds room for a family that stands beside many related anchors") {
  Random random(1);
  std::size_t compared = 0;
  for (std::size_t trial = 0; trial < 150; ++trial) {
    const std::size_t rows = 7 + trial % 3;
    const auto any_column = [&] { return static_cast<std::uint32_t>(random.below(std::size_t{1} << rows)); };
    const auto dense_column = [&] {
      const std::uint32_t column = any_column();
      return column | any_column();
    };
    Columns anchors{dense_column()};
    // Children of the first anchor are often twins. One that would leave no room is passed over.
    for (std::size_t tries = 0; tries < 12 && anchors.size() < 6; ++tries) {
      const std::uint32_t parent = random.below(4) == 0 ? any_column() : anchors[0];
      anchors.push_back(parent & dense_column());
      if (candidates_beside(anchors, rows).size() < 4) anchors.pop_back();
    }
    std::size_t members = 0;
    for (Columns left = candidates_beside(anchors, rows); !left.empty(); ++members) {
      const auto balanced = std::find_if(left.begin(), left.end(), [&](std::uint32_t column) {
        return detail::portable::count_bits(column) == rows / 2;
      });
      left = independent_of(balanced == left.end() ? left.front() : *balanced, left, rows);
    }
    if (members == 0) continue;
    REQUIRE(search(rows, members, anchors.size(), combinations_of(anchors, rows)) ==
            RoomSearch::Outcome::may_have_room);
    ++compared;
  }
  CHECK(compared > 100);
}

std::optional<Certificate::Crowding> crowding_of(const FeatureModel& model, std::size_t products) {
  detail::RunContext context(1);
  const detail::ReducedModel reduced(model, {}, context.monitor);
  if (reduced.size() < 2) return std::nullopt;
  const detail::Incidence complete(detail::first_rows(reduced, 2, {}, 1, context), 2 * reduced.size(),
                                   context.kernels);
  const detail::Implications implications(reduced, complete, 2, context);
  detail::CrowdingSearch finder({reduced, complete, implications, 2}, context);
  while (finder.has_attempts_for(products)) {
    if (auto found = finder.attempt(products)) return found;
  }
  return std::nullopt;
}

TEST_CASE("on random small models a crowding is found only below the true minimum, and it holds") {
  std::size_t found = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    Random random(seed);
    const FeatureModel model(FeatureNames(numbered_names(5)), random_cnf(random, 3, 1 + seed % 3));
    if (brute_force::products(model).empty()) continue;
    const std::size_t minimum = brute_force::CoverTable(model, 2, model.features()).fewest_products();
    REQUIRE_FALSE(crowding_of(model, minimum));
    Certificate certificate{.crowding = crowding_of(model, minimum - 1)};
    if (!certificate.crowding) continue;
    REQUIRE(verify_certificate(model, certificate).lower_bound == minimum);
    ++certificate.crowding->products;
    REQUIRE_FALSE(verify_certificate(model, certificate).accepted);
    ++found;
  }
  CHECK(found > 20);
}

/// Free features beside three alternatives, of which one has six options.
FeatureModel crowded_model() {
  return ModelBuilder("Root")
      .optional("Root", numbered_names(56))
      .exclusive_or("Root", {"X", "Y", "Z"})
      .optional("X", numbered_names(6, "X"))
      .build();
}

TEST_CASE("a crowding proves a sample of many free features minimal, in version 2 of the format") {
  const FeatureModel model = crowded_model();
  const Result result = Auto{.effort = 100}(model, {});
  CHECK(result.sample.size() == 11);
  REQUIRE(result.certificate.crowding);
  CHECK(verify_certificate(model, result.certificate).lower_bound == 11);
  std::stringstream text;
  write_certificate(text, result.certificate, model);
  CHECK(text.str().starts_with("twise-certificate 2\n"));
  CHECK(read_certificate(text, model) == result.certificate);
}

TEST_CASE("a forged crowding is rejected") {
  const FeatureModel model = crowded_model();
  const Certificate::Crowding honest = crowding_of(model, 10).value_or(Certificate::Crowding());
  REQUIRE(verify_certificate(model, {.crowding = honest}).lower_bound == 11);
  CHECK_FALSE(verify_certificate(model, {.crowding = honest}, {.strength = 1}).accepted);
  CHECK_FALSE(verify_certificate(model, {.crowding = honest}, {.scope = Scope::leaves()}).accepted);
  std::vector<Certificate::Crowding> forged(8, honest);
  forged[0].products = 14;
  forged[1].products = 40;
  forged[2].members.push_back(honest.members.front());
  forged[3].members.push_back(honest.anchors.back());
  forged[4].members.resize(2);
  forged[5].members.clear();
  forged[6].anchors.push_back(on(model["Root"]));  // no candidate splits its column
  forged[7].anchors.assign(25, honest.anchors.front());
  for (const Certificate::Crowding& claim : forged)
    CHECK_FALSE(verify_certificate(model, {.crowding = claim}).accepted);
}

}  // namespace twise::test::crowding
