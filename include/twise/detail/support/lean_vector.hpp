#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <initializer_list>
#include <iterator>
#include <new>
#include <type_traits>
#include <utility>

#include "twise/detail/support/assert.hpp"

// The common part of `std::vector`'s interface, for lists of the library's own small types. It is here only
// for compile time. For each element type, `std::vector` has the compiler instantiate and optimise some sixty
// functions of allocators, iterators and helpers, and the library has more than a hundred such types. This
// takes about ten. Members mean what they mean in `std::vector`, and iterators are pointers.
//
// `std::vector` remains the choice in public interfaces, and for element types that have one anyway, such as
// integers, strings and `Literal`.

namespace twise::detail {

/// Not inlined: where a list is known to be empty, GCC takes its end for its block, and warns of freeing
/// that.
[[gnu::noinline]] inline void release_block(void* block) { ::operator delete(block); }

template <class T>
class LeanVector {
 public:
  LeanVector() = default;
  explicit LeanVector(std::size_t count) : LeanVector() { resize(count); }
  LeanVector(std::size_t count, const T& value) : LeanVector() {
    reserve(count);
    while (size() < count) push_back(value);
  }
  LeanVector(const T* first, const T* last) : LeanVector() {
    reserve(static_cast<std::size_t>(last - first));
    for (; first != last; ++first, ++end_) ::new (static_cast<void*>(end_)) T(*first);
  }
  LeanVector(std::initializer_list<T> values) : LeanVector(values.begin(), values.end()) {}
  LeanVector(const LeanVector& other) : LeanVector(other.begin(), other.end()) {}
  LeanVector(LeanVector&& other) noexcept : begin_(other.begin_), end_(other.end_), limit_(other.limit_) {
    other.begin_ = other.end_ = other.limit_ = nullptr;
  }
  LeanVector& operator=(LeanVector other) noexcept {
    T* const old_begin = begin_;
    T* const old_end = end_;
    begin_ = other.begin_;
    end_ = other.end_;
    limit_ = other.limit_;
    other.begin_ = old_begin;
    other.end_ = other.limit_ = old_end;
    return *this;
  }
  ~LeanVector() {
    clear();
    release_block(begin_);
  }

  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(end_ - begin_); }
  [[nodiscard]] bool empty() const { return begin_ == end_; }

  [[nodiscard]] T* begin() { return begin_; }
  [[nodiscard]] T* end() { return end_; }
  [[nodiscard]] const T* begin() const { return begin_; }
  [[nodiscard]] const T* end() const { return end_; }
  [[nodiscard]] auto rbegin() const { return std::reverse_iterator<const T*>(end_); }
  [[nodiscard]] auto rend() const { return std::reverse_iterator<const T*>(begin_); }

  T& operator[](std::size_t index) {
    TWISE_ASSERT(index < size());
    return begin_[index];
  }
  const T& operator[](std::size_t index) const {
    TWISE_ASSERT(index < size());
    return begin_[index];
  }
  [[nodiscard]] T& back() { return (*this)[size() - 1]; }
  [[nodiscard]] const T& back() const { return (*this)[size() - 1]; }

  /// The value may be one of the elements.
  void push_back(T value) {
    if (end_ == limit_) grow_by(1);
    ::new (static_cast<void*>(end_)) T(std::move(value));
    ++end_;
  }

  template <class... Arguments>
  T& emplace_back(Arguments&&... arguments) {
    push_back(T(std::forward<Arguments>(arguments)...));
    return end_[-1];
  }

  void insert(const T* position, T value) {
    const auto index = position - begin_;
    push_back(std::move(value));
    T last = std::move(end_[-1]);
    std::move_backward(begin_ + index, end_ - 1, end_);
    begin_[index] = std::move(last);
  }

  void pop_back() {
    TWISE_ASSERT(!empty());
    (--end_)->~T();
  }

  void clear() {
    if constexpr (!std::is_trivially_destructible_v<T>) {
      for (T* element = begin_; element != end_; ++element) element->~T();
    }
    end_ = begin_;
  }

  void reserve(std::size_t count) {
    if (count > static_cast<std::size_t>(limit_ - begin_)) grow_by(count - size());
  }

  void resize(std::size_t count) {
    while (size() > count) pop_back();
    reserve(count);
    for (; size() < count; ++end_) ::new (static_cast<void*>(end_)) T();
  }

 private:
  /// Moves the elements to a block with room for `more`, and for at least as many again as there are.
  [[gnu::noinline]] void grow_by(std::size_t more) {
    static_assert(std::is_nothrow_move_constructible_v<T> && alignof(T) <= alignof(std::max_align_t));
    // NOLINTNEXTLINE(bugprone-sizeof-expression): the elements may be pointers.
    constexpr std::size_t element_bytes = sizeof(T);
    const std::size_t added = more > size() ? more : size();
    if (added > PTRDIFF_MAX / element_bytes - size()) throw std::bad_alloc();
    const std::size_t capacity = size() + added;
    T* const block = static_cast<T*>(::operator new(capacity* element_bytes));
    T* target = block;
    if constexpr (std::is_trivially_copyable_v<T>) {
      if (!empty()) std::memcpy(static_cast<void*>(block), begin_, size() * element_bytes);
      target += size();
    } else {
      for (T* element = begin_; element != end_; ++element, ++target) {
        ::new (static_cast<void*>(target)) T(std::move(*element));
        element->~T();  // NOLINT(bugprone-use-after-move): what is moved from must still be destroyed.
      }
    }
    ::operator delete(begin_);
    begin_ = block;
    end_ = target;
    limit_ = block + capacity;
  }

  T* begin_ = nullptr;
  T* end_ = nullptr;
  T* limit_ = nullptr;  // the end of the block
};

}  // namespace twise::detail
