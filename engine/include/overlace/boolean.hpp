// Operations on single shapes, with the guarantees of overlay.hpp. Small inputs start no thread.
// All throw std::invalid_argument for a coordinate that is not finite.
#pragma once
#include "overlace/geometry.hpp"

namespace overlace {

MultiPolygon intersection(const MultiPolygon& a, const MultiPolygon& b);
MultiPolygon union_(const MultiPolygon& a, const MultiPolygon& b);
MultiPolygon difference(const MultiPolygon& a, const MultiPolygon& b);
MultiPolygon symmetric_difference(const MultiPolygon& a, const MultiPolygon& b);

struct Meeting {
  Point point;
  std::vector<std::uint32_t> segments;  // their positions in the input, ascending
};

// Every point where segments cross or touch, and both ends of every overlap, ordered by point.
std::vector<Meeting> segment_intersections(std::span<const Segment> segments);

}  // namespace overlace
