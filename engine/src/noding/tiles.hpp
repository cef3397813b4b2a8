// Shares the plane out into tiles of similar load. A tile owns the pixels in its core and sees every
// segment that comes near them, uncut, so the result does not depend on where its borders fall.
#pragma once
#include "kernel/grid.hpp"
#include "noding/soup.hpp"

namespace overlace::detail {

// A box of pixels that includes its sides.
struct PixelBox {
  Pixel min, max;

  bool contains(Pixel p) const { return (min.x <= p.x) & (p.x <= max.x) & (min.y <= p.y) & (p.y <= max.y); }
  bool meets_box_of(const GridSegment& s) const {
    return std::max(s.from.x, s.to.x) >= min.x && std::min(s.from.x, s.to.x) <= max.x &&
           std::max(s.from.y, s.to.y) >= min.y && std::min(s.from.y, s.to.y) <= max.y;
  }
  PixelBox grown(std::int64_t by) const { return {{min.x - by, min.y - by}, {max.x + by, max.y + by}}; }
};

// Consecutive vertices of one path.
struct Run {
  PixelBox box;
  u32 first, size;
};

struct Tile {
  PixelBox core;
  Array<Run> runs;
  std::size_t vertices = 0;
};

// Every segment within this many pixels of a core is in one of its tile's runs.
inline constexpr std::int64_t tile_margin = 16;

// Tiles hold about `load` vertices, unless dividing them would copy too many long segments.
std::vector<Tile> make_tiles(const Soup& soup, const Grid& grid, std::size_t load, Workers& workers);

// The part of a tile's core and margin that holds anything.
PixelBox frame_of(const Tile& tile);

// How many tiles make one block of work. Those of a small map are one block, and so start no thread.
inline std::size_t tiles_per_block(const Soup& soup, std::size_t tiles) {
  return soup.points.size() < 8000 ? tiles : tiles / 256 + 1;
}

}  // namespace overlace::detail
