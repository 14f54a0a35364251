#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "twise/detail/coverage/reducing/dimensions.hpp"
#include "twise/detail/model/values/factors.hpp"
#include "twise/detail/sat/simplifying/clause_store.hpp"
#include "twise/detail/sat/simplifying/elimination.hpp"
#include "twise/detail/sat/simplifying/equivalences.hpp"
#include "twise/detail/sat/simplifying/normalize.hpp"
#include "twise/detail/sat/solving/trail_solver.hpp"
#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/bits/bit_matrix.hpp"
#include "twise/detail/support/lean_vector.hpp"
#include "twise/detail/support/run/monitor.hpp"
#include "twise/model/feature_model.hpp"
#include "twise/model/scope.hpp"

// The model that the engine works on: the user's formula, simplified, with only those variables that a
// covering array has to vary. Every generator and the check start here, and `expand` leads back to products.
//
// The scope's `Factors` have the values whose combinations are to be covered: a feature is on or off, and a
// parameter has its own. A value that is found to hold always becomes a *constant*, and one that never holds
// goes. Each other value is a *member* of a literal. Features that are found to be equivalent, or each
// other's negation, share a variable. Both are found by unit propagation, by cycles of binary clauses and by
// probing each literal. Variables out of scope are resolved away where that adds no clauses. A constant or an
// equivalence that only a search would reveal may remain, and nothing relies on there being none.
//
// The literals with members are those to cover, and are of the variables below `size()`; the other variables
// only have to be satisfied. A *row* is a solution of `cnf()` as a bitset over literals: bit `l.index()` is
// set if `l` holds. The invariant is that rows which cover all valid t-sets of the `Dimensions` expand to
// products which cover all valid t-sets of the scope. Probing costs most: a propagation for each literal.

namespace twise::detail {

class ReducedModel {
 public:
  /// Features in `addressable` are not resolved away even if they are out of scope, so that `translate` can
  /// take them like those in scope. Throws `VoidModelError`, and `Interrupted` if the monitor stops.
  ReducedModel(const FeatureModel& model, const Scope& scope, Monitor& monitor,
               std::span<const Feature> addressable = {})
      : model_(model), factors_(model, scope) {
    ClauseStore store(model.cnf());
    const std::vector<std::uint32_t> rank = rank_variables(store.variables(), addressable);
    merge_equivalents(store, equivalences_on_cycles(store), rank);
    std::vector<std::uint32_t> removable;
    for (std::size_t i = frozen_.size(); i < by_rank_.size(); ++i) removable.push_back(by_rank_[i]);
    Elimination(store).run(std::move(removable));
    renumber(store);
    if (probe(store, rank, monitor)) renumber(store);
    reconstruction_stack_ = store.reconstruction_stack();
    record_images(store);
    if (const std::vector<std::uint32_t> copied = find_dimensions(); !copied.empty()) {
      renumber(store, copied);
      record_images(store);
    }
  }

  [[nodiscard]] const FeatureModel& model() const { return model_; }
  [[nodiscard]] const Factors& factors() const { return factors_; }
  [[nodiscard]] const Dimensions& dimensions() const { return dimensions_; }
  /// The number of variables to cover.
  [[nodiscard]] std::size_t size() const { return size_; }
  /// The mask of the literals whose combinations a sample has to cover, over the first `2 * size()`.
  [[nodiscard]] BitVector literals_to_cover() const {
    BitVector mask = make_bits(2 * size());
    for (const Literal literal : dimensions_.literals()) set_bit(mask, literal.index());
    return mask;
  }
  [[nodiscard]] const Cnf& cnf() const { return cnf_; }

