// Decides where a circle as wide as the gap width fits into a region.
//
// The distance to a side is a convex function, and so is the mean of the distances to two sides, which is at
// least the distance to the outline. In a triangle that mean is largest at a corner. A triangle therefore
// holds no centre if, for some two sides, the mean is below the radius at all three corners; one test clears
// any length of a straight channel. Other triangles are cut across their longest direction, into convex
// cells, until those are cleared or a centre is found.
#pragma once
#include <optional>

#include "coverage/region_mesh.hpp"
#include "kernel/packed_tree.hpp"

namespace overlace::detail {

class Gauge {
 public:
  using Corners = std::array<Point, 3>;

  // Refers to the outline.
  Gauge(const RegionOutline& outline, Workers& workers);

  // Whether a triangle within the region holds the centre of such a circle. `hints` are sides near to it.
  bool holds_centre(const Corners& triangle, std::span<const u32> hints = {});
  // Whether some triangle of a mesh of the region does, or of a mesh of part of it.
  bool holds_centre(const RegionMesh& mesh, bool of_part = false);
  // Whether the circle fits into the triangle itself.
  bool surely_holds_centre(const Corners& triangle) const;
  // Whether even the region's box is too narrow.
  bool is_surely_narrow() const { return surely_narrow_; }

 private:
  std::pair<double, u32> nearest_side(Point point);
  bool is_cleared(std::span<const Point> cell, std::span<const u32> sides) const;
  double room_on(const Segment& cut);

  const RegionOutline& outline_;
  const Metric& metric_;
  Workers& workers_;
  double enough_, too_little_;  // radii
  bool surely_narrow_;
  std::optional<PackedTree> tree_;
};

}  // namespace overlace::detail
