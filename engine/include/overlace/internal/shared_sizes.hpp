// Comparing the sizes that features share. They are sums over rounded crossings, so sizes that are truly
// equal differ in their last digits.
#pragma once
#include <algorithm>

#include "overlace/internal/sizes.hpp"

namespace overlace::detail {

// Whether the size is larger than the other, or agrees with it to nine digits.
inline bool nearly_reaches(double size, double other) { return size >= other * (1 - 1e-9); }

// Of pairs with the members `shared` and `other`, the one that shares most area, or else length, or else
// points. Of equals, the one with the least `other`. Null if there are none.
template <class Pair>
const Pair* largest_pair(std::span<const Pair> pairs) {
  Sizes most{};
  for (const Pair& pair : pairs)
    for (std::size_t i = 0; i < most.size(); ++i) most[i] = std::max(most[i], pair.shared[i]);
  const int dimension = top_dimension(most);
  const Pair* best = nullptr;
  for (const Pair& pair : pairs)
    if (nearly_reaches(pair.shared[dimension], most[dimension]) && (!best || pair.other < best->other))
      best = &pair;
  return best;
}

}  // namespace overlace::detail
