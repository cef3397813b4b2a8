// A coordinate reference system that answers the tools' questions with GDAL and PROJ.
#pragma once
#include "table/coordinate_system.hpp"

class OGRSpatialReference;

namespace overlace::driver {

// It holds a copy of the definition.
processing::Crs make_crs(const OGRSpatialReference& definition);

// The definition of a CRS that make_crs() gave, or null for none.
const OGRSpatialReference* definition_of(const processing::Crs& crs);

}  // namespace overlace::driver
