// Reading no more of a large indexed layer than lies near a small one.
#pragma once
#include "layers/reader.hpp"

namespace overlace::driver {

// As read_all(), but of a layer with `only_near` set, features further than `margin` from some other
// layer may be missing. The flag is cleared for each layer that is read whole after all.
std::vector<Table> read_nearby(std::span<Reader> readers, std::vector<bool>& only_near, double margin,
                               Notes& notes, const Control& control);

// The same features in the same order, in chunks as from Reader::stream(). Layers may come side by side.
void stream_nearby(std::span<Reader> readers, std::vector<bool>& only_near, double margin, std::size_t points,
                   const std::function<void(std::size_t layer, Table& chunk)>& consume, Notes& notes,
                   const Control& control);

}  // namespace overlace::driver
