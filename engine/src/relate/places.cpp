#include "relate/places.hpp"

#include <optional>

#include "kernel/polynomial_sign.hpp"

namespace overlace::detail::relate {
namespace {

template <class N>
N height_over(const Segment& edge, Point p) {
  return (N(edge.to.x) - edge.from.x) * (N(p.y) - edge.from.y) -
         (N(edge.to.y) - edge.from.y) * (N(p.x) - edge.from.x);
}

// Doubles do where the edges are short beside their coordinates, as in most maps. With the heights' errors
// adding up to e, the fraction is right to e / span and a few roundings, and so is the step along the
// segment.
std::optional<Point> crossing_in_doubles(const Segment& s, const Segment& edge) {
  const auto start = height_over<RoundedNumber<double>>(edge, s.from),
             end = height_over<RoundedNumber<double>>(edge, s.to);
  const RoundedNumber<double> span = start - end;
  const double fraction = start.value / span.value, error = 2 * span.error / span.size() + 0x1p-51;
  const Point step{s.to.x - s.from.x, s.to.y - s.from.y};
  const Point point{s.from.x + fraction * step.x, s.from.y + fraction * step.y};
  const auto is_fine = [&](double along, double at) {
    return error * std::abs(along) <= 0x1p-57 * std::abs(at);
  };
  if (error < 0x1p-20 && is_fine(step.x, point.x) && is_fine(step.y, point.y) &&
      std::isfinite(point.x + point.y))
    return point;
  return std::nullopt;
}

// Differences of doubles are exact here, so the error bound does not grow with the distance from the origin.
RoundedNumber<DoubleDouble> close_height_over(const Segment& edge, Point p) {
  const auto minus = [](double a, double b) { return RoundedNumber<DoubleDouble>(two_sum(a, -b), 0); };
  return minus(edge.to.x, edge.from.x) * minus(p.y, edge.from.y) -
         minus(edge.to.y, edge.from.y) * minus(p.x, edge.from.x);
}

// The fraction of the segment that lies before the crossing is start / (start - end), for these heights.
Point rounded_crossing(const Segment& s, const Segment& edge) {
  if (const std::optional<Point> point = crossing_in_doubles(s, edge)) return *point;
  const RoundedNumber<DoubleDouble> start = close_height_over(edge, s.from),
                                    end = close_height_over(edge, s.to), span = start - end;
  // The fraction is then right to 2^-79, which is far below a rounding of the segment's ends.
  if (span.error < 0x1p-80 * span.size() && span.size() < 0x1p900) {
    const DoubleDouble fraction = start.value / span.value;
    const auto between = [&](double from, double to) {
      return (DoubleDouble{from} + fraction * two_sum(to, -from)).high;
    };
    const Point point{between(s.from.x, s.to.x), between(s.from.y, s.to.y)};
    if (std::isfinite(point.x) && std::isfinite(point.y)) return point;
  }
  const auto a = height_over<Exact>(edge, s.from), b = height_over<Exact>(edge, s.to);
  return {quotient(a * s.to.x - b * s.from.x, a - b), quotient(a * s.to.y - b * s.from.y, a - b)};
}

}  // namespace

int compare_places(const Segment& segment, Place a, Place b) {
  if (a.is_vertex() && b.is_vertex()) {
    if (*a.at == *b.at) return 0;
    return before(*a.at, *b.at) == before(segment.from, segment.to) ? -1 : 1;
  }
  if (a.is_vertex()) return -b.start_side * side_of(b.edge(), *a.at);
  if (b.is_vertex()) return a.start_side * side_of(a.edge(), *b.at);
  const Segment e = a.edge(), f = b.edge();
  if (e == f || e == Segment{f.to, f.from}) return 0;
  // The difference of the two fractions, over their common denominator.
  return a.start_side * b.start_side * polynomial_sign([&]<class N>(N) {
           return height_over<N>(f, segment.from) * height_over<N>(e, segment.to) -
                  height_over<N>(e, segment.from) * height_over<N>(f, segment.to);
         });
}

Point rounded_place(const Segment& segment, Place place) {
  if (place.is_vertex()) return *place.at;
  const Point p = rounded_crossing(segment, place.edge());
  // A crossing with a level or upright edge stays on it.
  const Box box = box_around(place.edge());
  return {std::clamp(p.x, box.min.x, box.max.x), std::clamp(p.y, box.min.y, box.max.y)};
}

bool find_touch(const Point* segment, const Point* edge, Touch& touch) {
  const Segment s{segment[0], segment[1]}, e{edge[0], edge[1]};
  touch.from_side = side_of(s, e.from);
  touch.to_side = side_of(s, e.to);
  if (touch.collinear()) {
    const auto earlier = [&](const Point* a, const Point* b) { return compare_places(s, {a}, {b}) < 0; };
    const bool reversed = earlier(edge + 1, edge);
    touch.first = {std::max(segment, edge + reversed, earlier)};
    touch.last = {std::min(segment + 1, edge + !reversed, earlier)};
    return !earlier(touch.last.at, touch.first.at);
  }
  if (touch.from_side == touch.to_side) return false;
  if (touch.from_side == 0 || touch.to_side == 0) {
    touch.first = touch.last = {edge + (touch.to_side == 0)};
    return box_around(s).contains(*touch.first.at);
  }
  const int start_side = orient(e.from, e.to, s.from), end_side = orient(e.from, e.to, s.to);
  touch.first = touch.last = start_side == 0 ? Place{segment}
                             : end_side == 0 ? Place{segment + 1}
                                             : Place{edge, start_side};
  return start_side != end_side;
}

}  // namespace overlace::detail::relate
