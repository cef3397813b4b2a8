// Other libraries' hulls, timed from their own point types.
#pragma once
#include "overlace/geometry.hpp"

namespace overlace::test {

struct TimedHull {
  double seconds;
  std::size_t corners;
};

TimedHull geos_hull(std::span<const Point> points);
TimedHull boost_hull(std::span<const Point> points);
TimedHull cgal_hull(std::span<const Point> points);
TimedHull qhull_hull(std::span<const Point3> points);

}  // namespace overlace::test
