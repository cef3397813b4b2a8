// Lines, and their duality with points (de Berg et al., "Computational Geometry", 2008, section 8.2).
#include "convex/line_algebra.hpp"
#include "kernel/finite.hpp"

namespace overlace {

using detail::DirectedLines;

DirectedLine DirectedLine::through(Point from, Point to) {
  detail::check_finite(from);
  detail::check_finite(to);
  if (from == to) throw std::invalid_argument("a line needs two different points");
  return {from, to, 0};
}

DirectedLine DirectedLine::equation(double a, double b, double c) {
  detail::check_finite(Point3{a, b, c});
  if (a == 0 && b == 0) throw std::invalid_argument("a x + b y + c = 0 is no line if a and b are both 0");
  return {{0, 0}, {b, -a}, c};
}

int DirectedLine::side(Point point) const {
  return detail::polynomial_sign([&]<class N>(N) {
    return DirectedLines::of<N>(*this).dot({point.x, point.y, 1});
  });
}

DirectedLine dual(Point p) { return DirectedLine::equation(-p.x, 1, p.y); }

Point dual(const DirectedLine& line) {
  if (DirectedLines::vertical(line)) throw std::invalid_argument("a vertical line has no dual");
  const auto [a, b, c] = DirectedLines::of<detail::Exact>(line);
  return detail::nearest_point({-a, c, b});
}

Point detail::line_crossing(const DirectedLine& a, const DirectedLine& b) {
  const Point* joint = DirectedLines::joint(a, b);
  return joint ? *joint : nearest_point(DirectedLines::meet<Exact>(a, b));
}

}  // namespace overlace
