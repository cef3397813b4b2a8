// Finds which of many simple rings enclose which of many points.
#pragma once
#include <optional>

#include "kernel/packed_tree.hpp"

namespace overlace::detail {

class EnclosureSearch {
 public:
  // The points must outlive the search. It gives up after about `steps` tests of a point.
  EnclosureSearch(std::span<const Point> points, std::size_t steps, Workers& workers);

  // The positions of the points inside a closed ring, until the next call. A point that lies on the ring may
  // be among them or not. The answer means nothing once the search has given up.
  std::span<const u32> inside(std::span<const Point> ring);
  bool gave_up() const { return steps_left_ < 0; }

 private:
  void choose_candidates(std::span<const Point> ring);

  std::span<const Point> points_;
  std::int64_t steps_left_;
  std::optional<PackedTree> tree_;  // none if the points are few
  Array<u32> candidates_;           // in order of y
  Array<std::uint8_t> odd_;         // by point: whether the ray from it has met an odd number of edges
  Array<u32> inside_;
};

}  // namespace overlace::detail
