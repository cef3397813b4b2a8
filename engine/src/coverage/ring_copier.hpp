#pragma once
#include "kernel/grid.hpp"

namespace overlace::detail {

// Adds the polygons to the last feature of `out`, with Z and M from the nearest place on a feature's rings.
void add_rings(const MultiPolygon& polygons, const Layer& source, FeatureIndex feature, const Grid& grid,
               Layer& out);

}  // namespace overlace::detail
