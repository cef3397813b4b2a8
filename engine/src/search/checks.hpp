// What every search asks of its items and queries.
#pragma once
#include <cmath>
#include <stdexcept>
#include <string>

#include "kernel/array.hpp"
#include "overlace/search.hpp"

namespace overlace::detail {

inline bool finite_item(double value) { return std::isfinite(value); }
inline bool finite_item(Point p) { return std::isfinite(p.x) && std::isfinite(p.y); }
inline bool finite_item(Interval interval) { return finite_item(Point{interval.low, interval.high}); }
inline bool finite_item(const Segment& segment) {
  return finite_item(segment.from) && finite_item(segment.to);
}

template <class Item>
void check_items(std::span<const Item> items) {
  check_id_range(items.size(), "items");
  for (std::size_t i = 0; i < items.size(); ++i)
    if (!finite_item(items[i])) throw std::invalid_argument("item " + std::to_string(i) + " is not finite");
}

// Whether the query can find anything.
inline bool check_query(const Box& box) {
  if (std::isunordered(box.min.x, box.max.x) || std::isunordered(box.min.y, box.max.y))
    throw std::invalid_argument("a bound of the query is NaN");
  return !box.empty();
}

}  // namespace overlace::detail
