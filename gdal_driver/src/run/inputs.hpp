// Opening and reading the layers that a request names.
#pragma once
#include "job/job.hpp"
#include "layers/reader.hpp"

namespace overlace::driver {

// Whether -a_srs asks for an output without a CRS.
bool drops_crs(const Arguments& arguments);

// The inputs (`open_layers`, if there are any) and then the layer options that were given, in one CRS.
// Checks the fields that options name, so that a slip shows before the reading.
std::vector<Reader> open_layers_of(Job& job, std::span<const Input> open_layers = {});

// Gives the job its sources and option layers, and checks their kinds.
void read_layers_of(Job& job, std::vector<Reader> readers, const Control& control);

}  // namespace overlace::driver
