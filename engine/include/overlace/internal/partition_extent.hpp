// Dividing the plane among the partitions of a job.
#pragma once
#include "overlace/geometry.hpp"

namespace overlace::detail {

// The share of the plane for which one partition answers. It is a box without its top and right sides, so
// that each point has one owner. By default it is the whole plane.
struct PartitionExtent {
  Point min = Box().max, max = Box().min;

  bool owns(Point p) const { return min.x <= p.x && p.x < max.x && min.y <= p.y && p.y < max.y; }
  bool owns(const Box& box) const { return owns(box.min) && owns(box.max); }
  bool is_everything() const { return min == Box().max && max == Box().min; }

  // Whether it owns a point of a chain of noded paths. Only the engine has those.
  template <class Noded, class Chain>
  bool owns_some(const Noded& noded, Chain chain) const {
    for (auto offset = chain.first; !owns(noded.at(offset)); offset += chain.step())
      if (offset == chain.last) return false;
    return true;
  }
};

// A vertex that stands for this much of the work.
struct WorkSample {
  Point point;
  double weight;
};

// Cuts the extent across its longer side, again and again, into pieces of equal weight, and reorders the
// samples. There are fewer than `count` pieces only if the samples have too few different points.
std::vector<PartitionExtent> divide_extent(const PartitionExtent& whole, std::span<WorkSample> samples,
                                           std::size_t count);

}  // namespace overlace::detail
