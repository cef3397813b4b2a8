// Our shapes as GEOS geometries, for the C API's functions without a context.
#pragma once
#include <geos_c.h>

#include <memory>

#include "overlace/geometry.hpp"

namespace overlace::test {

struct DestroyGeosShape {
  void operator()(GEOSGeometry* geometry) const { GEOSGeom_destroy(geometry); }
};
using GeosShape = std::unique_ptr<GEOSGeometry, DestroyGeosShape>;

// Each starts GEOS if need be.
GeosShape geos_point(Point point);
GeosShape geos_multipoint(std::span<const Point> points);
GeosShape geos_line(std::span<const Point> points);
GeosShape geos_polygon(const Polygon& polygon);
GeosShape geos_multipolygon(std::span<const Polygon> polygons);
// A multipolygon for each feature.
std::vector<GeosShape> geos_features(const Layer& layer);

}  // namespace overlace::test
