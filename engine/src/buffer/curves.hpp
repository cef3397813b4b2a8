// Closed curves that stand for the region around which they wind a positive number of times.
#pragma once
#include <cmath>

#include "overlace/control.hpp"
#include "overlace/geometry.hpp"

namespace overlace::detail {

// Each repeats its first point at its end. They may cross themselves and each other.
using Curves = std::vector<Ring>;

// Valid polygons, in the form and order of an overlay's.
MultiPolygon positive_region(Curves curves, const Control& control);

// Positive if the closed ring is simple and anticlockwise, negative if simple and clockwise. Zero if it
// touches itself, or if telling would take more than linear time.
int simple_ring_direction(const Ring& ring);

// Makes a closed ring start at its smallest point.
void start_at_smallest(Ring& ring);

Curves curves_of(MultiPolygon polygons);
std::size_t vertex_count(std::span<const Ring> curves);

// As std::hypot, which is slow and needed only where squares overflow or underflow.
inline double distance_between(Point a, Point b) {
  const double dx = b.x - a.x, dy = b.y - a.y, square = dx * dx + dy * dy;
  return square > 0x1p-900 && square < 0x1p900 ? std::sqrt(square) : std::hypot(dx, dy);
}

}  // namespace overlace::detail
