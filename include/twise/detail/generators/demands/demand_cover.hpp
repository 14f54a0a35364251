#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/generators/demands/sub_model_choice.hpp"
#include "twise/detail/generators/shrinking/kept.hpp"

// Makes a sample that meets all `Demands`, with any generator for plain scopes.
//
// The *positive* rows, those without a negative value, are a sample of the positive model by themselves. The
// *negative* rows are what it takes to complete such a sample on the whole model, and any complete one leaves
// the same t-sets for them. So they are made first, to go with a quick greedy one, and a stop during the long
// search for the positive rows still has a result. The sample has the products to keep first, then the
// positive rows, then the others.

namespace twise::detail {

class DemandCover {
 public:
  /// All arguments have to outlast it.
  DemandCover(const FeatureModel& model, const Demands& demands, const StageGenerator& generator,
              const Options& options, RunContext& context)
      : model_(model),
        demands_(demands),
        options_(options),
        context_(context),
        stages_(generator, options, demands.list().size() * (demands.negative_values().empty() ? 1 : 2) - 1,
                context) {}

  /// With a `budget`, the positive rows come first, and rows beyond it are left off. Throws `InputError` for
  /// a product to keep that is not valid.
  [[gnu::cold]] Result run(std::span<const PartialProduct> given, std::optional<std::size_t> budget = {}) && {
    if (!demands_.come_from_model())
      return stages_.cover(model_, demands_.list(), {given.begin(), given.end()}, true, true);
    Part positive;
    Part negative;
    const LeanVector<Part*> homes = deal_out(given, positive, negative);
    const bool has_negatives = !demands_.negative_values().empty();
    if (has_negatives && !budget) cover_negative(quick_positive_rows(), negative, /*is_last=*/false);
    Result result = cover_positive(positive.keep);
    positive.sample = std::exchange(result.sample, Sample(model_.names()));
    if (has_negatives && budget) {
      const bool has_room = positive.sample.size() < *budget && !context_.monitor.stopped();
      if (has_room) cover_negative(positive.sample, negative, /*is_last=*/true);
      for (std::size_t row = 0; !has_room && row < negative.keep.size(); ++row)
        negative.sample.add(product_with(negative.keep[row]));
    }
    const auto take_row = [&](Part& part) {
      if (result.sample.size() < budget.value_or(SIZE_MAX)) result.sample.add(part.sample[part.taken]);
      ++part.taken;
    };
    for (Part* const home : homes) take_row(*home);
    for (Part* const part : {&positive, &negative}) {
      while (part->taken < part->sample.size()) take_row(*part);
    }
    result.elapsed = context_.monitor.elapsed();
    return result;
  }

 private:
  struct Part {
    std::vector<PartialProduct> keep;
    Sample sample;
    std::size_t taken = 0;  // of its rows
  };

  /// Gives each product to keep, and then each row of the test set that none of those has, to the positive
  /// rows if it can be one. Returns the part of each.
  [[gnu::cold]] LeanVector<Part*> deal_out(std::span<const PartialProduct> given, Part& positive,
                                           Part& negative) {
    std::vector<PartialProduct> keep(given.begin(), given.end());
    for (const PartialProduct& row : demands_.test_set()) {
      const auto has_row = [&](const PartialProduct& kept) {
        return std::all_of(row.begin(), row.end(), [&](Choice choice) {
          return std::find(kept.begin(), kept.end(), choice) != kept.end();
        });
      };
      if (std::none_of(given.begin(), given.end(), has_row)) keep.push_back(row);
    }
    negative.sample = Sample(model_.names());
    ChoiceSolver whole(model_, context_.monitor);
    ChoiceSolver without_negatives(demands_.positive_model(), context_.monitor);
    LeanVector<Part*> homes;
    for (PartialProduct& product : keep) {
      if (!whole.is_valid(product)) refuse_kept(homes.size());
      homes.push_back(without_negatives.is_valid(product) ? &positive : &negative);
      homes.back()->keep.push_back(std::move(product));
    }
    return homes;
  }

  [[gnu::cold]] Product product_with(const PartialProduct& choices) {
    Monitor untimed;
    ChoiceSolver solver(model_, untimed);
    solver.is_valid(choices);
    return solver.product();
  }

  [[gnu::cold]] Sample quick_positive_rows() {
    Sample rows(model_.names());
    for (const Demand& demand : demands_.list()) {
      const ReducedModel reduced(demands_.positive_model(), demand.scope, context_.monitor);
      for (const Product& product :
           lacking_products(reduced, rows, {}, demand.strength, options_.seed, context_))
        rows.add(product);
    }
    return rows;
  }

  [[gnu::cold]] void cover_negative(const Sample& positive, Part& negative, bool is_last) {
    std::vector<PartialProduct> keep;
    keep_values(positive, Factors(model_, Scope::parameters()), keep);
    keep.insert(keep.end(), negative.keep.begin(), negative.keep.end());
    const Sample all = stages_.cover(model_, demands_.list(), std::move(keep), is_last).sample;
    const std::span<const Choice> values = demands_.negative_values();
    for (const Product& product : all) {
      if (std::any_of(values.begin(), values.end(), [&](Choice value) { return product.has(value.feature); }))
        negative.sample.add(product);
    }
  }

  [[gnu::cold]] Result cover_positive(const std::vector<PartialProduct>& keep) {
    const FeatureModel& positive = demands_.positive_model();
    if (!demands_.has_sub_models())
      return stages_.cover(positive, demands_.list(), keep, true, demands_.negative_values().empty());
    Result bound;
    const SubModelRows rows = SubModelChoice(demands_, context_).choose(keep, stages_, bound);
    // The outer demand has the t-sets of each sub-model, and all that are no larger than its own.
    LeanVector<Demand> outer{rows.outer_demand()};
    for (const Demand& demand : demands_.list()) {
      if (demand.kind != Demand::Kind::sub_model && demand.strength > outer[0].strength)
        outer.push_back(demand);
    }
    const Result whole = stages_.cover(rows.outer_model(), {outer.begin(), outer.end()}, keep, true);
    bound.sample = inner_sample(whole.sample, model_);
    bound.stop = whole.stop;
    bound.note.clear();  // it is about one sub-model
    return bound;
  }

  const FeatureModel& model_;
  const Demands& demands_;
  const Options& options_;
  RunContext& context_;
  Stages stages_;
};

/// A sample for all that the options, the foci and the model demand.
[[gnu::cold]] inline Result cover_demands(const FeatureModel& model, std::span<const PartialProduct> keep,
                                          std::span<const Focus> foci, const StageGenerator& generator,
                                          const Options& options, RunContext& context) {
  const Demands demands(model, options, foci, context.monitor);
  return DemandCover(model, demands, generator, options, context).run(keep);
}

}  // namespace twise::detail
