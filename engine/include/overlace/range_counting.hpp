// Which of n fixed points lie in a half-plane, a triangle or a polygon.
//
// Answers are exact. Regions are closed; a triangle may run either way, or be flat. Points may repeat
// or be collinear, and are named by their position in the input. The trees are immutable, cheap to
// copy and safe to query from several threads. A number that is not finite throws std::invalid_argument.
#pragma once
#include <array>
#include <memory>

#include "overlace/control.hpp"
#include "overlace/half_planes.hpp"

namespace overlace {

// The points found, in O(1) space for each group that a query took whole.
class PointsFound {
 public:
  std::size_t count() const { return count_; }
  // Of their weights; the count if the tree has no weights.
  double sum() const { return sum_; }
  // In no particular order. O(count()).
  std::vector<std::uint32_t> report() const;

 private:
  friend class PartitionTree;
  std::shared_ptr<const std::vector<std::uint32_t>> order_;
  std::vector<std::array<std::uint32_t, 2>> groups_;
  std::size_t count_ = 0;
  double sum_ = 0;
};

// O(n) space and O(log n) depth. A line crosses about sqrt(n) of its cells however the points lie,
// and that is what a query costs. The cells are fitted to a random sample of lines, so this is the
// growth to expect, not a worst case. Building takes O(n log^2 n), and a small multiple of n^1.5.
class PartitionTree {
 public:
  // No weights, or one for each point. Throws std::length_error past 2^31 points.
  explicit PartitionTree(std::span<const Point> points, std::span<const double> weights = {});

  PointsFound in_half_plane(const DirectedLine& line) const;
  PointsFound in_triangle(Point a, Point b, Point c) const;
  // A query for each triangle of triangulate(polygons). A point on several is found once.
  PointsFound in_polygons(std::span<const Polygon> polygons) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

// The segments that an endless line meets, by two levels of partition trees: one over their first
// ends, and at its nodes others over their second ends. O(n log n) space; about sqrt(n) log n + k time.
// The segments may cross.
class SegmentPartitionTree {
 public:
  explicit SegmentPartitionTree(std::span<const Segment> segments);

  std::size_t count(const DirectedLine& line) const;
  // In no particular order.
  std::vector<std::uint32_t> report(const DirectedLine& line) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

// Counts in expected O(log n) for a half-plane and O(log^2 n) for a triangle. The price is expected
// O(n^2) space and time to build: about n^2 bytes.
class CuttingTree {
 public:
  // Throws std::length_error past 2^15 points or on outgrowing `max_bytes`, or Cancelled.
  explicit CuttingTree(std::span<const Point> points, std::size_t max_bytes = std::size_t{1} << 28,
                       const Control& control = {});

  std::size_t count_in_half_plane(const DirectedLine& line) const;
  std::size_t count_in_triangle(Point a, Point b, Point c) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

}  // namespace overlace
