// The last step of buffering by several distances.
#pragma once
#include "overlace/control.hpp"
#include "overlace/geometry.hpp"

namespace overlace::detail {

// Each item has the buffers of one source, by ascending distance. Takes from each buffer those before it, in
// one subdivision so that they fit.
void cut_each_into_bands(std::span<std::vector<MultiPolygon>> sources, const Control& control);

}  // namespace overlace::detail
