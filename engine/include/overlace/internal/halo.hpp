// Finds what a partition must see besides its own extent, so that it nodes that extent exactly as the whole
// map would be noded. docs/design.md shows why that is enough.
//
// The search goes in rounds. In each, the caller offers visit() every path whose box may_need() accepts, and
// keeps those paths. A long path may be offered block by block: a block that is never accepted can be
// replaced by its chord, since the two wind alike around every point outside the block's box.
#pragma once
#include <memory>

#include "overlace/internal/partition_extent.hpp"
#include "overlace/overlay.hpp"

namespace overlace::detail {

// What snapping does in one place depends on nothing more than this many snap distances away.
inline constexpr double snap_influence = 24;

class Halo {
 public:
  // The options' magnitude is that of the whole job.
  Halo(const PartitionExtent& extent, const OverlayOptions& options, std::size_t layers);
  ~Halo();

  // Whether something within this box may belong to the present round. If it is true of a box, it is true
  // of every box around that one.
  bool may_need(const Box& box) const;
  // Offers consecutive points of a path, and their box. If `closed`, the last is joined to the first.
  void visit(std::span<const Point> points, const Box& box, bool closed);
  // Starts the next round. False if the halo is complete.
  bool next_round();

 private:
  class Search;
  std::unique_ptr<Search> search_;
};

}  // namespace overlace::detail
