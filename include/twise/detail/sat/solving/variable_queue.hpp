#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "twise/detail/support/assert.hpp"

// The order in which the SAT solver, `TrailSolver`, decides variables: those that took part in a conflict
// most recently come first. This is "variable move to front" (Ryan 2004), in the form of Biere and Froehlich
// (2015).
//
// All variables, assigned or not, are in a doubly linked list. Each has a stamp, and the stamps fall from the
// front to the back, so two positions compare in constant time. A cursor saves searching from the front each
// time: every variable ahead of it is assigned. Unlike with a heap of scores, unassigning a variable takes
// constant time, which counts here, where most calls of the solver assign every variable and meet no
// conflict.

namespace twise::detail {

class VariableQueue {
 public:
  /// New variables go to the back, so that without conflicts the lowest number is decided first.
  void grow(std::size_t variables) {
    while (links_.size() < variables) {
      const auto added = static_cast<std::uint32_t>(links_.size());
      links_.push_back({none, back_, --lowest_stamp_});
      if (back_ == none) {
        front_ = added;
      } else {
        links_[back_].behind = added;
      }
      back_ = added;
    }
    cursor_ = front_;
  }

  /// The higher, the nearer the front.
  [[nodiscard]] std::int64_t stamp(std::size_t variable) const { return links_[variable].stamp; }

  /// Moves an assigned variable to the front.
  void bump(std::size_t variable) {
    const auto moved = static_cast<std::uint32_t>(variable);
    if (moved == front_) return;
    Link& link = links_[moved];
    TWISE_ASSERT(links_[link.ahead].behind == moved && links_[link.ahead].stamp > link.stamp);
    links_[link.ahead].behind = link.behind;
    if (link.behind == none) {
      back_ = link.ahead;
    } else {
      links_[link.behind].ahead = link.ahead;
    }
    link = {front_, none, ++highest_stamp_};
    links_[front_].ahead = moved;
    front_ = moved;
  }

  /// The same for one that may be unassigned.
  void bump_any(std::size_t variable) {
    bump(variable);
    cursor_ = front_;
  }

  /// Whether the search starts from the front anyway.
  [[nodiscard]] bool is_rewound() const { return cursor_ == front_; }

  /// To be called for each variable that loses its value, unless the queue is rewound.
  void on_unassign(std::size_t variable) {
    if (cursor_ == none || links_[variable].stamp > links_[cursor_].stamp) {
      cursor_ = static_cast<std::uint32_t>(variable);
    }
  }

  /// The foremost variable that is unassigned, as told by `is_open(variable)`, if there is one.
  template <class IsOpen>
  std::optional<std::size_t> first_open(IsOpen is_open) {
    while (cursor_ != none && !is_open(cursor_)) cursor_ = links_[cursor_].behind;
    if (cursor_ == none) return std::nullopt;
    return cursor_;
  }

 private:
  static constexpr std::uint32_t none = ~std::uint32_t{0};
  struct Link {
    std::uint32_t behind, ahead;  // the neighbours towards the back and towards the front
    std::int64_t stamp;
  };

  std::vector<Link> links_;  // by variable
  std::uint32_t front_ = none, back_ = none;
  std::uint32_t cursor_ = none;  // `none` is behind the back
  std::int64_t highest_stamp_ = 0, lowest_stamp_ = 0;
};

}  // namespace twise::detail
