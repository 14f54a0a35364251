#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/coverage/walking/critical_tsets.hpp"
#include "twise/detail/sat/solving/trail_solver.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/lean_vector.hpp"
#include "twise/detail/support/run/run_context.hpp"
#include "twise/detail/support/run/step_costs.hpp"
#include "twise/support/random.hpp"

// Chooses the t-sets (valid combinations of t literals) from which a lower bound on a sample's size is built.
// There are far too many to consider all, so the clique search gets a ranked list of
// those that seem hardest to cover. The ranking is the project's own heuristic, and cannot make a bound
// wrong.
//
// If a sample of N *rows* (products) covers K t-sets that exclude each other, each row holds at most one of
// them, so at least 2K - N are held by just one row. The list therefore has the t-sets that one row alone
// covers in a sample from the running search. Those with rare literals rank first, and so do those that were
// listed for several samples in succession. Listing takes one walk over all t-sets of the sample. At strength
// 2 only *needed* pairs count: those that are not covered automatically along with some other pair.

namespace twise::detail {

class HardTSets {
 public:
  HardTSets(const Implications& implications, std::size_t strength, std::uint64_t seed, RunContext& context)
      : implications_(implications),
        strength_(strength),
        packing_(strength),
        random_(seed),
        context_(context) {}

  /// The hardest first.
  [[nodiscard]] std::span<const LiteralSet> list() const { return list_; }
  /// Work done so far.
  [[nodiscard]] Steps steps() const { return steps_; }

  /// Lists up to `most` t-sets anew, from a sample of valid rows. If the strength is 2 and the model has few
  /// needed pairs, the rest of those are appended, beyond `most`. Throws `Interrupted`.
  void update(const Incidence& sample, std::size_t most) {
    LeanVector<Entry> ranked = rarest(sample, sample, nullptr, most);
    for (Entry& entry : ranked) {
      if (const Streak* const before = find_streak(entry.tset))
        entry.streak = (std::min)(before->second + 1, longest_streak);
      entry.commonness /= static_cast<double>(bit_of(entry.streak));  // halved for each sample of the streak
    }
    std::sort(ranked.begin(), ranked.end());
    streaks_.clear();
    list_.clear();
    for (const Entry& entry : ranked) {
      streaks_.emplace_back(entry.tset, entry.streak);
      list_.push_back(packing_.unpack(entry.tset));
    }
    std::sort(streaks_.begin(), streaks_.end());
    steps_ += cost::listing_candidate * ranked.size();
    if (strength_ == 2) append_other_pairs(sample.literals());
  }

  /// T-sets that could join some blocks that exclude each other, or replace one, however often a sample
  /// covers them. `allowed` has a row for each block, of the literals that it does not rule out, and the
  /// t-sets are the valid ones that at most one row holds. Of more than `most`, it takes those of the rarest
  /// literals, or draws them with a bias to those. The strength is at least 2. Throws `Interrupted`.
  std::vector<LiteralSet> nearby(BitMatrix allowed, const Incidence& complete, std::size_t most) {
    const Incidence blocks(std::move(allowed), complete.literals(), context_.kernels);
    std::vector<LiteralSet> nearby;
    LeanVector<Entry> ranked = rarest(blocks, complete, &complete, most);
    std::sort(ranked.begin(), ranked.end());
    for (const Entry& entry : ranked) nearby.push_back(packing_.unpack(entry.tset));
    return nearby;
  }

 private:
  static constexpr std::uint32_t longest_streak = 8;
  /// A model with no more needed pairs than this has them all listed.
  static constexpr std::size_t few_pairs = 2000;

  /// A literal's number of rows is multiplied by a random factor, `least_noise` plus less than `noise_range`.
  /// So each update favours other t-sets among those that are about equally hard.
  static constexpr std::size_t least_noise = 64, noise_range = 32;

  /// A t-set of the list, and how many lists in succession had it before.
  using Streak = std::pair<TSetKey, std::uint32_t>;

  struct Entry {
    double commonness;  // the lower, the harder
    TSetKey tset;
    std::uint32_t streak;
    bool operator<(const Entry& other) const {
      return std::pair(commonness, tset) < std::pair(other.commonness, other.tset);
    }
  };

  static LiteralSet pair_of(std::size_t first, std::size_t second) {
    return LiteralSet().with(Literal::from_index(first)).with(Literal::from_index(second));
  }

  /// Null if the last update did not rank the t-set.
  [[nodiscard]] const Streak* find_streak(TSetKey tset) const {
    const auto found = std::lower_bound(streaks_.begin(), streaks_.end(), Streak(tset, 0));
    return found != streaks_.end() && found->first == tset ? &*found : nullptr;
  }

  /// Of the t-sets that exactly one of the `rows` holds, the `most` with the least product of their literals'
  /// frequencies in `sample`, in no particular order. With a `complete` sample, the rows need not be valid,
  /// and the valid t-sets that none holds come before those.
  LeanVector<Entry> rarest(const Incidence& rows, const Incidence& sample, const Incidence* complete,
                           std::size_t most) {
    LeanVector<double> frequencies;
    for (std::size_t index = 0; index < sample.literals(); ++index) {
      const std::size_t noise = least_noise + random_.below(noise_range);
      frequencies.push_back(static_cast<double>(context_.kernels.count(sample.column(index)) * noise));
    }
    LeanVector<Entry> ranked;
    double cutoff = std::numeric_limits<double>::infinity();
    const auto trim = [&] {
      if (ranked.size() <= most) return;
      std::nth_element(ranked.begin(), ranked.begin() + static_cast<std::ptrdiff_t>(most), ranked.end());
      cutoff = ranked[most].commonness;
      ranked.resize(most);
    };
    constexpr double ahead_of_all = 1e-100;
    const bool by_lot = complete != nullptr && random_.coin();
    const auto rate = [&](const LiteralSet& tset, std::size_t holder) {
      steps_ += cost::rating_candidate;
      double commonness = by_lot ? random_.fraction() : 1;
      for (const Literal literal : tset) commonness *= frequencies[literal.index()];
      if (holder == CriticalTSets::no_row) commonness *= ahead_of_all;
      if (commonness > cutoff || (complete != nullptr && !complete->covers(tset))) return;
      ranked.push_back({commonness, packing_.pack(tset), 0});
      if (ranked.size() > 2 * most) trim();
    };
    CriticalTSets critical(rows, implications_, strength_);
    for (std::size_t first = 0; first < rows.literals(); ++first) {
      context_.monitor.throw_if_stopped();
      critical.starting_with(rows, Literal::from_index(first), rate, complete);
    }
    steps_ += critical.steps();
    trim();
    return ranked;
  }

  /// Appends the needed pairs that are not listed yet, unless the model has more than a few.
  void append_other_pairs(std::size_t literals) {
    std::vector<LiteralSet> others;
    for (std::size_t first = 0; first < literals; ++first) {
      for_each_bit(implications_.needed_partners(Literal::from_index(first)), [&](std::size_t second) {
        if (second > first) others.push_back(pair_of(first, second));
      });
      if (others.size() > few_pairs) return;
    }
    for (const LiteralSet& pair : others) {
      if (find_streak(packing_.pack(pair)) == nullptr) list_.push_back(pair);
    }
  }

  const Implications& implications_;
  std::size_t strength_;
  TSetPacking packing_;
  Random random_;
  RunContext& context_;
  std::vector<LiteralSet> list_;
  LeanVector<Streak> streaks_;  // sorted
  Steps steps_ = 0;
};

}  // namespace twise::detail
