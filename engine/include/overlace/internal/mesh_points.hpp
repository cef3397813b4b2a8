// Points of a mesh that lie in the same place.
#pragma once
#include "overlace/mesh.hpp"

namespace overlace::detail {

// Makes one point of those with the same x, y and z, and drops the points that no triangle uses.
// The rest are numbered in the order in which the triangles use them. Drops m.
void weld(Mesh& mesh);

// For each point, the one that stands for its place in a triangulation: the first there that has a height
// in `z`, or else the first.
std::vector<std::uint32_t> site_representatives(std::span<const Point> points, std::span<const double> z);

}  // namespace overlace::detail
