// GDAL passes over the rings, parts and geometries of GeoJSON that it cannot read, mostly in silence.
// Counting positions in the text shows when it has.
#pragma once
#include <string_view>

namespace overlace::driver {

// The arrays of values under "coordinates" in one feature's "geometry".
std::size_t count_geojson_positions(std::string_view feature);

}  // namespace overlace::driver
