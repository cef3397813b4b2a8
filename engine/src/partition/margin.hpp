#pragma once
#include "kernel/grid.hpp"
#include "overlace/overlay.hpp"

namespace overlace::detail {

// How close things must be to affect each other, which also bounds how far a row extends past its features.
inline double partition_margin(const OverlayOptions& options) {
  return 64 * Grid(options.magnitude).step() + 4 * (options.grid + options.tolerance);
}

}  // namespace overlace::detail
