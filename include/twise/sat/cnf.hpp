#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <span>
#include <utility>
#include <vector>

#include "twise/sat/literal.hpp"

namespace twise {

class Cnf;

namespace detail {
inline Cnf cnf_of(std::size_t variables, std::vector<Literal> literals, std::vector<std::size_t> ends);
}  // namespace detail

/// A disjunction of literals, viewed where it is stored.
using Clause = std::span<const Literal>;

/// A conjunction of clauses. A variable that is in no clause is free.
class Cnf {
 public:
  Cnf() = default;
  explicit Cnf(std::size_t variables) : variables_(variables) {}

  [[nodiscard]] std::size_t variables() const { return variables_; }
  /// The number of clauses.
  [[nodiscard]] std::size_t size() const { return ends_.size(); }
  /// The number of literals in all clauses together.
  [[nodiscard]] std::size_t length() const { return literals_.size(); }

  /// `index` is below `size()`. The view lasts until the next `add`.
  [[nodiscard]] Clause operator[](std::size_t index) const {
    const std::size_t begin = index == 0 ? 0 : ends_[index - 1];
    return {literals_.data() + begin, ends_[index] - begin};
  }

  /// Adds a variable, and returns its positive literal.
  Literal add_variable() { return {variables_++, true}; }

  /// Adds a clause as it is, and any variables that it brings. `clause` is not a view of this formula.
  void add(Clause clause) {
    for (const Literal literal : clause) {
      variables_ = (std::max)(variables_, literal.variable() + 1);
      literals_.push_back(literal);
    }
    ends_.push_back(literals_.size());
  }
  void add(std::initializer_list<Literal> clause) { add(Clause(clause.begin(), clause.size())); }

  class Iterator {
   public:
    using value_type = Clause;
    using difference_type = std::ptrdiff_t;

    Iterator() = default;
    Iterator(const Cnf& cnf, std::size_t index) : cnf_(&cnf), index_(index) {}
    Clause operator*() const { return (*cnf_)[index_]; }
    Iterator& operator++() {
      ++index_;
      return *this;
    }
    Iterator operator++(int) { return {*cnf_, index_++}; }
    bool operator==(const Iterator&) const = default;

   private:
    const Cnf* cnf_ = nullptr;
    std::size_t index_ = 0;
  };

  [[nodiscard]] Iterator begin() const { return {*this, 0}; }
  [[nodiscard]] Iterator end() const { return {*this, size()}; }

 private:
  friend Cnf detail::cnf_of(std::size_t variables, std::vector<Literal> literals,
                            std::vector<std::size_t> ends);

  std::size_t variables_ = 0;
  std::vector<Literal> literals_;
  std::vector<std::size_t> ends_;
};

namespace detail {

/// From all literals in a row, each of a variable below `variables`, and the place where each clause ends.
inline Cnf cnf_of(std::size_t variables, std::vector<Literal> literals, std::vector<std::size_t> ends) {
  Cnf cnf(variables);
  cnf.literals_ = std::move(literals);
  cnf.ends_ = std::move(ends);
  return cnf;
}

}  // namespace detail
}  // namespace twise
