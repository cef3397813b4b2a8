#include <algorithm>

#include "measuring/map_units.hpp"
#include "overlace/borders.hpp"
#include "overlace/internal/boxes.hpp"
#include "tools/borders/surroundings.hpp"

namespace overlace::processing {
namespace {

constexpr DistanceOption simplify_distance({.name = "--distance",
                                            .help = "No point of a border or line moves further than this",
                                            .needs_unit_in_degrees = true,
                                            .required = true});
constexpr FlagOption keep_outline({.name = "--keep-outline",
                                   .help = "Leave alone the borders that no neighbour shares"});

// The positions of BatchFindings::sums.
enum SimplifySum { vertices_read, vertices_kept };

BatchRows simplified_rows(const Batch& batch, const Surroundings& around, Simplified simplified) {
  const SharedTable table = batch.own().table;
  BatchFindings findings = around.findings_of(simplified.remarks);
  findings.sums = {double(table->shapes.points().size()), 0};
  std::vector<std::optional<FeatureIndex>> shape_of(table->size());
  for (FeatureIndex feature = 0; feature < simplified.layer.size(); ++feature) {
    const std::optional<FeatureIndex> own = around.own(feature);
    if (!own) continue;
    shape_of[*own] = feature;
    for (std::size_t i = 0; i < simplified.layer.path_count(feature); ++i)
      findings.sums[vertices_kept] += double(simplified.layer.path(feature, i).points.size());
  }
  const auto shapes = std::make_shared<const Layer>(std::move(simplified.layer));
  auto fill = [table, shapes, shape_of = std::move(shape_of)](std::size_t begin, std::size_t end,
                                                              RowBuffer& out) {
    for (std::size_t row = begin; row < end; ++row) {
      const std::optional<FeatureIndex> shape = shape_of[row];
      shape ? out.shapes.add_feature(*shapes, *shape) : out.shapes.add_feature();
      out.ids.push_back(table->ids[row]);
      out.add_values(*table, row);
    }
  };
  return row_for_each(batch, std::move(fill), std::move(findings));
}

// Whether a vertex may go depends on the borders near it, and so on those near them. The surroundings grow
// until the engine is certain that nothing beyond them matters to the batch's own features.
BatchRows simplify_batch(const Batch& batch, SimplifyOptions options, const Control& control) {
  Box own;
  if (!batch.is_whole())
    for (const Box& box : windows_around(batch.own().table->shapes)) own.add(box);
  const double side = own.empty() ? 0 : std::min(own.max.x - own.min.x, own.max.y - own.min.y);
  double margin = 4 * options.distance + side / 16 + 0x1p-36 * options.magnitude;
  for (double left = 1;; margin *= 3, left /= 2) {
    const Box window = detail::widened(own, margin);
    const Surroundings around(batch, {&window, own.empty() ? 0U : 1U});
    options.complete_within =
        around.excerpt().is_complete || own.empty() ? std::nullopt : std::optional(window);
    options.control = share_of(control, 1 - left, batch.is_whole() ? 1 : 1 - left / 2);
    Simplified simplified = simplify(around.shapes(), options);
    if (std::ranges::none_of(simplified.uncertain,
                             [&](FeatureIndex it) { return around.own(it).has_value(); }))
      return simplified_rows(batch, around, std::move(simplified));
  }
}

BatchPlan plan_simplify(const Inputs& inputs, const Arguments& arguments, const Context& context) {
  const Table& input = inputs.tables[0];
  const Survey survey = inputs.survey(0);
  if (survey.kinds == Kinds::points)
    throw UsageError(code::wrong_geometry_kind, "{input} has points, but simplify needs lines or polygons",
                     input.name);
  if (arguments[keep_outline] && survey.kinds == Kinds::lines)
    context.notes.warn(code::idle_option, "{option} does nothing, as {input} has no polygons", keep_outline,
                       input.name);
  const SimplifyOptions options{
      .distance = bound_in_map_units(simplify_distance, arguments, input.crs, survey.extent),
      .keep_outline = arguments[keep_outline],
      .magnitude = magnitude_of_inputs(inputs)};
  std::optional<GeometryType> type = unchanged_type(input, survey);
  // Repairing may part a polygon.
  if (type && type->flat == WkbType::polygon) type->flat = WkbType::multi_polygon;
  return {{input.fields, type, input.crs, arguments[option::preserve_fid]},
          [options](const Batch& batch, const Control& control) {
            return simplify_batch(batch, options, control);
          },
          [](const BatchFindings& findings, Notes& notes) {
            notes.tell(code::summary, "kept {kept} of {read} vertices",
                       std::int64_t(findings.sums[vertices_kept]),
                       std::int64_t(findings.sums[vertices_read]));
            return account_of_remarks(findings);
          }};
}

const Registration simplify_tool({
    .name = "simplify",
    .group = Group::coverages,
    .summary = "Fewer vertices, with neighbours that still fit",
    .help =
        "Removes vertices from polygons and lines, so that no point of them moves further than the distance. "
        "Shared borders stay shared and junctions stay put. Nothing comes to cross or changes sides, and no "
        "feature, part or hole vanishes.",
    .example = "--distance 500m counties.shp counties_light.gpkg",
    .inputs = {{.name = "INPUT", .help = "Input layer"}},
    .options = {simplify_distance, keep_outline,
                option::geodesic.described_as("Take the distance on the ellipsoid, whatever the CRS"),
                option::preserve_fid},
    .plan_batches = plan_simplify,
});

}  // namespace
}  // namespace overlace::processing
