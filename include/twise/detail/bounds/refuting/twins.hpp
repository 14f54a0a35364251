#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "twise/sat/cnf.hpp"

// Finds variables that can trade places in a formula, such as the optional leaves under one parent. *Twins*
// are in binary clauses alone, and in the same ones: they imply the same literals, and so do their opposites.
// Variables in no clause are twins too, and are *free*.

namespace twise::detail {

class Twins {
 public:
  /// No variable of the `fixed` t-sets is a twin or free.
  [[gnu::cold]] Twins(const Cnf& cnf, std::span<const std::vector<Literal>> fixed)
      : partners_(2 * cnf.variables()), is_single_(cnf.variables()) {
    for (const Clause clause : cnf) {
      if (clause.size() != 2) {
        exclude(clause);
        continue;
      }
      partners_[clause[0].index()].push_back(clause[1]);
      partners_[clause[1].index()].push_back(clause[0]);
    }
    for (const std::vector<Literal>& tset : fixed) exclude(tset);
    for (std::vector<Literal>& list : partners_) std::sort(list.begin(), list.end());
  }

  [[nodiscard]] bool is_free(std::size_t variable) const {
    return !is_single_[variable] && partners(variable, true).empty() && partners(variable, false).empty();
  }

  /// The twin that was the last to be passed here, if there is one. Each variable may be passed once.
  [[gnu::cold]] std::optional<std::size_t> follow(std::size_t variable) {
    if (is_single_[variable]) return std::nullopt;
    for (std::size_t& last : latest_) {
      if (partners(last, true) == partners(variable, true) &&
          partners(last, false) == partners(variable, false))
        return std::exchange(last, variable);
    }
    latest_.push_back(variable);
    return std::nullopt;
  }

 private:
  void exclude(std::span<const Literal> literals) {
    for (const Literal literal : literals) is_single_[literal.variable()] = true;
  }

  [[nodiscard]] const std::vector<Literal>& partners(std::size_t variable, bool value) const {
    return partners_[Literal(variable, value).index()];
  }

  std::vector<std::vector<Literal>> partners_;  // by literal: the other ones of its binary clauses, sorted
  std::vector<bool> is_single_;                 // by variable
  std::vector<std::size_t> latest_;             // one variable of each kind
};

}  // namespace twise::detail
