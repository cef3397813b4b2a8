#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry.hpp>

#include "benchmarks/boolean_peers.hpp"

namespace overlace::test {

PreparedIntersection boost_intersection(const Ring& a, const Ring& b) {
  namespace bg = boost::geometry;
  using Shape = bg::model::polygon<bg::model::d2::point_xy<double>>;
  const auto shape_of = [](const Ring& ring) {
    Shape shape;
    for (const Point p : ring) shape.outer().emplace_back(p.x, p.y);
    bg::correct(shape);
    return shape;
  };
  return [first = shape_of(a), second = shape_of(b)](bool measure) {
    bg::model::multi_polygon<Shape> common;
    bg::intersection(first, second, common);
    return measure ? static_cast<double>(bg::area(common)) : 0;
  };
}

}  // namespace overlace::test
