// Exact places along a segment, without computing a crossing's coordinates.
#pragma once
#include "relate/windings.hpp"

namespace overlace::detail::relate {

// A vertex on the segment, or the crossing with an edge that passes from one side of it to the other.
struct Place {
  const Point* at;  // the vertex, or the start of the edge, whose end is the next point
  // 0 for a vertex. For a crossing, the side of the edge on which the segment starts.
  int start_side = 0;

  bool is_vertex() const { return start_side == 0; }
  Segment edge() const { return {at[0], at[1]}; }
};

// Negative if `a` comes earlier along the segment, and zero if they are one place.
int compare_places(const Segment& segment, Place a, Place b);

// To within a unit in the last place, however small the angle of a crossing.
Point rounded_place(const Segment& segment, Place place);

// What a segment and an edge have in common: one place, or a stretch if they are collinear.
struct Touch {
  Place first, last;
  int from_side, to_side;  // of the segment, for the edge's ends

  bool collinear() const { return from_side == 0 && to_side == 0; }
};

// Each argument is the first of two distinct consecutive points. Returns whether they meet.
bool find_touch(const Point* segment, const Point* edge, Touch& touch);

}  // namespace overlace::detail::relate
