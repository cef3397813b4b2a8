#include <fmt/core.h>

#include <cmath>

#include "meshes/sites.hpp"
#include "preview/palette.hpp"

namespace overlace::driver {
namespace {

// One point of a feature, or a feature that has none.
struct HeightRow {
  FeatureIndex feature;
  std::optional<std::uint32_t> path;
  double height = NAN;
};

std::vector<HeightRow> rows_with_heights(const Layer& layer, const Samples& samples, const Control& control) {
  std::vector<HeightRow> rows;
  std::vector<Point> places;
  for (FeatureIndex feature = 0; feature < layer.size(); ++feature) {
    if (layer.path_count(feature) == 0) rows.push_back({feature});
    for (std::uint32_t i = 0; i < layer.path_count(feature); ++i) {
      const Path path = layer.path(feature, i);
      if (path.kind != PathKind::point) continue;
      rows.push_back({feature, i});
      places.push_back(path.points[0]);
    }
  }
  const std::vector<double> heights = interpolate(samples, places, control);
  auto height = heights.begin();
  for (HeightRow& row : rows)
    if (row.path) row.height = *height++;
  return rows;
}

// The preview is drawn while the rows are written, so they outlive this.
std::function<Colour(std::size_t)> colour_by_height(std::span<const HeightRow> rows) {
  double low = HUGE_VAL, high = -HUGE_VAL;
  for (const HeightRow& row : rows) low = std::fmin(low, row.height), high = std::fmax(high, row.height);
  return [=](std::size_t row) {
    if (std::isnan(rows[row].height)) return context_colour;
    return ramp_colour(std::fmin(1, (high - rows[row].height) / (high - low)));
  };
}

void run_interpolate(Job& job) {
  const SurfaceInput input(job);
  input.require_area();
  input.require_heights();
  const Source& source = job.sources[1];
  const std::vector<HeightRow> rows = rows_with_heights(source.shapes, input.samples(), job.control());
  const auto is_beyond = [](const HeightRow& row) { return row.path && std::isnan(row.height); };
  if (const auto beyond = std::ranges::count_if(rows, is_beyond))
    job.report.facts.push_back(
        fmt::format("points outside the samples' hull, with a NULL height: {}", beyond));

  const auto fill = [&](std::size_t begin, std::size_t end, Batch& batch) {
    for (const HeightRow& row : std::span(rows).subspan(begin, end - begin)) {
      batch.shapes.add_feature();
      if (row.path) {
        Path point = source.shapes.path(row.feature, *row.path);
        if (!std::isnan(row.height) || point.z.empty()) point.z = {&row.height, 1};
        batch.shapes.add_path(point);
      }
      add_values(source, row.feature, batch);
      batch.values.cells.push_back(std::isnan(row.height) ? null_cell() : real_cell(row.height));
    }
  };
  Schema schema{source.fields, OGR_GT_SetModifier(wkbPoint, true, source.shapes.has_m()), source.crs};
  schema.fields.push_back({"height", OFTReal});
  job.colour = colour_by_height(rows);
  job.write(schema, {rows.size(), fill});
}

const Registration interpolate_tool({
    .name = "interpolate",
    .group = Group::meshes,
    .summary = "Heights at points, from samples around them",
    .help = "Gives each point its height on the samples' Delaunay triangulation, both as Z and in the field "
            "height. That field is NULL outside the samples' convex hull. The vertices of lines and polygons "
            "count as samples.",
    .example = "--height elevation spot_heights.shp wells.shp wells_3d.gpkg",
    .inputs = {{.name = "SAMPLES", .help = "Points or vertices with heights", .uses_fields = false},
               {.name = "POINTS", .help = "Where heights are wanted", .kinds = Kinds::points}},
    .options = surface_options(),
    .output = Output::points,
    .run = run_interpolate,
});

}  // namespace
}  // namespace overlace::driver
