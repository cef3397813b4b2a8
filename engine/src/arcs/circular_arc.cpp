#include "arcs/circular_arc.hpp"

#include <algorithm>
#include <numbers>

namespace overlace::detail {
namespace {

Point vector_to(Point from, Point to) { return {to.x - from.x, to.y - from.y}; }
Point moved_by(Point point, Point vector, double times) {
  return {point.x + times * vector.x, point.y + times * vector.y};
}
double scalar_product(Point a, Point b) { return a.x * b.x + a.y * b.y; }
Point turned_right(Point vector) { return {vector.y, -vector.x}; }
Point direction_of(Segment segment) {
  const double size = distance_between(segment.from, segment.to);
  return {(segment.to.x - segment.from.x) / size, (segment.to.y - segment.from.y) / size};
}

// For small angles the difference would lose its digits, and the series leaves out less than 2^-53 of it.
double angle_less_sine(double angle) {
  const double square = angle * angle;
  if (angle > 0.04) return angle - std::sin(angle);
  return angle * square / 6 * (1 - square / 20 * (1 - square / 42 * (1 - square / 72)));
}

}  // namespace

CircularArc::CircularArc(Point start, Point end, double sweep)
    : from(start),
      to(end),
      curvature(2 * std::sin(sweep / 2) / distance_between(start, end)),
      length(sweep / curvature) {
  const Point chord = direction_of({start, end});
  const double cosine = std::cos(sweep / 2), sine = std::sin(sweep / 2);
  inward_ = {sine * chord.x - cosine * chord.y, sine * chord.y + cosine * chord.x};
}

double CircularArc::along(Point point) const {
  const Point way = vector_to(from, point);
  const double angle = std::atan2(curvature * scalar_product(way, turned_right(inward_)),
                                  1 - curvature * scalar_product(way, inward_));
  const bool is_past_half = angle < curvature * length / 2 - std::numbers::pi;
  return (is_past_half ? angle + 2 * std::numbers::pi : angle) / curvature;
}

Point CircularArc::at(double along) const {
  const Point ahead = moved_by({0, 0}, turned_right(inward_), std::sin(curvature * along) / curvature);
  return moved_by(from, moved_by(ahead, inward_, sagitta(2 * along)), 1);
}

double CircularArc::offset(Point point) const {
  const Point way = vector_to(from, point);
  return curvature / 2 * scalar_product(way, way) - scalar_product(way, inward_);
}

bool CircularArc::holds(Point point, double slack) const {
  return std::abs(offset(point)) <= slack && std::abs(along(point) - length / 2) <= length / 2 + slack;
}

CircularArc::Parabola CircularArc::offsets_along(Point origin, Point direction) const {
  return {curvature * scalar_product(vector_to(from, origin), direction) - scalar_product(inward_, direction),
          offset(origin)};
}

double CircularArc::least_offset(Segment segment) const {
  if (segment.from == segment.to) return offset(segment.from);
  const Point direction = direction_of(segment);
  const double lowest = -offsets_along(segment.from, direction).slope / curvature;
  return offset(
      moved_by(segment.from, direction, std::clamp(lowest, 0.0, distance_between(segment.from, segment.to))));
}

double CircularArc::equivalent_height(double stretch, int dimension) const {
  const double sweep = curvature * stretch, chord = 2 * std::sin(sweep / 2) / curvature;
  if (dimension == 2) return angle_less_sine(sweep) / (curvature * curvature * chord);
  return std::sqrt(2 * angle_less_sine(sweep / 2) / curvature * (stretch + chord)) / 2;
}

// A parabola whose lowest point is within `touching` of zero has that point for its one root.
std::vector<double> CircularArc::roots(Parabola parabola, double touching) const {
  const auto [slope, height] = parabola;
  const double depth = slope * slope / (2 * curvature) - height;
  if (!(depth >= -touching)) return {};
  if (depth <= touching) return {-slope / curvature};
  const double sum = -(slope + std::copysign(std::sqrt(2 * curvature * depth), slope));
  return {sum / curvature, 2 * height / sum};
}

// Beside a common end, rounding makes a second contact of what is one. The two curves do not part between
// them.
template <class Holds>
void CircularArc::add_if_apart(Point contact, Segment other_ends, double slack, const Holds& other_holds,
                               std::vector<Point>& out) const {
  if (!holds(contact, slack) || !other_holds(contact)) return;
  for (const Point end : {from, to, other_ends.from, other_ends.to})
    if (holds(end, slack) && other_holds(end) && other_holds(at((along(end) + along(contact)) / 2))) return;
  out.push_back(contact);
}

void CircularArc::add_contacts(Segment segment, double slack, std::vector<Point>& out) const {
  if (segment.from == segment.to) return;
  if (segment.to < segment.from) std::swap(segment.from, segment.to);
  const Point direction = direction_of(segment);
  const double size = distance_between(segment.from, segment.to);
  const auto is_on_segment = [&](Point point) {
    const Point way = vector_to(segment.from, point);
    return std::abs(scalar_product(way, turned_right(direction))) <= slack &&
           std::abs(scalar_product(way, direction) - size / 2) <= size / 2 + slack;
  };
  // An origin near the arc keeps the parabola's terms small.
  const Point origin =
      moved_by(segment.from, direction, scalar_product(vector_to(segment.from, from), direction));
  for (const double root : roots(offsets_along(origin, direction), slack))
    add_if_apart(moved_by(origin, direction, root), segment, slack, is_on_segment, out);
}

// Each offset, divided by its curvature, has the same square term. Their difference is thus linear, and
// vanishes on the line through the common points: the circles' radical axis.
void CircularArc::add_contacts(const CircularArc& other, double slack, std::vector<Point>& out) const {
  const double ratio = other.curvature / curvature;
  const Point normal =
      moved_by(moved_by(other.inward_, inward_, -ratio), vector_to(from, other.from), other.curvature);
  const double steepness = std::sqrt(scalar_product(normal, normal));
  if (!(steepness > 0)) return;
  // On this circle, the other's offset is `steepness` times the distance from that line.
  const Point origin = moved_by(from, normal, other.offset(from) / (steepness * steepness));
  const Point direction = turned_right({normal.x / steepness, normal.y / steepness});
  const auto is_on_other = [&](Point point) { return other.holds(point, slack); };
  for (const double root : roots(offsets_along(origin, direction), slack / steepness))
    add_if_apart(moved_by(origin, direction, root), {other.from, other.to}, slack, is_on_other, out);
}

}  // namespace overlace::detail
