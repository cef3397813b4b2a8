#include "meshes/triangles.hpp"

namespace overlace::driver {
namespace {

void run_triangulate(Job& job) {
  const Source& source = job.sources[0];
  const auto method = static_cast<Triangulation>(job.arguments.choice("--method"));
  const Mesh mesh = triangulate(source.shapes, method, job.control());
  job.record(mesh.remarks);
  write_triangles(job, mesh, source.fields, [&](std::size_t triangle, Batch& batch) {
    add_values(source, mesh.labels[triangle], batch);
  });
}

const Registration triangulate_tool({
    .name = "triangulate",
    .group = Group::meshes,
    .summary = "Cut polygons into triangles",
    .help =
        "Gives a row for each triangle, with its polygon's fields. The triangles cover each polygon exactly, "
        "holes left open, and have its own vertices as corners, with their Z and M. An invalid polygon is "
        "repaired first. An output named .obj or .glb is one indexed mesh.",
    .example = "--method delaunay counties.shp counties.glb",
    .inputs = {{.name = "INPUT", .help = "Polygons", .kinds = Kinds::polygons}},
    .options = {{.name = "--method",
                 .type = OptionType::choice,
                 .help = "monotone is fastest; delaunay avoids thin triangles where it can",
                 .choices = {"monotone", "delaunay"},
                 .default_value = "monotone"}},
    .output = Output::polygons,
    .file_formats = mesh_formats(),
    .run = run_triangulate,
});

}  // namespace
}  // namespace overlace::driver
