#include "tools/mesh/sites.hpp"
#include "tools/mesh/triangle_rows.hpp"

namespace overlace::processing {
namespace {

Result run_delaunay(Inputs inputs, const Arguments& arguments, const Context& context) {
  const Table& input = inputs.tables[0];
  const SurfaceInput surface(inputs, arguments, context.notes);
  surface.require_area();
  std::vector<std::int64_t> ids;  // of the samples, which are the mesh's first points
  for (const FeatureIndex feature : surface.sites().features) ids.push_back(input.ids[feature]);
  auto add_ids = [ids = std::move(ids)](const Mesh& mesh, std::size_t triangle, RowBuffer& out) {
    for (const std::uint32_t corner : mesh.triangles[triangle])
      corner < ids.size() ? out.next().append_integer(ids[corner]) : out.next().append_null();
  };
  return mesh_result(delaunay(surface.samples(), context.control), input,
                     {{"id_a", FieldType::int64}, {"id_b", FieldType::int64}, {"id_c", FieldType::int64}},
                     std::move(add_ids), account_of(surface.sites().remarks, input.ids));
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
    .options = {option::height, option::breaklines},
    .output = Output::polygons,
    .file_formats = mesh_formats(),
    .run = run_delaunay,
});

}  // namespace
}  // namespace overlace::processing
