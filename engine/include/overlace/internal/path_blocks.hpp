// A long path in blocks, so that a partition need only hold those in its halo. The path's outline joins the
// ends of its blocks by chords, and stands in for the others.
#pragma once
#include <functional>
#include <optional>

#include "overlace/geometry.hpp"

namespace overlace::detail {

// Some consecutive points of a path, with their Z and M.
Path slice(const Path& path, std::size_t first, std::size_t count);

// The coordinates of a path that is put together from others.
struct PathBuffer {
  std::vector<Point> points;
  std::vector<double> z, m;

  void clear() { points.clear(), z.clear(), m.clear(); }
  void append(const Path& path);
  Path as(PathKind kind) const { return {kind, points, z, m}; }
};

// Zero for a path that is short enough to stay whole. An open ring is closed by a block of one segment.
std::size_t blocks_in(const Path& path);

// These three return a view of the path or of the buffer.
Path block_of(const Path& path, std::size_t block, PathBuffer& buffer);
Path outline_of(const Path& path, PathBuffer& buffer);
// The outline with each chord replaced by its block, where there is one. Blocks are asked for in order.
Path fill_outline(const Path& outline, const std::function<std::optional<Path>(std::size_t)>& block,
                  PathBuffer& buffer);

}  // namespace overlace::detail
