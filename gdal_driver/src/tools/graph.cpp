#include <cmath>

#include "meshes/sites.hpp"
#include "meshes/triangles.hpp"

namespace overlace::driver {
namespace {

void run_graph(Job& job) {
  const Source& source = job.sources[0];
  const Sites sites = gather_sites(job, Kinds::points);
  const auto kind = static_cast<Graph>(job.arguments.choice("--kind"));
  const std::vector<Link> links = proximity_graph(sites.points, kind, job.control());
  const auto fill = [&](std::size_t begin, std::size_t end, Batch& batch) {
    for (const Link& link : std::span(links).subspan(begin, end - begin)) {
      add_path_through(link, PathKind::line, sites.points, sites.z, {}, batch.shapes);
      for (const std::uint32_t site : link)
        batch.values.cells.push_back(integer64_cell(source.ids[sites.features[site]]));
      const Point a = sites.points[link[0]], b = sites.points[link[1]];
      batch.values.cells.push_back(real_cell(std::hypot(b.x - a.x, b.y - a.y)));
    }
  };
  job.write({{{"from_id", OFTInteger64}, {"to_id", OFTInteger64}, {"length", OFTReal}},
             OGR_GT_SetModifier(wkbLineString, !sites.z.empty(), false),
             source.crs},
            {links.size(), fill});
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
    .options =
        {{.name = "--kind",
          .type = OptionType::choice,
          .help = "delaunay: all the triangulation's edges; gabriel: those with no point in or on the circle "
                  "that has them as its diameter; emst: the shortest tree that joins all points",
          .choices = {"delaunay", "gabriel", "emst"},
          .default_value = "delaunay"}},
    .output = Output::lines,
    .run = run_graph,
});

}  // namespace
}  // namespace overlace::driver
