#include <cmath>

#include "tools/mesh/sites.hpp"

namespace overlace::processing {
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

Result run_interpolate(Inputs inputs, const Arguments& arguments, const Context& context) {
  const SurfaceInput surface(inputs, arguments, context.notes);
  surface.require_area();
  surface.require_heights();
  const SharedTable points = share(std::move(inputs.tables[1]));
  const auto rows = std::make_shared<const std::vector<HeightRow>>(
      rows_with_heights(points->shapes, surface.samples(), context.control));
  const auto is_beyond = [](const HeightRow& row) { return row.path && std::isnan(row.height); };
  if (const auto beyond = std::ranges::count_if(*rows, is_beyond))
    context.notes.tell(code::summary, "points outside the samples' hull, with a NULL height: {count}",
                       beyond);

  const auto fill = [points, rows](std::size_t begin, std::size_t end, RowBuffer& out) {
    for (const HeightRow& row : std::span(*rows).subspan(begin, end - begin)) {
      out.shapes.add_feature();
      if (row.path) {
        Path point = points->shapes.path(row.feature, *row.path);
        if (!std::isnan(row.height) || point.z.empty()) point.z = {&row.height, 1};
        out.shapes.add_path(point);
      }
      out.add_values(*points, row.feature);
      std::isnan(row.height) ? out.next().append_null() : out.next().append_real(row.height);
    }
  };
  Schema schema{points->fields, GeometryType{WkbType::point, true, points->shapes.has_m()}, points->crs};
  schema.theme = {schema.fields.size(), Theme::Kind::heights};
  schema.fields.push_back({"height", FieldType::real});
  return single_batch(std::move(schema), {rows->size(), fill},
                      account_of(surface.sites().remarks, inputs.tables[0].ids));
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
    .options = {option::height, option::breaklines},
    .output = Output::points,
    .run = run_interpolate,
});

}  // namespace
}  // namespace overlace::processing
