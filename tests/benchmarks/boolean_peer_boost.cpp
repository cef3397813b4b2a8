#include "benchmarks/boolean_peers.hpp"
#include "support/boost_shapes.hpp"

namespace overlace::test {

PreparedIntersection boost_intersection(const Ring& a, const Ring& b) {
  return [first = boost_polygon(a), second = boost_polygon(b)](bool measure) {
    BoostMultiPolygon common;
    boost::geometry::intersection(first, second, common);
    return measure ? static_cast<double>(boost::geometry::area(common)) : 0;
  };
}

}  // namespace overlace::test
