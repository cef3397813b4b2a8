// Exact tests between segments and boxes.
#pragma once
#include <algorithm>
#include <array>

#include "overlace/internal/boxes.hpp"
#include "overlace/internal/predicates.hpp"

namespace overlace::detail {

inline Segment rightward(const Segment& s) { return before(s.to, s.from) ? Segment{s.to, s.from} : s; }
inline Point transposed(Point p) { return {p.y, p.x}; }

inline Box common_box(const Box& a, const Box& b) {
  return {{std::max(a.min.x, b.min.x), std::max(a.min.y, b.min.y)},
          {std::min(a.max.x, b.max.x), std::min(a.max.y, b.max.y)}};
}

// Whether the segment's line passes between the two corners that lie furthest to either side of it.
inline bool line_meets(const Segment& s, const Box& box) {
  const std::array<double, 2> y{box.min.y, box.max.y};
  const bool rises = (s.from.x < s.to.x) == (s.from.y < s.to.y);
  return orient(s.from, s.to, {box.min.x, y[rises]}) * orient(s.from, s.to, {box.max.x, y[!rises]}) <= 0;
}

// The box is finite and not empty.
inline bool segment_meets(const Segment& s, const Box& box) {
  return boxes_meet(box_around(s), box) && (box.contains(s.from) || box.contains(s.to) || line_meets(s, box));
}

// Whether a rightward segment is lower than another, where both span some range of x and do not cross.
// Their numbers order segments that run together.
inline bool lower_segment(const Segment& s, std::uint32_t s_number, const Segment& t,
                          std::uint32_t t_number) {
  const auto side_of = [](const Segment& earlier, const Segment& later) {
    const int side = orient(earlier.from, earlier.to, later.from);
    return side ? side : orient(earlier.from, earlier.to, later.to);
  };
  const int side = s.from.x < t.from.x ? side_of(s, t) : -side_of(t, s);
  return side ? side > 0 : s_number < t_number;
}

}  // namespace overlace::detail
