#include <algorithm>
#include <cmath>

#include "measuring/map_units.hpp"
#include "overlace/borders.hpp"
#include "overlace/internal/boxes.hpp"
#include "overlace/internal/globe.hpp"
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

// The west and east edges of a map that goes all round the globe. They are one line on the ground.
struct SeamSides {
  double west, east, slack;
  bool has(Point p) const { return p.x <= west + slack || p.x >= east - slack; }
};

std::optional<SeamSides> seam_of(const Crs& crs, const Box& extent) {
  if (!is_in_degrees(crs) || std::abs((extent.max.x - extent.min.x) * crs->unit() - 360) > seam_slack)
    return std::nullopt;
  return SeamSides{extent.min.x, extent.max.x, seam_slack / crs->unit()};
}

// A point on each vertex of the seam keeps it there, so that the two sides still fit.
Simplified simplify_beside(const std::optional<SeamSides>& seam, const Layer& shapes,
                           const SimplifyOptions& options) {
  if (!seam) return simplify(shapes, options);
  Layer pinned = shapes;
  const FeatureIndex pins = pinned.add_feature();
  for (const Point& point : shapes.points())
    if (seam->has(point)) pinned.add_path({PathKind::point, {&point, 1}});
  Simplified simplified = simplify(pinned, options);
  simplified.layer.pop_feature();
  std::erase(simplified.uncertain, pins);
  std::erase_if(simplified.remarks, [&](const Remark& remark) { return remark.feature == pins; });
  return simplified;
}

BatchRows simplified_rows(const Batch& batch, const Surroundings& around, Simplified simplified) {
  BatchFindings findings = around.findings_of(simplified.remarks);
  findings.sums = {double(batch.own().table->shapes.points().size()), 0};
  for (FeatureIndex feature = 0; feature < simplified.layer.size(); ++feature) {
    if (!around.own(feature)) continue;
    for (std::size_t i = 0; i < simplified.layer.path_count(feature); ++i)
      findings.sums[vertices_kept] += double(simplified.layer.path(feature, i).points.size());
  }
  return around.rows_with(batch, std::move(simplified.layer), std::move(findings));
}

// Whether a vertex may go depends on the borders near it, and so on those near them. The surroundings grow
// until the engine is certain that nothing beyond them matters to the batch's own features.
BatchRows simplify_batch(const Batch& batch, SimplifyOptions options, const std::optional<SeamSides>& seam,
                         const Control& control) {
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
    Simplified simplified = simplify_beside(seam, around.shapes(), options);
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
          [options, seam = seam_of(input.crs, survey.extent)](const Batch& batch, const Control& control) {
            return simplify_batch(batch, options, seam, control);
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
