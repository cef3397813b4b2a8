// Edges that are straight in longitude and latitude are curves on the ellipsoid. Sizes are integrals along
// them. For a distance they are halved until they bend so little that it has one minimum along each. The
// azimuths of a geodesic tell how its length changes as an end moves, so that minimum is the root of a
// known slope, which is found in a few steps.
#include <numbers>
#include <utility>

#include "relate/surface.hpp"

namespace overlace::detail::relate {
namespace {

constexpr double radians_per_degree = std::numbers::pi / 180;
// In degrees. Over so short a stretch, the three-point rule below is right to the last digits.
constexpr double longest_stretch = 1;

double extent_in_degrees(const Segment& s) {
  return std::max(std::abs(s.to.x - s.from.x), std::abs(s.to.y - s.from.y));
}

Point point_along(const Segment& s, double t) {
  return t == 1 ? s.to : Point{s.from.x + t * (s.to.x - s.from.x), s.from.y + t * (s.to.y - s.from.y)};
}

// The mean of a function of the latitude along an edge, by Gauss-Legendre quadrature.
template <class Function>
double mean_along(const Segment& s, const Function& function) {
  const double rise = s.to.y - s.from.y;
  if (rise == 0) return function(s.from.y);
  const int steps = static_cast<int>(std::min(std::abs(rise), 180.0) / longest_stretch) + 1;
  const double step = rise / steps, offset = step * std::sqrt(0.15);
  double sum = 0;
  for (int i = 0; i < steps; ++i) {
    const double middle = s.from.y + (i + 0.5) * step;
    sum += 5 * (function(middle - offset) + function(middle + offset)) + 8 * function(middle);
  }
  return sum / (18 * steps);
}

// The best of try_at(t) for t from 0 to 1. Half the slope of the squared distance is nearly linear in t, so
// the method of false position finds its root; halving the value of an end that stays keeps it fast.
template <class TryAt>
auto least_along(const Segment& s, std::size_t end, const TryAt& try_at) {
  auto best = try_at(0.0);
  if (s.from == s.to) return best;
  const auto last = try_at(1.0);
  std::array<double, 2> t{0, 1}, pull{best.distance * best.slopes[end], last.distance * last.slopes[end]};
  if (last.distance < best.distance) best = last;
  double previous = -1, slope = HUGE_VAL;
  for (int round = 0, moved = -1; round < 60 && pull[0] < 0 && pull[1] > 0; ++round) {
    const double next = t[0] + (t[1] - t[0]) * pull[0] / (pull[0] - pull[1]);
    // The step would gain less than the geodesics' own error, which is some nanometres.
    if (std::abs(slope * (next - previous)) < 1e-9) break;
    const auto trial = try_at(next);
    if (trial.distance < best.distance) best = trial;
    previous = next;
    slope = trial.slopes[end];
    const int side = slope > 0;
    if (std::exchange(moved, side) == side) pull[!side] /= 2;
    t[side] = next;
    pull[side] = trial.distance * slope;
  }
  return best;
}

}  // namespace

struct Globe::Trial {
  double distance;
  Segment link;
  std::array<double, 2> slopes;  // as either end moves along the whole of its edge
};

Globe::Globe(const GeodesicMetric& metric)
    : metric_(metric), eccentricity_squared_(metric.flattening * (2 - metric.flattening)) {}

// Eastwards and northwards.
Point Globe::metres_per_degree(double latitude) const {
  const double angle = latitude * radians_per_degree, sine = std::sin(angle);
  const double w = 1 - eccentricity_squared_ * sine * sine;
  const double normal = metric_.semi_major_axis * radians_per_degree / std::sqrt(w);
  return {normal * std::cos(angle), normal * (1 - eccentricity_squared_) / w};
}

// Of a strip one degree wide.
double Globe::area_from_equator(double latitude) const {
  const double sine = std::sin(latitude * radians_per_degree), e = std::sqrt(eccentricity_squared_);
  const double sum =
      sine / (1 - eccentricity_squared_ * sine * sine) + (e > 0 ? std::atanh(e * sine) / e : sine);
  return metric_.semi_major_axis * metric_.semi_major_axis * (1 - eccentricity_squared_) *
         radians_per_degree * sum / 2;
}

double Globe::length(const Segment& s) const {
  return mean_along(s, [&](double latitude) {
    const Point scale = metres_per_degree(latitude);
    return std::hypot(scale.x * (s.to.x - s.from.x), scale.y * (s.to.y - s.from.y));
  });
}

double Globe::area_term(const Segment& s, Point origin) const {
  if (s.from.x == s.to.x) return 0;
  const double base = area_from_equator(origin.y);
  return (s.from.x - s.to.x) *
         mean_along(s, [&](double latitude) { return area_from_equator(latitude) - base; });
}

// No way on the ellipsoid is shorter than the same longitudes and latitudes make it on a sphere with the
// ellipsoid's least radius of curvature. There, each term of the haversine formula is taken at its least.
double Globe::gap(const Box& a, const Box& b) const {
  const double rise = std::max(0.0, std::max(a.min.y - b.max.y, b.min.y - a.max.y));
  const double between_middles = std::remainder((a.min.x - b.min.x) / 2 + (a.max.x - b.max.x) / 2, 360);
  const double run = std::abs(between_middles) - (a.max.x - a.min.x) / 2 - (b.max.x - b.min.x) / 2;
  if (rise == 0 && run <= 0) return 0;
  const auto haversine = [](double degrees) {
    return std::pow(std::sin(degrees * radians_per_degree / 2), 2);
  };
  const auto least_cosine = [](const Box& box) {
    return std::cos(std::min(90.0, std::max(-box.min.y, box.max.y)) * radians_per_degree);
  };
  const double sum = haversine(rise) + (run > 0 ? least_cosine(a) * least_cosine(b) * haversine(run) : 0);
  const double angle = 2 * std::asin(std::sqrt(std::min(sum, 1.0)));
  // Near opposite points, the arcsine magnifies a rounding to 2^-26. Longitudes round to 2^-50 radians.
  return std::max(0.0, angle * (1 - 0x1p-24) - 0x1p-46) * metric_.semi_major_axis *
         (1 - eccentricity_squared_);
}

Globe::Trial Globe::try_points(Point p, const Segment& a, Point q, const Segment& b) const {
  // Rounding in a file may put a pole slightly beyond 90 degrees.
  for (Point* point : {&p, &q}) point->y = std::clamp(point->y, -90.0, 90.0);
  const GeodesicMetric::Course course = metric_.inverse(p, q);
  const auto speed_towards = [&](double azimuth, Point at, const Segment& s) {
    if (s.from == s.to) return 0.0;
    const Point scale = metres_per_degree(at.y);
    return scale.x * (s.to.x - s.from.x) * std::sin(azimuth * radians_per_degree) +
           scale.y * (s.to.y - s.from.y) * std::cos(azimuth * radians_per_degree);
  };
  return {course.distance,
          {p, q},
          {-speed_towards(course.start_azimuth, p, a), speed_towards(course.end_azimuth, q, b)}};
}

void Globe::approach_edges(const Segment& a, const Segment& b, Shortest& shortest) const {
  const bool halve_a = extent_in_degrees(a) > extent_in_degrees(b);
  const Segment &longer = halve_a ? a : b, &other = halve_a ? b : a;
  if (extent_in_degrees(longer) <= longest_stretch) {
    const Trial best = least_along(a, 0, [&](double s) {
      return least_along(b, 1,
                         [&](double t) { return try_points(point_along(a, s), a, point_along(b, t), b); });
    });
    return shortest.offer(best.distance, best.link);
  }
  const Point middle = point_along(longer, 0.5);
  std::array<std::pair<double, Segment>, 2> halves{{{0, {longer.from, middle}}, {0, {middle, longer.to}}}};
  for (auto& [least, half] : halves) least = gap(box_around(half), box_around(other));
  if (halves[1].first < halves[0].first) std::swap(halves[0], halves[1]);
  for (const auto& [least, half] : halves)
    if (least <= shortest.distance) approach_edges(halve_a ? half : a, halve_a ? b : half, shortest);
}

void Globe::approach(const Chain& a, const Chain& b, Shortest& shortest) const {
  struct EdgePair {
    double least;
    u32 i, j;
  };
  constexpr std::size_t most = std::size_t{Chain::max_edges} * Chain::max_edges;
  std::array<EdgePair, most> pairs;  // NOLINT: filled as it is used
  std::size_t count = 0;
  for (u32 i = 0; i < std::max<u32>(a.edges, 1); ++i) {
    for (u32 j = 0; j < std::max<u32>(b.edges, 1); ++j) {
      const double least = gap(box_around(a.edge(i)), box_around(b.edge(j)));
      if (least <= shortest.distance) pairs[count++] = {least, i, j};
    }
  }
  const std::span near(pairs.data(), count);
  std::sort(near.begin(), near.end(), [](const EdgePair& p, const EdgePair& q) { return p.least < q.least; });
  for (const auto& [least, i, j] : near)
    if (least <= shortest.distance) approach_edges(a.edge(i), b.edge(j), shortest);
}

}  // namespace overlace::detail::relate
