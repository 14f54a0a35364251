#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "twise/generators/generator.hpp"
#include "twise/support/definitions.hpp"

namespace twise {

/// What `update` did with one product.
struct Revision {
  enum class Fate : std::uint8_t {
    kept,
    mended,
    dropped,  ///< mending would change most of it, or make it the same as another
  };

  Fate fate = Fate::kept;
  /// Its place in the new sample, unless it was dropped.
  std::optional<std::size_t> place{};
  /// The choices that it has, or would have needed, in place of its own.
  PartialProduct changes{};
};

/// A sample that was carried over to a changed model.
struct Update {
  /// The kept and mended products in their old order, and then the added ones.
  Result result{};
  /// One for each old product.
  std::vector<Revision> revisions{};
  std::size_t added = 0;
};

/// Carries a sample over to a changed model. `old` is what its products say about the features that
/// still exist (see `choices_of` and `read_old_sample`). A product that is still valid stays as it is, and
/// one that is not gets the fewest changes that make it so; where finding those is too hard, none that could
/// be left out. New features are filled in, and products are added for what is still missing. Throws as
/// `generate` does.
[[nodiscard]] Update update(const FeatureModel& model, std::span<const PartialProduct> old,
                            const Options& options = {});

}  // namespace twise

#if TWISE_DEFINITIONS

#include <algorithm>
#include <set>
#include <utility>

#include "twise/generators/shrink/shrink.hpp"
#include "twise/model/nearest.hpp"

namespace twise {

TWISE_INLINE Update update(const FeatureModel& model, std::span<const PartialProduct> old,
                           const Options& options) {
  detail::Workshop shop = detail::open_workshop(options);
  std::vector<PartialProduct> products(old.begin(), old.end());

  Update outcome;
  detail::NearestProducts nearest(model, shop.monitor);
  std::set<PartialProduct> present;
  for (PartialProduct& product : products) {
    shop.monitor.throw_if_stopped();
    std::sort(product.begin(), product.end());
    const PartialProduct& changes =
        outcome.revisions.emplace_back(Revision{.changes = nearest.changes(product)}).changes;
    for (Choice& choice : product) {
      if (std::binary_search(changes.begin(), changes.end(), Choice{choice.feature, !choice.selected}))
        choice.selected = !choice.selected;
    }
    if (changes.empty()) present.insert(product);
  }

  std::vector<PartialProduct> keep;
  for (std::size_t i = 0; i < products.size(); ++i) {
    Revision& revision = outcome.revisions[i];
    if (!revision.changes.empty()) {
      const bool worthwhile =
          2 * revision.changes.size() <= products[i].size() && present.insert(products[i]).second;
      revision.fate = worthwhile ? Revision::Fate::mended : Revision::Fate::dropped;
    }
    if (revision.fate == Revision::Fate::dropped) continue;
    revision.place = keep.size();
    keep.push_back(std::move(products[i]));
  }
  outcome.result = detail::cover_and_shrink(model, keep, options, {}, shop);
  outcome.added = outcome.result.sample.size() - keep.size();
  return outcome;
}

}  // namespace twise

#endif
