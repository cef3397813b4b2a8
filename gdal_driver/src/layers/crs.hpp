// Coordinate reference systems.
#pragma once
#include "crs/proj_system.hpp"
#include "layers/types.hpp"

namespace overlace::driver {

// Registers GDAL's drivers, unless the host program has.
void register_gdal();

// From EPSG:4326, WKT, a PROJ string or a file's name. Throws UsageError.
Crs parse_crs(const std::string& text);
Crs copy_crs(const OGRSpatialReference* crs);
// A copy that still says in which order a layer has its axes. A Reader puts them in x, y order.
Crs layer_crs(const OGRSpatialReference* crs);
// By meaning: names, axis order and the dialect of WKT do not count.
bool same_crs(const Crs& a, const Crs& b);
// The same, or alike in projection and ellipsoid, as a CRS is that has lost its codes in a file.
bool same_coordinates(const Crs& a, const Crs& b);
std::string crs_name(const Crs& crs);

}  // namespace overlace::driver
