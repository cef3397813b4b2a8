// The constrained Delaunay triangulation of the gap on one side of a new segment, in expected linear
// time (Shewchuk and Brown, "Fast segment insertion and incremental construction of constrained
// Delaunay triangulations", 2015). Corners are taken out at random and put back in reverse.
#pragma once
#include <random>

#include "mesh/site_graph.hpp"

namespace overlace::detail {

// Keeps its buffers from one gap to the next.
class Cavity {
 public:
  // The corners run anticlockwise, the segment from the last to the first, and each can see it.
  // Returns the diagonals, lower corner first, each after those that it encloses.
  std::span<const Link> diagonals(std::span<const Point> corners);

 private:
  using Arc = SiteGraph::Arc;
  struct Corner {
    std::uint32_t previous, next;
    Arc side;  // to the next
  };

  void take_corners_out(std::span<const Point> corners);
  Arc add_ear(std::uint32_t corner);
  void put_back(std::uint32_t corner);
  bool is_side(Arc arc) const;
  bool is_encroached(Arc arc) const;
  void flip(Arc arc);

  SiteGraph graph_;
  std::vector<Corner> ring_;
  std::vector<std::uint32_t> order_;
  std::vector<Arc> pending_;
  std::vector<Link> diagonals_;
  Arc fresh_ = 0;
  std::minstd_rand random_;
};

}  // namespace overlace::detail
