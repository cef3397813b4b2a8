// Windows over segments that do not cross, in O(log^2 n + k) whatever their shape. Followed from left
// to right, a segment either starts in the window or enters through its left, lower or upper side.
#pragma once
#include "overlace/search.hpp"

namespace overlace::detail {

class WindowTrees {
 public:
  // The segments outlive the trees. Throws as SegmentTree does.
  explicit WindowTrees(std::span<const Segment> segments);
  // The box is finite and not empty.
  void window(const Box& box, std::vector<std::uint32_t>& found) const;
  std::optional<std::uint32_t> above(Point point) const { return upright_.above(point); }

 private:
  std::span<const Segment> segments_;
  SegmentTree upright_, transposed_;
  RangeTree starts_;
};

}  // namespace overlace::detail
