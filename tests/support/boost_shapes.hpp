// Rings as Boost.Geometry's polygons, without our own adapter.
#pragma once
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry.hpp>

#include "overlace/geometry.hpp"

namespace overlace::test {

using BoostPolygon = boost::geometry::model::polygon<boost::geometry::model::d2::point_xy<double>>;
using BoostMultiPolygon = boost::geometry::model::multi_polygon<BoostPolygon>;

inline BoostPolygon boost_polygon(const Ring& ring) {
  BoostPolygon polygon;
  for (const Point p : ring) polygon.outer().emplace_back(p.x, p.y);
  boost::geometry::correct(polygon);
  return polygon;
}

}  // namespace overlace::test
