#pragma once
#include "dcel/dcel.hpp"

namespace overlace::detail {

// For each point, the first of the edges that a ray meets going down from just west of it: the half
// that faces the point, or no<>. The points are sorted by x, and none of the edges reaches one of
// them from the west. O((n + q) log (n + q)) for n segments and q points.
Array<HalfEdgeId> edges_below(const Dcel& dcel, std::span<const HalfEdgeId> edges,
                              std::span<const Point> points, Workers& workers);

}  // namespace overlace::detail
