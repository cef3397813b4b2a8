// Drawing shapes from one map of the globe on another, across seams and around poles. A place on the
// ground is a Point with its longitude as x and its latitude as y, in degrees.
#pragma once
#include <cmath>
#include <optional>
#include <stdexcept>

#include "overlace/geometry.hpp"

namespace overlace {

// A degree of a great circle. It serves only to judge errors, so one figure does for every ellipsoid.
inline constexpr double metres_per_degree = 111320;
// A place this many degrees (a millimetre) from a seam or a pole is on it. That is above the rounding of
// a projection and its inverse, and below what any map of the world resolves.
inline constexpr double seam_slack = 1e-8;

// The map on which shapes are given. As it stands, it is in degrees and its edges run as drawn.
class SourceMap {
 public:
  virtual ~SourceMap() = default;
  // Replaces each point by its place, at any multiple of 360 degrees, or by NaN if it has none.
  virtual void locate(std::span<Point> /*points*/) const {}
  // The point at this share of the way along an edge.
  virtual Point between(Point from, Point to, double share) const {
    return {std::lerp(from.x, to.x, share), std::lerp(from.y, to.y, share)};
  }
  // Roughly.
  virtual double metres_between(Point from, Point to) const {
    return metres_per_unit * std::sqrt((to.x - from.x) * (to.x - from.x) + (to.y - from.y) * (to.y - from.y));
  }

  double metres_per_unit = metres_per_degree;  // where the map is true to scale
  // If set, a ring encloses the smaller part of the globe, whatever it looks like in the plane.
  bool smaller_side = false;
};

// The map on which they are wanted. As it stands, it is in degrees.
class TargetMap {
 public:
  virtual ~TargetMap() = default;
  // Replaces each place by its image, or by NaN if the map cannot hold it. Longitudes run from `west` to
  // east(), which are the two sides of the seam. Where the map has no gap there, their images are equal.
  virtual void project(std::span<Point> /*places*/) const {}
  double east() const { return west + 360; }

  double west = -180;
  double metres_per_unit = metres_per_degree;
  // The latitude of a place on the seam that the map spreads out to its whole rim, as azimuthal ones do.
  std::optional<double> antipode;
  // An image this near to its source point, in the map's units, is that point.
  double same_within = 0;
};

struct OffMap : std::runtime_error {
  OffMap(bool of_target, Point at) : std::runtime_error("off the map"), in_target(of_target), where(at) {}
  // Either `where` is a place that the target cannot hold, or it is a source point that has no place.
  bool in_target;
  Point where;
};

// Adds a feature to `out` that covers the same ground on the target as the given one does on the source.
// Edges stay within `tolerance` metres of their course, which may be infinite; an edge gets the same new
// vertices in every shape that has it. Returns their number. Throws OffMap, and `out` is then unchanged.
std::size_t redraw(const Layer& layer, FeatureIndex feature, const SourceMap& source, const TargetMap& target,
                   double tolerance, Layer& out);

}  // namespace overlace
