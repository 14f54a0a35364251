#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "twise/bounds/certificate.hpp"
#include "twise/coverage/options.hpp"
#include "twise/coverage/tset.hpp"
#include "twise/detail/bounds/checking/satisfiability.hpp"
#include "twise/detail/bounds/refuting/room_search.hpp"
#include "twise/detail/bounds/refuting/sample_formula.hpp"
#include "twise/detail/coverage/reducing/reduced_model.hpp"
#include "twise/detail/coverage/reducing/strength.hpp"
#include "twise/detail/coverage/walking/validity_oracle.hpp"
#include "twise/detail/sat/solving/trail_solver.hpp"
#include "twise/detail/support/run/memory.hpp"
#include "twise/detail/support/run/monitor.hpp"
#include "twise/model/feature_model.hpp"

// The checker behind `verify_certificate`. A certificate bounds the size of a complete sample from below by
// listing *blocks*, each of which needs some number of products: one t-set (a combination of at most t
// feature choices), or a *family* of choices, its members, of which any two are valid together with the
// block's *context* choices in all four combinations (an independent family) or in all but "neither" (an
// overlapping one), or of which each is valid with the context and no two are (an exclusive one).
// `Certificate::Block::products` has the number of products that follows from the size of a family. The
// checker asks a SAT solver whether each combination that a block relies on is valid, and whether any product
// could count for two blocks. That is quadratic in the members of a family and in the blocks. It uses the
// model's own clauses, and nothing from the simplification or the search that produced the certificate.
//
// A certificate may go on to a *refutation*: the claim that no N products cover its blocks and some further
// t-sets. It has no proof trace, so the checker builds the formula for N products and has it solved again.
// That part does share the simplified model and the encoding with the search. For a *crowding*, it
// asks the solver which pairs are valid, and repeats the `RoomSearch`.

namespace twise::detail {

class CertificateChecker {
 public:
  /// Why a claim is false, or nothing if it holds.
  using Flaw = std::optional<std::string>;

  /// Throws `InputError` for a strength outside its range. The checks throw `Interrupted`.
  CertificateChecker(const FeatureModel& model, const Options& options, Monitor& monitor)
      : model_(model),
        options_(options),
        scope_(options.scope.features(model)),
        oracle_(model),
        monitor_(monitor) {
    require_strength(options.strength);
    oracle_.set_poll([&monitor] { monitor.throw_if_stopped(); });
  }

  /// Confirms that every combination that a block relies on has to be covered, and that no product serves two
  /// blocks.
  Flaw check_blocks(std::span<const Certificate::Block> blocks) {
    for (std::size_t i = 0; i < blocks.size(); ++i) {
      if (const Flaw flaw = check_block(blocks[i])) return "block " + std::to_string(i + 1) + ": " + *flaw;
    }
    return check_exclusion(blocks);
  }

  /// The blocks have passed `check_blocks`. Throws `LimitError` if the formula is too large.
  Flaw check_refutation(std::span<const Certificate::Block> blocks, const Certificate::Refutation& refutation,
                        const SatisfiabilityTest& is_satisfiable,
                        const std::function<void(const Cnf&)>& on_formula) {
    if (refutation.products < (std::max<std::size_t>)(1, blocks.size()))
      return "the refutation has fewer products than blocks";
    const ReducedModel reduced(model_, options_.scope, monitor_);
    // Only t-sets that `check_tset` has found valid are translated, and that cannot fail.
    const auto translate = [&](const PartialProduct& tset) {
      return reduced.translate(tset).value_or(std::vector<Literal>());
    };
    // The blocks need a product each, so block i may as well be pinned to product i.
    std::vector<std::vector<Literal>> pinned;
    for (const Certificate::Block& block : blocks) {
      if (block.kind != Kind::tset) return "a refutation goes with blocks of single t-sets only";
      pinned.push_back(translate(block.context));
    }
    require_memory(formula_bytes(reduced.cnf(), refutation), options_.memory_limit,
                   {"checking the refutation"});
    SampleFormula<ClauseCollector> formula(reduced, refutation.products, pinned);
    for (const PartialProduct& tset : refutation.tsets) {
      if (const Flaw flaw = check_tset(tset)) return "the refutation: " + *flaw;
      formula.require(translate(tset));
    }
    if (on_formula) on_formula(formula.sink().cnf);
    if (!is_satisfiable(formula.sink().cnf, [&] { monitor_.throw_if_stopped(); })) return std::nullopt;
    return std::to_string(refutation.products) + " products do cover the refutation's t-sets";
  }

