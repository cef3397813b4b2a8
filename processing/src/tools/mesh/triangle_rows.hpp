// Meshes as results.
#pragma once
#include "overlace/mesh.hpp"
#include "request/tool.hpp"

namespace overlace::processing {

inline std::vector<std::string> mesh_formats() { return {"obj", "glb"}; }

// A mesh of the input, as a row for each triangle, whose values add_values(mesh, triangle, out) appends.
Result mesh_result(Mesh mesh, const Table& input, std::vector<Field> fields,
                   std::function<void(const Mesh&, std::size_t, RowBuffer&)> add_values, Account account);

// Adds a feature of one path through some points, with their z and m if there are any.
template <std::size_t count>
void add_path_through(const std::array<std::uint32_t, count>& corners, PathKind kind,
                      std::span<const Point> points, std::span<const double> z, std::span<const double> m,
                      Layer& layer) {
  std::array<Point, count> path_points;
  std::array<double, count> path_z, path_m;
  for (std::size_t i = 0; i < count; ++i) {
    path_points[i] = points[corners[i]];
    path_z[i] = z.empty() ? 0 : z[corners[i]];
    path_m[i] = m.empty() ? 0 : m[corners[i]];
  }
  layer.add_feature();
  layer.add_path(
      {kind, path_points, {path_z.data(), z.empty() ? 0 : count}, {path_m.data(), m.empty() ? 0 : count}});
}

}  // namespace overlace::processing
