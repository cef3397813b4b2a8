#pragma once
#include "overlace/geometry.hpp"

namespace overlace::test {

// Builds CGAL's Delaunay triangulation, with exact predicates, and counts its triangles.
std::size_t cgal_delaunay_triangles(std::span<const Point> points);

}  // namespace overlace::test
