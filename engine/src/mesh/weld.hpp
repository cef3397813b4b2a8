#pragma once
#include "overlace/mesh.hpp"

namespace overlace::detail {

// Makes one point of those with the same x, y and z, and drops the points that no triangle uses.
// The rest are numbered in the order in which the triangles use them. Drops m.
void weld(Mesh& mesh);

}  // namespace overlace::detail
