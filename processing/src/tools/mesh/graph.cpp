#include <cmath>

#include "measuring/ruler.hpp"
#include "tools/mesh/sites.hpp"
#include "tools/mesh/triangle_rows.hpp"

namespace overlace::processing {
namespace {

constexpr ChoiceOption<Graph> graph_kind(
    {.name = "--kind",
     .help = "delaunay: all the triangulation's edges; gabriel: those with no point in or on the circle that "
             "has them as its diameter; emst: the shortest tree that joins all points",
     .choices = "delaunay|gabriel|emst",
     .default_value = "delaunay"});

Result run_graph(Inputs inputs, const Arguments& arguments, const Context& context) {
  const SharedTable input = share(std::move(inputs.tables[0]));
  Sites sites = gather_sites(*input, Kinds::points, context.notes);
  std::vector<Link> links = proximity_graph(sites.points, arguments[graph_kind], context.control);
  const Ruler ruler = arguments[option::geodesic]
                          ? Ruler(input->crs, survey_of(*input).extent, arguments, context.notes)
                          : Ruler();

  Schema schema{{{"from_id", FieldType::int64}, {"to_id", FieldType::int64}, {"length", FieldType::real}},
                GeometryType{WkbType::line, !sites.z.empty()},
                input->crs};
  Account account = account_of(sites.remarks, input->ids);
  RowSource rows{links.size()};
  rows.fill = [input, ruler, sites = std::move(sites), links = std::move(links)](
                  std::size_t begin, std::size_t end, RowBuffer& out) {
    for (const Link& link : std::span(links).subspan(begin, end - begin)) {
      add_path_through(link, PathKind::line, sites.points, sites.z, {}, out.shapes);
      for (const std::uint32_t site : link) out.next().append_integer(input->ids[sites.features[site]]);
      const Point a = sites.points[link[0]], b = sites.points[link[1]];
      out.next().append_real(ruler.is_on_ground() ? ruler(out.shapes, out.shapes.size() - 1)[1]
                                                  : std::hypot(b.x - a.x, b.y - a.y));
    }
  };
  return single_batch(std::move(schema), std::move(rows), std::move(account));
}

const Registration graph_tool({
    .name = "graph",
    .group = Group::meshes,
    .summary = "Lines between neighbouring points",
    .help =
        "Gives a line for each edge of a graph over the points, with the feature ids of its ends as from_id "
        "and to_id, and its planar length. Of several points in one place only the first has edges.",
    .example = "--kind emst villages.shp cables.gpkg",
    .inputs = {{.name = "INPUT", .help = "Points", .kinds = Kinds::points, .uses_fields = false}},
    .options = {graph_kind, option::geodesic},
    .output = Output::lines,
    .run = run_graph,
});

}  // namespace
}  // namespace overlace::processing
