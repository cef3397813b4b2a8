#include <boost/geometry/geometries/geometries.hpp>
#include <cstdio>
#include <overlace/boolean.hpp>
#include <overlace/boost.hpp>

namespace model = boost::geometry::model;
using Point = model::point<double, 2, boost::geometry::cs::cartesian>;
using Polygon = model::polygon<Point>;

int main() {
  const Polygon triangle = {{{0, 0}, {0, 4}, {4, 0}, {0, 0}}};
  const model::box<Point> window = {{1, 1}, {5, 5}};
  const auto common = overlace::to_boost<model::multi_polygon<Polygon>>(
      overlace::intersection(overlace::from_boost(triangle), overlace::from_boost(window)));
  for (const Point& corner : common[0].outer()) std::printf("(%g %g)", corner.get<0>(), corner.get<1>());
}
