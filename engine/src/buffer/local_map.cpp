#include "buffer/local_map.hpp"

#include <boost/geometry/formulas/vincenty_direct.hpp>
#include <boost/geometry/formulas/vincenty_inverse.hpp>
#include <boost/geometry/srs/spheroid.hpp>
#include <numbers>

#include "buffer/curves.hpp"

namespace overlace::detail {
namespace {

constexpr double radians_per_degree = std::numbers::pi / 180;

}  // namespace

LocalMap::LocalMap(const Globe& globe, Point centre)
    : axes_{globe.semi_major_axis, globe.semi_major_axis * (1 - globe.flattening)},
      centre_{centre.x * radians_per_degree, centre.y * radians_per_degree} {
  SourceMap::metres_per_unit = TargetMap::metres_per_unit = 1;
  west = centre.x - 180;
}

void LocalMap::locate(std::span<Point> points) const {
  const boost::geometry::srs::spheroid<double> spheroid(axes_[0], axes_[1]);
  for (Point& p : points) {
    const auto end = boost::geometry::formula::vincenty_direct<double>::apply(
        centre_.x, centre_.y, distance_between({0, 0}, p), std::atan2(p.x, p.y), spheroid);
    p = {end.lon2 / radians_per_degree, end.lat2 / radians_per_degree};
  }
}

void LocalMap::project(std::span<Point> places) const {
  const boost::geometry::srs::spheroid<double> spheroid(axes_[0], axes_[1]);
  for (Point& place : places) {
    // A pole is one point, and so is each place on the two sides of the seam.
    const double east = std::abs(place.y) == 90 ? 0 : place.x == this->east() ? -180 : place.x - (west + 180);
    const auto way = boost::geometry::formula::vincenty_inverse<double, true, true>::apply(
        0.0, centre_.y, east * radians_per_degree, place.y * radians_per_degree, spheroid);
    place = {way.distance * std::sin(way.azimuth), way.distance * std::cos(way.azimuth)};
  }
}

}  // namespace overlace::detail
