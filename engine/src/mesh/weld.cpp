#include "overlace/internal/mesh_points.hpp"

#include <cmath>

#include "mesh/bucket_sort.hpp"
#include "mesh/site_graph.hpp"

namespace overlace::detail {

void weld(Mesh& mesh) {
  struct Vertex {
    Point3 at;
    std::uint32_t index;
  };
  Array<Vertex> vertices(mesh.points.size());
  for (std::uint32_t i = 0; i < vertices.size(); ++i) {
    const bool has_height = !mesh.z.empty() && !std::isnan(mesh.z[i]);
    vertices[i] = {{mesh.points[i].x, mesh.points[i].y, has_height ? mesh.z[i] : HUGE_VAL}, i};
  }
  BucketSort<Vertex>()(
      vertices, [](const Vertex& vertex) { return vertex.at.x; },
      [](const Vertex& a, const Vertex& b) { return a.at < b.at; });
  Array<std::uint32_t> stand_in(vertices.size());
  for (std::size_t i = 0, first = 0; i < vertices.size(); ++i) {
    if (vertices[i].at != vertices[first].at) first = i;
    stand_in[vertices[i].index] = vertices[first].index;
  }

  Array<std::uint32_t> renumbered(vertices.size(), no<>);
  std::vector<Point> points;
  std::vector<double> z;
  for (Triangle& triangle : mesh.triangles) {
    for (std::uint32_t& corner : triangle) {
      const std::uint32_t old = stand_in[corner];
      if (renumbered[old] == no<>) {
        renumbered[old] = static_cast<std::uint32_t>(points.size());
        points.push_back(mesh.points[old]);
        if (!mesh.z.empty()) z.push_back(mesh.z[old]);
      }
      corner = renumbered[old];
    }
  }
  mesh.points = std::move(points);
  mesh.z = std::move(z);
  mesh.m = {};
}

std::vector<std::uint32_t> site_representatives(std::span<const Point> points, std::span<const double> z) {
  std::vector<std::uint32_t> representatives;
  distinct_sites(points, z, &representatives);
  return representatives;
}

}  // namespace overlace::detail
