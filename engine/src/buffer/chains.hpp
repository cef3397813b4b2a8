// Joins lines end to end before their round buffers are dissolved.
#pragma once
#include "buffer/source.hpp"

namespace overlace::detail {

// Moves lines among the sources that have no polygons and equal distances, and keeps their union. Returns for
// each source one that now holds a line of its, or itself.
std::vector<std::size_t> chain_lines(std::span<BufferSource> sources, std::span<const double> distances);

}  // namespace overlace::detail
