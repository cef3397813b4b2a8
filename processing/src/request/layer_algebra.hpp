// The command line of GDAL's ogr_layer_algebra, in our own words.
#pragma once
#include <span>
#include <string>
#include <vector>

namespace overlace::processing {

bool is_layer_algebra(std::span<const std::string> words);

// Our own options may stand among its words, and pass through. Throws UsageError.
std::vector<std::string> translate_layer_algebra(std::span<const std::string> words);

}  // namespace overlace::processing
