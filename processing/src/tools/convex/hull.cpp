#include <cmath>

#include "table/groups.hpp"
#include "tools/convex/derived_rows.hpp"

namespace overlace::processing {
namespace {

constexpr FieldsOption hull_by({.name = "--by", .help = "One hull for each group of equal values"});
constexpr FlagOption hull_each({.name = "--each", .help = "One hull for each feature, with its fields"});
constexpr FlagOption hull_in_space({.name = "--3d",
                                    .help = "The hull in space, as a multipolygon of its facets; needs Z"});

// The features of each hull. Those without a shape are in none, and get a remark.
std::vector<std::vector<FeatureIndex>> hull_members(const Table& input, std::span<const std::size_t> by,
                                                    bool each, std::vector<Remark>& remarks) {
  const Groups groups = group_by(input, by);
  std::vector<std::vector<FeatureIndex>> members(each ? input.size() : groups.examples.size());
  for (FeatureIndex feature = 0; feature < input.size(); ++feature) {
    if (input.shapes.path_count(feature) == 0) {
      remarks.push_back({Remark::Kind::empty, 0, feature});
    } else {
      members[each ? feature : groups.of_feature[feature]].push_back(feature);
    }
  }
  std::erase_if(members, [](const auto& features) { return features.empty(); });
  return members;
}

void add_plane_hull(const Layer& input, std::span<const FeatureIndex> features, Layer& out) {
  std::vector<Point> points;
  for (const FeatureIndex feature : features) {
    for (std::size_t i = 0; i < input.path_count(feature); ++i) {
      const Path path = input.path(feature, i);
      points.insert(points.end(), path.points.begin(), path.points.end());
    }
  }
  add_hull_path(ConvexHull(points), out);
}

std::vector<Point3> points_with_heights(const Table& source, std::span<const FeatureIndex> features) {
  std::vector<Point3> points;
  for (const FeatureIndex feature : features) {
    for (std::size_t i = 0; i < source.shapes.path_count(feature); ++i) {
      const Path path = source.shapes.path(feature, i);
      for (std::size_t k = 0; k < path.points.size(); ++k) {
        if (path.z.empty() || !std::isfinite(path.z[k]))
          throw Failure(code::missing_heights, "{input}: feature {feature} has no Z, which {option} needs",
                        source.name, source.ids[feature], hull_in_space);
        points.push_back({path.points[k].x, path.points[k].y, path.z[k]});
      }
    }
  }
  return points;
}

void add_polyhedron(const Polyhedron& hull, Layer& out) {
  const auto add = [&](PathKind kind, const std::vector<std::uint32_t>& vertices) {
    std::vector<Point> points;
    std::vector<double> z;
    for (std::size_t i = 0; i < vertices.size() + (kind == PathKind::shell); ++i) {
      const Point3 p = hull.vertices[vertices[i % vertices.size()]];
      points.push_back({p.x, p.y});
      z.push_back(p.z);
    }
    out.add_path({kind, points, z});
  };
  if (hull.vertices.size() == 1) add(PathKind::point, {0});
  if (hull.vertices.size() == 2) add(PathKind::line, {0, 1});
  for (const auto& facet : hull.facets) add(PathKind::shell, facet);
}

Result run_hull(Inputs inputs, const Arguments& arguments, const Context& context) {
  const bool each = arguments[hull_each], in_space = arguments[hull_in_space];
  arguments.refuse_both(hull_by, hull_each);
  if (arguments[option::preserve_fid] && !each)
    throw UsageError(code::conflicting_options, "{option} needs {other}", option::preserve_fid, hull_each);
  if (in_space && context.destination.is_shapefile)
    throw UsageError(code::format_limit,
                     "a Shapefile would take the facets of {option} for holes; write a GeoPackage",
                     hull_in_space);
  Table& input = inputs.tables[0];
  const std::vector<std::size_t> by = inputs.fields(hull_by, arguments);
  DerivedRows rows;
  const auto members = hull_members(input, by, each, rows.remarks);
  const auto count = static_cast<double>(members.size());
  for (const std::vector<FeatureIndex>& features : members) {
    const auto done = static_cast<double>(rows.features.size());
    report_progress(context.control, done / count);
    if (in_space) {
      add_polyhedron(convex_hull_3d(points_with_heights(input, features),
                                    context.share(done / count, (done + 1) / count)),
                     rows.add(features[0]));
    } else {
      add_plane_hull(input.shapes, features, rows.add(features[0]));
    }
  }
  const GeometryType type{settle_convex_type(rows, context), in_space};
  return derived_result(std::move(input), std::move(rows), type, arguments,
                        each ? std::nullopt : std::optional(by));
}

const Registration hull_tool({
    .name = "hull",
    .group = Group::convex,
    .summary = "Convex hulls",
    .help = "The smallest convex shape around all features, each group or each feature. The hull of points "
            "on one line is a line, and that of one point a point.",
    .example = "--by species sightings.shp ranges.gpkg",
    .inputs = {{.name = "INPUT", .help = "Input layer"}},
    .options = {hull_by, hull_each, hull_in_space, option::preserve_fid},
    .output = Output::polygons,
    .run = run_hull,
});

}  // namespace
}  // namespace overlace::processing
