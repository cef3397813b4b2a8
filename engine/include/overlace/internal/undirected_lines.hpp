// Joins lines whichever way they are drawn, which an overlay does not do, as it keeps their directions.
#pragma once
#include "overlace/geometry.hpp"

namespace overlace {

// Adds the feature to `out` with its lines joined wherever exactly two of their ends meet, with the same Z
// and M. A joined line runs as the first of its lines does. The other paths are copied.
void add_with_joined_lines(const Layer& layer, FeatureIndex feature, Layer& out);

}  // namespace overlace
