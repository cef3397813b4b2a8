#pragma once
#include "overlace/geometry.hpp"

namespace overlace::detail {

// The rightward segments that are not vertical, in an order in which each comes before all that pass
// above it. O(n log n). Throws std::invalid_argument if two of them cross.
std::vector<std::uint32_t> stacking_order(std::span<const Segment> segments);

}  // namespace overlace::detail
