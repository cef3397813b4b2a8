// The hull in O(n log h) (Chan, "Optimal output-sensitive convex hull algorithms", 1996): Jarvis's march
// over the hulls of small groups, with the group size squared until it is at least the number of corners.
#include <algorithm>

#include "convex/hull_2d.hpp"
#include "kernel/finite.hpp"
#include "overlace/internal/predicates.hpp"

namespace overlace::detail {
namespace {

// The group's candidate for the hull's next corner. `corner` is a corner of the whole hull, so it is either
// outside the group's hull or one of its corners.
Point wrapping_offer(const HullChains& group, Point corner) {
  if (group.corners.size() == 1) return group.corners[0];
  for (const std::size_t i : {group.lower_edge(corner), group.upper_edge(corner)})
    if (group.corners[i] == corner) return group.corners[group.after(i)];
  return group.corners[group.tangents(corner).right];
}

// Empty if the hull has more than `most` corners.
std::vector<Point> march_round(std::span<const HullChains> groups, std::size_t most) {
  Point start = groups[0].corners[0];
  for (const HullChains& group : groups) start = std::min(start, group.corners[0]);
  for (std::vector<Point> hull{start}; hull.size() <= most;) {
    const Point corner = hull.back();
    Point next = corner;
    for (const HullChains& group : groups) {
      const Point offer = wrapping_offer(group, corner);
      const int side = orient(corner, next, offer);
      if (next == corner || side < 0 || (side == 0 && dot_sign(corner, next, next, offer) > 0)) next = offer;
    }
    if (next == start) return hull;
    hull.push_back(next);
  }
  return {};
}

}  // namespace

std::vector<Point> wrapped_hull(std::span<const Point> points) {
  if (points.empty()) return {};
  check_finite(points);
  std::vector<Point> survivors;
  for (std::size_t size = 16;; size = size > points.size() / size ? points.size() : size * size) {
    std::vector<Point> corners;
    corners.reserve(points.size());  // so that the views stay valid
    std::vector<HullChains> groups;
    for (std::size_t first = 0; first < points.size(); first += size) {
      const auto hull = monotone_chain_hull(points.subspan(first, std::min(size, points.size() - first)));
      corners.insert(corners.end(), hull.begin(), hull.end());
      groups.push_back(HullChains::of(std::span(corners).last(hull.size())));
    }
    if (std::vector<Point> hull = march_round(groups, size); !hull.empty()) return hull;
    survivors = std::move(corners);
    points = survivors;
  }
}

}  // namespace overlace::detail
