// Layers in degrees: which range of longitudes they use, and edges that run the shortest way.
#pragma once
#include "overlace/geometry.hpp"

class OGRSpatialReference;

namespace overlace::driver {

// Of a geographic CRS: 1, or 0.9 for grads.
double degrees_per_unit_of(const OGRSpatialReference& crs);

// Whether a box lies between `west` and 360 degrees further east.
bool fits_longitudes(const Box& box, double west, double degrees_per_unit);
// Where the range of longitudes starts that a layer with this extent uses, in degrees.
double western_limit(const Box& extent, double degrees_per_unit);
// Whether the coordinates can be degrees at all.
bool is_on_globe(const Box& extent, double degrees_per_unit);

// Safe to use from several threads.
class GeodesicEdges {
 public:
  // The CRS is geographic, and the tolerance in metres.
  GeodesicEdges(const OGRSpatialReference& crs, double tolerance);

  // Adds a feature to `out` that, as drawn, is what the given one is with geodesics for edges. One that is
  // not on the globe is copied. Returns the number of new vertices.
  std::size_t draw(const Layer& layer, FeatureIndex feature, Layer& out) const;

 private:
  double radius_, flattening_, degrees_per_unit_, tolerance_;
};

}  // namespace overlace::driver
