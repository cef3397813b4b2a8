#include <algorithm>

#include "overlace/visibility.hpp"
#include "tools/convex/derived_rows.hpp"

namespace overlace::processing {
namespace {

void add_guard_rows(FeatureIndex feature, const MultiPolygon& polygons, DerivedRows& rows) {
  std::vector<Point> posts;
  for (const Polygon& polygon : polygons) std::ranges::copy(guards(polygon), std::back_inserter(posts));
  // Parts that touch may both choose that vertex.
  std::sort(posts.begin(), posts.end());
  posts.erase(std::unique(posts.begin(), posts.end()), posts.end());
  for (const Point& post : posts) rows.add(feature).add_path({PathKind::point, {&post, 1}});
}

Result run_guards(Inputs inputs, const Arguments& arguments, const Context& context) {
  DerivedRows rows = derive_from_polygons(inputs.tables[0].shapes, context.control, add_guard_rows);
  return derived_result(std::move(inputs.tables[0]), std::move(rows), {WkbType::point}, arguments);
}

const Registration guards_tool({
    .name = "guards",
    .group = Group::convex,
    .summary = "Points that together see all of each polygon",
    .help =
        "Places cameras at corners so that every point of each polygon is in view of one, with borders and "
        "holes as walls. Each row is a camera, with its polygon's fields. A part with n vertices and h holes "
        "gets at most (n + 2h) / 3 of them; fewer may do.",
    .example = "floor_plan.gpkg cameras.gpkg",
    .inputs = {{.name = "INPUT", .help = "Polygon layer", .kinds = Kinds::polygons}},
    .output = Output::points,
    .run = run_guards,
});

}  // namespace
}  // namespace overlace::processing
