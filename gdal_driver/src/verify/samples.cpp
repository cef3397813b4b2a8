#include "verify/samples.hpp"

#include <algorithm>
#include <cmath>

namespace overlace::driver {
namespace {

// The R2 sequence: steps of 1/p and 1/p^2, where p^3 = p + 1, fill a square evenly and follow no grid.
Point scattered_in(const Box& box, std::size_t number) {
  const auto share = [&](double step) { return std::fmod(0.5 + step * static_cast<double>(number), 1); };
  return {std::lerp(box.min.x, box.max.x, share(0.7548776662466927)),
          std::lerp(box.min.y, box.max.y, share(0.5698402909980532))};
}

void sample_polygons(const Geos& geos, const Layer& shapes, FeatureIndex feature, std::size_t count,
                     std::vector<Sample>& samples) {
  const MultiPolygon parts = shapes.polygons(feature);
  std::vector<Box> boxes(parts.size());
  const auto size = [](const Box& box) { return (box.max.x - box.min.x) * (box.max.y - box.min.y); };
  double total = 0;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    for (const Point point : parts[i].shell) boxes[i].add(point);
    total += size(boxes[i]);
  }
  if (!(total > 0)) return;
  const Geos::Geometry all = geos.paths_of(shapes, feature, 2);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const auto share = static_cast<std::size_t>(size(boxes[i]) / total * static_cast<double>(count));
    if (share == 0 && i % (parts.size() / count + 1) != 0) continue;
    const Geos::Geometry inside =
        geos.make(GEOSPointOnSurface_r, GEOSGetGeometryN_r(geos.context(), all.get(), static_cast<int>(i)));
    if (!geos.is_empty(inside.get())) samples.push_back({geos.centre(inside.get())});
    for (std::size_t number = 1; number < share; ++number)
      samples.push_back({scattered_in(boxes[i], number)});
  }
}

}  // namespace

std::vector<Sample> samples_of(const Geos& geos, const Layer& shapes, FeatureIndex feature,
                               std::size_t count) {
  std::vector<Sample> samples;
  sample_polygons(geos, shapes, feature, count, samples);
  struct Edge {
    Sample middle;
    double length;
  };
  std::vector<Edge> edges;
  for (std::size_t i = 0; i < shapes.path_count(feature); ++i) {
    const Path path = shapes.path(feature, i);
    if (path.kind == PathKind::point) edges.push_back({{path.points[0], path.kind}, 0});
    for (std::size_t j = 1; j < path.points.size(); ++j) {
      const Point from = path.points[j - 1], to = path.points[j];
      const double length = std::hypot(to.x - from.x, to.y - from.y);
      if (length == 0) continue;
      edges.push_back({{.point = {(from.x + to.x) / 2, (from.y + to.y) / 2},
                        .path = path.kind,
                        .across = {(from.y - to.y) / length, (to.x - from.x) / length}},
                       length});
    }
  }
  std::ranges::stable_sort(edges, std::ranges::greater(), &Edge::length);
  const std::size_t longest = (count + 1) / 2, stride = 2 * edges.size() / count + 1;
  for (std::size_t i = 0; i < edges.size(); i += i + 1 < longest ? 1 : stride)
    samples.push_back(edges[i].middle);
  return samples;
}

}  // namespace overlace::driver
