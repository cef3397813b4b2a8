#include "tools/query/matches.hpp"

#include <algorithm>
#include <mutex>

namespace overlace::processing {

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

}  // namespace overlace::processing
