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

// By x, then y: negative, zero or positive.
int compare(const RationalPoint& p, const RationalPoint& q);

// Positive if p is left of the segment's line.
int side(const GridSegment& s, const RationalPoint& p);

// In the map's coordinates. Computed to about 100 bits and rounded, so it lies on an edge that is
// parallel to an axis. The segments cross properly; their order and directions make no difference.
Point rounded_crossing(Segment a, Segment b, const Grid& grid);

}  // namespace overlace::detail
