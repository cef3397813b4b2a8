// The union of many regions that may overlap heavily.
#pragma once
#include "buffer/curves.hpp"

namespace overlace::detail {

// Whether the offset curves for this distance cross so often that cutting up their paths would be quicker.
bool is_crowded(std::span<const Ring> curves, double distance);

// No region's curves may wind a negative number of times anywhere. The distance is that of their buffers.
MultiPolygon unite(std::vector<Curves> regions, double distance, const Control& control);

}  // namespace overlace::detail
