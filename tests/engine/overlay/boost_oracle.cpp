#include "engine/overlay/boost_oracle.hpp"

#define BOOST_GEOMETRY_NO_ROBUSTNESS  // which would round to about seven digits
#include "support/boost_shapes.hpp"

namespace overlace::test {

double boost_intersection_area(const Ring& a, const Ring& b) {
  BoostMultiPolygon common;
  boost::geometry::intersection(boost_polygon(a), boost_polygon(b), common);
  return static_cast<double>(boost::geometry::area(common));
}

}  // namespace overlace::test
