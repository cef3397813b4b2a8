#include "layers/input/reprojection.hpp"

#include <fmt/core.h>
#include <ogr_spatialref.h>

#include <cmath>

#include "layers/crs.hpp"
#include "layers/input/collector.hpp"

namespace overlace::driver {

// One path on its way.
struct Reprojection::Vertices {
  std::vector<Point> points;
  std::vector<double> z, m, xs, ys;
  std::vector<int> moved;
  std::vector<JunctionFinder::Junction> found;
  Point failed{};

  void load(const Path& path, const JunctionFinder& junctions) {
    points.clear(), z.clear(), m.clear();
    const std::size_t count = path.points.size();
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t next = (i + 1) % count;
      const auto add = [&](Point point, double share) {
        points.push_back(point);
        if (!path.z.empty()) z.push_back(share > 0 ? std::lerp(path.z[i], path.z[next], share) : path.z[i]);
        if (!path.m.empty()) m.push_back(share > 0 ? std::lerp(path.m[i], path.m[next], share) : path.m[i]);
      };
      add(path.points[i], 0);
      if ((next == 0 && path.kind < PathKind::shell) || path.points[i] == path.points[next]) continue;
      junctions.find(path.points[i], path.points[next], found);
      for (const auto& junction : found) add(junction.point, junction.share);
    }
  }

  bool transform(OGRCoordinateTransformation& transformation, double* heights) {
    xs.clear(), ys.clear();
    for (const Point point : points) xs.push_back(point.x), ys.push_back(point.y);
    moved.assign(points.size(), FALSE);
    transformation.Transform(static_cast<int>(points.size()), xs.data(), ys.data(), heights, moved.data());
    for (std::size_t i = 0; i < points.size(); ++i) {
      failed = points[i];
      if (!moved[i] || !std::isfinite(xs[i]) || !std::isfinite(ys[i])) return false;
    }
    return true;
  }
};

Reprojection::Reprojection(const Crs& from, const Crs& to, const std::string& name)
    : to_(to),
      route_(fmt::format("from {} to {}", crs_name(from), crs_name(to))),
      moves_z_(from->GetAxesCount() == 3 && to->GetAxesCount() == 3) {
  const GdalErrors errors;
  transformation_.reset(OGRCreateCoordinateTransformation(from.get(), to.get()),
                        OGRCoordinateTransformation::DestroyCT);
  if (!transformation_) throw Failure(fmt::format("cannot reproject {} {}: PROJ knows no way", name, route_));
}

std::optional<Box> Reprojection::apply(const Box& box) const {
  const GdalErrors errors;
  Box image;
  if (box.empty()) return image;
  if (!transformation_->TransformBounds(box.min.x, box.min.y, box.max.x, box.max.y, &image.min.x,
                                        &image.min.y, &image.max.x, &image.max.y, 101) ||
      errors.failed() || image.empty() ||
      !std::isfinite(image.max.x - image.min.x + image.max.y - image.min.y))
    return {};
  return image;
}

bool Reprojection::move(Vertices& vertices) const {
  if (moves_z_ && !vertices.z.empty()) {
    std::vector<double> heights = vertices.z;
    for (double& height : heights) height = std::isnan(height) ? 0 : height;
    if (!vertices.transform(*transformation_, heights.data())) return false;
    for (std::size_t i = 0; i < heights.size(); ++i)
      vertices.z[i] = std::isnan(vertices.z[i]) ? vertices.z[i] : heights[i];
  }
  // Without heights, so that vertices in one place stay in one place.
  if (!vertices.transform(*transformation_, nullptr)) return false;
  for (std::size_t i = 0; i < vertices.points.size(); ++i) {
    Point& point = vertices.points[i];
    const Point image{vertices.xs[i], vertices.ys[i]};
    // Two spellings of one CRS differ by rounding alone, which would only breed slivers.
    const double noise = 1e-12 * (std::abs(point.x) + std::abs(point.y));
    if (std::abs(image.x - point.x) + std::abs(image.y - point.y) > noise) point = image;
  }
  return true;
}

void Reprojection::apply(Source& source, const JunctionFinder& junctions, const ReadOptions& options,
                         Notes& notes, detail::Workers& workers) const {
  const GdalErrors errors;
  Layer moved;
  moved.reserve(source.shapes.points().size());
  std::vector<bool> keep(source.shapes.size(), true);
  Vertices vertices;
  for (FeatureIndex feature = 0; feature < keep.size(); ++feature) {
    moved.add_feature();
    for (std::size_t i = 0; keep[feature] && i < source.shapes.path_count(feature); ++i) {
      workers.poll();
      const Path path = source.shapes.path(feature, i);
      vertices.load(path, junctions);
      keep[feature] = move(vertices);
      if (keep[feature]) moved.add_path({path.kind, vertices.points, vertices.z, vertices.m});
    }
    if (!keep[feature])
      fail_feature(source.name, source.ids[feature],
                   fmt::format("cannot reproject ({}, {}) {}", vertices.failed.x, vertices.failed.y, route_),
                   options, notes);
  }
  source.shapes = std::move(moved);
  source.crs = to_;
  keep_rows(source, keep);
}

}  // namespace overlace::driver
