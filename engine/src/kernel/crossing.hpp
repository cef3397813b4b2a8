// The point where two segments cross: exactly on the grid, or as the nearest doubles.
#pragma once
#include "kernel/grid.hpp"

namespace overlace::detail {

// whole + (rest_x, rest_y) / divisor, with both rests in [0, divisor).
struct RationalPoint {
  Pixel whole;
  Int128 rest_x = 0, rest_y = 0, divisor = 1;

  Pixel pixel() const { return {whole.x + (2 * rest_x >= divisor), whole.y + (2 * rest_y >= divisor)}; }
};

// The segments must cross properly.
RationalPoint crossing(const GridSegment& a, const GridSegment& b);

// The same as crossing(a, b).pixel(), and quicker where the segments run along the axes.
inline Pixel crossing_pixel(const GridSegment& a, const GridSegment& b) {
  if (a.from.x == a.to.x && b.from.y == b.to.y) return {a.from.x, b.from.y};
  if (b.from.x == b.to.x && a.from.y == a.to.y) return {b.from.x, a.from.y};
  return crossing(a, b).pixel();
}

// By x, then y: negative, zero or positive.
int compare(const RationalPoint& p, const RationalPoint& q);

// Positive if p is left of the segment's line.
int side(const GridSegment& s, const RationalPoint& p);

// In the map's coordinates. Computed to about 100 bits and rounded, so it lies on an edge that is
// parallel to an axis. The segments cross properly; their order and directions make no difference.
Point rounded_oblique_crossing(Segment a, Segment b, const Grid& grid);

// The same, and quicker where the segments run along the axes. Adding zero turns -0 into 0.
inline Point rounded_crossing(const Segment& a, const Segment& b, const Grid& grid) {
  if (a.from.x == a.to.x && b.from.y == b.to.y) return {a.from.x + 0.0, b.from.y + 0.0};
  if (b.from.x == b.to.x && a.from.y == a.to.y) return {b.from.x + 0.0, a.from.y + 0.0};
  return rounded_oblique_crossing(a, b, grid);
}

}  // namespace overlace::detail
