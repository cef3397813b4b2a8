#include "meshes/triangles.hpp"

#include <fmt/core.h>

#include <cmath>

#include "meshes/mesh_files.hpp"

namespace overlace::driver {
namespace {

double largest_float_error(std::span<const Point3> vertices) {
  double error = 0;
  for (const auto& [x, y, z] : vertices)
    for (const double value : {x, y, z}) error = std::max(error, std::abs(static_cast<float>(value) - value));
  return error;
}

void write_mesh_file(Job& job, const Mesh& mesh, const RowSource& preview) {
  const MeshFile file(mesh, job.sources[0].ids, job.sources[0].crs);
  const bool binary = job.file_format == "glb";
  job.write_file(
      file.faces.size(),
      [&](const std::string& path) { binary ? file.write_glb(path) : file.write_obj(path); }, &preview);
  job.report.facts.push_back(
      fmt::format("{} vertices, from the offset {} {}", file.vertices.size(), file.offset.x, file.offset.y));
  if (const double error = binary ? largest_float_error(file.vertices) : 0; error > 0)
    job.report.facts.push_back(fmt::format("32-bit floats moved a coordinate by up to {:.2g}", error));
}

}  // namespace

void write_triangles(Job& job, const Mesh& mesh, std::vector<Field> fields,
                     const std::function<void(std::size_t, Batch&)>& add_cells) {
  const RowSource rows{
      mesh.triangles.size(), [&](std::size_t begin, std::size_t end, Batch& batch) {
        for (std::size_t row = begin; row < end; ++row) {
          const auto [a, b, c] = mesh.triangles[row];
          add_path_through<4>({a, b, c, a}, PathKind::shell, mesh.points, mesh.z, mesh.m, batch.shapes);
          add_cells(row, batch);
        }
      }};
  if (!job.file_format.empty()) return write_mesh_file(job, mesh, rows);
  job.write({std::move(fields), OGR_GT_SetModifier(wkbPolygon, !mesh.z.empty(), !mesh.m.empty()),
             job.sources[0].crs},
            rows);
}

}  // namespace overlace::driver
