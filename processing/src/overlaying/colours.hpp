// The colours of an overlay's rows in a preview.
#pragma once
#include "overlace/overlay.hpp"
#include "table/palette.hpp"
#include "table/table.hpp"

namespace overlace::processing {

// They tell which of the layers cover each row, or how many features of one.
std::function<Swatch(std::size_t row)> overlay_colours(const Rows& rows,
                                                       std::span<const Table* const> layers);

}  // namespace overlace::processing
