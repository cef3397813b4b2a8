// An arc that runs anticlockwise. It is held by its start, its direction there and its curvature, and not by
// its centre, which would cost an arc that is nearly straight all its digits.
#pragma once
#include <cmath>

#include "overlace/geometry.hpp"

namespace overlace::detail {

inline double distance_between(Point a, Point b) {
  return std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}
inline Point point_between(Point a, Point b, double share) {
  return {a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

class CircularArc {
 public:
  // The ends differ. The sweep is the angle at the centre, between 0 and a whole turn.
  CircularArc(Point start, Point end, double sweep);

  // The length from the start to the point of the circle that is nearest. It is within half a turn of the
  // arc's middle.
  double along(Point point) const;
  Point at(double along) const;
  // Positive outside the circle. Near it, this is the distance.
  double offset(Point point) const;
  bool holds(Point point, double slack) const;
  // The least offset on the segment.
  double least_offset(Segment segment) const;

  // How far a stretch of this length lies from its chord.
  double sagitta(double stretch) const {
    return 2 * std::pow(std::sin(curvature * stretch / 4), 2) / curvature;
  }
  // How far beside its chord's middle a point must lie, for the way through it to have the stretch's length
  // (dimension 1) or to add its area (dimension 2).
  double equivalent_height(double stretch, int dimension) const;

  // Add the points where the two cross or touch, but none for an end of one that lies on the other.
  // Those on a segment are as near to it as doubles allow.
  void add_contacts(Segment segment, double slack, std::vector<Point>& out) const;
  void add_contacts(const CircularArc& other, double slack, std::vector<Point>& out) const;

  Point from, to;
  double curvature, length;

 private:
  // offset(origin + t * direction) is curvature / 2 * t^2 + slope * t + height.
  struct Parabola {
    double slope, height;
  };
  Parabola offsets_along(Point origin, Point direction) const;
  std::vector<double> roots(Parabola parabola, double touching) const;
  template <class Holds>
  void add_if_apart(Point contact, Segment other_ends, double slack, const Holds& other_holds,
                    std::vector<Point>& out) const;

  Point inward_;  // from the start towards the centre, of length 1
};

}  // namespace overlace::detail
