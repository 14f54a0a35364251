#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/coverage/building/row_builder.hpp"
#include "twise/detail/coverage/reducing/reduced_model.hpp"
#include "twise/detail/coverage/walking/literal_set.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/support/random.hpp"

// Builds rows (valid products, as bitsets over literals) that cover many t-sets of a given list.
// `GreedyCover` uses it at strength 3 and up.
//
// It is the method of conditional expectations, or Bryce and Colbourn's density algorithm. Were the rest of a
// partial row filled at random, a t-set of which it holds k literals and contradicts none would be covered
// with a chance in proportion to 2^k. Among v values the factor would be v; 2 (v - 1), which favours nearly
// complete t-sets more, gives smaller samples. A literal's *score* is the sum of those chances over the
// listed t-sets that have it. A row starts from its *seed*, a t-set of the literal that is in the most
// t-sets, and then takes, again and again, the literal whose score most exceeds its opposite's, if
// `RowBuilder` finds that it fits. What has no score is filled in at random. Scores are updated as the row
// gains literals, so a row costs about t^2 operations for each listed t-set, and a scan of the literals for
// each one taken.

namespace twise::detail {

class ListCover {
  using Chance = std::uint16_t;

 public:
  ListCover(std::vector<TSetKey> tsets, std::size_t strength, const ReducedModel& model, RowBuilder& builder,
            Random& random)
      : tsets_(std::move(tsets)),
        packing_(strength),
        dimensions_(model.dimensions()),
        most_growth_(growth_limits[strength]),
        builder_(builder),
        random_(random),
        degrees_(2 * model.size()) {
    rebuild_lists();
  }

  /// The memory that a list takes, per t-set: its key and a copy while it is collected, its entries in
  /// `pending_` and `chances_`, and an id for each of its literals.
  static constexpr std::size_t bytes_per_tset(std::size_t strength) {
    return 2 * sizeof(TSetKey) + 1 + sizeof(Chance) + strength * sizeof(std::uint32_t);
  }

  [[nodiscard]] std::size_t remaining() const { return remaining_; }

  /// Appends a row for a t-set of the list, or drops that t-set as invalid.
  void advance(BitMatrix& rows) {
    TWISE_ASSERT(remaining_ > 0);
    if (2 * remaining_ < tsets_.size()) rebuild_lists();
    const std::size_t most =
        static_cast<std::size_t>(std::max_element(degrees_.begin(), degrees_.end()) - degrees_.begin());
    const std::uint32_t seed = best_seed_with(Literal::from_index(most));
    if (!builder_.start(packing_.unpack(tsets_[seed])) || !grow(rows)) {
      drop(seed);
      return;
    }
    const ConstBits row = rows[rows.rows() - 1];
    for (std::uint32_t id = 0; id < tsets_.size(); ++id) {
      if (pending_[id] != 0 && packing_.within(tsets_[id], row)) drop(id);
    }
  }

 private:
  static constexpr std::size_t seeds_compared = 64;
  /// By strength: the most that a literal may multiply a chance by, so that all of a t-set's fit.
  static constexpr std::array<std::size_t, max_strength + 1> growth_limits{0, 0, 0, 40, 15, 9, 6};

  [[nodiscard]] std::span<const std::uint32_t> tsets_with(Literal literal) const {
    return std::span(occurrences_)
        .subspan(starts_[literal.index()], starts_[literal.index() + 1] - starts_[literal.index()]);
  }

  /// Forgets the dropped t-sets, and lists the others by literal.
  void rebuild_lists() {
    std::size_t kept = 0;
    for (std::size_t id = 0; id < tsets_.size(); ++id) {
      if (pending_.empty() || pending_[id] != 0) tsets_[kept++] = tsets_[id];
    }
    tsets_.resize(remaining_ = kept);
    pending_.assign(kept, 1);
    std::fill(degrees_.begin(), degrees_.end(), 0);
    for (const TSetKey tset : tsets_)
      packing_.for_each(tset, [&](Literal literal) { ++degrees_[literal.index()]; });
    starts_.assign(degrees_.size() + 1, 0);
    std::partial_sum(degrees_.begin(), degrees_.end(), starts_.begin() + 1);
    occurrences_.resize(starts_.back());
    cursors_ = starts_;
    for (std::uint32_t id = 0; id < kept; ++id) {
      packing_.for_each(tsets_[id], [&](Literal literal) { occurrences_[cursors_[literal.index()]++] = id; });
    }
    cursors_ = starts_;
  }

