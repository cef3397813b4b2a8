// The shapes of a .shp file, as ESRI's technical description of 1998 lays them out. Measures are left to
// GDAL.
#pragma once
#include <string>

#include "overlace/internal/wkb.hpp"

namespace overlace::driver {

// The bounds that the headers of a .shp and a .shx file state.
struct ShpBounds {
  Box box;
  double least_z = Box{}.min.x, most_z = Box{}.max.x;

  void add(const ShpBounds& other);
};

// Appends a record's content. `type` is the file's. The rings are closed, and wound as the format asks.
void append_shp_shape(const Shape& shape, std::int32_t type, std::string& out);
// Of such a content.
ShpBounds shp_bounds(std::string_view content);

// The header of a .shp or .shx file of this size.
std::string shp_header(std::int32_t type, std::size_t file_bytes, const ShpBounds& bounds);

}  // namespace overlace::driver
