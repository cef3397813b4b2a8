// Exact signs (-1, 0, 1) for any finite doubles. Each is tried in doubles against an error bound
// (Shewchuk, "Adaptive Precision Floating-Point Arithmetic", 1997) and otherwise settled exactly.
#pragma once
#include <cmath>

#include "overlace/geometry.hpp"

namespace overlace::detail {

int exact_cross_sign(Point a, Point b, Point c, Point d);

// The sign of (b - a) x (d - c): positive if the second direction is a left turn from the first.
inline int cross_sign(Point a, Point b, Point c, Point d) {
  const double left = (b.x - a.x) * (d.y - c.y), right = (b.y - a.y) * (d.x - c.x), cross = left - right;
  // The constant term covers underflow; after overflow the comparison is false.
  if (std::abs(cross) > 0x1p-51 * (std::abs(left) + std::abs(right)) + 0x1p-1020) return cross > 0 ? 1 : -1;
  return exact_cross_sign(a, b, c, d);
}

// Positive if c lies left of the line from a to b.
inline int orient(Point a, Point b, Point c) { return cross_sign(a, b, a, c); }

// The sign of (b - a) . (d - c).
inline int dot_sign(Point a, Point b, Point c, Point d) { return cross_sign(a, b, {-c.y, c.x}, {-d.y, d.x}); }

// Point's order, in a form that compilers turn into fewer branches.
inline bool before(Point a, Point b) { return a.x < b.x || (a.x == b.x && a.y < b.y); }

}  // namespace overlace::detail
