#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "twise/detail/coverage/walking/literal_set.hpp"
#include "twise/detail/support/flat_lists.hpp"
#include "twise/detail/support/keyed.hpp"
#include "twise/detail/support/multiply_add.hpp"
#include "twise/detail/support/run/memory.hpp"
#include "twise/support/error.hpp"

// The literals of a `ReducedModel` that a sample has to cover. They come in *dimensions*: lists of which
// every row holds exactly one. A feature's dimension is the two literals of a variable. A parameter with more
// values has a variable for each, and only the literal "has this value" is to be covered. No two dimensions
// share a variable, so every row holds as many literals to cover as there are dimensions, and a set of fewer
// than t is part of a t-set.

namespace twise::detail {

class Dimensions {
 public:
  static constexpr std::uint32_t none = ~std::uint32_t{0};

  [[nodiscard]] std::size_t size() const { return literals_.size(); }
  [[nodiscard]] std::span<const Literal> operator[](std::size_t dimension) const {
    return literals_[dimension];
  }
  /// Those of all dimensions, one after the other, and where each dimension starts.
  [[nodiscard]] std::span<const Literal> literals() const { return literals_.items(); }
  [[nodiscard]] std::span<const std::uint32_t> starts() const { return literals_.starts(); }
  /// The dimension that has one of the variable's literals, or `none`.
  [[nodiscard]] std::uint32_t of(std::size_t variable) const {
    return variable < by_variable_.size() ? by_variable_[variable] : none;
  }
  /// Whether the literals are the two of one variable.
  static bool is_boolean(std::span<const Literal> literals) {
    return literals.size() == 2 && literals[0] == ~literals[1];
  }
  [[nodiscard]] bool are_boolean() const { return literals().size() == 2 * by_variable_.size(); }

  /// Their numbers, the largest dimension first.
  [[nodiscard, gnu::cold]] std::vector<std::uint32_t> by_size() const {
    LeanVector<Keyed> order;
    for (std::size_t i = 0; i < size(); ++i) order.push_back({~std::uint64_t{literals_[i].size()}, i});
    sort_by_key(order);
    std::vector<std::uint32_t> numbers(size());
    for (std::size_t i = 0; i < size(); ++i) numbers[i] = static_cast<std::uint32_t>(order[i].id);
    return numbers;
  }

  void add(std::span<const Literal> dimension) {
    for (const Literal literal : dimension) {
      while (by_variable_.size() <= literal.variable()) by_variable_.push_back(none);
      by_variable_[literal.variable()] = static_cast<std::uint32_t>(size());
      literals_.append(literal);
    }
    literals_.end_list();
    for (std::size_t k = max_strength; k > 0; --k)
      multiply_add(tsets_[k], tsets_[k - 1], static_cast<double>(dimension.size()));
  }

  /// The number of literals in a t-set: the strength, or the number of dimensions if they are fewer.
  [[nodiscard]] std::size_t fitted(std::size_t strength) const { return (std::min)(strength, size()); }
  /// The number of t-sets, valid or not.
  [[nodiscard]] double tsets(std::size_t strength) const { return tsets_[fitted(strength)]; }
  /// For messages: `12 independent features`.
  [[nodiscard]] std::string description() const {
    return concat({size(), are_boolean() ? " independent features" : " independent parameters"});
  }

  /// T-sets are streamed, so memory alone would let a request run for years. This throws `LimitError` for
  /// such a request, and for one whose t-sets do not fit a `TSetKey`.
  void require_tractable(std::size_t strength) const {
    constexpr double most_tsets = 1e12;
    const std::size_t most_variables = TSetPacking(fitted(strength)).most_literals() / 2;
    if (tsets(strength) <= most_tsets && by_variable_.size() <= most_variables) return;
    const std::string cause =
        tsets(strength) > most_tsets
            ? concat({"at one bit each, its t-sets would take about ", describe_bytes(tsets(strength) / 8),
                      " of memory, and the most that can be worked through is ",
                      describe_bytes(most_tsets / 8)})
            : concat({"at that strength they may have ", most_variables, " values in all"});
    throw LimitError(concat({"strength ", fitted(strength), " over ", description(), " cannot fit: ", cause,
                             "; lower the strength or narrow the scope"}));
  }

 private:
  FlatLists<Literal> literals_;
  std::vector<std::uint32_t> by_variable_;
  std::array<double, max_strength + 1> tsets_{1};  // by strength
};

}  // namespace twise::detail
