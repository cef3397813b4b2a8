// Circular arcs as chords.
#pragma once
#include "overlace/geometry.hpp"

namespace overlace {

// A point, with how far along it is: 0 at an arc's start, 1 at its middle control point, 2 at its end.
struct ArcPoint {
  Point point;
  double along;
};

// For one arc.
inline constexpr double fewest_chords = 4, most_chords = 1 << 14;

// From b - a to d - c, anticlockwise.
double turn_between(Point a, Point b, Point c, Point d);
// The widest angle whose chord stays within the tolerance of its arc, or a degree for a tolerance of 0.
double chord_angle(double diameter, double tolerance);

// Appends the points strictly between `from` and `to` on the arc through `via`, and returns how far a
// chord lies from the arc. They depend on the two ends and the rounded angle alone, so that neighbours
// get the same points whichever way they run and whichever middle point they name.
double flatten_arc(Point from, Point via, Point to, double tolerance, std::vector<ArcPoint>& out);

}  // namespace overlace
