#include <fmt/core.h>

#include <cmath>

#include "overlace/internal/progress.hpp"
#include "overlace/overlay.hpp"
#include "tools/convex/convex_rows.hpp"

namespace overlace::driver {
namespace {

// The features of each hull. Those without a shape are in none, and are recorded.
std::vector<std::vector<FeatureIndex>> hull_members(Job& job) {
  const Source& source = job.sources[0];
  const bool each = job.arguments.has("--each");
  const Groups groups = group_by(source, job.fields("--by"));
  std::vector<std::vector<FeatureIndex>> members(each ? source.shapes.size() : groups.examples.size());
  std::vector<Remark> remarks;
  for (FeatureIndex feature = 0; feature < source.shapes.size(); ++feature) {
    if (source.shapes.path_count(feature) == 0) {
      remarks.push_back({Remark::Kind::empty, 0, feature});
    } else {
      members[each ? feature : groups.of_feature[feature]].push_back(feature);
    }
  }
  job.record(remarks);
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

std::vector<Point3> points_with_heights(const Source& source, std::span<const FeatureIndex> features) {
  std::vector<Point3> points;
  for (const FeatureIndex feature : features) {
    for (std::size_t i = 0; i < source.shapes.path_count(feature); ++i) {
      const Path path = source.shapes.path(feature, i);
      for (std::size_t k = 0; k < path.points.size(); ++k) {
        if (path.z.empty() || !std::isfinite(path.z[k]))
          throw Failure(
              fmt::format("{}: feature {} has no Z, which --3d needs", source.name, source.ids[feature]));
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

void run_hull(Job& job) {
  const bool each = job.arguments.has("--each"), in_space = job.arguments.has("--3d");
  if (each && job.arguments.has("--by")) throw UsageError("give either --by or --each, not both");
  if (in_space && writes_shapefile(job))
    throw UsageError("a Shapefile would take the facets of --3d for holes; write a GeoPackage");
  const Source& source = job.sources[0];
  const auto members = hull_members(job);
  const auto count = static_cast<double>(members.size());
  const Control control = job.control();
  DerivedRows rows;
  for (const std::vector<FeatureIndex>& features : members) {
    const auto done = static_cast<double>(rows.features.size());
    report_progress(control, done / count);
    if (in_space) {
      add_polyhedron(convex_hull_3d(points_with_heights(source, features),
                                    share_of(control, done / count, (done + 1) / count)),
                     rows.add(features[0]));
    } else {
      add_plane_hull(source.shapes, features, rows.add(features[0]));
    }
  }
  write_derived(job, rows, settle_convex_type(job, rows, in_space),
                each ? std::nullopt : std::optional(job.fields("--by")));
}

const Registration hull_tool({
    .name = "hull",
    .group = Group::convex,
    .summary = "Convex hulls",
    .help = "The smallest convex shape around all features, each group or each feature. The hull of points "
            "on one "
            "line is a line, and that of one point a point.",
    .example = "--by species sightings.shp ranges.gpkg",
    .inputs = {{.name = "INPUT", .help = "Input layer"}},
    .options = {{.name = "--by",
                 .type = OptionType::fields,
                 .help = "One hull for each group of equal values"},
                {.name = "--each", .help = "One hull for each feature, with its fields"},
                {.name = "--3d", .help = "The hull in space, as a multipolygon of its facets; needs Z"}},
    .output = Output::polygons,
    .run = run_hull,
});

}  // namespace
}  // namespace overlace::driver
