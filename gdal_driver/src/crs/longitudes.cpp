#include "crs/longitudes.hpp"

#include <geodesic.h>
#include <ogr_spatialref.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "overlace/internal/globe.hpp"
#include "overlace/internal/ring_nesting.hpp"
#include "overlace/internal/sizes.hpp"

namespace overlace::driver {
namespace {

// In degrees. World maps that went through single precision pass 180 by up to 2e-5, and do not mean to.
constexpr double range_slack = 1e-4;

struct GeodesicSource final : SourceMap {
  geod_geodesic ellipsoid{};
  double unit = 1;  // in degrees

  void locate(std::span<Point> points) const override {
    for (Point& point : points) point = {point.x * unit, point.y * unit};
  }
  Point between(Point from, Point to, double share) const override {
    geod_geodesicline line;
    geod_inverseline(&line, &ellipsoid, from.y * unit, from.x * unit, to.y * unit, to.x * unit, 0);
    Point place{};
    geod_position(&line, share * line.s13, &place.y, &place.x, nullptr);
    return {place.x / unit, place.y / unit};
  }
  // By the haversine formula.
  double metres_between(Point from, Point to) const override {
    const double radians = unit * std::numbers::pi / 180;
    const double north = std::sin((to.y - from.y) * radians / 2),
                 east = std::sin((to.x - from.x) * radians / 2);
    const double square = north * north + std::cos(from.y * radians) * std::cos(to.y * radians) * east * east;
    return 2 * ellipsoid.a * std::asin(std::sqrt(std::clamp(square, 0.0, 1.0)));
  }
};

struct AnglesTarget final : TargetMap {
  double unit = 1;  // in degrees

  void project(std::span<Point> places) const override {
    for (Point& place : places) place = {place.x / unit, place.y / unit};
  }
};

// Such as the world's ocean: it fills most of the map, and no edge but a pole's leaps across that.
bool is_drawn_as_most_of_globe(const Layer& layer, FeatureIndex feature, double unit) {
  bool leaps = false;
  double largest = 0;
  for (std::size_t i = 0; i < layer.path_count(feature); ++i) {
    const Path path = layer.path(feature, i);
    if (path.kind != PathKind::shell) continue;
    largest = std::max(largest, std::abs(signed_ring_area(path.points)) * unit * unit);
    for_each_segment(path, [&](Point from, Point to) {
      leaps |= std::abs(to.x - from.x) * unit > 180 && std::abs(from.y) * unit < 90 - range_slack;
    });
  }
  return !leaps && largest > 360 * 180 / 2.0;
}

}  // namespace

bool fits_longitudes(const Box& box, double west, double degrees_per_unit) {
  return box.min.x * degrees_per_unit >= west - range_slack &&
         box.max.x * degrees_per_unit <= west + 360 + range_slack;
}

bool is_on_globe(const Box& extent, double degrees_per_unit) {
  return std::max(-extent.min.x, extent.max.x) * degrees_per_unit <= 540 &&
         std::max(-extent.min.y, extent.max.y) * degrees_per_unit <= 91;
}

double western_limit(const Box& extent, double degrees_per_unit) {
  if (extent.empty() || !is_on_globe(extent, degrees_per_unit)) return -180;
  const double least = extent.min.x * degrees_per_unit;
  for (const double west : {-180.0, 0.0, -360.0, std::floor(least), least})
    if (fits_longitudes(extent, west, degrees_per_unit)) return west;
  return -180;
}

GeodesicEdges::GeodesicEdges(const OGRSpatialReference& crs, double tolerance)
    : radius_(crs.GetSemiMajor()),
      flattening_(crs.GetInvFlattening() == 0 ? 0 : 1 / crs.GetInvFlattening()),
      degrees_per_unit_(degrees_per_unit_of(crs)),
      tolerance_(tolerance) {}

std::size_t GeodesicEdges::draw(const Layer& layer, FeatureIndex feature, Layer& out) const {
  GeodesicSource source;
  AnglesTarget target;
  geod_init(&source.ellipsoid, radius_, flattening_);
  source.unit = target.unit = degrees_per_unit_;
  source.metres_per_unit = target.metres_per_unit = metres_per_degree * degrees_per_unit_;
  source.smaller_side = !is_drawn_as_most_of_globe(layer, feature, degrees_per_unit_);
  target.west = western_limit(layer.bounds(feature), degrees_per_unit_);
  try {
    return redraw(layer, feature, source, target, tolerance_, out);
  } catch (const OffMap&) {
    out.add_feature(layer, feature);
    return 0;
  }
}

double degrees_per_unit_of(const OGRSpatialReference& crs) {
  const double degrees = crs.GetAngularUnits() * 180 / std::numbers::pi;
  return std::abs(degrees - 1) < 1e-9 ? 1 : degrees;
}

}  // namespace overlace::driver
