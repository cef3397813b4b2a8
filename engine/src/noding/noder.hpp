// Makes paths meet only at vertices, in three steps that each depend only on what lies close by:
//  1. Segments snap to the vertices that lie on them but for rounding. Corners that touch an
//     edge then stay on it, and an overlay's result lines up with its own input.
//  2. Snap rounding (Hobby, 1999; Guibas and Marimont, 1998): every segment is led through the
//     pixels it meets that hold a vertex or a crossing. That makes no new crossings.
//  3. Wherever there is room, vertices take back their doubles, and crossings the doubles nearest to
//     where the original segments cross.
// docs/design.md shows that step 3 keeps the paths noded, and how far all three steps can move them.
#pragma once
#include "kernel/grid.hpp"
#include "noding/soup.hpp"

namespace overlace::detail {

struct NodingOptions {
  std::size_t max_crossings = std::size_t{1} << 29;
  // These two change the speed, never the result.
  std::size_t tile_load = 2500;
  std::int64_t scan_patience = 200;
};

Noded node(Soup soup, const Grid& grid, const NodingOptions& options, Workers& workers);

// The paths that noding would do more to than join them to others at their vertices: something crosses one of
// their segments, or has a vertex on or close beside it.
Array<u32> paths_with_contacts(const Soup& soup, const Grid& grid, const NodingOptions& options,
                               Workers& workers);

// The grid for these points and any up to the given magnitude.
Grid grid_for(const Soup& soup, double magnitude, Workers& workers);

}  // namespace overlace::detail
