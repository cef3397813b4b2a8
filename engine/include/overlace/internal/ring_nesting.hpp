// The little geometry that reading needs.
#pragma once
#include "overlace/geometry.hpp"

namespace overlace {

// Adds a feature to `out` with shells and holes told apart by how its rings nest. Winding, clockwise for a
// Shapefile's shells, only decides between rings that cross or coincide.
void nest_rings(const Layer& loose, FeatureIndex feature, Layer& out);

// Whether the feature itself meets the box, exactly.
bool meets_box(const Layer& layer, FeatureIndex feature, const Box& box);

Box extent_of(std::span<const Point> points);

// Calls visit(from, to) for each segment of a line or ring, with a ring's closing one.
template <class Visit>
void for_each_segment(const Path& path, const Visit& visit) {
  for (std::size_t i = 1; i < path.points.size(); ++i) visit(path.points[i - 1], path.points[i]);
  if (path.kind >= PathKind::shell && path.points.back() != path.points.front())
    visit(path.points.back(), path.points.front());
}

}  // namespace overlace
