// Measuring beside a segment, for the moves that lay paths onto what is near them.
#pragma once
#include <algorithm>
#include <cmath>

#include "overlace/geometry.hpp"

namespace overlace::detail {

inline double distance_between(Point a, Point b) { return std::hypot(b.x - a.x, b.y - a.y); }

// The larger of the gaps in x and in y between a point and a box. It is never more than their distance.
inline double gap(Point p, const Box& box) {
  return std::max(std::max(box.min.x - p.x, p.x - box.max.x), std::max(box.min.y - p.y, p.y - box.max.y));
}

// Measures along a segment and across it.
struct SegmentRuler {
  Point origin, direction;
  double length;

  SegmentRuler(Point from, Point to) : origin(from), length(distance_between(from, to)) {
    direction = length > 0 ? Point{(to.x - from.x) / length, (to.y - from.y) / length} : Point{1, 0};
  }
  double along(Point p) const { return (p.x - origin.x) * direction.x + (p.y - origin.y) * direction.y; }
  double across(Point p) const { return (p.y - origin.y) * direction.x - (p.x - origin.x) * direction.y; }
  Point at(double way) const { return {origin.x + way * direction.x, origin.y + way * direction.y}; }
  bool is_within(Point p, double radius) const {
    const double aside = across(p) / radius, beyond = (along(p) - std::clamp(along(p), 0.0, length)) / radius;
    return aside * aside + beyond * beyond <= 1;
  }
  // True if some point of the box is within the radius.
  bool may_be_near(const Box& box, double radius) const {
    const Point half{box.max.x / 2 - box.min.x / 2, box.max.y / 2 - box.min.y / 2};
    const Point centre{box.min.x + half.x, box.min.y + half.y};
    const double dx = std::abs(direction.x), dy = std::abs(direction.y);
    // The second term covers 32 roundings of the values in it, and the tests below make about a dozen.
    const double slack =
        radius + 0x1p-48 * (std::abs(centre.x) + std::abs(centre.y) + half.x + half.y + length + radius);
    return std::abs(across(centre)) <= half.x * dy + half.y * dx + slack &&
           std::abs(along(centre) - length / 2) <= length / 2 + half.x * dx + half.y * dy + slack;
  }
};

}  // namespace overlace::detail
