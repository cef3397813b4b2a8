// Heights are known only within the convex hull of the points that have one. A point without a height that
// lies beyond it would extend the surface with a guess, and would also tilt the triangles that reach back
// into the hull. So interpolation leaves such points out, and cuts breaklines where they leave the hull.
#pragma once
#include <optional>

#include "overlace/mesh.hpp"

namespace overlace::detail {

struct OwnedSamples {
  std::vector<Point> points;
  std::vector<double> z;
  Layer breaklines;

  Samples view() const { return {points, z, &breaklines}; }
};

// Nothing if all points lie within the hull already.
std::optional<OwnedSamples> within_known_hull(const Samples& samples);

}  // namespace overlace::detail
