#include "meshes/sites.hpp"
#include "meshes/triangles.hpp"

namespace overlace::driver {
namespace {

void run_delaunay(Job& job) {
  const SurfaceInput input(job);
  input.require_area();
  const Mesh mesh = delaunay(input.samples(), job.control());
  const std::vector<FeatureIndex>& features = input.sites().features;
  const auto add_ids = [&](std::size_t triangle, Batch& batch) {
    for (const std::uint32_t corner : mesh.triangles[triangle]) {
      const bool is_sample = corner < features.size();
      batch.values.cells.push_back(is_sample ? integer64_cell(job.sources[0].ids[features[corner]])
                                             : null_cell());
    }
  };
  write_triangles(job, mesh, {{"id_a", OFTInteger64}, {"id_b", OFTInteger64}, {"id_c", OFTInteger64}},
                  add_ids);
}

const Registration delaunay_tool({
    .name = "delaunay",
    .group = Group::meshes,
    .summary = "Delaunay triangulation of points",
    .help =
        "Fills the points' convex hull with triangles whose circumcircles hold no other point, and keeps "
        "their heights as Z. The vertices of lines and polygons count as points. id_a, id_b and id_c are the "
        "corners' feature ids. Breaklines become sides of triangles, and may cross. An output named .obj or "
        ".glb is one indexed mesh.",
    .example = "--height elevation --breaklines rivers.gpkg spot_heights.shp terrain.gpkg",
    .inputs = {{.name = "INPUT",
                .help = "Points, or shapes whose vertices are the points",
                .uses_fields = false}},
    .options = surface_options(),
    .output = Output::polygons,
    .file_formats = mesh_formats(),
    .run = run_delaunay,
});

}  // namespace
}  // namespace overlace::driver
