// The raw offset curves of rings, lines and points. Paths have no edge shorter than the offset's resolution.
#pragma once
#include "buffer/curves.hpp"
#include "buffer/offset.hpp"

namespace overlace::detail {

// What is buffered of a path. The right side always gets the offset's distance.
struct Stroke {
  double left_distance;
  // Whether the buffer is all that lies within the distance, except near `open_ends`.
  bool round;
  // The ends of the whole line, if its caps are not round.
  std::span<const Point> open_ends = {};

  // Whether a whole disc around this vertex, and around those near it, belongs to the buffer.
  bool is_round_at(Point vertex, const Offset& offset) const;
};

// A closed ring with the dents on its right filled, as far as a round buffer allows.
Ring bridged_ring(std::span<const Point> ring, const Offset& offset);
// Winds as often as the closed ring does, and further times around the buffer on the ring's right. A shell
// that grows must be simple.
Ring ring_offset_curve(std::span<const Point> ring, const Offset& offset, bool round,
                       bool is_growing_shell = false);
// Winds a positive number of times around the buffer of a line of two or more points, and nowhere else.
Ring line_offset_curve(std::span<const Point> line, CapStyle start, CapStyle end, const Stroke& stroke,
                       const Offset& offset);
// A circle or a square, by the style's cap.
Ring point_offset_curve(Point centre, const Offset& offset);

}  // namespace overlace::detail
