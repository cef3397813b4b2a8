#include "overlace/visibility.hpp"
#include "tools/convex/derived_rows.hpp"

namespace overlace::processing {
namespace {

void add_kernel_row(FeatureIndex feature, const MultiPolygon& polygons, DerivedRows& rows) {
  std::vector<Point> corners = kernel(polygons[0]).corners();
  // Several parts are all in view only from a point where they touch, which is a corner of each kernel.
  for (std::size_t i = 1; i < polygons.size() && !corners.empty(); ++i) {
    const ConvexHull other(kernel(polygons[i]).corners());
    std::erase_if(corners, [&](Point corner) { return !other.contains(corner); });
  }
  // The hull keeps the shape valid where rounding has dented it.
  if (!corners.empty()) add_hull_path(ConvexHull(corners), rows.add(feature));
}

Result run_kernel(Inputs inputs, const Arguments& arguments, const Context& context) {
  Table& polygons = inputs.tables[0];
  DerivedRows rows = derive_from_polygons(polygons.shapes, context.control, add_kernel_row);
  context.notes.tell(code::summary,
                     "{count} of {total} features have a point from which all of them is visible",
                     rows.features.size(), polygons.size());
  const WkbType type = settle_convex_type(rows, context);
  return derived_result(std::move(polygons), std::move(rows), {type}, arguments);
}

const Registration kernel_tool({
    .name = "kernel",
    .group = Group::convex,
    .summary = "The part of each polygon from which all of it is visible",
    .help =
        "Finds where one camera would see the whole of a feature. That place is convex, and may be only a "
        "line or a point. A feature without one, such as any with a hole or with separate parts, gets no "
        "row.",
    .example = "rooms.gpkg viewpoints.gpkg",
    .inputs = {{.name = "INPUT", .help = "Polygon layer", .kinds = Kinds::polygons}},
    .options = {option::preserve_fid},
    .output = Output::polygons,
    .run = run_kernel,
});

}  // namespace
}  // namespace overlace::processing
