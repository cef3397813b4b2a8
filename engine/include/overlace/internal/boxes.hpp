// Boxes around segments, and around other boxes.
#pragma once
#include <algorithm>

#include "overlace/geometry.hpp"

namespace overlace::detail {

inline Box box_around(const Segment& s) {
  return {{std::min(s.from.x, s.to.x), std::min(s.from.y, s.to.y)},
          {std::max(s.from.x, s.to.x), std::max(s.from.y, s.to.y)}};
}

inline Box widened(const Box& box, double margin) {
  return {{box.min.x - margin, box.min.y - margin}, {box.max.x + margin, box.max.y + margin}};
}

// Box::meets without branches, for loops in which the answer is hard to predict.
inline bool boxes_meet(const Box& a, const Box& b) {
  return (a.min.x <= b.max.x) & (b.min.x <= a.max.x) & (a.min.y <= b.max.y) & (b.min.y <= a.max.y);
}

}  // namespace overlace::detail