  /// The values that hold exactly when a literal of a variable below `size()` does.
  [[nodiscard]] std::span<const Choice> members(Literal literal) const { return members_[literal.index()]; }
  /// The values that hold in every product.
  [[nodiscard]] std::span<const Choice> constants() const { return constants_; }
  /// A choice that holds exactly when the literal does: its first member, if it has one.
  [[nodiscard]] Choice choice(Literal literal) const {
    if (literal.variable() < size() && !members(literal).empty()) return members(literal)[0];
    return {Feature(originals_[literal.variable()]), literal.value()};
  }

  [[nodiscard]] PartialProduct choices(std::span<const Literal> literals) const {
    PartialProduct result(literals.size());
    for (std::size_t i = 0; i < literals.size(); ++i) result[i] = choice(literals[i]);
    return result;
  }

  /// The literals, sorted and distinct, that hold exactly when all the choices do, or nothing if one of
  /// them never holds. Their features are in scope or addressable.
  [[nodiscard]] std::optional<std::vector<Literal>> translate(std::span<const Choice> choices) const {
    std::vector<Literal> literals;
    for (const Choice each : choices) {
      const Image image = image_of(each);
      if (image.constant && !image.literal.value()) return std::nullopt;
      if (!image.constant) literals.push_back(image.literal);
    }
    if (!normalize(literals)) return std::nullopt;
    return literals;
  }

  /// A matrix for rows, without any.
  [[nodiscard]] BitMatrix no_rows() const { return {0, 2 * cnf_.variables()}; }

  /// The row of a valid product, except that variables which are not features are left undecided.
  void project(const Product& product, Bits row) const {
    for (std::size_t variable = 0; variable < originals_.size(); ++variable) {
      if (originals_[variable] >= model_.size()) continue;
      set_bit(row, Literal(variable, product.has(Feature(originals_[variable]))).index());
    }
  }

  /// The products that rows stand for, worked out for 64 of them at a time.
  [[nodiscard]] Sample expand(const BitMatrix& rows) const {
    TWISE_ASSERT(all_are_solutions(rows));
    Sample sample(model_.names());
    const std::size_t words = words_for(model_.size());
    std::vector<Word> values((std::max)(words * word_bits, model_.cnf().variables()));
    std::vector<Word> products(word_bits * words);
    for (std::size_t first = 0; first < rows.rows(); first += word_bits) {
      reconstruct(rows, first, values);
      for (std::size_t word = 0; word < words; ++word) {
        Tile tile{};
        std::copy_n(&values[word * word_bits], word_bits, tile.begin());
        transpose(tile);
        for (std::size_t i = 0; i < word_bits; ++i) products[i * words + word] = tile[i];
      }
      for (std::size_t i = 0; i < word_bits && first + i < rows.rows(); ++i) {
        FeatureSet selected(products.data() + i * words, products.data() + (i + 1) * words);
        selected.resize(model_.size());
        sample.add(Product(std::move(selected)));
      }
    }
    return sample;
  }

 private:
  /// What a choice comes to: a literal, or a constant (then the literal's value).
  struct Image {
    Literal literal;
    bool constant = false;
  };

  [[nodiscard]] Image image_of(Choice each) const {
    const Image image = images_[each.feature.index()];
    return {each.selected ? image.literal : ~image.literal, image.constant};
  }

  /// Features in scope come first, then the addressable ones: of equivalent variables, the first stays.
  std::vector<std::uint32_t> rank_variables(std::size_t variables, std::span<const Feature> addressable) {
    constexpr std::uint32_t unranked = ~std::uint32_t{0};
    std::vector<std::uint32_t> rank(variables, unranked);
    const auto append = [&](std::size_t variable) {
      if (rank[variable] != unranked) return;
      rank[variable] = static_cast<std::uint32_t>(by_rank_.size());
      by_rank_.push_back(static_cast<std::uint32_t>(variable));
    };
    for (const Choice value : factors_.values()) append(value.feature.index());
    in_scope_ = by_rank_.size();
    for (const Feature feature : addressable) append(feature.index());
    frozen_ = by_rank_;
    for (std::size_t variable = 0; variable < variables; ++variable) append(variable);
    return rank;
  }

