// A box, or a segment, with a margin for rounding. It is measured in pixels, so that nothing overflows.
#pragma once
#include <cmath>

#include "overlace/internal/boxes.hpp"

namespace overlace::detail {

class PixelWindow {
 public:
  explicit PixelWindow(const Box& box) : box_(widened(box, margin)) {}
  explicit PixelWindow(const Segment& segment) : box_(widened(box_around(segment), margin)), line_(segment) {}

  // It may err towards true.
  bool meets(const Box& other) const {
    if (!boxes_meet(box_, other)) return false;
    const double dx = line_.to.x - line_.from.x, dy = line_.to.y - line_.from.y;
    const Point half{(other.max.x - other.min.x) / 2, (other.max.y - other.min.y) / 2};
    const double side =
        dx * (other.min.y + half.y - line_.from.y) - dy * (other.min.x + half.x - line_.from.x);
    return std::abs(side) <= std::abs(dx) * (half.y + margin) + std::abs(dy) * (half.x + margin);
  }
  bool encloses(const Box& other) const {
    const Box needed = widened(other, margin);
    return line_.from == line_.to && box_.contains(needed.min) && box_.contains(needed.max);
  }

 private:
  // As for a partition.
  static constexpr double margin = 64;

  Box box_;
  Segment line_{};  // of no length for a box
};

}  // namespace overlace::detail
