// The engine's flat array: like std::vector, but for plain data only, not zeroed, indexed by one
// kind of id, and made of recycled memory.
#pragma once
#include <algorithm>
#include <cassert>
#include <cstdint>
#include <cstring>
#include <span>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>

#include "kernel/memory.hpp"

namespace overlace::detail {

using u32 = std::uint32_t;

// The absent id, of any kind.
template <class Id = u32>
inline constexpr Id no = static_cast<Id>(0xffffffff);

template <class Id>
constexpr u32 number(Id id) {
  return static_cast<u32>(id);
}

// Throws std::length_error if 32-bit ids, with a bit to spare, cannot number this many things.
inline void check_id_range(std::size_t count, const char* things) {
  if (count >> 31) throw std::length_error(std::string("one computation holds fewer than 2^31 ") + things);
}

template <class T, class Id = std::size_t>
class Array {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Array() = default;
  explicit Array(std::size_t size) { resize(size); }
  Array(std::size_t size, T value) { assign(size, value); }
  Array(Array&& other) noexcept { swap(other); }
  Array& operator=(Array&& other) noexcept {
    Array(std::move(other)).swap(*this);
    return *this;
  }
  ~Array() {
    if (block_.data) release(block_);
  }

  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  T* data() { return static_cast<T*>(block_.data); }
  const T* data() const { return static_cast<const T*>(block_.data); }
  T* begin() { return data(); }
  T* end() { return data() + size_; }
  const T* begin() const { return data(); }
  const T* end() const { return data() + size_; }
  T& operator[](Id id) { return data()[checked(id)]; }
  const T& operator[](Id id) const { return data()[checked(id)]; }
  T& back() { return data()[size_ - 1]; }
  const T& back() const { return data()[size_ - 1]; }

  void reserve(std::size_t capacity) {
    if (capacity * sizeof(T) > block_.bytes) grow(capacity);
  }
  // New items are uninitialised.
  void resize(std::size_t size) {
    reserve(size);
    size_ = size;
  }
  void assign(std::size_t size, T value) {
    size_ = 0;
    resize(size);
    std::fill_n(data(), size, value);
  }
  void push_back(T value) {
    reserve(size_ + 1);
    data()[size_++] = value;
  }
  void append(std::span<const T> values) {
    reserve(size_ + values.size());
    std::copy(values.begin(), values.end(), end());
    size_ += values.size();
  }
  void pop_back() { --size_; }
  void clear() { size_ = 0; }
  void truncate(const T* new_end) { size_ = static_cast<std::size_t>(new_end - data()); }
  void swap(Array& other) noexcept {
    std::swap(block_, other.block_);
    std::swap(size_, other.size_);
  }

 private:
  std::size_t checked(Id id) const {
    assert(static_cast<std::size_t>(id) < size_);
    return static_cast<std::size_t>(id);
  }
  void grow(std::size_t capacity) {
    const Block larger = acquire(std::max(capacity * sizeof(T), 2 * block_.bytes));
    if (block_.data) {
      std::memcpy(larger.data, block_.data, size_ * sizeof(T));
      release(block_);
    }
    block_ = larger;
  }

  Block block_;
  std::size_t size_ = 0;
};

template <class T>
void sort_unique(Array<T>& items) {
  if (items.size() < 2) return;
  std::sort(items.begin(), items.end());
  items.truncate(std::unique(items.begin(), items.end()));
}

// Turns counts into the offsets where each item starts, and appends the total.
template <class Id>
std::size_t counts_to_starts(Array<u32, Id>& counts) {
  std::size_t total = 0;
  for (u32& count : counts) total += std::exchange(count, static_cast<u32>(total));
  counts.push_back(static_cast<u32>(total));
  return total;
}

// A list of items for each id, in one array.
template <class T, class Id = std::size_t>
struct Lists {
  Array<u32> starts;
  Array<T> items;

  Lists() = default;
  // A stable counting sort: generate(add) is called twice, and calls add(id, item) for each item.
  template <class Generate>
  Lists(std::size_t ids, const Generate& generate) {
    starts.assign(ids + 2, 0);
    u32* const ends = starts.data() + 1;
    generate([&](Id id, const T&) { ++ends[static_cast<std::size_t>(id) + 1]; });
    for (std::size_t i = 1; i <= ids; ++i) ends[i] += ends[i - 1];
    items.resize(ends[ids]);
    generate([&](Id id, const T& item) { items[ends[static_cast<std::size_t>(id)]++] = item; });
    starts.pop_back();
  }

  std::span<T> operator[](Id id) { return {items.data() + starts[number(id)], length(id)}; }
  std::span<const T> operator[](Id id) const { return {items.data() + starts[number(id)], length(id)}; }
  std::size_t length(Id id) const { return starts[number(id) + 1] - starts[number(id)]; }
};

}  // namespace overlace::detail
