#pragma once
#include "layers/table.hpp"
#include "overlace/overlay.hpp"
#include "preview/palette.hpp"

namespace overlace::driver {

// Colours for a preview that tell which of the layers cover each row, or how many features of one.
std::function<Colour(std::size_t row)> overlay_colours(const Rows& rows, std::span<const Source> layers);

}  // namespace overlace::driver
