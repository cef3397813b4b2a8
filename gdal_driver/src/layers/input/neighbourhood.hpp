// Finding the part of one layer that lies near another, before either is reprojected.
#pragma once
#include "layers/input/raw_layer.hpp"

namespace overlace::driver {

// Sets the neighbourhood of `layer` to the ground within `metres` of `mask`, unless all of the layer is
// near, or its CRS cannot hold that ground. `onward` takes the layer to the result's CRS.
void confine_to_neighbourhood(RawLayer& layer, const Reprojection& onward, const RawLayer& mask,
                              double metres, Cutting cutting, detail::Workers& workers);

}  // namespace overlace::driver
