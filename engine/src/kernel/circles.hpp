// Exact signs about circles and distances, for any finite doubles, in three tiers: doubles,
// pairs of doubles, and Exact.
#pragma once
#include <cmath>

#include "overlace/geometry.hpp"

namespace overlace::detail {

int exact_in_circle(Point a, Point b, Point c, Point d);
int exact_compare_lengths(Point a, Point b, Point c, Point d);

// Positive if d lies inside the circle through a, b and c, which run anticlockwise.
inline int in_circle(Point a, Point b, Point c, Point d) {
  const double ax = a.x - d.x, ay = a.y - d.y, bx = b.x - d.x, by = b.y - d.y, cx = c.x - d.x, cy = c.y - d.y;
  const double aa = ax * ax + ay * ay, bb = bx * bx + by * by, cc = cx * cx + cy * cy;
  const double lifted = aa * (bx * cy - by * cx) + bb * (cx * ay - cy * ax) + cc * (ax * by - ay * bx);
  // Shewchuk's bound is just over 10 * 2^-53 of the sum of the terms' magnitudes, which is at most
  // aa bb + bb cc + cc aa. The second term covers underflow.
  const double error = 0x1p-49 * (aa * bb + (aa + bb) * cc) + 0x1p-1000 * (aa + bb + cc + 1);
  if (std::abs(lifted) > error) return lifted > 0 ? 1 : -1;
  return exact_in_circle(a, b, c, d);
}

// The sign of |b - a| - |d - c|.
inline int compare_lengths(Point a, Point b, Point c, Point d) {
  const double ux = b.x - a.x, uy = b.y - a.y, vx = d.x - c.x, vy = d.y - c.y;
  const double uu = ux * ux + uy * uy, vv = vx * vx + vy * vy;
  // Each squared length errs by at most 2^-51 of itself. The constant term covers underflow.
  if (std::abs(uu - vv) > 0x1p-50 * (uu + vv) + 0x1p-1000) return uu > vv ? 1 : -1;
  return exact_compare_lengths(a, b, c, d);
}

// The centre of the circle through three points that are not collinear, to within 2^-46 of its
// radius plus its own rounding.
Point circumcentre(Point a, Point b, Point c);

}  // namespace overlace::detail
