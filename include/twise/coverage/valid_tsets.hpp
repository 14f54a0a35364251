#pragma once

#include <array>
#include <cstddef>
#include <iterator>
#include <span>
#include <vector>

#include "twise/coverage/tset.hpp"
#include "twise/model/feature_model.hpp"
#include "twise/model/scope.hpp"
#include "twise/sat/cdcl.hpp"
#include "twise/support/bits.hpp"
#include "twise/support/random.hpp"

namespace twise {
namespace detail {

/// Answers whether some product holds all of a few choices. It remembers the products that it finds, as
/// a bitset per choice, so most answers are an intersection and not a solver call.
class ValidityOracle {
 public:
  explicit ValidityOracle(const FeatureModel& model) : solver_(model.cnf()), witnesses_(2 * model.size()) {}

  bool is_valid(std::span<const Choice> choices) {
    for (std::size_t word = 0; word < words_for(count_); ++word) {
      Word holding = ~Word{0};
      for (const Choice choice : choices) holding &= witnesses_[choice.literal().index()][word];
      if (holding != 0) return true;
    }
    literals_.clear();
    for (const Choice choice : choices) literals_.push_back(choice.literal());
    if (solver_.solve(literals_) != Answer::satisfiable) return false;
    for (std::size_t index = 0; index < witnesses_.size(); ++index) {
      witnesses_[index].resize(words_for(count_ + 1));
      if (solver_.holds(Literal::from_index(index))) set_bit(witnesses_[index], count_);
      if (index % 2 == 0) solver_.prefer(Literal(index / 2, random_.coin()));
    }
    ++count_;
    return true;
  }

 private:
  CdclSolver solver_;
  std::vector<std::vector<Word>> witnesses_;
  std::size_t count_ = 0;
  std::vector<Literal> literals_;
  Random random_{0};
};

}  // namespace detail

/// The valid t-sets of a model: a single-pass range that works each one out when it is reached.
template <std::size_t T>
  requires Strength<T>
class ValidTSets {
 public:
  class Iterator {
   public:
    using value_type = TSet<T>;
    using difference_type = std::ptrdiff_t;

    Iterator() = default;
    explicit Iterator(ValidTSets& range) : range_(&range) {}
    TSet<T> operator*() const { return TSet<T>(range_->choices_); }
    Iterator& operator++() {
      ++range_->places_[T - 1];
      range_->seek(T - 1);
      return *this;
    }
    void operator++(int) { ++*this; }
    bool operator==(std::default_sentinel_t /*end*/) const { return range_->done_; }

   private:
    ValidTSets* range_ = nullptr;
  };

  ValidTSets(const FeatureModel& model, const Scope& scope)
      : features_(scope.features(model)), oracle_(model) {
    seek(0);
  }

  Iterator begin() { return Iterator(*this); }
  [[nodiscard]] std::default_sentinel_t end() const { return {}; }

 private:
  /// Moves on to the next valid t-set, given that the choices before `depth` are valid together.
  void seek(std::size_t depth) {
    while (true) {
      const std::size_t feature = places_[depth] / 2;
      if (feature + (T - depth) > features_.size()) {
        done_ = depth == 0;
        if (done_) return;
        ++places_[--depth];
        continue;
      }
      choices_[depth] = {features_[feature], places_[depth] % 2 != 0};
      if (!oracle_.is_valid(std::span(choices_).first(depth + 1))) {
        ++places_[depth];
      } else if (depth + 1 < T) {
        places_[++depth] = 2 * (feature + 1);
      } else {
        return;
      }
    }
  }

  std::vector<Feature> features_;
  detail::ValidityOracle oracle_;
  std::array<std::size_t, T> places_{};  // twice the place in `features_`, plus 1 if selected
  std::array<Choice, T> choices_{};
  bool done_ = false;
};

/// The t-sets that some valid product covers, in rising order. There are none if the model is void or
/// has fewer than T features in scope. To count them, `count_valid_tsets` is far faster.
template <std::size_t T>
  requires Strength<T>
ValidTSets<T> valid_tsets(const FeatureModel& model, const Scope& scope = {}) {
  return {model, scope};
}

}  // namespace twise