  Flaw check_crowding(const Certificate::Crowding& crowding) {
    if (crowding.products > RoomSearch::most_rows || crowding.anchors.size() > RoomSearch::most_anchors)
      return "the crowding has over 14 products or over 24 anchors";
    if (const Flaw flaw = check_block({Kind::independent, {}, crowding.members}))
      return "the crowding: " + *flaw;
    std::vector<std::uint32_t> valid;
    for (const Choice& anchor : crowding.anchors) {
      for (const Choice member : crowding.members) {
        if (const Flaw flaw = check_block({Kind::independent, {}, {anchor, member}}))
          return "the crowding: " + *flaw;
      }
      for (const Choice earlier : std::span(crowding.anchors.data(), &anchor))
        valid.push_back(valid_combinations(earlier, anchor));
    }
    const RoomSearch::Outcome outcome =
        RoomSearch(crowding.products, crowding.members.size(), crowding.anchors.size(), valid, monitor_)
            .run(RoomSearch::most_steps);
    if (outcome == RoomSearch::Outcome::no_room) return std::nullopt;
    if (outcome == RoomSearch::Outcome::undecided) return "the crowding is too costly to check";
    return std::to_string(crowding.products) + " products may have room for the crowding's members";
  }

 private:
  using Kind = Certificate::Block::Kind;

  struct ClauseCollector {
    explicit ClauseCollector(Cnf start) : cnf(std::move(start)) {}
    void add_clause(Clause clause) { cnf.add(clause); }
    Cnf cnf;
  };

  static Choice negated_if(Choice choice, bool negate) { return {choice.feature, choice.selected != negate}; }

  /// An estimate of the memory for a refutation's formula and its solver.
  static double formula_bytes(const Cnf& model, const Certificate::Refutation& refutation) {
    constexpr double bytes_per_literal = 48;
    constexpr std::size_t literals_per_variable = 4, literals_per_tset = 4;
    const std::size_t literals_per_product = model.length() + literals_per_variable * model.variables() +
                                             literals_per_tset * refutation.tsets.size() + 1;
    return bytes_per_literal * static_cast<double>(refutation.products) *
           static_cast<double>(literals_per_product);
  }

  [[nodiscard]] std::string flaw_of(const PartialProduct& tset, const std::string& what) const {
    return "(" + to_string(tset, model_.names()) + ") " + what;
  }

  /// If these choices are valid, every complete sample has a product with them.
  [[nodiscard]] Flaw check_form(const PartialProduct& tset) const {
    for (const Choice choice : tset) {
      if (!std::binary_search(scope_.begin(), scope_.end(), choice.feature))
        return flaw_of(tset, "has a feature that is not in scope");
    }
    if (tset.size() <= options_.strength) return std::nullopt;
    return flaw_of(tset, "has more choices than the strength, " + std::to_string(options_.strength));
  }

  /// Every complete sample has a product with these choices.
  Flaw check_tset(const PartialProduct& tset) {
    if (Flaw flaw = check_form(tset)) return flaw;
    if (!oracle_.is_valid(tset)) return flaw_of(tset, "is in no valid product");
    return std::nullopt;
  }

  std::uint32_t valid_combinations(Choice earlier, Choice later) {
    return RoomSearch::combinations_if([&](bool first, bool second) {
      return oracle_.is_valid(PartialProduct{negated_if(earlier, !first), negated_if(later, !second)});
    });
  }

