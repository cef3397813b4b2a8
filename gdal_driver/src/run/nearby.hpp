// Reading no more of a large indexed layer than lies near a small one.
#pragma once
#include "layers/reader.hpp"

namespace overlace::driver {

// As read_all(), but of a layer with `only_near` set, features further than `margin` from some other
// layer may be missing.
std::vector<Source> read_nearby(std::span<Reader> readers, const std::vector<bool>& only_near, double margin,
                                Notes& notes, const Control& control);

}  // namespace overlace::driver
