#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "twise/model/builder.hpp"
#include "twise/support/random.hpp"

namespace twise::test {

/// F0, F1, ...
inline std::vector<std::string> numbered_names(std::size_t count, const std::string& stem = "F") {
  std::vector<std::string> names;
  names.reserve(count);
  for (std::size_t i = 0; i < count; ++i) names.push_back(stem + std::to_string(i));
  return names;
}

/// A formula over the first `features` features, with every operator, at most `depth` operators deep.
inline Formula random_formula(Random& random, std::size_t features, std::size_t depth) {
  if (depth == 0 || random.below(8) == 0) return Choice{Feature(random.below(features)), random.coin()};
  const std::size_t kind = random.below(9);
  std::vector<Formula> operands;
  for (std::size_t count = kind < 5 ? 2 : 1 + random.below(4); count > 0; --count) {
    operands.push_back(random_formula(random, features, depth - 1));
  }
  if (kind == 0) return !(operands[0] & operands[1]);
  if (kind == 1) return iff(operands[0], operands[1]);
  if (kind < 5) return implies(operands[0], operands[1]);
  if (kind == 5) return all_of(operands);
  return kind == 6 ? at_most_one(operands) : any_of(operands);
}

/// A tree of exactly `features` features, with all kinds of groups, abstract features and up to
/// `most_constraints` arbitrary constraints. Some are void.
inline FeatureModel random_tree_model(std::uint64_t seed, std::size_t features = 10,
                                      std::size_t most_constraints = 3) {
  Random random(seed);
  const std::vector<std::string> names = numbered_names(features);
  ModelBuilder builder(names[0]);
  for (std::size_t added = 1; added < features;) {
    const Feature parent(random.below(added));
    const std::size_t kind = random.below(8);
    if (kind == 0) {
      builder.add_mandatory(parent, names[added++]);
    } else if (kind < 5) {
      builder.add_optional(parent, names[added++]);
    } else {
      const std::size_t members = (std::min)(1 + random.below(5), features - added);
      const std::size_t least = kind < 7 ? 1 : random.below(members + 1);
      const std::size_t most = kind == 5 ? 1 : kind == 6 ? Group::unbounded : least + random.below(3);
      const std::size_t group = builder.add_group(parent, least, most);
      for (std::size_t k = 0; k < members; ++k) builder.add_member(group, names[added++]);
    }
  }
  for (std::size_t i = 0; i < features; ++i) builder.set_abstract(Feature(i), random.below(5) == 0);
  for (std::size_t count = random.below(most_constraints + 1); count > 0; --count) {
    const std::size_t depth = 1 + random.below(3);
    builder.constraint(random_formula(random, features, depth));
  }
  return builder.build();
}

/// Clauses of `shortest` to `longest` literals. Repeated literals and tautologies occur.
inline Cnf random_cnf(Random& random, std::size_t variables, std::size_t clauses, std::size_t shortest = 2,
                      std::size_t longest = 4) {
  Cnf cnf(variables);
  for (std::size_t i = 0; i < clauses; ++i) {
    std::vector<Literal> clause(shortest + random.below(longest - shortest + 1));
    for (Literal& literal : clause) literal = Literal::from_index(random.below(2 * variables));
    cnf.add(clause);
  }
  return cnf;
}

/// Plain CNF over `features` features and `auxiliaries` further variables that the features do not define.
inline FeatureModel random_cnf_model(std::uint64_t seed, std::size_t features = 8,
                                     std::size_t auxiliaries = 0) {
  Random random(seed);
  const std::size_t variables = features + auxiliaries;
  const std::size_t clauses = variables / 2 + random.below(2 * variables);
  return {FeatureNames(numbered_names(features)), random_cnf(random, variables, clauses)};
}

/// By turns a tree, plain CNF, a tree, and CNF with auxiliary variables. Some are void.
inline FeatureModel random_model(std::uint64_t seed, std::size_t features = 9) {
  if (seed % 2 == 0) return random_tree_model(seed, features);
  return random_cnf_model(seed, features, seed % 4 == 1 ? 0 : 3);
}

inline FeatureModel one_feature_model() { return ModelBuilder("Only").build(); }

inline FeatureModel only_core_model() {
  return ModelBuilder("Root").mandatory("Root", {"A", "B", "C"}).mandatory("A", {"D", "E", "F"}).build();
}

inline FeatureModel void_model() {
  return ModelBuilder("Root")
      .mandatory("Root", {"A", "B"})
      .optional("Root", {"C", "D", "E"})
      .exclude("A", "B")
      .build();
}

/// Seven features, of which only F1 and F2 are in a clause.
inline FeatureModel free_features_model() {
  Cnf cnf;
  cnf.add({Literal(1, false), Literal(2, true)});
  return {FeatureNames(numbered_names(7)), std::move(cnf)};
}

/// One feature, only core features, a void model, and features in no clause.
inline std::vector<FeatureModel> edge_case_models() {
  return {one_feature_model(), only_core_model(), void_model(), free_features_model()};
}

/// The edge cases, then `count` random models. Some are void.
inline std::vector<FeatureModel> small_models(std::size_t count, std::size_t features = 9) {
  std::vector<FeatureModel> models = edge_case_models();
  for (std::uint64_t seed = 0; seed < count; ++seed) models.push_back(random_model(seed, features));
  return models;
}

}  // namespace twise::test
