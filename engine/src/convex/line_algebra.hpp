// Exact predicates on directed lines. A line is anything with coefficients<N>(): (a, b, c) such that
// a x + b y + c is positive on its left.
#pragma once
#include "convex/vector3.hpp"
#include "overlace/half_planes.hpp"

namespace overlace::detail {

// The algebra of DirectedLine. Another kind of line brings a class with the same first two functions.
struct LineAlgebra {
  using Line = DirectedLine;

  template <class N>
  static Vector3<N> coefficients(const Line& line) {
    N a = N(line.from_.y) - line.to_.y, b = N(line.to_.x) - line.from_.x;
    N c = N(line.offset_) - (a * line.from_.x + b * line.from_.y);
    return {std::move(a), std::move(b), std::move(c)};
  }
  // Positive if the second points to the left of the first, 0 if they are parallel.
  static int turn(const Line& first, const Line& second) {
    return cross_sign(first.from_, first.to_, second.from_, second.to_);
  }

  // The sign of direction . v along the line.
  static int gain(const Line& line, Point v) { return dot_sign(line.from_, line.to_, {0, 0}, v); }
  // Whether it points right, or straight up.
  static bool forward(const Line& line) { return before(line.from_, line.to_); }
  static bool vertical(const Line& line) { return line.from_.x == line.to_.x; }
  // The point where one ends and the other starts, if they were given as consecutive edges.
  static const Point* joint(const Line& a, const Line& b) {
    return a.to_ == b.from_ && a.offset_ == 0 && b.offset_ == 0 ? &a.to_ : nullptr;
  }
  // Rounded, and halved if it would overflow.
  static Point direction(const Line& line) {
    const Point whole{line.to_.x - line.from_.x, line.to_.y - line.from_.y};
    if (std::isfinite(whole.x) && std::isfinite(whole.y)) return whole;
    return {line.to_.x / 2 - line.from_.x / 2, line.to_.y / 2 - line.from_.y / 2};
  }
};

// What follows from the coefficients and the turn.
template <class Algebra>
struct LineGeometry : Algebra {
  using Line = typename Algebra::Line;
  using Algebra::turn;

  template <class N>
  static Vector3<N> of(const Line& line) {
    return Algebra::template coefficients<N>(line);
  }
  // Where two lines cross, in homogeneous coordinates; z has the sign of their turn.
  template <class N>
  static Vector3<N> meet(const Line& a, const Line& b) {
    return of<N>(a).cross(of<N>(b));
  }

  // The side of `line` on which a and b cross; they are not parallel.
  static int crossing_side(const Line& a, const Line& b, const Line& line) {
    return turn(a, b) * polynomial_sign([&]<class N>(N) { return meet<N>(a, b).dot(of<N>(line)); });
  }
  // The side of `line` on which a line parallel to it lies.
  static int parallel_side(const Line& parallel, const Line& line) {
    return polynomial_sign([&]<class N>(N) { return foot<N>(parallel).dot(of<N>(line)); });
  }
  // Whether two parallel lines point the same way.
  static bool aligned(const Line& a, const Line& b) {
    return polynomial_sign([&]<class N>(N) {
             const Vector3<N> p = of<N>(a), q = of<N>(b);
             return p.x * q.x + p.y * q.y;
           }) > 0;
  }

  // The line's point nearest to the origin, in homogeneous coordinates with a positive z.
  template <class N>
  static Vector3<N> foot(const Line& line) {
    const auto [a, b, c] = of<N>(line);
    return {N() - a * c, N() - b * c, a * a + b * b};
  }

  // The part of a line within some half-planes.
  struct Interval {
    const Line *start = nullptr, *end = nullptr;  // the lines that cut it short, if any
    const Line* excluder = nullptr;               // a parallel half-plane that misses all of it
    int dimension = 1;                            // 0 for a point, -1 if it is empty
  };
  static Interval clip(const Line& line, std::span<const Line> half_planes) {
    Interval kept;
    for (const Line& other : half_planes) {
      if (const int way = turn(line, other); way != 0) {
        const Line*& bound = way > 0 ? kept.end : kept.start;
        if (!bound || crossing_side(line, *bound, other) < 0) bound = &other;
      } else if (parallel_side(line, other) < 0) {
        return {nullptr, nullptr, &other, -1};
      }
    }
    if (kept.start && kept.end) kept.dimension = crossing_side(line, *kept.start, *kept.end);
    return kept;
  }
};

using DirectedLines = LineGeometry<LineAlgebra>;

// Adding zero turns -0 into 0.
inline Point nearest_point(const Vector3<Exact>& homogeneous) {
  return {quotient(homogeneous.x, homogeneous.z) + 0.0, quotient(homogeneous.y, homogeneous.z) + 0.0};
}

// The doubles nearest to where two lines cross; they are not parallel.
Point line_crossing(const DirectedLine& a, const DirectedLine& b);

}  // namespace overlace::detail
