// The points at which a shape is tried.
#pragma once
#include <optional>

#include "verify/geos.hpp"

namespace overlace::driver {

struct Sample {
  Point point;
  // Of the path on which it lies. Nothing if it lies anywhere in a part's box, inside the part or not.
  std::optional<PathKind> path = {};
  // On an edge: a unit vector across it.
  Point across = {0, 0};
};

// Up to about `count` of each sort: points in and around its polygons, of which the first of each part is
// inside it; its own points; and the middles of its edges, among them the longest, which stray most.
std::vector<Sample> samples_of(const Geos& geos, const Layer& shapes, FeatureIndex feature,
                               std::size_t count);

}  // namespace overlace::driver
