#pragma once

#include <bit>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/messages/refuse.hpp"
#include "twise/detail/support/messages/suggest.hpp"
#include "twise/model/feature.hpp"

// The names of a model's features in their order, with a hash index from a name to its feature. It is the
// storage behind `FeatureNames` and `ModelBuilder`, and the place where empty and repeated names are refused.
//
// The index uses open addressing with linear probing. Its size is a power of two, and it is never more than
// half full, so every probe ends. A `std::unordered_map` would allocate a node for each name, which costs a
// quarter of the time to read a model.

namespace twise::detail {

struct ParameterTable;

class NameTable {
 public:
  /// Throws as `add` does.
  explicit NameTable(std::vector<std::string> names) : names_(std::move(names)) { reindex(); }

  [[nodiscard]] const std::vector<std::string>& all() const { return names_; }

  /// Throws `InputError`, and changes nothing, if the name is empty or there already.
  Feature add(std::string name) {
    const std::size_t slot = slot_for_new_name(name);
    names_.push_back(std::move(name));
    index_[slot] = names_.size();
    if (2 * names_.size() > index_.size()) reindex();
    return Feature(names_.size() - 1);
  }

  [[nodiscard]] std::optional<Feature> find(std::string_view name) const {
    const std::size_t found = index_.empty() ? 0 : index_[slot_of(name)];  // empty once moved from
    return found == 0 ? std::nullopt : std::optional(Feature(found - 1));
  }

 private:
  friend struct NamedParameters;

  /// Where the name is, or would go.
  [[nodiscard]] std::size_t slot_of(std::string_view name) const {
    TWISE_ASSERT(std::has_single_bit(index_.size()));
    for (std::size_t slot = std::hash<std::string_view>()(name);; ++slot) {
      slot &= index_.size() - 1;
      if (index_[slot] == 0 || names_[index_[slot] - 1] == name) return slot;
    }
  }

  /// Where a new name goes. Throws as `add` does.
  [[nodiscard]] std::size_t slot_for_new_name(std::string_view name) const {
    if (name.empty()) refuse_input({"a feature has an empty name"});
    const std::size_t slot = slot_of(name);
    if (index_[slot] != 0) refuse_input({"feature ", cite(name), " is declared twice"});
    return slot;
  }

  void reindex() {
    index_ = std::vector<std::size_t>(std::bit_ceil(2 * names_.size() + 2));
    for (std::size_t i = 0; i < names_.size(); ++i) index_[slot_for_new_name(names_[i])] = i + 1;
  }

  std::vector<std::string> names_;
  std::vector<std::size_t> index_;                    // a feature's index plus 1, or 0 where free
  std::shared_ptr<const ParameterTable> parameters_;  // null unless the names are those of such a model
};

/// Throws `InputError`, and suggests the nearest of the known names.
[[noreturn]] inline void refuse_unknown_feature(std::string_view name, std::span<const std::string> known) {
  refuse_input({"unknown feature ", cite(name), did_you_mean(name, known)});
}

}  // namespace twise::detail