  void drop(std::uint32_t id) {
    TWISE_ASSERT(pending_[id] != 0);
    pending_[id] = 0;
    --remaining_;
    packing_.for_each(tsets_[id], [&](Literal literal) { --degrees_[literal.index()]; });
  }

  /// Of some random pending t-sets with this literal, the one whose literals are in the most others.
  std::uint32_t best_seed_with(Literal literal) {
    std::size_t& first = cursors_[literal.index()];
    while (pending_[occurrences_[first]] == 0) ++first;
    std::pair<std::size_t, std::uint32_t> best{0, occurrences_[first]};
    for (std::size_t i = 0; i < seeds_compared; ++i) {
      const std::uint32_t id = occurrences_[first + random_.below(starts_[literal.index() + 1] - first)];
      if (pending_[id] == 0) continue;
      std::size_t sum = 0;
      packing_.for_each(tsets_[id], [&](Literal member) { sum += degrees_[member.index()]; });
      best = (std::max)(best, std::pair(sum, id));
    }
    return best.second;
  }

  /// Completes the row that the builder has started. Returns false if its seed turns out to be invalid.
  bool grow(BitMatrix& rows) {
    chances_.assign(pending_.begin(), pending_.end());
    scores_.assign(degrees_.begin(), degrees_.end());
    std::vector<Literal> open(dimensions_.literals().begin(), dimensions_.literals().end());
    random_.shuffle(open);
    while (true) {
      update_scores();
      std::erase_if(
          open, [&](Literal literal) { return scores_[literal.index()] <= 0 || !builder_.is_open(literal); });
      if (open.empty()) break;
      const auto best = std::max_element(open.begin(), open.end(),
                                         [&](Literal a, Literal b) { return advantage(a) < advantage(b); });
      builder_.offer(*best);
      open.erase(best);
    }
    return builder_.finish(rows, [&](std::size_t) { return random_.coin(); });
  }

  [[nodiscard]] std::int64_t advantage(Literal literal) const {
    return scores_[literal.index()] - scores_[(~literal).index()];
  }

  /// For each literal that the row has gained: the t-sets with its opposite are out of reach, and the chances
  /// of those with it grow.
  void update_scores() {
    gained_.clear();
    builder_.for_each_new([&](Literal literal) {
      if (literal.index() < degrees_.size()) gained_.push_back(literal);
    });
    const auto rescale = [&](Literal literal, int factor) {
      for (const std::uint32_t id : tsets_with(literal)) {
        const int chance = chances_[id];
        if (chance == 0) continue;
        chances_[id] = static_cast<Chance>(chance * factor);
        packing_.for_each(tsets_[id],
                          [&](Literal member) { scores_[member.index()] += chance * (factor - 1); });
      }
    };
    for (const Literal literal : gained_) rescale(~literal, 0);
    for (const Literal literal : gained_) {
      if (tsets_with(literal).empty()) continue;
      const std::size_t values = dimensions_[dimensions_.of(literal.variable())].size();
      rescale(literal, static_cast<int>((std::min)(2 * (values - 1), most_growth_)));
    }
  }

  std::vector<TSetKey> tsets_;
  TSetPacking packing_;
  const Dimensions& dimensions_;
  std::size_t most_growth_;
  RowBuilder& builder_;
  Random& random_;
  std::vector<std::uint8_t> pending_;  // 1 until a t-set is covered or found invalid
  std::vector<Chance> chances_;        // in the row being built, or 0 if out of reach
  std::size_t remaining_ = 0;
  std::vector<std::size_t> degrees_;  // by literal: the number of pending t-sets that have it
  // The ids of each literal's t-sets, one list after the other; by literal, where its list starts; and by
  // literal, a place in its list before which no t-set is pending.
  std::vector<std::uint32_t> occurrences_;
  std::vector<std::size_t> starts_, cursors_;
  std::vector<std::int64_t> scores_;
  std::vector<Literal> gained_;
};

}  // namespace twise::detail
