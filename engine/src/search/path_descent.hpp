// Takes a ring, line or point down a tree of query boxes, keeping at each branch only the edges that
// meet its box, and the ring's winding number at its corner. A branch without edges is settled whole.
#pragma once
#include "search/box_tree.hpp"

namespace overlace::detail {

// Places in a BoxTree: ascending stretches that do not overlap.
using PlaceSet = std::vector<Stretch>;

struct Touch {
  std::uint32_t place;
  Segment edge;
};

class PathDescent {
 public:
  // Fills `touches` only if asked to.
  PathDescent(const BoxTree& tree, const BoxOf& box_of, bool lists_touches)
      : tree_(tree), box_of_(box_of), lists_touches_(lists_touches) {}

  // Replaces the three results.
  void run(const Path& path);

  // The queries around whose lower left corner the ring winds. So that no corner lies on an edge, each
  // is nudged: a little to the south, and far less to the east.
  PlaceSet wound;
  // The queries that an edge meets.
  PlaceSet touched;
  std::vector<Touch> touches;

 private:
  // What is known of a box: edges_[begin, end) include all that meet it.
  struct State {
    std::size_t begin, end;
    Point corner;
    int winding;
  };

  Segment edge(std::size_t i) const { return {points_[edges_[i]], points_[edges_[i] + 1]}; }
  int winding_at(Point corner, const State& state) const;
  void visit(const BoxTree::Node& node, const State& state);
  void scan(Stretch places, const State& state);

  const BoxTree& tree_;
  const BoxOf& box_of_;
  bool lists_touches_, is_ring_ = false;
  Box bounds_;
  std::vector<Point> points_;
  std::vector<std::uint32_t> edges_;  // a stack, of the positions of their first points
};

}  // namespace overlace::detail
