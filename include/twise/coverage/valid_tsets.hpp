#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <utility>
#include <vector>

#include "twise/coverage/tset.hpp"
#include "twise/detail/coverage/walking/valid_tset_cursor.hpp"
#include "twise/detail/model/values/factors.hpp"
#include "twise/model/feature_model.hpp"
#include "twise/model/scope.hpp"

namespace twise {

/// The range that `valid_tsets` returns. Each `begin()` starts anew, and its iterator outlives the range.
template <std::size_t T>
  requires Strength<T>
class TSetRange {
 public:
  class Iterator {
   public:
    using value_type = TSet<T>;
    using difference_type = std::ptrdiff_t;

    TSet<T> operator*() const { return cursor_.tset(); }
    Iterator& operator++() {
      cursor_.next();
      return *this;
    }
    void operator++(int) { ++*this; }
    bool operator==(std::default_sentinel_t /*end*/) const { return cursor_.done(); }

   private:
    friend TSetRange;
    explicit Iterator(const TSetRange& range) : cursor_(range.model_, range.values_) {}

    detail::ValidTSetCursor<T> cursor_;
  };

  TSetRange(const FeatureModel& model, const Scope& scope) : model_(model) {
    const detail::Factors factors(model, scope);
    values_.assign(factors.values().begin(), factors.values().end());
    std::sort(values_.begin(), values_.end());
  }

  [[nodiscard]] Iterator begin() const { return Iterator(*this); }
  [[nodiscard]] static std::default_sentinel_t end() { return {}; }

 private:
  FeatureModel model_;
  std::vector<Choice> values_;
};

/// The t-sets that some valid product covers, in rising order, each found only when it is asked for. There
/// are none if the model is void or has fewer than T features or parameters in scope; what a sample then has
/// to cover is found with `effective_strength` as T. To count them, `count_valid_tsets` is far faster.
template <std::size_t T>
  requires Strength<T>
[[nodiscard]] TSetRange<T> valid_tsets(const FeatureModel& model, const Scope& scope = {}) {
  return {model, scope};
}

}  // namespace twise
