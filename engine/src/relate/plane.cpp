// Edges that do not meet are nearest at an end of one of them, so distances are from vertices to edges. Plain
// doubles pick the few that may be shortest. Those are worked out to 70 bits or more, and rounded once.
#include "kernel/polynomial_sign.hpp"
#include "overlace/internal/predicates.hpp"
#include "relate/surface.hpp"

namespace overlace::detail::relate {
namespace {

// Between these, the fourth power of a length is an ordinary double, with 100 bits to spare.
bool is_moderate(double length) { return length > 0x1p-200 && length < 0x1p200; }

double rounded_root(DoubleDouble square) {
  const double root = std::sqrt(square.high);
  return root > 0 ? root + (square - two_product(root, root)).high / (2 * root) : 0;
}

// The root of top / bottom. It is scaled by the given length, which is not smaller, to stay in range.
double exact_root(const Exact& top, const Exact& bottom, double scale) {
  const int exponent = std::clamp(std::ilogb(scale) - 400, -1000, 1000);
  const Exact unit = std::ldexp(1.0, exponent), divisor = bottom * unit * unit;
  const double high = quotient(top, divisor);
  return std::ldexp(rounded_root({high, quotient(top - divisor * high, divisor)}), exponent);
}

double largest_step(Point a, Point b) { return std::max(std::abs(a.x - b.x), std::abs(a.y - b.y)); }

double point_distance(Point p, Point q) {
  const double scale = largest_step(p, q);
  // Such a distance often lies just halfway between two doubles, and must round as a subtraction does.
  if (p.x == q.x || p.y == q.y) return scale;
  if (!is_moderate(scale)) {
    const Exact dx = Exact(p.x) - q.x, dy = Exact(p.y) - q.y;
    return exact_root(dx * dx + dy * dy, 1, scale);
  }
  const DoubleDouble dx = two_sum(p.x, -q.x), dy = two_sum(p.y, -q.y);
  return rounded_root(dx * dx + dy * dy);
}

double line_distance(Point p, const Segment& s) {
  if (s.from.x == s.to.x) return std::abs(p.x - s.from.x);
  if (s.from.y == s.to.y) return std::abs(p.y - s.from.y);
  const DoubleDouble ux = two_sum(s.to.x, -s.from.x), uy = two_sum(s.to.y, -s.from.y);
  const DoubleDouble vx = two_sum(p.x, -s.from.x), vy = two_sum(p.y, -s.from.y);
  const DoubleDouble cross = ux * vy - uy * vx;
  const double length = largest_step(s.from, s.to), reach = largest_step(s.from, p);
  // Of its 100 bits, the cross product has then lost at most 30 by cancelling.
  if (is_moderate(length) && is_moderate(reach) && std::abs(cross.high) > 0x1p-30 * length * reach)
    return rounded_root(cross * cross / (ux * ux + uy * uy));
  const Exact x = Exact(s.to.x) - s.from.x, y = Exact(s.to.y) - s.from.y;
  const Exact exact_cross = x * (Exact(p.y) - s.from.y) - y * (Exact(p.x) - s.from.x);
  return exact_root(exact_cross * exact_cross, x * x + y * y, reach);
}

// The point of the edge that is nearest to the origin, roughly.
Point foot_from(Point origin, const Segment& s) {
  const double ux = s.to.x - s.from.x, uy = s.to.y - s.from.y, vx = s.from.x - origin.x,
               vy = s.from.y - origin.y;
  // The order of the arguments turns the NaN of an edge without length into 0.
  const double along = std::min(1.0, std::max(0.0, -(ux * vx + uy * vy) / (ux * ux + uy * uy)));
  return {vx + along * ux, vy + along * uy};
}

void offer_edge(Point p, const Segment& s, bool backwards, Shortest& shortest) {
  const bool at_start = dot_sign(s.from, s.to, s.from, p) <= 0;
  Point q = at_start ? s.from : s.to;
  double distance = 0;
  if (at_start || dot_sign(s.from, s.to, s.to, p) >= 0) {
    distance = point_distance(p, q);
  } else {
    distance = line_distance(p, s);
    const Point step = foot_from(p, s);
    q = {p.x + step.x, p.y + step.y};
  }
  // Only shapes that meet have no distance.
  distance = std::max(distance, std::numeric_limits<double>::denorm_min());
  shortest.offer(distance, backwards ? Segment{q, p} : Segment{p, q});
}

void approach_chain(Point p, const Chain& chain, bool backwards, Shortest& shortest) {
  if (chain.edges == 0) return offer_edge(p, chain.edge(0), backwards, shortest);
  std::array<double, Chain::max_edges> squares;  // NOLINT: filled as it is used
  double least = HUGE_VAL;
  for (u32 i = 0; i < chain.edges; ++i) {
    const Point step = foot_from(p, {chain.points[i], chain.points[i + 1]});
    squares[i] = step.x * step.x + step.y * step.y;
    least = std::min(least, squares[i]);
  }
  // No number in foot_from() exceeds three times the scale, and each of its dozen roundings moves the foot
  // by at most 2^-53 of such a number. That is less than 2^-47 of the scale, for each of two distances.
  const double scale = std::max(largest_step(p, chain.box.min), largest_step(p, chain.box.max));
  const double limit = std::min(shortest.distance, std::sqrt(least)) + 0x1p-46 * scale;
  for (u32 i = 0; i < chain.edges; ++i)
    if (!is_moderate(scale) || squares[i] <= limit * limit) offer_edge(p, chain.edge(i), backwards, shortest);
}

}  // namespace

void Plane::approach(const Chain& a, const Chain& b, Shortest& shortest) {
  if (a.edges == 0) return approach_chain(a.points[0], b, false, shortest);
  for (const bool backwards : {true, false}) {
    const Chain &from = backwards ? b : a, &to = backwards ? a : b;
    if (to.edges == 0) return;
    for (const Point p : std::span(from.points, from.edges + 1))
      if (gap({p, p}, to.box) <= shortest.distance) approach_chain(p, to, backwards, shortest);
  }
}

}  // namespace overlace::detail::relate
