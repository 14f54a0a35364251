#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

#include "twise/detail/coverage/tracking/uncovered_lister.hpp"
#include "twise/detail/coverage/walking/tuple_lottery.hpp"
#include "twise/support/random.hpp"

// Hands out the t-sets of a reduced model that a changing sample does not cover, for `CoverageTracker`.
//
// While they are common, it stores none: it draws t-sets at random until one is uncovered and valid. When
// that fails for long, or when all are asked for, an `UncoveredLister` lists them. From then on the list
// follows the sample: a new row (product) costs a pass over the list, and a row that goes costs a walk over
// its t-sets. The list has every valid t-set that is uncovered, each once, and no covered one. Validity is
// tested as late as it can be, since most t-sets are covered by chance before anyone asks.

namespace twise::detail {

class UncoveredTSets {
 public:
  /// Nothing is covered at first. All arguments have to outlast it.
  UncoveredTSets(const ReducedModel& model, const Incidence& sample, RunContext& context)
      : sample_(sample),
        context_(context),
        dimensions_(model.dimensions()),
        solution_(model.cnf(), [&context] { context.monitor.throw_if_stopped(); }),
        lister_(model, sample, solution_, context) {}

  /// Throws `LimitError` for a strength that is out of reach.
  void require_room(std::size_t strength) const {
    dimensions_.require_tractable(strength);
    require_memory(lister_.bytes(strength), context_.memory_limit, {"tracking the coverage"});
  }

  /// With fewer dimensions than that, the t-sets have them all.
  void set_strength(std::size_t strength) {
    strength_ = dimensions_.fitted(strength);
    lottery_ = TupleLottery(dimensions_.starts(), strength_);
    packing_ = TSetPacking(strength_);
    usual_draws_ = 1;
    list_too_long_ = false;
    forget_list();
  }

  /// An estimate of the share of all t-sets that is uncovered.
  [[nodiscard]] double share() const {
    if (!listed_) return 1 / usual_draws_;
    return static_cast<double>(list_.size()) / dimensions_.tsets(strength_);
  }

  /// To be told when the sample has gained this row.
  void note_covered(ConstBits row) {
    keep_if([&](std::size_t at) { return !packing_.within(list_[at], row); });
  }

  /// To be told when the sample has lost those t-sets of `row` that have one of the literals of `through`. If
  /// the run is stopped meanwhile, or they do not fit, it gives the list up, which can be made again.
  void note_lost(ConstBits row, ConstBits through) {
    try {
      if (!listed_ || strength_ == 0 || !try_append(row, through)) forget_list();
    } catch (const Interrupted&) {
      forget_list();
    } catch (...) {
      forget_list();
      throw;
    }
  }

  /// A valid t-set that is uncovered, each as likely as any other.
  std::optional<LiteralSet> draw(Random& random) {
    while (!listed_) {
      if (const std::optional<LiteralSet> tset = draw_by_chance(random)) return tset;
      make_list(/*may_give_up=*/!list_too_long_);
    }
    while (!list_.empty()) {
      const auto at = static_cast<std::size_t>(random.bits() % list_.size());
      const LiteralSet tset = packing_.unpack(list_[at]);
      if (all_valid_ || is_valid(tset)) return tset;
      lister_.exclude(tset);
      list_[at] = list_.back();
      list_.pop_back();
      shuffled_ = (std::min)(shuffled_, list_.size());
    }
    all_valid_ = true;
    return std::nullopt;
  }

  /// Calls `visit` with each t-set of the list until it returns false. It returns their number. Those that
  /// are new since the last call are first shuffled in, by the method of Fisher and Yates.
  template <class Visit>
  std::size_t for_each(Random& random, const Visit& visit) {
    make_list();
    for (; shuffled_ < list_.size(); ++shuffled_) {
      if (shuffled_ % tsets_per_poll == 0) context_.monitor.throw_if_stopped();
      std::swap(list_[shuffled_], list_[static_cast<std::size_t>(random.bits() % (shuffled_ + 1))]);
    }
    for (std::size_t at = 0; at < list_.size(); ++at) {
      if (at % tsets_per_poll == 0) context_.monitor.throw_if_stopped();
      if (!visit(packing_.unpack(list_[at]))) break;
    }
    return list_.size();
  }

  /// Tests the whole list. The valid t-sets keep their order: a generator that offers them in turn then meets
  /// those first that were refused soonest, which are the hardest to place.
  void drop_invalid() {
    make_list();
    if (all_valid_) return;
    // In rising order neighbours begin alike, and the solver keeps what it has derived from that. So a long
    // list that is shuffled is listed again, if there is room.
    const bool again = shuffled_ > 0 && list_.size() > tests_per_task && fits(2 * list_.size());
    LeanVector<TSetKey> rising;
    if (again) rising = lister_.list(strength_, lister_.count(strength_));
    const BitVector valid = test(again ? rising : list_);
    keep_if([&](std::size_t at) {
      const TSetKey key = list_[at];
      if (again)
        at = static_cast<std::size_t>(std::lower_bound(rising.begin(), rising.end(), key) - rising.begin());
      if ((!again || (at < rising.size() && rising[at] == key)) && test_bit(valid, at)) return true;
      lister_.exclude(packing_.unpack(key));
      return false;
    });
    all_valid_ = true;
  }

