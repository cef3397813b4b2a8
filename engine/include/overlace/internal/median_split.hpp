// Halving a set of points, as k-d trees and divide-and-conquer algorithms do.
#pragma once
#include <algorithm>
#include <functional>

#include "overlace/geometry.hpp"

namespace overlace::detail {

// &Point::x or &Point::y.
using Axis = double Point::*;

// The axis along which the box is longer, or x for a square.
inline Axis longer_axis(const Box& box) {
  return box.max.y - box.min.y > box.max.x - box.min.x ? &Point::y : &Point::x;
}

// Moves the smaller half of the items to the front, with the median after it, and returns that half's size.
template <class Item, class Less>
std::size_t split_at_median(std::span<Item> items, const Less& less) {
  const std::size_t half = items.size() / 2;
  std::nth_element(items.data(), items.data() + half, items.data() + items.size(), less);
  return half;
}
inline std::size_t split_at_median(std::span<Point> points, Axis axis) {
  return split_at_median(points, [axis](const Point& a, const Point& b) { return a.*axis < b.*axis; });
}

// Moves the items that are low to the front, and returns their number. One pass does that, where a median
// takes several. If either side gets no more than an eighth, or a single item, it splits at the median
// instead, which keeps the depth of a recursion logarithmic.
template <class Item, class IsLow, class Less>
std::size_t split_at_pivot(std::span<Item> items, const IsLow& is_low, const Less& less) {
  std::size_t low = 0;
  for (Item& item : items) {
    // Always swapping leaves no branch to mispredict.
    const bool goes_first = is_low(item);
    std::swap(item, items[low]);
    low += goes_first;
  }
  return std::min(low, items.size() - low) < 2 + items.size() / 8 ? split_at_median(items, less) : low;
}

}  // namespace overlace::detail
