// Outputs that are first written as plain files, and then compressed or sent on.
#pragma once
#include "layers/output/destination.hpp"

namespace overlace::driver {

// For a destination whose `packing` is not none.
std::unique_ptr<Sink> packed_sink(Destination to, Notes& notes);

// The name under which GDAL reads what the destination holds now.
std::string unpacked_path(const Destination& to);

}  // namespace overlace::driver
