// A subdivision's edges as simplifying sees them: each once, in pixels, and in a direction that depends on
// the coordinates alone.
#pragma once
#include "borders/douglas_peucker.hpp"
#include "kernel/packed_tree.hpp"
#include "overlace/borders.hpp"
#include "overlay/subdivision.hpp"

namespace overlace::detail {

struct Border {
  PointRange range;
  HalfEdgeId edge;  // none for a point that is on no edge
  // How many polygons cover its left and its right.
  u32 left_depth = 0, right_depth = 0;
  // The inner vertices that it needs so as not to fall onto itself or onto another with the same ends.
  std::uint8_t least_inner = 0;
  bool pinned_first = false, pinned_last = false;  // whether its first and its last segment must stay
  bool certain = true;                             // whether it is the same in the larger layer

  bool is_outline() const { return (left_depth == 0) != (right_depth == 0); }
  // 1 if an overlap or a gap lies on its left, -1 if on its right, and otherwise 0.
  int faulty_side() const {
    if (left_depth == right_depth) return 0;
    return (left_depth > right_depth) == is_outline() ? -1 : 1;
  }
};

// By feature.
Array<std::uint8_t> features_remarked(const Subdivision& map, Remark::Kind kind);

class BorderMap {
 public:
  // `layer` is the one that the subdivision was made of.
  BorderMap(const Subdivision& map, const Layer& layer, const SimplifyOptions& options, Workers& workers);

  // Calls visit(range, border) for runs of vertices whose boxes pass a test that larger boxes pass too.
  template <class Test, class Visit>
  void for_runs(const Test& test, const Visit& visit) const {
    tree_->filter(test, [&](u32 run) { visit(runs_[run].range, runs_[run].border); });
  }

  double distance;  // in pixels
  Array<Border> borders;
  Array<Point> points;                // border after border
  Array<u32> vertices;                // by point: the noded vertex
  Array<std::uint8_t> beside_sliver;  // by point
  Array<std::uint8_t> is_crossing;    // by noded vertex: segments cross there, and it is not to be written

 private:
  struct Run {
    PointRange range;
    u32 border;
  };

  void list_borders(const Subdivision& map, Workers& workers);
  void index_runs(Workers& workers);
  void mark_uncertain(const Box& complete);
  void keep_twins_apart(const Dcel& dcel, Workers& workers);
  void flag_sliver_vertices(const Subdivision& map, const Run& run);
  Box box_of(PointRange range) const;

  Array<Run> runs_;
  std::optional<PackedTree> tree_;
};

}  // namespace overlace::detail
