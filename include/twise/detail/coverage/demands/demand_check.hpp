#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "twise/detail/coverage/building/completion.hpp"
#include "twise/detail/coverage/counting/plain_check.hpp"
#include "twise/detail/coverage/demands/sub_model_rows.hpp"
#include "twise/detail/support/lean_vector.hpp"

// Checks a sample against all `Demands`, by plain checks.
//
// With negative values, a demand takes two. The first is on the positive model, where rows with such a value
// are invalid and so cover nothing. The second is on the whole model, with further positive rows that
// complete the first: what is still missing then is what only a row with a negative value can hold.

namespace twise::detail {

/// What a sample covers of each demand.
struct DemandsCoverage {
  struct Other {
    std::string title;
    PlainCoverage coverage;
  };

  PlainCoverage primary;
  LeanVector<Other> others{};

  /// Whether all products are valid, and only t-sets of the primary demand may be missing.
  [[nodiscard]] bool is_complete_apart_from_primary() const {
    for (const Other& other : others) {
      if (!other.coverage.covers_all()) return false;
    }
    return primary.invalid_products.empty();
  }

  [[nodiscard]] bool is_complete() const { return primary.covers_all() && is_complete_apart_from_primary(); }
};

class DemandCheck {
 public:
  /// All arguments have to outlast it.
  DemandCheck(const FeatureModel& model, const Demands& demands, const Sample& sample, std::size_t listed,
              RunContext& context)
      : model_(model), demands_(demands), sample_(sample), listed_(listed), context_(context) {}

  DemandsCoverage run() {
    DemandsCoverage coverage{check(demands_.list()[0])};
    const auto add = [&](std::string title, PlainCoverage part) {
      coverage.others.push_back({std::move(title), std::move(part)});
    };
    for (const Demand& demand : demands_.list().subspan(1)) add(title_of(demand), check(demand));
    if (demands_.has_sub_models()) add("the rows of the sub-models", check_sub_model_rows());
    if (!demands_.test_set().empty()) add("the test set", check_test_set(coverage.primary.invalid_products));
    return coverage;
  }

 private:
  [[nodiscard]] std::string title_of(const Demand& demand) const {
    constexpr std::size_t most_names = 8;
    std::string title = demand.kind == Demand::Kind::sub_model  ? "sub-model "
                        : demand.kind == Demand::Kind::relation ? "relation "
                                                                : "";
    for (std::size_t i = 0; i < demand.parameters.size() && i <= most_names; ++i)
      title += (i > 0 ? ", " : "") + (i < most_names ? model_.name(demand.parameters[i]) : "...");
    return concat({title, " at strength ", demand.strength});
  }

  PlainCoverage check(const Demand& demand) {
    const ReducedModel positive(demands_.positive_model(), demand.scope, context_.monitor);
    PlainCoverage first = check_plainly(positive, sample_, demand.strength, listed_, context_);
    if (demands_.negative_values().empty()) return first;
    Sample completed = sample_;
    for (const Product& product :
         lacking_products(positive, sample_, first.invalid_products, demand.strength, 0, context_))
      completed.add(product);
    PlainCoverage whole = check_plainly(ReducedModel(model_, demand.scope, context_.monitor), completed,
                                        demand.strength, listed_ - first.missing.size(), context_);
    whole.covered_tsets -= first.valid_tsets - first.covered_tsets;
    whole.missing.insert(whole.missing.end(), first.missing.begin(), first.missing.end());
    std::sort(whole.missing.begin(), whole.missing.end());
    return whole;
  }

  PlainCoverage check_sub_model_rows() {
    const std::vector<std::size_t> others = invalid_products(demands_.positive_model(), sample_, context_);
    if (others.size() == sample_.size()) return {};
    const auto for_each_positive = [&](const auto& visit) {
      for (std::size_t place = 0; place < sample_.size(); ++place) {
        if (!std::binary_search(others.begin(), others.end(), place)) visit(sample_[place]);
      }
    };
    SubModelRows rows(demands_);
    for_each_positive([&](const Product& product) {
      for (std::size_t sub_model = 0; sub_model < rows.size(); ++sub_model) rows.add(sub_model, product);
    });
    const FeatureModel outer = rows.outer_model();
    Sample extended(outer.names());
    for_each_positive([&](const Product& product) { extended.add(rows.to_outer(product)); });
    const Demand demand = rows.outer_demand();
    PlainCoverage coverage = check_plainly(ReducedModel(outer, demand.scope, context_.monitor), extended,
                                           demand.strength, listed_, context_);
    for (PartialProduct& tset : coverage.missing) tset = rows.from_outer(tset);
    return coverage;
  }

  [[nodiscard]] PlainCoverage check_test_set(const std::vector<std::size_t>& invalid) const {
    PlainCoverage coverage{.valid_tsets = demands_.test_set().size()};
    for (const PartialProduct& row : demands_.test_set()) {
      bool is_there = false;
      for (std::size_t place = 0; place < sample_.size() && !is_there; ++place)
        is_there = sample_[place].covers(row) && !std::binary_search(invalid.begin(), invalid.end(), place);
      if (is_there) ++coverage.covered_tsets;
      if (!is_there && coverage.missing.size() < listed_) coverage.missing.push_back(row);
    }
    return coverage;
  }

  const FeatureModel& model_;
  const Demands& demands_;
  const Sample& sample_;
  std::size_t listed_;
  RunContext& context_;
};

}  // namespace twise::detail
