#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "twise/coverage/tset.hpp"
#include "twise/detail/coverage/reducing/reduced_model.hpp"
#include "twise/detail/support/bits/kernels.hpp"
#include "twise/detail/support/lean_vector.hpp"
#include "twise/detail/support/multiply_add.hpp"
#include "twise/support/error.hpp"

// Works out how many t-sets of the user's features one set of reduced literals stands for. The algorithms run
// on a `ReducedModel`, in which equivalent choices are the *members* of one literal and those that always
// hold are *constants* without a variable. Counts are reported over all features, and `TSetCounter`
// converts them with this.
//
// A set of k <= t literals stands for each way to pick t features from the literals' members and the
// constants, at least one member for each literal. That is the coefficient of x^t in a product of
// polynomials: (1 + x)^m - 1 for a literal with m members, and (1 + x)^c for c constants. Every t-set of
// features belongs to exactly one such set. With weights, a selected feature of weight w contributes the
// factor 1 + w x, and the coefficient is the t-sets' total weight. Adding a literal to a set costs O(t^2).

namespace twise::detail {

/// An exact count. It throws `LimitError` where it would wrap around.
class Count {
 public:
  Count() = default;
  explicit Count(std::uint64_t value) : value_(value) {}

  [[nodiscard]] std::uint64_t value() const { return value_; }

  Count& operator+=(Count other) {
    if (other.value_ > most - value_) overflow();
    value_ += other.value_;
    return *this;
  }

  Count operator*(Count other) const {
    // Two factors below 2^32 need no division to be known to fit.
    if (((value_ | other.value_) >> 32U) != 0 && value_ != 0 && other.value_ > most / value_) overflow();
    return Count(value_ * other.value_);
  }

  bool operator==(const Count&) const = default;

 private:
  static constexpr std::uint64_t most = ~std::uint64_t{0};

  [[noreturn]] static void overflow() {
    throw LimitError("there are over 2^64 t-sets; lower the strength or narrow the scope");
  }

  std::uint64_t value_ = 0;
};

/// A number of t-sets, or their total weight.
template <class T>
concept Amount = std::same_as<T, Count> || std::same_as<T, double>;

/// `sum += a * b`.
inline void multiply_add(Count& sum, Count a, Count b) { sum += a * b; }

template <Amount Number>
class Multiplicities {
 public:
  /// Coefficient k is the number, or the weight, of the ways to pick k features.
  using Polynomial = std::array<Number, max_strength + 1>;

  /// The other functions name a literal by its *column*, its place in `literals`. `weights` are by feature;
  /// without them, each is 1.
  Multiplicities(const ReducedModel& model, std::span<const Literal> literals, std::size_t strength,
                 const Kernels& kernels, std::span<const Number> weights = {})
      : strength_(strength), kernels_(kernels), constants_(polynomial_of(model.constants(), weights)) {
    for (const Literal literal : literals)
      by_column_.push_back(polynomial_of(model.members(literal), weights));
    make_planes();
  }

  [[nodiscard]] std::size_t strength() const { return strength_; }

  /// The polynomial of the empty set.
  [[nodiscard]] const Polynomial& constants() const { return constants_; }

  /// The polynomial of a set with one more literal, of which at least one member is picked.
  [[nodiscard]] Polynomial extended(const Polynomial& set, std::size_t column) const {
    Polynomial result{};
    for (std::size_t i = 0; i < strength_; ++i) {
      for (std::size_t j = 1; i + j <= strength_; ++j)
        multiply_add(result[i + j], set[i], by_column_[column][j]);
    }
    return result;
  }

  /// The number, or the weight, of the ways to pick one member of a literal.
  [[nodiscard]] Number single_members(std::size_t column) const { return by_column_[column][1]; }

  /// The sum of that over these literals. It may clear some of `columns`.
  Number single_members(Bits columns) const {
    if constexpr (std::same_as<Number, Count>) {
      std::uint64_t sum = 0;
      for (std::size_t plane = 0; plane < planes_.rows(); ++plane)
        sum += std::uint64_t{kernels_.count_common(columns, planes_[plane].data())} << plane;
      return Count(sum);
    } else {
      auto sum = static_cast<double>(kernels_.clear_common(columns, planes_[0].data()));
      for_each_bit(columns, [&](std::size_t column) { sum += by_column_[column][1]; });
      return sum;
    }
  }

 private:
  /// A feature has its weight where it is selected.
  [[nodiscard]] Polynomial polynomial_of(std::span<const Choice> choices,
                                         std::span<const Number> weights) const {
    Polynomial result{Number(1)};
    for (const Choice choice : choices) {
      const bool weighted = choice.selected && !weights.empty();
      const Number weight = weighted ? weights[choice.feature.index()] : Number(1);
      for (std::size_t k = strength_; k > 0; --k) multiply_add(result[k], result[k - 1], weight);
    }
    return result;
  }

  /// Lets `single_members` count bits instead of visiting them. For counts, plane p has the columns whose
  /// number of members has bit p. For weights there is one plane, of the columns that weigh 1, which most do.
  void make_planes() {
    planes_ = BitMatrix(1, by_column_.size());
    for (std::size_t column = 0; column < by_column_.size(); ++column) {
      if constexpr (std::same_as<Number, Count>) {
        for_each_bit(by_column_[column][1].value(), 0, [&](std::size_t plane) {
          planes_.resize((std::max)(planes_.rows(), plane + 1));
          set_bit(planes_[plane], column);
        });
      } else if (by_column_[column][1] == 1) {
        set_bit(planes_[0], column);
      }
    }
  }

  std::size_t strength_;
  Kernels kernels_;
  Polynomial constants_;
  LeanVector<Polynomial> by_column_;
  BitMatrix planes_;
};

}  // namespace twise::detail