  /// Numbers the variables that the store still has, in the order of their rank, and copies its clauses.
  /// Those in scope are followed by a copy of each of the `copied`.
  void renumber(const ClauseStore& store, std::span<const std::uint32_t> copied = {}) {
    if (store.contradictory()) throw VoidModelError();
    originals_.clear();
    numbers_.assign(store.variables(), 0);
    const auto number = [&](std::span<const std::uint32_t> variables) {
      for (const std::uint32_t variable : variables) {
        if (!store.is_kept(variable)) continue;
        numbers_[variable] = static_cast<std::uint32_t>(originals_.size());
        originals_.push_back(variable);
      }
    };
    number(std::span(by_rank_).first(in_scope_));
    for (const std::uint32_t variable : copied) originals_.push_back(std::uint32_t{originals_[variable]});
    size_ = originals_.size();
    number(std::span(by_rank_).subspan(in_scope_));
    cnf_ = store.renumbered(numbers_, originals_.size());
    for (std::size_t i = 0; i < copied.size(); ++i) {
      for (const bool value : {true, false})
        cnf_.add({Literal(copied[i], value), Literal(size_ - copied.size() + i, !value)});
    }
  }

  /// Tells the store of the constants and equivalences that probing finds. Returns whether there are any.
  bool probe(ClauseStore& store, std::span<const std::uint32_t> rank, Monitor& monitor) const {
    TrailSolver solver(cnf_);
    solver.set_poll([&] { monitor.throw_if_stopped(); });
    if (solver.solve() != Answer::satisfiable) throw VoidModelError();
    solver.pop_to(0);
    LeanVector<Equivalence> equivalences = equivalences_by_probing(solver, size(), monitor);
    const auto original = [&](Literal literal) {
      return Literal(originals_[literal.variable()], literal.value());
    };
    for (auto& [a, b] : equivalences) std::tie(a, b) = std::pair(original(a), original(b));
    for (const Literal fact : solver.facts()) store.fix(original(fact));
    merge_equivalents(store, equivalences, rank);
    return !equivalences.empty() || !solver.facts().empty();
  }

  [[nodiscard]] bool all_are_solutions(const BitMatrix& rows) const {
    for (std::size_t row = 0; row < rows.rows(); ++row) {
      const auto holds = [&](Literal literal) { return test_bit(rows[row], literal.index()); };
      for (std::size_t variable = 0; variable < cnf_.variables(); ++variable) {
        if (holds({variable, true}) == holds({variable, false})) return false;
      }
      for (const Clause clause : cnf_) {
        if (std::none_of(clause.begin(), clause.end(), holds)) return false;
      }
    }
    return true;
  }

  /// Notes what has become of each feature in scope or addressable.
  void record_images(const ClauseStore& store) {
    images_.resize(model_.size());
    for (const std::uint32_t feature : frozen_) {
      const Literal literal = store.representative(Literal(feature, true));
      const std::optional<bool> value = store.constant(literal);
      images_[feature] = {Literal(numbers_[literal.variable()], value.value_or(literal.value())),
                          value.has_value()};
    }
  }

  /// Makes a dimension of each factor that has no constant, unless it is Boolean and one has its variable
  /// already. Any other variable that is taken is replaced by a copy. Returns those variables.
  std::vector<std::uint32_t> find_dimensions() {
    std::vector<std::uint32_t> copied;
    LeanVector<Keyed> members;  // a literal, and the place of a value
    std::vector<Literal> literals;
    for (std::size_t factor = 0; factor < factors_.size(); ++factor) {
      const std::size_t first_member = members.size();
      if (!find_literals(factor, literals, members)) continue;
      const bool is_boolean = Dimensions::is_boolean(literals);
      const std::uint32_t rival = dimensions_.of(literals[0].variable());
      if (is_boolean && rival != Dimensions::none && Dimensions::is_boolean(dimensions_[rival])) continue;
      if (!is_boolean || rival != Dimensions::none) {
        copy_taken_variables(literals, copied);
        for (std::size_t i = 0; i < literals.size(); ++i) members[first_member + i].key = literals[i].index();
      }
      dimensions_.add(literals);
    }
    sort_by_key(members);
    const Keyed* next = members.begin();
    for (std::size_t index = 0; index < 2 * (size_ + copied.size()); ++index) {
      for (; next != members.end() && next->key == index; ++next)
        members_.append(factors_.values()[next->id]);
      members_.end_list();
    }
    return copied;
  }

