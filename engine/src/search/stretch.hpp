// Positions in the flat, sorted arrays of which the searches are made.
#pragma once
#include <algorithm>
#include <cstdint>
#include <vector>

namespace overlace::detail {

// 0 to count - 1, by ascending key(i), then by i.
template <class Key>
std::vector<std::uint32_t> sorted_positions(std::size_t count, const Key& key) {
  std::vector<std::pair<decltype(key(0)), std::uint32_t>> keyed(count);
  for (std::uint32_t i = 0; i < count; ++i) keyed[i] = {key(i), i};
  std::sort(keyed.begin(), keyed.end());
  std::vector<std::uint32_t> positions(count);
  for (std::size_t i = 0; i < count; ++i) positions[i] = keyed[i].second;
  return positions;
}

// Consecutive positions in an array, without `end`.
struct Stretch {
  std::uint32_t begin, end;
  std::uint32_t size() const { return end - begin; }
  std::uint32_t middle() const { return begin + size() / 2; }
};

// The part of an ascending stretch of values that lies between two bounds.
template <class Value>
Stretch stretch_between(const std::vector<Value>& values, Stretch within, Value low, Value high) {
  const auto first = std::lower_bound(values.begin() + within.begin, values.begin() + within.end, low);
  const auto last = std::upper_bound(first, values.begin() + within.end, high);
  return {static_cast<std::uint32_t>(first - values.begin()),
          static_cast<std::uint32_t>(last - values.begin())};
}

template <class Items>
Stretch whole(const Items& items) {
  return {0, static_cast<std::uint32_t>(items.size())};
}

}  // namespace overlace::detail
