// A map given by its borders alone, each with the owners on its two sides.
//
// Such lines are noded like any others, and each face then gets one owner. So whatever rounding does to
// them, the owners' polygons are valid, do not overlap, and have the same vertices where they meet.
#pragma once
#include "coverage/outline.hpp"

namespace overlace::detail {

struct BorderStep {
  Owner left, right;
  Point from, to;
  // How far a border may pass from an end rather than have a vertex there. Both steps must allow it.
  double from_slack = 0, to_slack = 0;
};

struct OwnedMap {
  Dcel dcel;
  Owners owners;
  // Whether noding left the borders as they were, and each of them parts two owners. Reading the owners'
  // polygons then gives this same map.
  bool is_settled;
  // The ends of the tiny edges on which noding has pressed several borders together, ascending, in pixels.
  Array<Point> knots = {};
};

// In pixels.
class OwnedBorders {
 public:
  void add_edge(const Dcel& dcel, const Grid& grid, HalfEdgeId edge, Owner left, Owner right);
  // Joins them into lines, which are quicker to node.
  void add_steps(std::vector<BorderStep> steps);
  void append(const OwnedBorders& more);
  // Noding bends each side of a tiny triangle through the opposite corner, and would do so in every round.
  // This moves the knots of the last round to a lattice on which they either coincide or have room.
  void untie(std::span<const Point> knots);

  OwnedMap to_map(const Metric& metric, Workers& workers) const;

 private:
  struct Line {
    Owner left, right;
    u32 size;
  };

  void add_line(std::span<const BorderStep> steps);
  Owner owner_of(const Dcel& dcel, const Metric& metric, FaceId face) const;

  std::vector<Point> points_;
  std::vector<Line> lines_;
};

}  // namespace overlace::detail
