// The hull in space as triangles, by randomized incremental construction (Clarkson and Shor,
// "Applications of random sampling in computational geometry II", 1989).
#pragma once
#include <array>

#include "overlace/geometry.hpp"
#include "overlace/internal/parallel.hpp"

namespace overlace::detail {

// A closed convex surface. Neighbours may be coplanar, so not every vertex need be a corner of the hull.
struct HullSurface {
  struct Face {
    std::array<std::uint32_t, 3> vertices;    // anticlockwise from outside
    std::array<std::uint32_t, 3> neighbours;  // across the edge that starts at each vertex

    unsigned slot_of(std::uint32_t vertex) const {
      return (vertices[1] == vertex) + 2 * (vertices[2] == vertex);
    }
  };
  std::vector<Point3> points;  // the vertices among them
  std::vector<Face> faces;
};

// `seeds` are some of the points, and are inserted first: four with orient_3d() < 0, then a few that
// should enclose many of the others. `extent` is the size of the points' bounding box.
HullSurface triangulated_hull(std::span<const Point3> points, std::vector<Point3> seeds, Point3 extent,
                              Workers& workers);

}  // namespace overlace::detail
