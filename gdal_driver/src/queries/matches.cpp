#include "queries/matches.hpp"

#include <algorithm>
#include <mutex>

#include "overlace/internal/wkb.hpp"

namespace overlace::driver {

LoosePoints::LoosePoints(const Layer& layer) {
  for (FeatureIndex feature = 0; feature < layer.size(); ++feature) {
    for (std::size_t i = 0; i < layer.path_count(feature); ++i) {
      const Path path = layer.path(feature, i);
      if (path.kind != PathKind::point) continue;
      places.push_back(path.points[0]);
      features.push_back(feature);
    }
  }
}

std::vector<Match> gather_matches(const std::function<void(const MatchReceiver&)>& match) {
  std::vector<Match> matches;
  std::mutex adding;
  match([&](FeatureIndex feature, std::span<const std::uint32_t> queries) {
    const std::lock_guard lock(adding);
    for (const std::uint32_t query : queries) matches.push_back({query, feature});
  });
  std::sort(matches.begin(), matches.end());
  return matches;
}

Boundary boundary_option(const Job& job) { return static_cast<Boundary>(job.arguments.choice("--boundary")); }

OGRwkbGeometryType unchanged_type(const Source& source) {
  const Layer& shapes = source.shapes;
  if (shapes.points().empty()) return source.declared_type;
  const OGRwkbGeometryType multi = layer_type(kinds_in(shapes), shapes.has_z(), shapes.has_m());
  const OGRwkbGeometryType declared =
      OGR_GT_SetModifier(source.declared_type, shapes.has_z(), shapes.has_m());
  if (OGR_GT_GetCollection(declared) != multi) return multi;
  std::size_t most_parts = 0;
  for (FeatureIndex feature = 0; feature < shapes.size(); ++feature) {
    std::size_t parts = 0;
    for_each_part({shapes, feature}, [&](const Shape&) { most_parts = std::max(most_parts, ++parts); });
  }
  return most_parts > 1 ? multi : declared;
}

}  // namespace overlace::driver
