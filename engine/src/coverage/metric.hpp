// Lengths and areas for the coverage functions.
//
// Shapes are held in pixels of the grid. That scale is a power of two, so points keep their bits, and no
// square overflows. A map in degrees is never projected, since its edges would bend and cease to fit. Each
// short distance is measured with the scale of the place where it lies instead.
#pragma once
#include <cmath>

#include "kernel/grid.hpp"
#include "overlace/coverage.hpp"

namespace overlace::detail {

inline Point between(Point a, Point b, double share) {
  return {a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

// The plane, with a scale of its own along each axis.
struct LocalScale {
  double x = 1, y = 1;

  Point step(Point from, Point to) const { return {x * (to.x - from.x), y * (to.y - from.y)}; }
  double length(Point from, Point to) const {
    const Point way = step(from, to);
    return std::sqrt(way.x * way.x + way.y * way.y);
  }
  // Where the foot of the perpendicular from p lies: 0 at the start, and 1 at the end.
  double share_along(const Segment& s, Point p) const {
    const Point way = step(s.from, s.to), aside = step(s.from, p);
    const double square = way.x * way.x + way.y * way.y;
    return square > 0 ? (aside.x * way.x + aside.y * way.y) / square : 0;
  }
  double squared_distance(const Segment& s, Point p) const {
    const Point way = step(s.from, s.to), aside = step(s.from, p);
    const double along = aside.x * way.x + aside.y * way.y, square = way.x * way.x + way.y * way.y;
    if (along <= 0) return aside.x * aside.x + aside.y * aside.y;
    if (along >= square) {
      const Point past = step(s.to, p);
      return past.x * past.x + past.y * past.y;
    }
    const double across = aside.x * way.y - aside.y * way.x;
    return across * across / square;
  }
  double distance(const Segment& s, Point p) const { return std::sqrt(squared_distance(s, p)); }
  double distance(const Box& box, Point p) const {
    return length(p, {std::clamp(p.x, box.min.x, box.max.x), std::clamp(p.y, box.min.y, box.max.y)});
  }
  double twice_area(Point a, Point b, Point c) const {
    const Point ab = step(a, b), ac = step(a, c);
    return ab.x * ac.y - ab.y * ac.x;
  }
};

// Measures in pixels of the place and the axis where they are largest. So no scale is above 1.
class Metric {
 public:
  // The extent is that of the whole map. Throws std::invalid_argument for an unusable width or scale.
  Metric(const Grid& grid, double gap_width, const GroundScaleAt& ground, const Box& extent);

  const Grid& grid() const { return grid_; }
  // At least u, and no more than is needed to span the grid.
  double width() const { return width_; }
  // The most pixels that the width spans anywhere.
  double widest_span() const { return width_ / least_scale_; }
  // The power of two by which x must be multiplied to make circles about round.
  double aspect() const { return aspect_; }
  // In the caller's units.
  double to_area(double square_pixels) const { return square_pixels * unit_ * unit_; }

  LocalScale at(Point p) const { return scales_.empty() ? LocalScale() : interpolated(p.y); }
  double length(Point a, Point b) const { return at({0, (a.y + b.y) / 2}).length(a, b); }
  double share_along(const Segment& s, Point p) const { return at(p).share_along(s, p); }
  double distance(const Segment& s, Point p) const { return at(p).distance(s, p); }
  bool is_within(const Segment& s, Point p, double radius) const {
    return at(p).squared_distance(s, p) <= radius * radius;
  }
  double twice_area(Point a, Point b, Point c) const {
    return at({0, (std::min({a.y, b.y, c.y}) + std::max({a.y, b.y, c.y})) / 2}).twice_area(a, b, c);
  }

 private:
  void sample(const GroundScaleAt& ground, const Box& extent);
  LocalScale interpolated(double y) const;

  Grid grid_;
  double unit_, width_, least_scale_ = 1, aspect_ = 1;
  std::vector<LocalScale> scales_;  // at even steps of y; none in the plane
  double first_y_ = 0, steps_in_pixel_ = 0;
};

}  // namespace overlace::detail
