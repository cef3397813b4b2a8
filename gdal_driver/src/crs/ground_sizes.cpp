// In degrees an edge is linear in longitude and latitude, so its length is a plain integral, and by Green's
// theorem a ring's area is the integral of zone_area() over the longitudes of its edges. Nothing is ambiguous
// there, however wide the ring.
//
// In a projection the edges are cut into short pieces, which are taken back to the globe and measured as
// geodesics. A geodesic parts from such a piece with the square of its length. So measuring once with the
// pieces and once with their halves tells the error, and that is taken off (Richardson's extrapolation).
#include "crs/ground_sizes.hpp"

#include <ogr_spatialref.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace overlace::driver {
namespace {

constexpr double radians_per_degree = std::numbers::pi / 180;

// Calls visit(from, to) for each edge, and for the one that closes a ring.
template <class Visit>
void for_each_edge(const Path& path, const Visit& visit) {
  for (std::size_t i = 1; i < path.points.size(); ++i) visit(path.points[i - 1], path.points[i]);
  if (path.kind != PathKind::line && path.points.back() != path.points.front())
    visit(path.points.back(), path.points.front());
}

// Wild coordinates must not take for ever.
int piece_count(double length, double longest) {
  return static_cast<int>(std::clamp(std::ceil(length / longest), 1.0, 1e4));
}

}  // namespace

GroundSizes::GroundSizes(const OGRSpatialReference& crs)
    : chart_(crs), radians_per_unit_(chart_.degrees_per_unit * radians_per_degree) {
  const double inverse_flattening = crs.GetInvFlattening(),
               flattening = inverse_flattening > 0 ? 1 / inverse_flattening : 0;
  geod_init(&ellipsoid_, crs.GetSemiMajor(), flattening);
  squared_eccentricity_ = flattening * (2 - flattening);
}

// East and north.
Point GroundSizes::metres_per_radian(double latitude) const {
  const double sine = std::sin(latitude), squashing = 1 - squared_eccentricity_ * sine * sine;
  const double normal_radius = ellipsoid_.a / std::sqrt(squashing);
  return {normal_radius * std::cos(latitude), normal_radius * (1 - squared_eccentricity_) / squashing};
}

// Between the equator and this latitude, for each radian of longitude.
double GroundSizes::zone_area(double latitude) const {
  const double sine = std::sin(latitude), e = std::sqrt(squared_eccentricity_);
  return ellipsoid_.a * ellipsoid_.a * (1 - squared_eccentricity_) / 2 *
         (sine / (1 - squared_eccentricity_ * sine * sine) + (e > 0 ? std::atanh(e * sine) / e : sine));
}

std::optional<GroundSizes::Jacobian> GroundSizes::jacobian_at(Point point) const {
  if (chart_.in_degrees) {
    if (std::abs(point.y * chart_.degrees_per_unit) > 90) return std::nullopt;
    const Point scale = metres_per_radian(point.y * radians_per_unit_);
    return Jacobian{{{scale.x * radians_per_unit_, 0}, {0, scale.y * radians_per_unit_}}};
  }
  const double step = 10 / chart_.metres_per_unit;
  std::array<Point, 3> places{{point, {point.x + step, point.y}, {point.x, point.y + step}}};
  chart_.locate(places);
  Jacobian jacobian;
  for (const int axis : {0, 1}) {
    double metres = NAN, azimuth = 0;
    geod_inverse(&ellipsoid_, places[0].y, places[0].x, places[axis + 1].y, places[axis + 1].x, &metres,
                 &azimuth, nullptr);
    if (!(metres > 0)) return std::nullopt;
    jacobian[axis] = {metres / step * std::sin(azimuth * radians_per_degree),
                      metres / step * std::cos(azimuth * radians_per_degree)};
  }
  return jacobian;
}

std::optional<processing::GroundScale> GroundSizes::scale_at(Point point) const {
  const std::optional<Jacobian> jacobian = jacobian_at(point);
  if (!jacobian) return std::nullopt;
  // The matrix's singular values, which are the axes of Tissot's ellipse.
  const auto [u, v] = *jacobian;
  const double turning = std::hypot(u.x + v.y, u.y - v.x) / 2,
               mirroring = std::hypot(u.x - v.y, u.y + v.x) / 2;
  return processing::GroundScale{std::abs(turning - mirroring), turning + mirroring,
                                 std::abs(u.x * v.y - u.y * v.x)};
}

