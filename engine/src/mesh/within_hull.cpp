#include "mesh/within_hull.hpp"

#include <algorithm>
#include <cmath>

#include "overlace/hull.hpp"

namespace overlace::detail {
namespace {

Point point_between(Point a, Point b, double share) {
  return {std::lerp(a.x, b.x, share), std::lerp(a.y, b.y, share)};
}

// Rounding may leave a cut just outside. It then moves towards the middle by the least step that will do.
Point pulled_inside(const ConvexHull& hull, Point point) {
  const std::span<const Point> corners = hull.corners();
  const Point chord = point_between(corners[0], corners[corners.size() / 3], 0.5);
  const Point middle = point_between(chord, corners[2 * corners.size() / 3], 0.5);
  Point pulled = point;
  for (int power = -53; power <= 0 && !hull.contains(pulled); ++power)
    pulled = point_between(point, middle, std::ldexp(1.0, power));
  return hull.contains(pulled) ? pulled : corners[0];
}

// Adds the stretch of a segment that lies in the hull, by the clipping of Cyrus and Beck.
void add_stretch_within(const ConvexHull& hull, std::array<Point, 2> ends, std::array<double, 2> z,
                        Layer& out) {
  const std::array inside{hull.contains(ends[0]), hull.contains(ends[1])};
  if (!inside[0] || !inside[1]) {
    const std::span<const Point> corners = hull.corners();
    if (corners.size() < 3) return;
    std::array<double, 2> shares{0, 1};
    for (std::size_t i = 0; i < corners.size(); ++i) {
      const Point a = corners[i], b = corners[(i + 1) % corners.size()];
      const auto depth = [&](Point p) { return (b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x); };
      const double from = inside[0] ? std::max(0.0, depth(ends[0])) : depth(ends[0]);
      const double to = inside[1] ? std::max(0.0, depth(ends[1])) : depth(ends[1]);
      if (from < 0 && to < 0) return;
      if (from < 0) shares[0] = std::max(shares[0], from / (from - to));
      if (to < 0) shares[1] = std::min(shares[1], from / (from - to));
    }
    if (!(shares[0] <= shares[1])) return;
    const std::array given = ends;
    for (std::size_t end = 0; end < 2; ++end)
      if (!inside[end]) ends[end] = pulled_inside(hull, point_between(given[0], given[1], shares[end]));
  }
  out.add_feature();
  out.add_path({PathKind::line, ends, z});
}

}  // namespace

std::optional<OwnedSamples> within_known_hull(const Samples& samples) {
  const Layer none;
  const Layer& lines = samples.breaklines ? *samples.breaklines : none;
  const auto height = [](std::span<const double> z, std::size_t i) {
    return i < z.size() ? z[i] : std::nan("");
  };
  const auto for_each_line = [&](const auto& visit) {
    for (FeatureIndex feature = 0; feature < lines.size(); ++feature)
      for (std::size_t i = 0; i < lines.path_count(feature); ++i) visit(lines.path(feature, i));
  };
  const auto points_where = [&](bool has_height) {
    std::vector<Point> chosen;
    const auto add = [&](const Path& path) {
      for (std::size_t i = 0; i < path.points.size(); ++i)
        if (std::isnan(height(path.z, i)) != has_height) chosen.push_back(path.points[i]);
    };
    add({PathKind::line, samples.points, samples.z});
    for_each_line(add);
    return chosen;
  };
  const std::vector<Point> bare = points_where(false);
  if (bare.empty()) return std::nullopt;
  const ConvexHull hull(points_where(true));
  if (std::ranges::all_of(bare, [&](Point point) { return hull.contains(point); })) return std::nullopt;

  OwnedSamples kept;
  for (std::size_t i = 0; i < samples.points.size(); ++i) {
    if (!hull.contains(samples.points[i])) continue;
    kept.points.push_back(samples.points[i]);
    kept.z.push_back(height(samples.z, i));
  }
  for_each_line([&](const Path& path) {
    const std::size_t count = path.points.size();
    const std::size_t segments = path.kind == PathKind::line && count > 1 ? count - 1 : count;
    for (std::size_t i = 0; i < segments; ++i) {
      const std::size_t next = (i + 1) % count;
      add_stretch_within(hull, {path.points[i], path.points[next]}, {height(path.z, i), height(path.z, next)},
                         kept.breaklines);
    }
  });
  return kept;
}

}  // namespace overlace::detail