  /// Lists the literals of a factor's values, and appends those values to `members`. If one of them always
  /// holds, it notes that constant instead, and returns false.
  bool find_literals(std::size_t factor, std::vector<Literal>& literals, LeanVector<Keyed>& members) {
    literals.clear();
    for (std::size_t place = factors_.starts()[factor]; place < factors_.starts()[factor + 1]; ++place) {
      const Image image = image_of(factors_.values()[place]);
      if (!image.constant) {
        literals.push_back(image.literal);
        members.push_back({image.literal.index(), place});
      } else if (image.literal.value()) {
        constants_.push_back(factors_.values()[place]);
        members.resize(members.size() - literals.size());
        return false;
      }
    }
    return true;
  }

  [[gnu::cold]] void copy_taken_variables(std::span<Literal> literals,
                                          std::vector<std::uint32_t>& copied) const {
    const bool is_boolean = Dimensions::is_boolean(literals);
    BitVector seen = make_bits(size_);
    for (Literal& literal : literals.first(is_boolean ? 1 : literals.size())) {
      const std::size_t variable = literal.variable();
      if (dimensions_.of(variable) != Dimensions::none || test_bit(seen, variable)) {
        literal = Literal(size_ + copied.size(), literal.value());
        copied.push_back(static_cast<std::uint32_t>(variable));
      }
      set_bit(seen, variable);
    }
    if (is_boolean) literals[1] = ~literals[0];
  }

  /// Sets `values[v]` to the rows, of the 64 from `first` on, in which the model's variable v is true. The
  /// variables that were simplified away are reconstructed, the last one first: each is true where one of its
  /// stored clauses needs that.
  void reconstruct(const BitMatrix& rows, std::size_t first, Bits values) const {
    clear_all(values);
    for (std::size_t word = 0; word < words_for(2 * originals_.size()); ++word) {
      const Tile tile = rows.columns_at(first, word);
      for (std::size_t bit = 0; bit < word_bits && word * word_bits + bit < 2 * originals_.size(); bit += 2) {
        values[originals_[(word * word_bits + bit) / 2]] = tile[bit];
      }
    }
    for (std::size_t index = reconstruction_stack_.size(); index-- > 0;) {
      const Clause clause = reconstruction_stack_[index];
      Word satisfied = 0;
      for (const Literal other : clause.subspan(1))
        satisfied |= other.value() ? values[other.variable()] : ~values[other.variable()];
      values[clause[0].variable()] |= ~satisfied;
    }
  }

  FeatureModel model_;
  Factors factors_;
  std::size_t in_scope_ = 0;  // so many of `by_rank_`
  std::size_t size_ = 0;
  std::vector<std::uint32_t> by_rank_;              // the model's variables, in the order of `rank_variables`
  std::vector<std::uint32_t> frozen_;               // the first of those, which are not resolved away
  std::vector<std::uint32_t> originals_, numbers_;  // from a variable here to the model's, and back
  // `reconstruction_stack_` has the stored clauses by which `reconstruct` reconstructs a variable: that of
  // their first literal.
  Cnf cnf_, reconstruction_stack_;
  LeanVector<Image> images_;  // by feature: that of its selection
  Dimensions dimensions_;
  FlatLists<Choice> members_;  // by literal
  std::vector<Choice> constants_;
};

}  // namespace twise::detail
