#include "verify/globe.hpp"

#include <geodesic.h>

#include <cmath>
#include <limits>
#include <numbers>

#include "layers/crs.hpp"

namespace overlace::driver {
namespace {

Crs geographic_crs_of(const Crs& crs) {
  if (crs->is_geographic()) return crs;
  OGRSpatialReference geographic;
  geographic.CopyGeogCSFrom(definition_of(crs));
  return copy_crs(&geographic);
}

// In degrees.
class GeodesicPath {
 public:
  explicit GeodesicPath(const Crs& crs) {
    const double inverse_flattening = definition_of(crs)->GetInvFlattening();
    geod_init(&ellipsoid_, definition_of(crs)->GetSemiMajor(),
              inverse_flattening == 0 ? 0 : 1 / inverse_flattening);
  }

  void go_to(Point to, int depth = 0) {
    if (points.empty()) return points.push_back(to);
    const Point from = points.back();
    to.x = nearest_longitude(to.x, from.x);
    geod_geodesicline line{};
    geod_inverseline(&line, &ellipsoid_, from.y, from.x, to.y, to.x, 0);
    Point middle{};
    geod_position(&line, line.s13 / 2, &middle.y, &middle.x, nullptr);
    double stray = 0;
    geod_inverse(&ellipsoid_, middle.y, middle.x, (from.y + to.y) / 2, (from.x + to.x) / 2, &stray, nullptr,
                 nullptr);
    // Across the equator a geodesic bends both ways, and its middle tells nothing unless it is short.
    constexpr double longest_chord = 20'000;
    constexpr int deepest = 30;
    if (depth == deepest || !(stray > geodesic_chord_error || line.s13 > longest_chord))
      return points.push_back(to);
    go_to(middle, depth + 1);
    go_to(to, depth + 1);
  }

  // A ring that ends a turn from its start encloses the pole on whose side it mostly runs.
  void close() {
    go_to(points.front());
    const Point first = points.front(), last = points.back();
    if (std::abs(last.x - first.x) < 180) return;
    double northing = 0;
    for (std::size_t i = 1; i < points.size(); ++i)
      northing += (points[i].x - points[i - 1].x) * std::sin(points[i].y * std::numbers::pi / 180);
    const double pole = std::copysign(90, northing / (last.x - first.x));
    points.insert(points.end(), {{last.x, pole}, {first.x, pole}});
  }

  std::vector<Point> points;

 private:
  static double nearest_longitude(double longitude, double to) {
    return longitude - 360 * std::round((longitude - to) / 360);
  }