  /// No product has two of its t-sets, so the oracle's witnesses would only pile up.
  Flaw check_exclusive(const Certificate::Block& block) {
    if (!solver_) solver_.emplace(model_.cnf()).set_poll([this] { monitor_.throw_if_stopped(); });
    PartialProduct tset = block.context;
    for (std::size_t i = 0; i < block.members.size(); ++i) {
      monitor_.throw_if_stopped();
      tset.resize(block.context.size());
      tset.push_back(block.members[i]);
      if (Flaw flaw = check_form(tset)) return flaw;
      std::vector<Literal> literals;
      for (const Choice choice : tset) literals.push_back(choice.literal());
      if (solver_->solve(literals) != Answer::satisfiable) return flaw_of(tset, "is in no valid product");
      solver_->pop_to(literals.size());
      for (const Choice other : std::span(block.members).first(i)) {
        if (solver_->holds(~other.literal())) continue;
        literals.push_back(other.literal());
        if (solver_->solve(literals) == Answer::satisfiable)
          return flaw_of(tset, "does not exclude " + to_string(PartialProduct{other}, model_.names()));
        literals.pop_back();
        solver_->assume(literals);
      }
    }
    return std::nullopt;
  }

  Flaw check_block(const Certificate::Block& block) {
    monitor_.throw_if_stopped();
    if (block.kind == Kind::tset)
      return block.members.empty() ? check_tset(block.context) : "a single t-set has no members";
    if (block.members.size() < 2) return "a family has at least two members";
    if (block.kind == Kind::exclusive) return check_exclusive(block);
    PartialProduct tset = block.context;
    tset.resize(tset.size() + 2);
    // Bit 0 of a combination negates one member and bit 1 the other. An overlapping family never negates
    // both.
    const unsigned combinations = block.kind == Kind::independent ? 4 : 3;
    for (std::size_t i = 0; i < block.members.size(); ++i) {
      monitor_.throw_if_stopped();
      for (std::size_t j = 0; j < i; ++j) {
        for (unsigned combination = 0; combination < combinations; ++combination) {
          tset[tset.size() - 2] = negated_if(block.members[j], (combination & 1U) != 0);
          tset[tset.size() - 1] = negated_if(block.members[i], (combination & 2U) != 0);
          if (Flaw flaw = check_tset(tset)) return flaw;
        }
      }
    }
    return std::nullopt;
  }

  /// The assumptions under which a product counts for a block: its context and, for an overlapping or
  /// exclusive family, a new variable of `cnf` that implies some member.
  static std::vector<Literal> condition_of(const Certificate::Block& block, Cnf& cnf) {
    std::vector<Literal> condition;
    for (const Choice choice : block.context) condition.push_back(choice.literal());
    if (block.kind != Kind::overlapping && block.kind != Kind::exclusive) return condition;
    const Literal has_member = cnf.add_variable();
    std::vector<Literal> clause{~has_member};
    for (const Choice member : block.members) clause.push_back(member.literal());
    cnf.add(clause);
    condition.push_back(has_member);
    return condition;
  }

  /// No product counts for two blocks. Unit propagation settles most pairs, and a search the others.
  Flaw check_exclusion(std::span<const Certificate::Block> blocks) {
    Cnf cnf = model_.cnf();
    std::vector<std::vector<Literal>> conditions;
    for (const Certificate::Block& block : blocks) conditions.push_back(condition_of(block, cnf));
    TrailSolver solver(cnf);
    solver.set_poll([&] { monitor_.throw_if_stopped(); });
    for (std::size_t i = 0; i < conditions.size(); ++i) {
      monitor_.throw_if_stopped();
      solver.assume(conditions[i]);
      for (std::size_t j = 0; j < i; ++j) {
        if (std::any_of(conditions[j].begin(), conditions[j].end(),
                        [&](Literal literal) { return solver.holds(~literal); }))
          continue;
        std::vector<Literal> both = conditions[i];
        both.insert(both.end(), conditions[j].begin(), conditions[j].end());
        if (solver.solve(both) == Answer::satisfiable)
          return "one product serves blocks " + std::to_string(j + 1) + " and " + std::to_string(i + 1);
        solver.assume(conditions[i]);
      }
    }
    return std::nullopt;
  }

  FeatureModel model_;
  Options options_;
  std::vector<Feature> scope_;
  ValidityOracle oracle_;
  std::optional<TrailSolver> solver_;
  Monitor& monitor_;
};

}  // namespace twise::detail
