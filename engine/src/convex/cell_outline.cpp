#include "convex/cell_outline.hpp"

#include <algorithm>

#include "overlace/internal/predicates.hpp"

namespace overlace::detail {
namespace {

// Where an edge's neighbours meet once it is dropped, and twice the area that this adds.
struct DroppedEdge {
  Point apex;
  double area;
};

DroppedEdge drop_edge(const Ring& ring, std::size_t edge) {
  const auto corner = [&](std::size_t offset) {
    return ring[(edge + ring.size() - 1 + offset) % ring.size()];
  };
  const auto minus = [](Point a, Point b) { return Point{a.x - b.x, a.y - b.y}; };
  const auto cross = [](Point a, Point b) { return a.x * b.y - a.y * b.x; };
  const Point in = minus(corner(1), corner(0)), along = minus(corner(2), corner(1)),
              out = minus(corner(3), corner(2));
  const double turn = cross(in, out), distance = cross(along, out) / turn,
               area = std::abs(distance * cross(in, along));
  if (!(turn > 0 && std::isfinite(area))) return {{}, HUGE_VAL};
  return {{corner(1).x + distance * in.x, corner(1).y + distance * in.y}, area};
}

// Drops the cheapest edges, half the excess at a time, in rounded arithmetic. Empty if that fails.
Ring with_few_corners(Ring ring) {
  while (ring.size() > CellOutline::most_corners) {
    std::vector<double> areas(ring.size() - 1);
    for (std::size_t edge = 0; edge < areas.size(); ++edge) areas[edge] = drop_edge(ring, edge).area;
    std::vector<double> ranked = areas;
    const auto limit =
        ranked.begin() + static_cast<std::ptrdiff_t>(ring.size() - CellOutline::most_corners) / 2;
    std::nth_element(ranked.begin(), limit, ranked.end());
    if (std::isinf(*limit)) return {};
    Ring fewer;
    for (std::size_t i = 0; i < ring.size(); ++i)
      fewer.push_back(i < areas.size() && areas[i] <= *limit ? drop_edge(ring, i++).apex : ring[i]);
    ring = std::move(fewer);
  }
  return ring;
}

bool surrounds_exactly(const Ring& ring, std::span<const Point> points) {
  for (const Point corner : ring)
    if (!std::isfinite(corner.x) || !std::isfinite(corner.y)) return false;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Point from = ring[i], to = ring[(i + 1) % ring.size()];
    const auto outside = [&](Point p) { return orient(from, to, p) < 0; };
    if (from == to || std::any_of(points.begin(), points.end(), outside)) return false;
  }
  return !ring.empty();
}

// Swells the rounded outline until it provably holds the hull. The hull's box always does.
Ring outline_around(std::span<const Point> hull) {
  const Ring tight = with_few_corners({hull.begin(), hull.end()});
  Point centre{0, 0};
  const auto count = static_cast<double>(tight.size());
  for (const Point p : tight) centre = {centre.x + p.x / count, centre.y + p.y / count};
  for (const double swelling : {0x1p-20, 0x1p-10, 0x1p-4, 1.0, 0x1p4, 0x1p10}) {
    Ring ring = tight;
    for (Point& p : ring) p = {p.x + swelling * (p.x - centre.x), p.y + swelling * (p.y - centre.y)};
    if (surrounds_exactly(ring, hull)) return ring;
  }
  Box box;
  for (const Point p : hull) box.add(p);
  return {box.min, {box.max.x, box.min.y}, box.max, {box.min.x, box.max.y}};
}

}  // namespace

CellOutline::CellOutline(std::span<const Point> hull) {
  const Ring ring = hull.size() <= most_corners ? Ring(hull.begin(), hull.end()) : outline_around(hull);
  size_ = ring.size();
  std::copy(ring.begin(), ring.end(), corners_.begin());
}

}  // namespace overlace::detail
