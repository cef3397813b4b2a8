// Finding the dataset in a folder or an archive.
#pragma once
#include "layers/reader.hpp"

namespace overlace::driver {

// The path by which GDAL opens the input. Where the layer's name chose a file, it is taken out of `input`.
std::string locate_dataset(Input& input);

}  // namespace overlace::driver
