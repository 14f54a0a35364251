#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "twise/detail/support/assert.hpp"
#include "twise/detail/support/lean_vector.hpp"
#include "twise/support/error.hpp"

// Many short lists in one array, such as a list for each literal of a formula. Unlike a vector of vectors, it
// is made, copied and freed at the cost of two allocations. Each list has *room* for some elements. One that
// needs more moves to the end of the array, and its old place stays unused until `lay_out`.

namespace twise::detail {

struct ListPlace {
  std::uint32_t begin = 0, size = 0, room = 0;
};

template <class T>
class ListPool {
 public:
  [[nodiscard]] std::size_t size() const { return places_.size(); }
  /// Adds empty lists, up to that many in all.
  void grow(std::size_t lists) { places_.resize(lists); }

  /// Empties all lists, and gives each the room that is asked for it. Throws `LimitError`.
  void lay_out(std::span<const std::uint32_t> rooms) {
    places_.resize(rooms.size());
    std::size_t end = 0;
    for (std::size_t list = 0; list < rooms.size(); ++list) {
      places_[list] = {static_cast<std::uint32_t>(end), 0, rooms[list]};
      end += rooms[list];
    }
    extend_to(end);
  }

  /// The view lasts until some list needs more room.
  [[nodiscard]] std::span<T> operator[](std::size_t list) {
    return {elements_.begin() + places_[list].begin, places_[list].size};
  }
  [[nodiscard]] std::span<const T> operator[](std::size_t list) const {
    return {elements_.begin() + places_[list].begin, places_[list].size};
  }

  [[nodiscard]] bool is_full(std::size_t list) const { return places_[list].size == places_[list].room; }

  /// Throws `LimitError`.
  void make_room(std::size_t list, std::size_t room) {
    if (room > places_[list].room) move_to_end(places_[list], room + room / 2 + 2);
  }

  /// For a list that is known to have room.
  void push_within_room(std::size_t list, T element) {
    ListPlace& place = places_[list];
    TWISE_ASSERT(place.size < place.room);
    elements_[place.begin + place.size++] = element;
  }

  void push(std::size_t list, T element) {
    make_room(list, places_[list].size + 1);
    push_within_room(list, element);
  }

  /// Keeps the first elements of a list.
  void shorten(std::size_t list, std::size_t length) {
    TWISE_ASSERT(length <= places_[list].size);
    places_[list].size = static_cast<std::uint32_t>(length);
  }

 private:
  void extend_to(std::size_t end) {
    if (end > UINT32_MAX) throw LimitError("the formula is too large to solve");
    elements_.resize(end);
  }

  [[gnu::noinline]] void move_to_end(ListPlace& place, std::size_t room) {
    const std::size_t begin = elements_.size();
    extend_to(begin + room);
    std::copy_n(elements_.begin() + place.begin, place.size, elements_.begin() + begin);
    place = {static_cast<std::uint32_t>(begin), place.size, static_cast<std::uint32_t>(room)};
  }

  LeanVector<ListPlace> places_;
  LeanVector<T> elements_;
};

}  // namespace twise::detail
