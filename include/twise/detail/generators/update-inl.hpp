#pragma once

#include <algorithm>
#include <set>
#include <utility>

#include "twise/detail/generators/shrinking/shrink.hpp"
#include "twise/detail/model/analyses/nearest.hpp"
#include "twise/generators/update.hpp"
#include "twise/model/choices.hpp"  // Programs may rely on getting it from here.

// Defines `update`. Each old product gets the fewest changes that make it valid, from `NearestProducts`. It
// is dropped if they are more than half of its choices, or make it the same as another. The others become the
// products to keep of an ordinary run of the default generator.

namespace twise {

TWISE_INLINE Update update(const FeatureModel& model, std::span<const PartialProduct> old,
                           const Options& options) {
  detail::RunContext context = detail::start_run(options);
  std::vector<PartialProduct> products(old.begin(), old.end());

  Update outcome;
  detail::NearestProducts nearest(model, context.monitor);
  std::set<PartialProduct> present;
  for (PartialProduct& product : products) {
    context.monitor.throw_if_stopped();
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
  outcome.result = detail::cover_and_shrink(model, keep, {}, options, 1, context);
  outcome.added = outcome.result.sample.size() - keep.size();
  return outcome;
}

}  // namespace twise
