// What the query tools share: their points, and the pairs that the engine's matching finds.
#pragma once
#include "job/job.hpp"
#include "overlace/search.hpp"

namespace overlace::driver {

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

Boundary boundary_option(const Job& job);

// For rows that copy a source's shapes: its own type if they all fit it, and otherwise the multi type.
OGRwkbGeometryType unchanged_type(const Source& source);

}  // namespace overlace::driver
