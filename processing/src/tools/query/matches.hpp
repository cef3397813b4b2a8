// What the query tools share: their points, and the pairs that the engine's matching finds.
#pragma once
#include "options/overlay_options.hpp"
#include "overlace/search.hpp"
#include "request/tool.hpp"

namespace overlace::processing {

// Each point of each point or multipoint feature.
struct LoosePoints {
  explicit LoosePoints(const Layer& layer);

  std::vector<Point> places;
  std::vector<FeatureIndex> features;
};

struct Match {
  std::uint32_t query;
  FeatureIndex feature;
  friend auto operator<=>(const Match&, const Match&) = default;
};

// All that `match` gives its receiver, ascending.
std::vector<Match> gather_matches(const std::function<void(const MatchReceiver&)>& match);

}  // namespace overlace::processing
