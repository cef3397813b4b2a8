// How much a layer crosses and overlaps itself.
//
// The survey picks a few of the layer's segments as probes, by a hash of their ends, and counts all that
// crosses or covers each. So its result does not depend on the order of the features, on the direction or
// start of rings, or on the stretches in which the paths are offered, and a job in parts finds what a whole
// one does. Both counts are taken a little beside the probe, so rounding along a shared border is no overlap.
#pragma once
#include <functional>

#include "overlace/geometry.hpp"

namespace overlace::detail {

struct Crowding {
  std::size_t features = 0, segments = 0;
  // Means over the probes: the segments that cross one, and the polygons that cover it beyond the first.
  double crossings = 0, overlaps = 0;
  bool has_polygons = false, has_lines_or_points = false;
  bool grouped = false;

  double degree() const { return crossings + overlaps; }
};

// Consecutive points of a path. If `closed`, the last is joined to the first.
struct PathStretch {
  FeatureIndex feature;
  PathKind kind;
  std::span<const Point> points;
  bool closed;
};
// Offers every segment and point of a layer once. It is called twice.
using StretchSource = std::function<void(const std::function<void(const PathStretch&)>&)>;

Crowding survey_crowding(std::size_t features, bool grouped, const StretchSource& source);
Crowding survey_crowding(const Layer& layer, bool grouped);

}  // namespace overlace::detail
