#include <fmt/core.h>

#include <cmath>

#include "meshes/sites.hpp"
#include "overlace/internal/boxes.hpp"

namespace overlace::driver {
namespace {

// The points' box and a tenth of its longer side around it, though not off the globe.
Box default_voronoi_frame(std::span<const Point> points, bool in_degrees) {
  Box box;
  for (const Point p : points) box.add(p);
  if (box.empty()) return {{0, 0}, {1, 1}};
  const double side = std::max(box.max.x - box.min.x, box.max.y - box.min.y);
  const double magnitude = std::max({-box.min.x, -box.min.y, box.max.x, box.max.y});
  const double margin = std::max(side > 0 ? side / 10 : 1, 0x1p-30 * magnitude);
  const Box frame = detail::widened(box, margin);
  const Box globe{{-180, -90}, {180, 90}};
  if (!in_degrees || !globe.contains(box.min) || !globe.contains(box.max)) return frame;
  return {{std::max(frame.min.x, globe.min.x), std::max(frame.min.y, globe.min.y)},
          {std::min(frame.max.x, globe.max.x), std::min(frame.max.y, globe.max.y)}};
}

void run_voronoi(Job& job) {
  const Source& source = job.sources[0];
  const Sites sites = gather_sites(job, Kinds::points);
  const Box frame = job.arguments.extent("--frame").value_or(
      default_voronoi_frame(sites.points, is_in_degrees(source.crs)));
  if (frame.min.x == frame.max.x || frame.min.y == frame.max.y) throw UsageError("--frame has no area");
  const Layer cells = voronoi(sites.points, frame, job.control());

  std::vector<FeatureIndex> kept;
  std::vector<Remark> collapsed;
  std::size_t outside = 0;
  bool has_parts = false;
  for (FeatureIndex i = 0; i < cells.size(); ++i) {
    has_parts |= cells.path_count(i) > 1;
    if (cells.path_count(i) > 0) {
      kept.push_back(i);
    } else if (frame.contains(sites.points[i])) {
      collapsed.push_back({Remark::Kind::collapsed, 0, sites.features[i]});
    } else {
      ++outside;
    }
  }
  job.record(collapsed);
  if (outside > 0) job.report.facts.push_back(fmt::format("cells wholly outside the frame: {}", outside));
  const auto fill = [&](std::size_t begin, std::size_t end, Batch& batch) {
    for (const FeatureIndex i : std::span(kept).subspan(begin, end - begin)) {
      batch.shapes.add_feature(cells, i);
      add_values(source, sites.features[i], batch);
    }
  };
  job.write({source.fields, has_parts ? wkbMultiPolygon : wkbPolygon, source.crs}, {kept.size(), fill});
}

const Registration voronoi_tool({
    .name = "voronoi",
    .group = Group::meshes,
    .summary = "Voronoi cells of points",
    .help =
        "Gives each point a row with its fields and the part of the frame that is nearer to it than to any "
        "other. The cells are valid and fit exactly. Points in one place each get the same cell.",
    .example = "schools.shp catchments.gpkg",
    .inputs = {{.name = "INPUT", .help = "Points", .kinds = Kinds::points}},
    .options = {{.name = "--frame",
                 .type = OptionType::extent,
                 .help = "The rectangle that the cells fill; by default the points' extent and a tenth more "
                         "on each side"}},
    .output = Output::polygons,
    .run = run_voronoi,
});

}  // namespace
}  // namespace overlace::driver
