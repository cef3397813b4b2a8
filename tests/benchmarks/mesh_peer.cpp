#include "mesh_peer.hpp"

#include <CGAL/Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

namespace overlace::test {

std::size_t cgal_delaunay_triangles(std::span<const Point> points) {
  using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
  std::vector<Kernel::Point_2> sites;
  sites.reserve(points.size());
  for (const Point p : points) sites.emplace_back(p.x, p.y);
  return CGAL::Delaunay_triangulation_2<Kernel>(sites.begin(), sites.end()).number_of_faces();
}

}  // namespace overlace::test
