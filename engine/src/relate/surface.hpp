// Measuring edges, in the plane or on an ellipsoid. The two classes have the same functions.
#pragma once
#include <cmath>

#include "overlace/relate.hpp"
#include "relate/chains.hpp"

namespace overlace::detail::relate {

// The shortest way found so far. Until there is one, `distance` is the longest that is of interest.
struct Shortest {
  double distance;
  Segment link{};
  bool found = false;

  void offer(double length, const Segment& way) {
    if (length < distance || (length == distance && !found)) *this = {length, way, true};
  }
};

class Plane {
 public:
  static constexpr bool wraps = false;

  // No more than the distance between any points of the two boxes, as it would be computed.
  static double gap(const Box& a, const Box& b) {
    const double dx = std::max(0.0, std::max(a.min.x - b.max.x, b.min.x - a.max.x));
    const double dy = std::max(0.0, std::max(a.min.y - b.max.y, b.min.y - a.max.y));
    const double square = dx * dx + dy * dy;
    // The roundings add up to less than 3 * 2^-53, unless the square overflows or underflows.
    return (square > 0x1p-900 && square < 0x1p900 ? std::sqrt(square) : std::max(dx, dy)) * (1 - 0x1p-50);
  }
  // Offers the shortest way from one chain to another, which it does not meet.
  static void approach(const Chain& a, const Chain& b, Shortest& shortest);

  static double length(const Segment& s) { return std::hypot(s.to.x - s.from.x, s.to.y - s.from.y); }
  // Summed over a border, this is the area on its left. The origin should be near, to save digits.
  static double area_term(const Segment& s, Point origin) {
    return (s.from.x - s.to.x) * ((s.from.y - origin.y) + (s.to.y - origin.y)) / 2;
  }
};

class Globe {
 public:
  // Longitudes that differ by 360 are one place.
  static constexpr bool wraps = true;

  explicit Globe(const GeodesicMetric& metric);

  double gap(const Box& a, const Box& b) const;
  void approach(const Chain& a, const Chain& b, Shortest& shortest) const;
  double length(const Segment& s) const;
  double area_term(const Segment& s, Point origin) const;

 private:
  struct Trial;
  Point metres_per_degree(double latitude) const;
  double area_from_equator(double latitude) const;
  Trial try_points(Point p, const Segment& a, Point q, const Segment& b) const;
  void approach_edges(const Segment& a, const Segment& b, Shortest& shortest) const;

  const GeodesicMetric& metric_;
  double eccentricity_squared_;
};

}  // namespace overlace::detail::relate
