#pragma once

#include <algorithm>
#include <boost/dynamic_bitset.hpp>
#include <cstddef>
#include <vector>

#include "helpers/brute_force.hpp"

// Exact optima of tiny models, by exhaustive search over their products.

namespace twise::test::brute_force {

/// Which of the valid t-sets each valid product covers.
class CoverTable {
 public:
  using TSets = boost::dynamic_bitset<>;

  CoverTable(const FeatureModel& model, std::size_t strength, const std::vector<Feature>& scope) {
    const std::vector<Product> all = products(model);
    const auto valid = covered_tsets(all, strength, scope);
    tsets_.assign(valid.begin(), valid.end());
    for (const Product& product : all) rows_.push_back(covered_by(product));
    std::sort(rows_.begin(), rows_.end());
    rows_.erase(std::unique(rows_.begin(), rows_.end()), rows_.end());
  }

  [[nodiscard]] const std::vector<PartialProduct>& tsets() const { return tsets_; }
  /// Products that differ in scope.
  [[nodiscard]] std::size_t distinct_products() const { return rows_.size(); }

  [[nodiscard]] TSets covered_by(const Product& product) const {
    TSets covered(tsets_.size());
    for (std::size_t i = 0; i < tsets_.size(); ++i) covered[i] = product.covers(tsets_[i]);
    return covered;
  }

  /// The fewest products that cover what `given` does not.
  [[nodiscard]] std::size_t fewest_products(const std::vector<Product>& given = {}) const {
    TSets missing = ~TSets(tsets_.size());
    for (const Product& product : given) missing -= covered_by(product);
    std::size_t count = 0;
    while (!can_cover(missing, count, rows_)) ++count;
    return count;
  }

  /// The most t-sets that so many products cover.
  [[nodiscard]] std::size_t most_covered(std::size_t count) const {
    return most_covered(TSets(tsets_.size()), count, 0);
  }

 private:
  /// Branches on the missing t-set that the fewest rows cover. A row that was tried is not needed again.
  static bool can_cover(const TSets& missing, std::size_t count, std::vector<TSets> rows) {
    if (missing.none() || count == 0) return missing.none();
    std::pair<std::ptrdiff_t, std::size_t> rarest{std::ssize(rows) + 1, 0};
    for (std::size_t i = missing.find_first(); i != TSets::npos; i = missing.find_next(i)) {
      rarest = (std::min)(
          rarest,
          std::pair(std::count_if(rows.begin(), rows.end(), [&](const TSets& row) { return row[i]; }), i));
    }
    for (std::size_t at = rows.size(); at-- > 0;) {
      if (!rows[at][rarest.second]) continue;
      const TSets rest = missing - rows[at];
      rows.erase(rows.begin() + static_cast<std::ptrdiff_t>(at));
      if (can_cover(rest, count - 1, rows)) return true;
    }
    return false;
  }

  [[nodiscard]] std::size_t most_covered(const TSets& covered, std::size_t count, std::size_t first) const {
    std::size_t most = covered.count();
    for (std::size_t i = first; count > 0 && i < rows_.size(); ++i)
      most = (std::max)(most, most_covered(covered | rows_[i], count - 1, i + 1));
    return most;
  }

  std::vector<PartialProduct> tsets_;
  std::vector<TSets> rows_;
};

}  // namespace twise::test::brute_force
