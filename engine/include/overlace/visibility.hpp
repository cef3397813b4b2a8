// What can be seen from where in a polygon, and how a casting leaves its mould.
//
// One point sees another if the segment between them stays in the closed polygon. A polygon must be
// valid, as the operations of boolean.hpp return it; n counts its vertices and h its holes.
// All throw std::invalid_argument for a coordinate that is not finite.
#pragma once
#include "overlace/half_planes.hpp"
#include "overlace/hull.hpp"

namespace overlace {

// Vertices that together see the whole polygon, ascending: at most floor((n + 2 h) / 3), so floor(n / 3)
// without holes. O(n log n). Fewer may do; finding the fewest is NP-hard.
std::vector<Point> guards(const Polygon& polygon);

// The points that see the whole polygon: empty if it has a hole, or no area. O(n log n).
ConvexRegion kernel(const Polygon& polygon);

// Whether that kernel has a point, in expected O(n).
bool is_star_shaped(const Polygon& polygon);

// A direction in which a solid, convex or not, slides out of a mould that is open at facet `top` and at
// the facets that continue it in its plane; none if the solid is stuck. Expected O(n). Whether there is
// one is decided exactly; the direction is rounded, and its length means nothing. Also throws
// std::invalid_argument for a position that is out of range and for a facet without area.
std::optional<Point3> removal_direction(const Polyhedron& solid, std::size_t top);

}  // namespace overlace
