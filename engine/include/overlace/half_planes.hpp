// Lines and half-planes: intersections, envelopes, duality and linear programs.
//
// Every decision is exact, for parallel, repeated, vertical and concurrent lines too. A computed
// coordinate is the double nearest to the true one, or an infinity if that is beyond the doubles.
#pragma once
#include "overlace/geometry.hpp"

namespace overlace {

namespace detail {
struct LineAlgebra;
}

// An endless line with a direction. It also stands for the closed half-plane on its left.
class DirectedLine {
 public:
  // Both throw std::invalid_argument for numbers that are not finite or define no line.
  static DirectedLine through(Point from, Point to);
  // The line a x + b y + c = 0, with a x + b y + c > 0 on its left.
  static DirectedLine equation(double a, double b, double c);

  DirectedLine reversed() const { return {to_, from_, -offset_}; }
  // 1 if the point lies on the left, 0 on the line, -1 on the right. The point must be finite.
  int side(Point point) const;

 private:
  friend struct detail::LineAlgebra;
  DirectedLine(Point from, Point to, double offset) : from_(from), to_(to), offset_(offset) {}

  // The p with (to - from) x (p - from) + offset = 0, which holds either form without rounding.
  Point from_, to_;
  double offset_;
};

// The line y = p.x x - p.y, pointing right. A point p lies above dual(q) exactly if q lies above dual(p).
DirectedLine dual(Point p);
// The inverse. Throws std::invalid_argument for a vertical line.
Point dual(const DirectedLine& line);

// The positions of the lines that are highest (lowest) over some interval of x, from left to right; of
// equal lines, the first. O(n log n). Both throw std::invalid_argument for a vertical line.
std::vector<std::size_t> upper_envelope(std::span<const DirectedLine> lines);
std::vector<std::size_t> lower_envelope(std::span<const DirectedLine> lines);

// What some half-planes have in common: the plane, if there are none.
class ConvexRegion {
 public:
  // O(n log n), and O(n) if they turn anticlockwise as the edges of a convex polygon do.
  explicit ConvexRegion(std::span<const DirectedLine> half_planes);
  // O(n).
  ConvexRegion intersect(const ConvexRegion& other) const;

  // 2 with an interior, 1 for a segment, ray or line, 0 for a point, -1 if empty.
  int dimension() const { return dimension_; }
  bool bounded() const;
  // Anticlockwise. With an interior: a line for each edge, from infinity to infinity if it is unbounded.
  // Without: a line through the region in both directions, and those that cut it short. None if empty.
  std::span<const DirectedLine> sides() const { return sides_; }
  // With an interior, corner i is where side i ends. Without, the ends of the region, each once.
  std::vector<Point> corners() const;

 private:
  std::vector<DirectedLine> sides_;
  int dimension_ = 2;
};

struct LinearSolution {
  enum class Outcome { optimal, unbounded, infeasible };
  Outcome outcome;
  // An optimum or, if unbounded, the start of a feasible ray along which the objective grows.
  Point point = {}, direction = {};
  // If infeasible, the positions of two or three half-planes that have no point in common, ascending.
  std::vector<std::size_t> certificate = {};
};

// Maximizes objective.x x + objective.y y over the half-planes, in expected O(n). With the objective
// (0, 0) any feasible point is optimal. Throws std::invalid_argument if the objective is not finite.
LinearSolution maximize(Point objective, std::span<const DirectedLine> half_planes);

}  // namespace overlace
