// Polygons whose rings are not a shell and then its holes.
#pragma once
#include "overlace/geometry.hpp"

namespace overlace {

// Nests, as nest_rings() does, each such polygon of the layer's last feature whose rings do not cross.
// Returns whether there was one.
bool nest_stray_rings(Layer& layer);

// Whether, exactly, two of a feature's rings cross or coincide, or two edges of one ring cross.
bool rings_cross(const Layer& layer, FeatureIndex feature);

}  // namespace overlace
