#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "twise/bounds/certificate.hpp"
#include "twise/detail/coverage/reducing/exclusive_groups.hpp"
#include "twise/detail/support/keyed.hpp"
#include "twise/detail/support/run/run_context.hpp"

// The first lower bound of a run, which needs no search. A *group* is a set of literals that exclude each
// other, such as the values of a parameter. Each valid combination of a literal from each of t groups needs a
// row (a product) of its own, so a sample is at least as large as the product of the t largest groups, less
// what is invalid.
//
// The groups are the largest dimensions, and the largest of `exclusive_groups`. A complete sample tells which
// combinations are valid. Its rows are split by the literal that they have of one group, and each part again
// by the group that splits it most, t times over. The last split of a part is a block of kind `exclusive`.
// That costs t passes over the sample for each group that is tried first.

namespace twise::detail {

class ExclusiveFamilies {
 public:
  /// `rows` are complete, and the strength is from 1 to the number of dimensions. Throws `Interrupted`.
  ExclusiveFamilies(const ReducedModel& model, const FlatLists<Literal>& groups, const BitMatrix& rows,
                    std::size_t strength, RunContext& context)
      : model_(model), rows_(rows), strength_(strength), context_(context), groups_(model.no_rows()) {
    add_largest_dimensions();
    add_largest(groups);
  }

  /// Its strength is left for the caller to set.
  Certificate find() {
    LeanVector<Keyed> all(rows_.rows());
    for (std::size_t row = 0; row < rows_.rows(); ++row) all[row].id = row;
    LeanVector<Keyed> by_size;
    for (std::size_t group = 0; group < groups_.rows(); ++group)
      by_size.push_back({~std::uint64_t{context_.kernels.count(groups_[group])}, group});
    sort_by_key(by_size);
    Certificate best;
    for (std::size_t i = 0; i < (std::min)(by_size.size(), most_first_groups) && best.bound() < rows_.rows();
         ++i) {
      Certificate found;
      split(all, LiteralSet(), by_size[i].id, found);
      if (found.bound() > best.bound()) best = std::move(found);
    }
    return best.bound() <= most_single_tsets ? as_single_tsets(best) : std::move(best);
  }

 private:
  using Block = Certificate::Block;
  static constexpr std::size_t most_groups_of_a_kind = 24, most_first_groups = 8;
  /// A small bound is spelt out in t-sets, which every version of the certificate's format has.
  static constexpr std::size_t most_single_tsets = 100;

  static Certificate as_single_tsets(const Certificate& certificate) {
    Certificate result;
    for (const Block& block : certificate.blocks) {
      if (block.members.empty()) result.blocks.push_back(block);
      for (const Choice member : block.members) {
        result.blocks.push_back({Block::Kind::tset, block.context});
        result.blocks.back().context.push_back(member);
      }
    }
    return result;
  }

  void add_largest_dimensions() {
    const Dimensions& dimensions = model_.dimensions();
    const std::vector<std::uint32_t> by_size = dimensions.by_size();
    for (std::size_t i = 0; i < (std::min)(by_size.size(), most_groups_of_a_kind); ++i) {
      const Bits group = groups_.add_row();
      for (const Literal literal : dimensions[by_size[i]]) set_bit(group, literal.index());
    }
  }

  void add_largest(const FlatLists<Literal>& groups) {
    for (std::size_t i = 0; i < (std::min)(groups.size(), most_groups_of_a_kind); ++i) {
      const Bits group = groups_.add_row();
      for (const Literal literal : groups[i]) set_bit(group, literal.index());
    }
  }

  /// The group of which the rows have the most literals.
  [[nodiscard]] std::size_t best_group(const LeanVector<Keyed>& rows) const {
    BitVector seen(rows_.stride());
    for (const Keyed row : rows) unite(seen, rows_[row.id]);
    std::pair<std::size_t, std::size_t> best;
    for (std::size_t group = 0; group < groups_.rows(); ++group)
      best = (std::max)(best, std::pair(context_.kernels.count_common(seen, groups_[group].data()), group));
    return best.second;
  }

  /// Adds the blocks for a context. The ids of `rows` are those that hold it.
  // NOLINTNEXTLINE(misc-no-recursion): it goes no deeper than the strength.
  void split(const LeanVector<Keyed>& rows, const LiteralSet& context, std::size_t group,
             Certificate& found) const {
    context_.monitor.throw_if_stopped();
    LeanVector<Keyed> by_literal;
    BitVector held(rows_.stride());
    for (const Keyed row : rows) {
      intersect(rows_[row.id], groups_[group], held);
      for_each_bit(held, [&](std::size_t literal) { by_literal.push_back({literal, row.id}); });
    }
    sort_by_key(by_literal);
    Block block{Block::Kind::tset, model_.choices(context)};
    if (by_literal.empty() || by_literal[0].key == by_literal.back().key)
      return found.blocks.push_back(std::move(block));
    for (const Keyed *first = by_literal.begin(), *end = first; first != by_literal.end(); first = end) {
      while (end != by_literal.end() && end->key == first->key) ++end;
      const Literal literal = Literal::from_index(first->key);
      if (context.size() + 1 == strength_) {
        block.members.push_back(model_.choice(literal));
      } else {
        const LeanVector<Keyed> part(first, end);
        split(part, context.with(literal), best_group(part), found);
      }
    }
    block.kind = Block::Kind::exclusive;
    if (!block.members.empty()) found.blocks.push_back(std::move(block));
  }

  const ReducedModel& model_;
  const BitMatrix& rows_;
  std::size_t strength_;
  RunContext& context_;
  BitMatrix groups_;  // each is a mask of literals
};

}  // namespace twise::detail
