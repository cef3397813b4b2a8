// GDAL passes over the rings, parts and geometries of GeoJSON that it cannot read, mostly in silence.
// Counting positions in the text shows when it has.
#pragma once
#include <string_view>

namespace overlace::driver {

struct GeoJsonOutline {
  std::size_t positions = 0;  // the arrays of values under "coordinates" in the "geometry"
  bool is_feature = false;    // by its "type"; if not, GDAL gives its fields the wrong types, or none
};
GeoJsonOutline outline_geojson(std::string_view feature);

}  // namespace overlace::driver
