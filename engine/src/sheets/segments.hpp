// The segments of a path, as they are whatever its direction and start.
#pragma once
#include <bit>

#include "kernel/grid.hpp"

namespace overlace::detail {

// Leaves out those of no length.
template <class Visit>
void for_each_segment(std::span<const Point> points, bool closed, const Visit& visit) {
  for (std::size_t i = 1; i < points.size(); ++i)
    if (points[i - 1] != points[i]) visit(points[i - 1], points[i]);
  if (closed && points.back() != points.front()) visit(points.back(), points.front());
}

inline std::uint64_t segment_hash(Point a, Point b) {
  // Adding zero gives both zeros the same bits.
  const auto bits = [](double value) { return std::bit_cast<std::uint64_t>(value + 0.0); };
  const auto mixed = [&](double p, double q) {
    return std::bit_cast<std::int64_t>(std::rotl(bits(p) + bits(q), 32));
  };
  return hash(Pixel{mixed(a.x, b.x), mixed(a.y, b.y)});
}

}  // namespace overlace::detail
