// How far the overlay's steps can act. docs/design.md derives the figures.
#pragma once
#include "kernel/grid.hpp"
#include "overlace/internal/halo.hpp"

namespace overlace::detail {

// How often an overlay moves its paths and nodes them again: once each for a grid and snapping, and under a
// tolerance once for each layer after the first.
inline std::size_t move_count(const OverlayOptions& options, std::size_t layers) {
  return (options.grid > 0) + (options.snap > 0) + (options.tolerance > 0 && layers > 0 ? layers - 1 : 0);
}

// How close things must be to affect each other, which also bounds how far a row extends past its features.
// Each noding can move a segment by a few more pixels.
inline double partition_margin(const OverlayOptions& options, std::size_t layers) {
  const auto nodings = static_cast<double>(1 + move_count(options, layers));
  return 64 * nodings * Grid(options.magnitude).step() + 4 * (options.grid + options.tolerance) +
         snap_influence * options.snap;
}

}  // namespace overlace::detail
