// An edge is halved until the straight line between the images of its ends stays near its course. Of a
// long edge three points are tried, since one that bends like an S passes through its chord's middle.
// An edge is always followed from its lesser end, and nothing but its ends decides a step, so all shapes
// that share it get the same vertices.
//
// Halving also shows where a map is not continuous. The seam is known, and an edge that passes it gets a
// vertex there. At a pole the longitude may leap, and the route then runs along the pole's line. Any
// other leap that remains when the edge has shrunk to nothing is a tear that the target cannot hold.
#include "geometry/edge_course.hpp"

#include <algorithm>
#include <array>
#include <numbers>

#include "geometry/path_buffer.hpp"

namespace overlace::detail {
namespace {

// Longer steps might go either way round the globe, whatever their ends say.
constexpr double widest_step = 30;
// In metres. Halving stops here, far above the spacing of doubles.
constexpr double shortest_edge = 1e-4;
// In metres. PROJ changes from one datum shift to another at the border of its area, which moves the
// ground by hundreds of metres at most. A longer leap is a tear.
constexpr double longest_leap = 5000;

double gap_between(Point a, Point b) {
  return std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}
double step_east(Point from, Point to) {
  const double step = to.x - from.x;
  return std::abs(step) <= 180 ? step : std::remainder(step, 360);
}
double parallel_scale(double latitude) { return std::cos(latitude * std::numbers::pi / 180); }
double ground_metres(Point a, Point b) {
  return metres_per_degree * gap_between({0, a.y}, {step_east(a, b) * parallel_scale((a.y + b.y) / 2), b.y});
}
bool is_finite(Point point) { return std::isfinite(point.x) && std::isfinite(point.y); }

}  // namespace

Point EdgeFollower::framed(Point place, Point source) const {
  if (!is_finite(place) || std::abs(place.y) > 90 + 100 * seam_slack) throw OffMap(false, source);
  if (std::abs(place.y) > 90 - seam_slack) place.y = std::copysign(90, place.y);
  const double west = target_.west, east = target_.east();
  if (place.x < west - seam_slack || place.x > east + seam_slack)
    place.x -= 360 * std::floor((place.x - west) / 360);
  if (place.x < west + seam_slack) place.x = west;
  if (place.x > east - seam_slack) place.x = east;
  return place;
}

Point EdgeFollower::place_of(Point source) const {
  Point place = source;
  source_.locate({&place, 1});
  return framed(place, source);
}

// Two spellings of one map differ by rounding alone, which would only breed slivers.
Point EdgeFollower::image_of(Point place, Point source) const {
  Point image = place;
  target_.project({&image, 1});
  if (!is_finite(image)) throw OffMap(true, place);
  return !on_ground_ && gap_between(image, source) <= target_.same_within ? source : image;
}

Waypoint EdgeFollower::moved_to(Waypoint waypoint, Point place) const {
  return waypoint.place == place ? waypoint : placed_at(waypoint, place);
}

Waypoint EdgeFollower::placed_at(Waypoint waypoint, Point place) const {
  waypoint.place = place;
  // The source point of a crossing is only near the seam, and must not stand in for its image.
  const bool is_crossing = waypoint.origin == Waypoint::Origin::seam;
  waypoint.image = image_of(place, is_crossing ? Point{NAN, NAN} : waypoint.source);
  return waypoint;
}

Waypoint EdgeFollower::waypoint_at(Point source) const {
  const Point place = place_of(source);
  return {source, place, image_of(place, source)};
}

Waypoint EdgeFollower::between(const Waypoint& from, const Waypoint& to, double share) const {
  Waypoint found = waypoint_at(source_.between(from.source, to.source, share));
  found.z = std::lerp(from.z, to.z, share);
  found.m = std::lerp(from.m, to.m, share);
  found.origin = Waypoint::Origin::course;
  return on_seam(found) && on_seam(from) ? moved_to(found, {from.place.x, found.place.y}) : found;
}

Waypoint EdgeFollower::seam_crossing(const Waypoint& from, const Waypoint& to) const {
  const double direction = step_east(from.place, to.place);
  const Point seam{direction > 0 ? target_.east() : target_.west, 0};
  double before = 0, after = 1;
  for (int bit = 0; bit < 53; ++bit) {
    const double share = (before + after) / 2;
    Point place = source_.between(from.source, to.source, share);
    source_.locate({&place, 1});
    (step_east(place, seam) * direction > 0 ? before : after) = share;
  }
  Waypoint found = between(from, to, after);
  found.origin = Waypoint::Origin::seam;
  return placed_at(found, {seam.x, found.place.y});
}

// Where the source shows a pole as one point, its longitude is that of the edge which leaves it.
void EdgeFollower::aim_from_pole(Waypoint& end, const Waypoint& other) const {
  if (std::abs(end.place.y) < 90 || other.place.y == end.place.y) return;
  const Point near = place_of(source_.between(end.source, other.source, 0x1p-10));
  const Point further = place_of(source_.between(end.source, other.source, 0x1p-9));
  if (std::abs(step_east(end.place, near)) > 4 * std::abs(step_east(near, further)) + seam_slack)
    end = moved_to(end, {near.x, end.place.y});
}

double EdgeFollower::metres_from_antipode(Point place) const {
  return target_.antipode ? ground_metres(place, {target_.west, *target_.antipode}) : HUGE_VAL;
}

// At a distance d from a pole or the antipode, a map bends a line by about 1 / d, and elsewhere by less than
// one in 1,000 km. An edge of length L then strays by L^2 / 8d, so L^2 <= d * tolerance leaves a factor of 8.
// The bend changes by about 2 / d^2 for each metre, which adds an S of height L^3 / 62d^2 that the middle
// does not show. With L^3 <= 6 * d^2 * tolerance, that is under a tenth of the tolerance.
EdgeFollower::Length EdgeFollower::length_of(const Waypoint& from, const Waypoint& to) const {
  const double length = std::max({source_.metres_between(from.source, to.source),
                                  gap_between(from.image, to.image) * target_.metres_per_unit,
                                  ground_metres(from.place, to.place)});
  const double room =
      std::min({1e6, (90 - std::abs(from.place.y)) * metres_per_degree, metres_from_antipode(from.place)});
  if (!(length < room / 64)) return Length::any;
  if (length * length <= room * tolerance_) return Length::straight;
  return length * length * length <= 6 * room * room * tolerance_ ? Length::one_bend : Length::any;
}

// Whether a point of the course lies too far from a chord, on the ground.
bool EdgeFollower::strays(const Waypoint& sample, Point from, Point to) const {
  const Point along{to.x - from.x, to.y - from.y}, at{sample.image.x - from.x, sample.image.y - from.y};
  const double square = along.x * along.x + along.y * along.y;
  const double share = square > 0 ? std::clamp((at.x * along.x + at.y * along.y) / square, 0.0, 1.0) : 0;
  const Point off{at.x - share * along.x, at.y - share * along.y};
  const double offset = gap_between(off, {0, 0});
  if (std::isinf(tolerance_)) return offset * offset > square / 16 && offset * target_.metres_per_unit > 1;

  // At the rim of an equal-area map the scale falls to nothing, and no number of vertices would do. Beside
  // an antipode, PROJ's own rounding reaches centimetres.
  const double least = std::max(tolerance_ / 100, metres_from_antipode(sample.place) < 5e4 ? 0.05 : 0);
  if (offset * target_.metres_per_unit <= least) return false;

  // The map's scale across the chord, from a short step along the parallel and one along the meridian.
  constexpr double step = 1e-5;
  const Point place = sample.place;
  std::array<Point, 2> beside{{{place.x + (place.x < target_.west + 180 ? step : -step), place.y},
                               {place.x, place.y - std::copysign(step, place.y)}}};
  target_.project(beside);
  const auto across = [&](Point p) {
    return ((p.x - sample.image.x) * off.x + (p.y - sample.image.y) * off.y) / offset;
  };
  const double east = std::abs(place.y) < 90 ? across(beside[0]) / parallel_scale(place.y) : 0;
  const double scale = gap_between({east, across(beside[1])}, {0, 0}) / (step * metres_per_degree);
  // Between the samples, a cubic exceeds the largest of them by less than a fifth.
  return !(offset <= 0.8 * tolerance_ * scale);
}

// The edge's middle, unless its chord will do.
std::optional<Waypoint> EdgeFollower::needed_middle(const Waypoint& from, const Waypoint& to) const {
  const Length length = length_of(from, to);
  if (length == Length::straight) return {};
  Waypoint middle = between(from, to, 0.5);
  if (strays(middle, from.image, to.image)) return middle;
  if (length == Length::one_bend) return {};
  const Waypoint early = between(from, to, 0.25), late = between(from, to, 0.75);
  if (strays(early, from.image, to.image) || strays(late, from.image, to.image)) return middle;
  // A leap along the chord strays nowhere, but takes up most of it.
  const double longest =
      std::max({gap_between(from.image, early.image), gap_between(early.image, middle.image),
                gap_between(middle.image, late.image), gap_between(late.image, to.image)});
  if (longest <= 0.6 * gap_between(from.image, to.image) || longest * target_.metres_per_unit <= longest_leap)
    return {};
  middle.origin = Waypoint::Origin::scaffold;
  return middle;
}

void EdgeFollower::walk(Route& route, const Waypoint& to) const {
  static const SourceMap ground;
  EdgeFollower follower(ground, target_, std::isinf(tolerance_) ? 1000 : tolerance_);
  follower.on_ground_ = true;
  Waypoint start = route.back(), end = placed_at(to, framed(to.place, to.source));
  start.source = start.place;
  end.source = to.place;
  follower.add_edge(start, end, route);
  route.back().source = to.source;
}

// Joins places that are all but the same, the short way round.
void EdgeFollower::bridge(const Waypoint& to, Route& route) const {
  const Point last = route.back().place;
  Waypoint end = to;
  end.place.x = last.x + step_east(last, to.place);
  walk(route, end);
  if (route.back().place != to.place) route.push_back(to);
}

// The route has reached this waypoint, though perhaps at another longitude of a pole or side of the seam.
void EdgeFollower::append(const Waypoint& next, Route& route) const {
  if (route.empty() || (route.back().place != next.place && on_seam(route.back()) && on_seam(next)))
    route.push_back(next);
  else if (route.back().place != next.place)
    bridge(next, route);
}

void EdgeFollower::divide(Waypoint from, Waypoint to, Route& route) const {
  aim_from_pole(from, to);
  aim_from_pole(to, from);
  const double length = source_.metres_between(from.source, to.source);
  const double step = step_east(from.place, to.place);
  const bool is_wide = std::abs(step) > widest_step || length > widest_step * metres_per_degree;
  const auto halve_at = [&](const Waypoint& middle) {
    divide(from, middle, route);
    divide(middle, to, route);
  };
  if (length < shortest_edge && !on_ground_) {
    if (ground_metres(from.place, to.place) > longest_leap) throw OffMap(false, from.source);
    append(from, route);
    return bridge(to, route);
  }
  if (is_wide) {
    Waypoint middle = between(from, to, 0.5);
    middle.origin = Waypoint::Origin::scaffold;
    return halve_at(middle);
  }

  const double west = target_.west, east = target_.east();
  if (on_seam(from) && on_seam(to))
    to = moved_to(to, {from.place.x, to.place.y});
  else if (on_seam(from))
    from = moved_to(from, {step > 0 ? west : east, from.place.y});
  else if (on_seam(to))
    to = moved_to(to, {step > 0 ? east : west, to.place.y});
  else if (std::abs(to.place.x - from.place.x) > 180)
    return halve_at(seam_crossing(from, to));

  if (length < shortest_edge) {
    if (gap_between(from.image, to.image) * target_.metres_per_unit > longest_leap)
      throw OffMap(true, from.place);
  } else if (const std::optional<Waypoint> middle = needed_middle(from, to)) {
    return halve_at(*middle);
  }
  append(from, route);
  route.push_back(to);
}

void EdgeFollower::add_edge(const Waypoint& from, const Waypoint& to, Route& route) const {
  if (from.source == to.source || (std::abs(to.place.x - from.place.x) < 180 && !on_seam(from) &&
                                   !on_seam(to) && length_of(from, to) == Length::straight)) {
    append(from, route);
    return route.push_back(to);
  }
  Route edge;
  if (from.source < to.source) {
    divide(from, to, edge);
  } else {
    divide(to, from, edge);
    std::ranges::reverse(edge);
  }
  append(edge[0], route);
  route.insert(route.end(), edge.begin() + 1, edge.end());
}

Route EdgeFollower::follow(const Path& path) const {
  // The given vertices go through the maps together, which is much faster than one by one.
  std::vector<Point> points(path.points.begin(), path.points.end());
  source_.locate(points);
  Route given(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    const PathVertex vertex = vertex_of(path, i);
    points[i] = framed(points[i], vertex.point);
    given[i] = {vertex.point, points[i], {}, vertex.z, vertex.m};
  }
  target_.project(points);
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!is_finite(points[i])) throw OffMap(true, given[i].place);
    const bool stays = gap_between(points[i], given[i].source) <= target_.same_within;
    given[i].image = stays ? given[i].source : points[i];
  }
  if (given.size() == 1) return given;

  const bool is_ring = path.kind >= PathKind::shell;
  if (is_ring && given.back().source != given[0].source) given.push_back(given[0]);
  Route route;
  route.reserve(given.size());
  for (std::size_t i = 1; i < given.size(); ++i) add_edge(given[i - 1], given[i], route);
  if (is_ring) append(Waypoint(route[0]), route);
  return route;
}

}  // namespace overlace::detail
