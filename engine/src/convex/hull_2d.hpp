// The two hull algorithms, and the searches on their result.
#pragma once
#include "overlace/hull.hpp"

namespace overlace::detail {

// All return the corners as ConvexHull::corners() does.
std::vector<Point> monotone_chain_hull(std::span<const Point> points);
std::vector<Point> filtered_hull(std::span<const Point> points);
std::vector<Point> wrapped_hull(std::span<const Point> points);

// A view of such corners, at least one. The lower chain runs from corner 0 up to the largest, and the
// upper chain from there back. Edge i starts at corner i.
struct HullChains {
  std::span<const Point> corners;
  std::size_t largest;

  static HullChains of(std::span<const Point> corners);

  std::size_t after(std::size_t corner) const { return corner + 1 == corners.size() ? 0 : corner + 1; }
  // The edge of each chain that spans a point in Point's order, or else the nearest. Need two corners.
  std::size_t lower_edge(Point p) const;
  std::size_t upper_edge(Point p) const;

  bool contains(Point p) const;
  std::size_t extreme(Point direction) const;
  // From a point outside.
  Tangents tangents(Point p) const;
};

}  // namespace overlace::detail
