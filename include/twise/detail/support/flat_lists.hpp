#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

// Many short lists in one array, for lists that are made once, in order, and then only read. Unlike a vector
// of vectors it takes two blocks of memory in all.

namespace twise::detail {

template <class T>
class FlatLists {
 public:
  /// The number of lists.
  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  [[nodiscard]] std::span<const T> operator[](std::size_t list) const {
    return {items_.data() + starts_[list], items_.data() + starts_[list + 1]};
  }
  /// Those of all lists, one list after the other.
  [[nodiscard]] std::span<const T> items() const { return items_; }
  /// For each list the place of its first item, and at last the number of all items.
  [[nodiscard]] std::span<const std::uint32_t> starts() const { return starts_; }

  /// Adds to the list that the next `end_list` ends.
  void append(T item) { items_.push_back(item); }
  void end_list() { starts_.push_back(static_cast<std::uint32_t>(items_.size())); }

 private:
  std::vector<T> items_;
  std::vector<std::uint32_t> starts_{0};
};

}  // namespace twise::detail