  geod_geodesic ellipsoid_{};
};

}  // namespace

PointTransform::PointTransform(const Crs& from, const Crs& to) : is_identity_(same_crs(from, to)) {
  if (is_identity_) return;
  transformation_.reset(OGRCreateCoordinateTransformation(definition_of(from), definition_of(to)),
                        OGRCoordinateTransformation::DestroyCT);
}

std::optional<Point> PointTransform::operator()(Point point) const {
  if (is_identity_) return point;
  if (!transformation_ || !transformation_->Transform(1, &point.x, &point.y)) return {};
  return std::isfinite(point.x) && std::isfinite(point.y) ? std::optional(point) : std::nullopt;
}

double full_turn(const Crs& crs) {
  return std::round(2 * std::numbers::pi / definition_of(crs)->GetAngularUnits() * 1e6) / 1e6;
}

MapPlane::MapPlane(const Crs& crs, const Box& extent)
    : geographic_(geographic_crs_of(crs)),
      to_angles_(crs, geographic_),
      from_angles_(geographic_, crs),
      radians_per_unit_(definition_of(geographic_)->GetAngularUnits()),
      radius_(definition_of(geographic_)->GetSemiMajor()),
      // About ten metres: far above the noise of a projection's inverse, and far below its curvature.
      step_(10 /
            (crs->is_geographic() ? radius_ * radians_per_unit_ : definition_of(crs)->GetLinearUnits())) {
  if (crs->is_geographic()) period_ = full_turn(crs);
  if (crs->is_geographic() || extent.empty()) return;
  // Shapes may run past the edge of a cylindrical map. A point there comes back one world's width away.
  const auto leap_at = [&](Point given) {
    const std::optional<Point> angles = to_angles_(given),
                               back = angles ? from_angles_(*angles) : std::nullopt;
    return back && std::abs(back->y - given.y) < step_ ? std::abs(back->x - given.x) : 0;
  };
  // On a map with a curved rim, that width changes with the latitude.
  const double y = (extent.min.y + extent.max.y) / 2;
  for (const double x : {extent.min.x, extent.max.x}) {
    const double leap = leap_at({x, y});
    if (leap > 1e5 * step_ && std::abs(leap_at({x, y - std::copysign(1.01e4 * step_, y)}) - leap) < step_)
      period_ = leap;
  }
}

std::optional<std::array<double, 3>> MapPlane::position(Point point) const {
  const std::optional<Point> angles = to_angles_(point);
  if (!angles) return {};
  const double longitude = angles->x * radians_per_unit_, latitude = angles->y * radians_per_unit_;
  const double from_axis = radius_ * std::cos(latitude);
  return {{from_axis * std::cos(longitude), from_axis * std::sin(longitude), radius_ * std::sin(latitude)}};
}

// The two singular values of the Jacobian have the area of a unit square as their product, and their squares
// add up to those of its sides. So the root of that sum bounds the larger, and the area over it the smaller.
std::optional<MapPlane::Scale> MapPlane::scale_at(Point point) const {
  const auto here = position(point), right = position({point.x + step_, point.y}),
             up = position({point.x, point.y + step_});
  if (!here || !right || !up) return {};
  double xx = 0, yy = 0, xy = 0;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const double x = ((*right)[axis] - (*here)[axis]) / step_, y = ((*up)[axis] - (*here)[axis]) / step_;
    xx += x * x, yy += y * y, xy += x * y;
  }
  const double most = std::sqrt(xx + yy), least = std::sqrt(xx * yy - xy * xy) / most;
  return least > 0 ? std::optional(Scale{least, most}) : std::nullopt;
}

double MapPlane::distance(Point a, Point b) const {
  const auto from = position(a), to = position(b);
  if (!from || !to) return std::numeric_limits<double>::infinity();
  return std::hypot((*from)[0] - (*to)[0], (*from)[1] - (*to)[1], (*from)[2] - (*to)[2]);
}

std::vector<Point> MapPlane::aliases(Point point) const {
  std::vector<Point> all = {point};
  for (const int turns : {-2, -1, 1, 2})
    if (period_ > 0) all.push_back({point.x + turns * period_, point.y});
  return all;
}

bool MapPlane::passes_rim(Point centre, double radius) const {
  if (period_ > 0) return false;
  for (const double x : {centre.x - radius, centre.x + radius}) {
    for (const double y : {centre.y - radius, centre.y + radius}) {
      const std::optional<Point> angles = to_angles_({x, y}),
                                 back = angles ? from_angles_(*angles) : std::nullopt;
      if (!back || std::hypot(back->x - x, back->y - y) > 100 * step_) return true;
    }
  }
  return false;
}

void add_along_geodesics(const Layer& shapes, FeatureIndex feature, const Crs& crs, Layer& out) {
  const double turn = full_turn(crs), degrees = 360 / turn;
  out.add_feature();
  Box shell;
  for (std::size_t i = 0; i < shapes.path_count(feature); ++i) {
    const Path path = shapes.path(feature, i);
    GeodesicPath course(crs);
    for (const Point point : path.points) course.go_to({point.x * degrees, point.y * degrees});
    if (path.kind >= PathKind::shell) course.close();
    Box box;
    for (Point& point : course.points) box.add(point = {point.x / degrees, point.y / degrees});
    if (path.kind == PathKind::shell) shell = box;
    // A hole is taken out wherever a turn of the globe lays it over its shell.
    for (const int turns : {-2, -1, 0, 1, 2}) {
      const double shift = turns * turn;
      const bool meets_shell = box.min.x + shift < shell.max.x && box.max.x + shift > shell.min.x;
      if (path.kind == PathKind::hole ? !meets_shell : turns != 0) continue;
      std::vector<Point> shifted = course.points;
      for (Point& point : shifted) point.x += shift;
      out.add_path({path.kind, shifted});
    }
  }
}

}  // namespace overlace::driver
