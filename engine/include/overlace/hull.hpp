// Convex hulls in the plane and in space, of n points of which h are corners.
//
//  1. Exact. Every corner is an input point, and no input point lies outside, however slightly.
//  2. Minimal. A point that repeats another, or lies within an edge or a facet, is not a corner.
//  3. Repeatable. The result depends on the set of points, not on their order.
//
// All throw std::invalid_argument for a coordinate that is not finite.
#pragma once
#include <optional>

#include "overlace/control.hpp"
#include "overlace/geometry.hpp"

namespace overlace {

enum class HullMethod {
  scan,  // O(n log n), and the faster in practice
  wrap,  // O(n log h)
};

// Positions in ConvexHull::corners(). Of two corners in line with the viewpoint, the further.
struct Tangents {
  std::size_t left, right;  // as seen from the viewpoint
  friend bool operator==(const Tangents&, const Tangents&) = default;
};

// A closed convex polygon, or else a segment, a point or nothing. Each query takes O(log h).
class ConvexHull {
 public:
  explicit ConvexHull(std::span<const Point> points, HullMethod method = HullMethod::scan);

  // Anticlockwise from the smallest, each once: two if the points are collinear, one if they are equal.
  std::span<const Point> corners() const { return corners_; }
  // The position of a corner that lies furthest in a direction. None if the hull is empty.
  std::optional<std::size_t> extreme(Point direction) const;
  // None if the hull is empty or contains the viewpoint.
  std::optional<Tangents> tangents(Point viewpoint) const;
  bool contains(Point point) const;

 private:
  std::vector<Point> corners_;
  std::size_t largest_ = 0;
};

// A facet lists positions in `vertices`, each once, anticlockwise as seen from outside.
struct Polyhedron {
  std::vector<Point3> vertices;
  std::vector<std::vector<std::uint32_t>> facets;
  friend bool operator==(const Polyhedron&, const Polyhedron&) = default;
};

// Expected O(n log n). Vertices and facets ascend, a facet starts at its smallest vertex, and no two
// facets are coplanar. Coplanar points give one facet, anticlockwise from above unless it is vertical;
// collinear points give their two ends and no facet. Throws std::length_error from 2^28 points on.
Polyhedron convex_hull_3d(std::span<const Point3> points, const Control& control = {});

}  // namespace overlace
