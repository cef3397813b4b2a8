// The random order behind the expected bounds.
#pragma once
#include <cstdint>
#include <span>
#include <utility>

namespace overlace::detail {

// Fisher and Yates's shuffle from SplitMix64. Unlike std::shuffle it is the same on every platform.
template <class Item>
void shuffle_repeatably(std::span<Item> items) {
  std::uint64_t state = items.size();
  for (std::size_t size = items.size(); size > 1; --size) {
    std::uint64_t bits = state += 0x9e3779b97f4a7c15;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    std::swap(items[size - 1], items[(bits ^ (bits >> 31)) % size]);
  }
}

}  // namespace overlace::detail