double GroundSizes::size_in_degrees(const Path& path) const {
  // Gauss's rule with two points errs by h^4 / 4320 on a piece of h radians, which is 6e-14 for these.
  constexpr double longest_piece = 0.004, node = std::numbers::inv_sqrt3 / 2, pole = std::numbers::pi / 2;
  const auto latitude_of = [&](double y) { return std::clamp(y * radians_per_unit_, -pole, pole); };
  const bool is_line = path.kind == PathKind::line;
  // A constant adds nothing around a ring, and taking this one off keeps the terms small.
  const double base = is_line ? 0 : zone_area(latitude_of(path.points[0].y));
  double sum = 0;
  for_each_edge(path, [&](Point from, Point to) {
    const double start = latitude_of(from.y), east = (to.x - from.x) * radians_per_unit_,
                 north = latitude_of(to.y) - start;
    const int pieces = piece_count(std::max(std::abs(east), std::abs(north)), longest_piece);
    for (int piece = 0; piece < pieces; ++piece) {
      for (const double offset : {0.5 - node, 0.5 + node}) {
        const double latitude = start + north * (piece + offset) / pieces;
        const Point scale = is_line ? metres_per_radian(latitude) : Point{};
        sum += (is_line ? std::hypot(scale.x * east, scale.y * north) : (zone_area(latitude) - base) * east) /
               (2 * pieces);
      }
    }
  });
  return std::abs(sum);
}

double GroundSizes::projected_size(const Path& path) const {
  constexpr double longest_piece = 20'000;
  std::vector<Point> places{path.points[0]};
  for_each_edge(path, [&](Point from, Point to) {
    const int halves =
        2 * piece_count(std::hypot(to.x - from.x, to.y - from.y) * chart_.metres_per_unit, longest_piece);
    for (int half = 1; half <= halves; ++half)
      places.push_back(
          {std::lerp(from.x, to.x, 1.0 * half / halves), std::lerp(from.y, to.y, 1.0 * half / halves)});
  });
  chart_.locate(places);
  const bool is_line = path.kind == PathKind::line;
  const auto measure = [&](std::size_t stride) {
    geod_polygon figure;
    geod_polygon_init(&figure, is_line);
    for (std::size_t i = 0; i < places.size(); i += stride)
      geod_polygon_addpoint(&ellipsoid_, &figure, places[i].y, places[i].x);
    double area = 0, length = 0;
    geod_polygon_compute(&ellipsoid_, &figure, 0, 1, &area, &length);
    return is_line ? length : area;
  };
  if (std::ranges::any_of(places, [](Point place) { return std::isnan(place.x); })) return NAN;
  const double fine = measure(1), surface = 4 * std::numbers::pi * zone_area(std::numbers::pi / 2);
  const double size = fine + std::remainder(fine - measure(2), surface) / 3;
  return is_line ? size : area_from_signed(size, path);
}

// On the globe a ring has two sides, and its signed area is known only up to whole earths.
double GroundSizes::area_from_signed(double area, const Path& ring) const {
  const double surface = 4 * std::numbers::pi * zone_area(std::numbers::pi / 2);
  const double drawn = signed_ring_area(ring.points) * chart_.metres_per_unit * chart_.metres_per_unit;
  // No map in use shrinks a hemisphere to a tenth, so a ring this small holds the smaller side.
  if (std::abs(drawn) < surface / 20) return std::abs(area);
  bool is_mirrored = false;
  for (const Point point : ring.points) {
    const std::optional<Jacobian> axes = jacobian_at(point);
    if (!axes) continue;
    is_mirrored = (*axes)[0].x * (*axes)[1].y < (*axes)[0].y * (*axes)[1].x;
    break;
  }
  const double inside = (drawn < 0) != is_mirrored ? -area : area;
  // A ring this large that seems to hold nothing goes round the whole map.
  return inside < surface * 1e-6 ? inside + surface : inside;
}

double GroundSizes::size_of(const Path& path) const {
  return chart_.in_degrees ? size_in_degrees(path) : projected_size(path);
}

}  // namespace overlace::driver
