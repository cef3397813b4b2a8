#include "tools/mesh/triangle_rows.hpp"

namespace overlace::processing {
namespace {

constexpr ChoiceOption<Triangulation> triangulation_method(
    {.name = "--method",
     .help = "monotone is fastest; delaunay avoids thin triangles where it can",
     .choices = "monotone|delaunay",
     .default_value = "monotone"});

Result run_triangulate(Inputs inputs, const Arguments& arguments, const Context& context) {
  const SharedTable polygons = share(std::move(inputs.tables[0]));
  Mesh triangles = triangulate(polygons->shapes, arguments[triangulation_method], context.control);
  Account account = account_of(triangles.remarks, polygons->ids);
  const auto add_values = [polygons](const Mesh& mesh, std::size_t triangle, RowBuffer& out) {
    out.add_values(*polygons, mesh.labels[triangle]);
  };
  return mesh_result(std::move(triangles), *polygons, polygons->fields, add_values, std::move(account));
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
    .options = {triangulation_method},
    .output = Output::polygons,
    .file_formats = mesh_formats(),
    .run = run_triangulate,
});

}  // namespace
}  // namespace overlace::processing
