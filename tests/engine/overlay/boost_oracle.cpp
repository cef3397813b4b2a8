#include "engine/overlay/boost_oracle.hpp"

#define BOOST_ALLOW_DEPRECATED_HEADERS
#define BOOST_GEOMETRY_NO_ROBUSTNESS  // which would round to about seven digits
#include <boost/geometry.hpp>

namespace overlace::test {

double boost_intersection_area(const Ring& a, const Ring& b) {
  namespace bg = boost::geometry;
  using Shape = bg::model::polygon<bg::model::d2::point_xy<double>>;
  const auto shape_of = [](const Ring& ring) {
    Shape shape;
    for (const Point p : ring) shape.outer().emplace_back(p.x, p.y);
    bg::correct(shape);
    return shape;
  };
  bg::model::multi_polygon<Shape> common;
  bg::intersection(shape_of(a), shape_of(b), common);
  return static_cast<double>(bg::area(common));
}

}  // namespace overlace::test