 private:
  static constexpr std::size_t tsets_per_poll = 4096;
  /// Whole words of a bitset, so that tasks share none.
  static constexpr std::size_t tests_per_task = 16 * word_bits;
  /// T-sets are listed when this many draws have found none, or a draw for each `tsets_per_draw` that exist.
  static constexpr double usual_most_draws = 1024, tsets_per_draw = 64;
  /// Once the list has proved too long, it draws as often as would hit so many t-sets of one that just fits.
  static constexpr double hits_at_capacity = 64, utmost_draws = 1e8;
  /// The moving average of the draws that a t-set takes is over about so many.
  static constexpr double draws_window = 4;

  [[nodiscard]] double list_bytes(std::size_t tsets) const {
    return static_cast<double>(tsets) * sizeof(TSetKey) + lister_.bytes(strength_);
  }

  [[nodiscard]] bool fits(std::size_t tsets) const {
    return list_bytes(tsets) <= static_cast<double>(context_.memory_limit);
  }

  void forget_list() {
    list_ = {};
    listed_ = all_valid_ = false;
    shuffled_ = 0;
  }

  /// Keeps the t-sets at whose places `keeps` is true, in their order.
  template <class Keeps>
  void keep_if(const Keeps& keeps) {
    std::size_t kept = 0;
    std::size_t shuffled = 0;
    for (std::size_t at = 0; at < list_.size(); ++at) {
      list_[kept] = list_[at];
      kept += keeps(at) ? 1U : 0U;
      if (at < shuffled_) shuffled = kept;
    }
    list_.resize(kept);
    shuffled_ = shuffled;
  }

  bool try_append(ConstBits row, ConstBits through) {
    const std::size_t count = lister_.within(strength_, row, through, nullptr);
    // While the list grows, it has its old block and one of twice the size.
    if (!fits(3 * (list_.size() + count))) return false;
    list_.resize(list_.size() + count);
    if (count > 0) lister_.within(strength_, row, through, list_.end() - count);
    return true;
  }

  /// A bit for each of the t-sets that is valid.
  BitVector test(const LeanVector<TSetKey>& tsets) {
    // What a solver learns decides what propagation refutes later, and must not depend on the threads. So
    // they work on copies.
    const bool in_parallel = tsets.size() > tests_per_task;
    LeanVector<std::optional<PartialSolution>> copies(in_parallel ? context_.pool.size() : 0);
    BitVector valid = make_bits(tsets.size());
    const auto test_block = [&](std::size_t begin, std::size_t end, std::size_t worker) {
      context_.monitor.throw_if_stopped();
      if (in_parallel && !copies[worker]) copies[worker].emplace(solution_);
      PartialSolution& solution = in_parallel ? *copies[worker] : solution_;
      for (std::size_t at = begin; at < end; ++at) {
        if (solution.is_satisfiable(packing_.unpack(tsets[at]))) set_bit(valid, at);
      }
    };
    context_.pool.for_blocks(tsets.size(), tests_per_task, test_block);
    return valid;
  }

  bool is_valid(const LiteralSet& tset) {
    context_.monitor.throw_if_stopped();
    return solution_.is_satisfiable(tset);
  }

  /// After so many draws in vain, the t-sets are listed.
  [[nodiscard]] double most_draws() const {
    const double tsets = dimensions_.tsets(strength_);
    if (!list_too_long_) return (std::min)(usual_most_draws, tsets / tsets_per_draw);
    const double capacity = (static_cast<double>(context_.memory_limit) - list_bytes(0)) / sizeof(TSetKey);
    return (std::min)(utmost_draws, hits_at_capacity * tsets / (std::max)(capacity, 1.0));
  }

  std::optional<LiteralSet> draw_by_chance(Random& random) {
    const auto draws = static_cast<std::size_t>(most_draws());
    for (std::size_t drawn = 0; drawn < draws; ++drawn) {
      if (drawn % tsets_per_poll == 0) context_.monitor.throw_if_stopped();
      LiteralSet tset;
      for (const std::size_t place : lottery_.draw(random)) tset = tset.with(dimensions_.literals()[place]);
      if (sample_.covers(tset) || !is_valid(tset)) continue;
      usual_draws_ += (static_cast<double>(drawn + 1) - usual_draws_) / draws_window;
      return tset;
    }
    return std::nullopt;
  }

  /// If the list does not fit, it throws `LimitError` unless it may give up.
  void make_list(bool may_give_up = false) {
    if (listed_) return;
    if (strength_ == 0) {
      list_.resize(sample_.rows().rows() == 0 ? 1 : 0);
    } else {
      UncoveredLister::Starts starts = lister_.count(strength_);
      list_too_long_ = !fits(starts.back());
      if (list_too_long_ && may_give_up) return;
      require_memory(list_bytes(starts.back()), context_.memory_limit,
                     {"listing the uncovered t-sets of strength ", strength_});
      list_ = lister_.list(strength_, std::move(starts));
    }
    listed_ = true;
  }

  const Incidence& sample_;
  RunContext& context_;
  const Dimensions& dimensions_;
  std::size_t strength_ = 0;
  TupleLottery lottery_{dimensions_.starts(), 0};
  PartialSolution solution_;
  UncoveredLister lister_;
  TSetPacking packing_{0};
  LeanVector<TSetKey> list_;
  std::size_t shuffled_ = 0;  // so many of the list's first t-sets are in random order
  double usual_draws_ = 1;
  bool listed_ = false, all_valid_ = false, list_too_long_ = false;
};

}  // namespace twise::detail
