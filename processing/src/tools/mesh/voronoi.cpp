#include <cmath>

#include "overlace/internal/boxes.hpp"
#include "tools/mesh/sites.hpp"

namespace overlace::processing {
namespace {

constexpr ExtentOption voronoi_frame(
    {.name = "--frame",
     .help =
         "The rectangle that the cells fill; by default the points' extent and a tenth more on each side"});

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

Result run_voronoi(Inputs inputs, const Arguments& arguments, const Context& context) {
  const SharedTable points = share(std::move(inputs.tables[0]));
  Sites sites = gather_sites(*points, Kinds::points, context.notes);
  const Box frame =
      arguments[voronoi_frame].value_or(default_voronoi_frame(sites.points, is_in_degrees(points->crs)));
  if (frame.min.x == frame.max.x || frame.min.y == frame.max.y)
    throw UsageError(code::bad_option_value, "{option} has no area", voronoi_frame);
  Layer cells = voronoi(sites.points, frame, context.control);

  std::vector<FeatureIndex> kept;
  std::size_t outside = 0;
  bool has_parts = false;
  for (FeatureIndex i = 0; i < cells.size(); ++i) {
    has_parts |= cells.path_count(i) > 1;
    if (cells.path_count(i) > 0) {
      kept.push_back(i);
    } else if (frame.contains(sites.points[i])) {
      sites.remarks.push_back({Remark::Kind::collapsed, 0, sites.features[i]});
    } else {
      ++outside;
    }
  }
  if (outside > 0) context.notes.tell(code::summary, "cells wholly outside the frame: {count}", outside);

  RowSource rows{kept.size()};
  rows.fill = [points, cells = std::move(cells), kept = std::move(kept),
               features = std::move(sites.features)](std::size_t begin, std::size_t end, RowBuffer& out) {
    for (const FeatureIndex i : std::span(kept).subspan(begin, end - begin)) {
      out.shapes.add_feature(cells, i);
      out.add_values(*points, features[i]);
    }
  };
  return single_batch(
      {points->fields, GeometryType{has_parts ? WkbType::multi_polygon : WkbType::polygon}, points->crs},
      std::move(rows), account_of(sites.remarks, points->ids));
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
    .options = {voronoi_frame},
    .output = Output::polygons,
    .run = run_voronoi,
});

}  // namespace
}  // namespace overlace::processing
