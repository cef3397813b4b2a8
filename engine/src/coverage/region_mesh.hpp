// A triangulation of a region in which the narrow places are spanned by short chords.
//
// It is the constrained Delaunay triangulation of the outline, with a node added wherever a vertex looks
// squarely at a side from less than the width away. A channel then consists of trapezoids between such
// perpendiculars, however differently its two banks were drawn. Ties are broken by coordinates, so the
// triangles in one place depend only on the outline near it.
#pragma once
#include <array>

#include "coverage/outline.hpp"

namespace overlace::detail {

class RegionMesh {
 public:
  // A place on the outline. Where the outline touches itself, each pass has its own.
  struct Node {
    Point at;
    u32 arriving, leaving;  // sides of the outline; the same one for a node that was added

    bool is_added() const { return arriving == leaving; }
  };

  // Refers to the outline, which must have sides.
  RegionMesh(const RegionOutline& outline, Workers& workers);

  const Metric& metric() const { return metric_; }

  // Triangle t has the edges 3t, 3t + 1 and 3t + 2, anticlockwise.
  u32 triangle_count() const { return static_cast<u32>(origins_.size() / 3); }
  static u32 next(u32 edge) { return edge % 3 == 2 ? edge - 2 : edge + 1; }
  static u32 previous(u32 edge) { return edge % 3 == 0 ? edge + 2 : edge - 1; }
  // no<> for an edge on the outline. The others are chords.
  u32 twin(u32 edge) const { return twins_[edge]; }
  const Node& origin(u32 edge) const { return nodes_[origins_[edge]]; }
  Point from(u32 edge) const { return origin(edge).at; }
  Point to(u32 edge) const { return from(next(edge)); }
  double length(u32 edge) const { return metric_.length(from(edge), to(edge)); }
  std::array<Point, 3> corners(u32 triangle) const {
    return {from(3 * triangle), from(3 * triangle + 1), from(3 * triangle + 2)};
  }
  // The sides of the outline that pass through the triangle's corners.
  std::array<u32, 6> sides_at(u32 triangle) const;
  const OutlineSide& side(u32 index) const { return outline_.sides[index]; }

  // Halves the longest edge of the outline at the corners of each triangle, unless it is far shorter than
  // the width. False if nothing changed.
  bool refine_around(std::span<const u32> triangles);

 private:
  struct Split {
    u32 node;  // where the edge starts
    Point at;
  };

  void link(std::span<const Point> corners);
  void set_edge(u32 edge, u32 node, u32 twin);
  bool should_flip(u32 edge) const;
  void flip_suspects();
  bool split_all(std::span<const Split> splits);
  void add_feet();

  const RegionOutline& outline_;
  const Metric& metric_;
  Workers& workers_;
  std::vector<Node> nodes_;
  std::vector<u32> edge_from_;        // by node: the edge that leaves it along the outline
  std::vector<u32> origins_, twins_;  // by edge
  std::vector<u32> suspects_;         // edges that may not be Delaunay
  std::vector<u32> changed_;          // nodes whose edge has a new triangle
};

}  // namespace overlace::detail
