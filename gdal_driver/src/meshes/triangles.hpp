#pragma once
#include "job/job.hpp"
#include "overlace/mesh.hpp"

namespace overlace::driver {

inline std::vector<std::string> mesh_formats() { return {"obj", "glb"}; }

// Writes a mesh of the first input: as a mesh file if the output is one, or else as a row for each
// triangle, whose values add_cells(triangle, batch) appends.
void write_triangles(Job& job, const Mesh& mesh, std::vector<Field> fields,
                     const std::function<void(std::size_t, Batch&)>& add_cells);

// Adds a feature of one path through some points, with their z and m if there are any.
template <std::size_t count>
void add_path_through(const std::array<std::uint32_t, count>& stops, PathKind kind,
                      std::span<const Point> points, std::span<const double> z, std::span<const double> m,
                      Layer& layer) {
  std::array<Point, count> path_points;
  std::array<double, count> path_z, path_m;
  for (std::size_t i = 0; i < count; ++i) {
    path_points[i] = points[stops[i]];
    path_z[i] = z.empty() ? 0 : z[stops[i]];
    path_m[i] = m.empty() ? 0 : m[stops[i]];
  }
  layer.add_feature();
  layer.add_path(
      {kind, path_points, {path_z.data(), z.empty() ? 0 : count}, {path_m.data(), m.empty() ? 0 : count}});
}

}  // namespace overlace::driver
