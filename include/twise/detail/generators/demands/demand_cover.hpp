#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "twise/detail/generators/demands/sub_model_choice.hpp"
#include "twise/detail/generators/shrinking/kept.hpp"

// Makes a sample that meets all `Demands`, with any generator for plain scopes.
//
// No row has two negative values, so the sample falls into *parts* that share no row. For each negative value
// there is one that covers the other parameters at one strength less. The positive part has the demands as
// they are, and the sub-models. A t-set without a negative value that only a row with one can hold is rare,
// and gets a row at the end. The sample has the products to keep first, then the positive rows, then the
// others.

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
        stages_(generator, options, demands.list().size() * (demands.negative_values().size() + 1) - 1,
                context) {}

  /// Rows beyond `most_rows` are left off. Throws `InputError` for a product to keep that is not valid.
  [[gnu::cold]] Result run(std::span<const PartialProduct> given, std::size_t most_rows = SIZE_MAX) && {
    if (!demands_.come_from_model())
      return stages_.cover(model_, demands_.list(), {given.begin(), given.end()}, true, true);
    LeanVector<Part> parts(demands_.negative_values().size() + 1);
    const std::vector<std::size_t> homes = deal_out(given, parts);
    for (std::size_t i = 1; i < parts.size(); ++i)
      cover_negative(demands_.negative_values()[i - 1], parts[i]);
    Result result = cover_positive(parts[0].keep);
    parts[0].sample = std::exchange(result.sample, Sample(model_.names()));
    const auto take_row = [&](Part& part) {
      if (result.sample.size() < most_rows) result.sample.add(part.sample[part.taken]);
      ++part.taken;
    };
    for (const std::size_t home : homes) take_row(parts[home]);
    for (Part& part : parts) {
      while (part.taken < part.sample.size()) take_row(part);
    }
    if (parts.size() > 1) add_leftovers(result.sample, most_rows);
    if (result.lower_bound > 0) result.certificate.strength = options_.strength;
    result.elapsed = context_.monitor.elapsed();
    return result;
  }

 private:
  struct Part {
    std::vector<PartialProduct> keep;
    Sample sample;
    std::size_t taken = 0;  // of its rows
  };

  /// Gives each product to keep, and then each row of the test set that none of those has, to the first part
  /// that can hold it. Returns the part of each.
  [[gnu::cold]] std::vector<std::size_t> deal_out(std::span<const PartialProduct> given,
                                                  LeanVector<Part>& parts) {
    std::vector<PartialProduct> keep(given.begin(), given.end());
    for (const PartialProduct& row : demands_.test_set()) {
      const auto has_row = [&](const PartialProduct& kept) {
        return std::all_of(row.begin(), row.end(), [&](Choice choice) {
          return std::find(kept.begin(), kept.end(), choice) != kept.end();
        });
      };
      if (std::none_of(given.begin(), given.end(), has_row)) keep.push_back(row);
    }
    std::vector<std::size_t> homes;
    TrailSolver solver(model_.cnf());
    solver.set_poll([this] { context_.monitor.throw_if_stopped(); });
    const std::span<const Choice> negatives = demands_.negative_values();
    for (PartialProduct& product : keep) {
      std::vector<Literal> literals;
      for (const Choice choice : product) {
        require_feature(choice.feature, model_.size());
        literals.push_back(choice.literal());
      }
      for (const Choice negative : negatives) literals.push_back(~negative.literal());
      std::size_t home = 0;
      if (solver.solve(literals) != Answer::satisfiable) {
        literals.resize(product.size());
        if (solver.solve(literals) != Answer::satisfiable) refuse_kept(homes.size());
        while (!solver.holds(negatives[home++].literal())) {
        }
      }
      homes.push_back(home);
      parts[home].keep.push_back(std::move(product));
    }
    return homes;
  }

  [[gnu::cold]] void cover_negative(Choice value, Part& part) {
    const Feature own = structure_of(model_).nodes[value.feature.index()].parent;
    LeanVector<Demand> weaker;
    for (const Demand& demand : demands_.list()) {
      std::vector<Feature> others = demand.parameters;
      if (std::erase(others, own) == 0) continue;
      if (demand.strength == 1) others.clear();
      weaker.push_back({demand.kind,
                        (std::max)(demand.strength - 1, std::size_t{1}),
                        {},
                        Scope::parameters(std::move(others)).plain()});
    }
    if (weaker.empty() && part.keep.empty()) return;
    if (weaker.empty()) weaker.push_back({Demand::Kind::main, 1, {}, Scope::of({})});
    part.sample =
        stages_.cover(with_choices(model_, {value}), {weaker.begin(), weaker.end()}, part.keep, false).sample;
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
    return bound;
  }

  /// The search has used the time up, so this does without the limit.
  [[gnu::cold]] void add_leftovers(Sample& sample, std::size_t most_rows) const {
    RunContext untimed(options_.threads, options_.memory_limit);
    for (const Demand& demand : demands_.list()) {
      if (sample.size() >= most_rows) return;
      const ReducedModel reduced(model_, demand.scope, untimed.monitor);
      for (const Product& product :
           lacking_products(reduced, sample, {}, demand.strength, options_.seed, untimed)) {
        if (sample.size() < most_rows) sample.add(product);
      }
    }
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
