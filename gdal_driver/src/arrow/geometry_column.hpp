// The geometry column of an Arrow table: which it is, what it says of itself, and its values as WKB.
#pragma once
#include "arrow/value.hpp"
#include "layers/types.hpp"

namespace overlace::driver {

struct GeometryColumn {
  std::size_t position = 0;
  std::string name;
  // GeoArrow's name for its layout, such as "wkb" or "multipolygon".
  std::string encoding;
  Crs crs;
  // GeoArrow's metadata for the same CRS, in the producer's own words.
  std::string crs_metadata;
  // Whether it says that its edges are not straight in its coordinates.
  bool has_curved_edges = false;
};

// `table` is a struct of the columns. Throws UsageError unless just one is geometry, and BadArrow.
GeometryColumn find_geometry_column(const ArrowType& table, const std::string& input);

// A column of WKB. If the CRS is that of `like`, it is given in the same words.
ArrowType wkb_type(const std::string& name, const Crs& crs, const GeometryColumn* like);

// The value must not be null. The result may lie in `scratch`. Throws BadArrow.
std::string_view as_wkb(const ArrowValue& value, std::string_view encoding, std::string& scratch);

}  // namespace overlace::driver
