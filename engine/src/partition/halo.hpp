// What one partition of a divided job must see besides its extent.
//
// Noding is local, but not pointwise: where a vertex ends up depends on the segments that pass it, on
// those near them anywhere along their length, and so on for a fixed number of steps. The halo is found in
// as many rounds: the first takes what comes near the partition's extent, and each further one what comes
// near the segments found in the round before. Outside it, a stretch of a path may be replaced by its chord,
// since the two wind alike around every point outside the stretch's box.
#pragma once
#include <optional>

#include "kernel/grid.hpp"
#include "kernel/packed_tree.hpp"
#include "overlace/overlay.hpp"
#include "partition/extent.hpp"

namespace overlace::detail {

// How close things must be to affect each other, which also bounds how far a row reaches past its features.
double partition_margin(const OverlayOptions& options);

class Halo {
 public:
  // The options' magnitude is that of the whole job.
  Halo(const PartitionExtent& extent, const OverlayOptions& options, std::size_t layers);

  // Whether something within this box may belong to the present round. True for any box around one for
  // which it is.
  bool may_need(const Box& box) const;
  // Offers consecutive points of a path, whose box the round reaches.
  void visit(std::span<const Point> points, const Box& box, bool closed);
  // False if there is none.
  bool next_round();

 private:
  // These are in pixels.
  template <class Test>
  bool any_front(const Box& box, const Test& test) const;
  bool beside(const Segment& line, std::span<const Point> points) const;

  PartitionExtent extent_;
  Grid grid_;
  double margin_;
  std::size_t rounds_left_;
  Array<Segment> front_, found_, known_;  // of the last round, of this one, and of all earlier ones
  std::optional<PackedTree> front_tree_;  // none in the first round
};

}  // namespace overlace::detail
