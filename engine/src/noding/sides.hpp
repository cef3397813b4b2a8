// A quick test of two segments in doubles, which settles all but the close calls.
#pragma once
#include "kernel/grid.hpp"

namespace overlace::detail {

// A bound for a cross product that was worked out in doubles from differences of pixels. Beyond it, the sign
// is right and the point is more than `room` pixels from a line of this taxicab length. The two extra pixels
// cover the rounding, which errs by less than one.
inline double unsure_side(std::int64_t room, double taxi_length) {
  return static_cast<double>(room + 2) * taxi_length;
}

// Where another segment's ends lie beside a segment's line. Left is positive.
struct Sides {
  double from, to, unsure;

  Sides(const GridSegment& line, const GridSegment& other, std::int64_t room) {
    const auto dx = static_cast<double>(line.to.x - line.from.x),
               dy = static_cast<double>(line.to.y - line.from.y);
    const auto side_of = [&](Pixel p) {
      return dx * static_cast<double>(p.y - line.from.y) - dy * static_cast<double>(p.x - line.from.x);
    };
    from = side_of(other.from);
    to = side_of(other.to);
    unsure = unsure_side(room, std::abs(dx) + std::abs(dy));
  }
  bool from_unsure() const { return std::abs(from) <= unsure; }
  bool to_unsure() const { return std::abs(to) <= unsure; }
  bool one_side() const { return (std::min(from, to) > unsure) | (std::max(from, to) < -unsure); }
};

// False if neither of two segments that meet at `joint` comes within `room` pixels of the other's far end.
inline bool may_fold_back(Pixel one_end, Pixel joint, Pixel other_end, std::int64_t room) {
  const auto arm = [&](Pixel end) {
    return Point{static_cast<double>(end.x - joint.x), static_cast<double>(end.y - joint.y)};
  };
  const Point a = arm(one_end), b = arm(other_end);
  const double a_size = std::abs(a.x) + std::abs(a.y), b_size = std::abs(b.x) + std::abs(b.y);
  if (std::abs(a.x * b.y - a.y * b.x) > unsure_side(room, a_size + b_size)) return false;
  return a.x * b.x + a.y * b.y > 0 || std::min(a_size, b_size) <= static_cast<double>(4 * room);
}

}  // namespace overlace::detail
