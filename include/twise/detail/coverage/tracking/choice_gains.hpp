#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "twise/detail/coverage/walking/incidence.hpp"
#include "twise/detail/coverage/walking/tset_walk.hpp"
#include "twise/detail/support/run/run_context.hpp"
#include "twise/model/product.hpp"

// Counts the uncovered t-sets that one more choice completes in a partial product, for `CoverageTracker`.
//
// A partial product may have decided one of two equivalent features and not the other, so it has no row in
// the reduced model. Literals here are the user's own choices, and a `TSetWalk` visits the t-sets of the new
// one and those decided. At strength 2 a generator asks about every literal for every product, so the
// answer's main part is kept if there is room: the literal's *partners*, with which no product holds it. They
// are brought up to date when they are asked for, which takes only the products that are new since then.

namespace twise::detail {

class ChoiceGains {
 public:
  /// `values` are those of the factors in scope, and `strength` is from 1 to the number of those.
  ChoiceGains(std::size_t features, std::span<const Choice> values, std::size_t strength, RunContext& context)
      : context_(context),
        products_(BitMatrix(0, 2 * features), 2 * features, context.kernels),
        in_scope_(literals_of(values, features)),
        walk_(in_scope_, strength) {
    const double room = static_cast<double>(context.memory_limit) / shares_of_memory;
    if (strength != 2 || BitMatrix::bytes_for(2 * features, 2 * features) > room) return;
    partners_ = BitMatrix(2 * features, 2 * features);
    products_seen_.resize(2 * features);
  }

  void append(const Product& product) {
    products_.append(literals_of(product));
    all_ = products_.all_rows();
  }

  void assign(std::size_t place, const Product& product) {
    products_.assign(place, literals_of(product));
    forget_partners();
  }

  void erase(std::size_t place) {
    products_.erase(place);
    all_ = products_.all_rows();
    forget_partners();
  }

  /// The uncovered t-sets of `literal` and t - 1 of the literals `decided`, which lack its variable.
  std::uint64_t count(ConstBits decided, Literal literal) {
    if (!test_bit(in_scope_, literal.index())) return 0;
    if (partners_.rows() > 0) return context_.kernels.count_common(partners(literal.index()), decided.data());
    Counter counter{{}, products_, context_};
    walk_.start(products_.columns(), all_, decided);
    walk_.through(literal.index(), counter);
    return counter.count;
  }

 private:
  /// The partners may take one of so many shares of the memory limit.
  static constexpr double shares_of_memory = 4;

  struct Counter : WalkDefaults {
    bool enter(const Prefix& prefix) {
      if (prefix.lacking == 0 && !prefix.covered) ++count;
      if (prefix.lacking == 1) {
        products.clear_covered(prefix.rows, prefix.candidates, prefix.from);
        count += context.kernels.count(prefix.candidates);
      }
      if (prefix.lacking > 1) context.monitor.throw_if_stopped();
      return true;
    }

    const Incidence& products;
    RunContext& context;
    std::uint64_t count = 0;
  };

  static BitVector literals_of(std::span<const Choice> values, std::size_t features) {
    BitVector literals = make_bits(2 * features);
    for (const Choice value : values) set_bit(literals, value.literal().index());
    return literals;
  }

  static BitVector literals_of(const Product& product) {
    BitVector literals = make_bits(2 * product.size());
    for (std::size_t index = 0; index < product.size(); ++index)
      set_bit(literals, Literal(index, product.selected()[index]).index());
    return literals;
  }

  void forget_partners() { std::fill(products_seen_.begin(), products_seen_.end(), 0); }

  ConstBits partners(std::size_t literal) {
    const Bits partners = partners_[literal];
    std::size_t& seen = products_seen_[literal];
    if (seen == 0) copy_bits(in_scope_, partners);
    for (; seen < products_.rows().rows(); ++seen) {
      const ConstBits product = products_.rows()[seen];
      if (test_bit(product, literal)) context_.kernels.clear_common(partners, product.data());
    }
    return partners;
  }

  RunContext& context_;
  Incidence products_;
  BitVector all_;  // a bit for each product
  BitVector in_scope_;
  TSetWalk walk_;
  BitMatrix partners_;
  std::vector<std::size_t> products_seen_;  // by literal: the first products that its partners account for
};

}  // namespace twise::detail
