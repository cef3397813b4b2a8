// The share of the plane for which one partition of a divided job answers.
#pragma once
#include "dcel/dcel.hpp"

namespace overlace::detail {

// A box without its top and right sides, so that each point has one owner. By default the whole plane.
struct PartitionExtent {
  Point min = Box().max, max = Box().min;

  bool owns(Point p) const { return min.x <= p.x && p.x < max.x && min.y <= p.y && p.y < max.y; }
  bool owns(const Box& box) const { return owns(box.min) && owns(box.max); }
  bool is_everything() const { return min == Box().max && max == Box().min; }

  bool owns_some(const Noded& noded, Chain chain) const {
    for (u32 offset = chain.first; !owns(noded.at(offset)); offset += chain.step())
      if (offset == chain.last) return false;
    return true;
  }
};

}  // namespace overlace::detail
