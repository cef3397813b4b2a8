#pragma once
#include <algorithm>
#include <span>

namespace overlace::detail {

// The items with one key, among items that are sorted by key_of(item). It is std::ranges::equal_range, which
// Clang 14 cannot compile with GCC's library.
template <class Items, class Key, class KeyOf>
auto items_with(const Items& items, const Key& key, const KeyOf& key_of) {
  const auto first = std::ranges::lower_bound(items, key, {}, key_of);
  return std::span(first, std::ranges::upper_bound(first, items.end(), key, {}, key_of));
}

}  // namespace overlace::detail
