// Hierarchical cuttings of the dual plane (Chazelle, 1993), where points are lines and a query line is
// a point. They are built by random insertion without merging (Har-Peled, 2000): a trapezoid is split
// by a random line that crosses it, after walls where that line leaves through its top or bottom.
//
// Nothing is dualized, so nothing is rounded: a wall is the direction of two points, and a trapezoid
// is the lines with directions between two walls that pass between two points.
#pragma once
#include "overlace/half_planes.hpp"
#include "overlace/internal/parallel.hpp"

namespace overlace::detail {

class DualCuttings {
 public:
  static constexpr std::size_t leaf_size = 32, most_points = 1 << 15;

  DualCuttings(std::vector<Point> points, std::size_t max_bytes);

  std::span<const Point> points() const { return {points_.data(), points_.size() - 2}; }
  // Cuts for the points from `begin` to `end`, and returns the root.
  std::uint32_t add(std::uint32_t begin, std::uint32_t end, Workers& workers);
  void shrink();
  // How many of a root's points have line.side() < limit, which is 0 or 1. The line points right or straight
  // up.
  std::size_t count_below(std::uint32_t root, const DirectedLine& line, int limit) const;

 private:
  using Index = std::uint16_t;
  static constexpr Index none = 0xffff;

  // A wall from point a to point b; or the line of point a, if b is `none`; or a leaf, with `a` points
  // wholly below it and b - `leaf` points to test.
  struct Node {
    static constexpr Index leaf = 0xf000;
    Index a, b;
    std::uint32_t next;  // the first of two children, or of a leaf's points
  };

  struct Trapezoid {
    Segment left, right;
    Index bottom = none, top = none;
    Index below = 0;
  };

  std::uint32_t branch(std::uint32_t node, Index a, Index b);
  std::pair<int, int> heights(const Trapezoid& cell, Index base, Index point) const;
  void cut(std::uint32_t node, Trapezoid cell, std::span<const Index> candidates, Workers& workers);

  std::vector<Point> points_;  // and last, the two ends of a horizontal wall
  std::vector<Node> nodes_;
  std::vector<Index> leaf_points_;
  std::size_t max_bytes_;
};

}  // namespace overlace::detail
