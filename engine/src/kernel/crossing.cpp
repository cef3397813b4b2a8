#include "kernel/crossing.hpp"

#include <boost/multiprecision/cpp_int.hpp>

#include "kernel/double_double.hpp"

namespace overlace::detail {
namespace {

using Int256 = boost::multiprecision::int256_t;

Int256 widen(Int128 value) {
  return Int256(static_cast<std::int64_t>(value >> 64)) * (Int256(1) << 64) +
         static_cast<std::uint64_t>(value);
}

// Converts a value below 2^105 with one rounding, and faster than the compiler's general conversion does.
double roughly(Int128 non_negative) {
  return static_cast<double>(static_cast<std::int64_t>(non_negative >> 52)) * 0x1p52 +
         static_cast<double>(static_cast<std::int64_t>(non_negative) & 0xfffffffffffff);
}

int compare_fractions(Int128 a, Int128 a_divisor, Int128 b, Int128 b_divisor) {
  if (a == 0 || b == 0 || a_divisor == b_divisor) return sign(a - b);
  const double left = roughly(a) * roughly(b_divisor), right = roughly(b) * roughly(a_divisor);
  // Each side has three roundings, so the two together err by less than 2^-50 of either.
  if (std::abs(left - right) > 0x1p-48 * left) return left > right ? 1 : -1;
  return Int256(widen(a) * widen(b_divisor) - widen(b) * widen(a_divisor)).sign();
}

}  // namespace

RationalPoint crossing(const GridSegment& a, const GridSegment& b) {
  const Int128 part = absolute(side(b, a.from)), divisor = part + absolute(side(b, a.to));
  const double share = roughly(part) / roughly(divisor);
  // The product part * length needs 155 bits, but its remainder after a close guess fits in 128,
  // so arithmetic that wraps around finds it.
  const auto advance = [&](std::int64_t& coordinate, std::int64_t length) {
    auto steps = static_cast<std::int64_t>(share * static_cast<double>(length));
    auto rest = static_cast<Int128>(Uint128(part) * Uint128(Int128(length)) -
                                    Uint128(divisor) * Uint128(Int128(steps)));
    for (; rest < 0; rest += divisor) --steps;
    for (; rest >= divisor; rest -= divisor) ++steps;
    coordinate += steps;
    return rest;
  };
  RationalPoint point{a.from, 0, 0, divisor};
  point.rest_x = advance(point.whole.x, a.to.x - a.from.x);
  point.rest_y = advance(point.whole.y, a.to.y - a.from.y);
  return point;
}

int compare(const RationalPoint& p, const RationalPoint& q) {
  if (p.whole.x != q.whole.x) return p.whole.x < q.whole.x ? -1 : 1;
  if (const int order = compare_fractions(p.rest_x, p.divisor, q.rest_x, q.divisor)) return order;
  if (p.whole.y != q.whole.y) return p.whole.y < q.whole.y ? -1 : 1;
  return compare_fractions(p.rest_y, p.divisor, q.rest_y, q.divisor);
}

int side(const GridSegment& s, const RationalPoint& p) {
  const Int128 whole = side(s, p.whole);
  if ((p.rest_x == 0 && p.rest_y == 0) || absolute(whole) > taxi_distance(s.from, s.to)) return sign(whole);
  const Int256 fraction = widen(p.rest_y) * (s.to.x - s.from.x) - widen(p.rest_x) * (s.to.y - s.from.y);
  return Int256(widen(whole) * widen(p.divisor) + fraction).sign();
}

Point rounded_oblique_crossing(Segment a, Segment b, const Grid& grid) {
  // The work is done in pixels, so that products of lengths neither overflow nor underflow.
  for (Segment* s : {&a, &b}) {
    *s = {grid.scaled(s->from), grid.scaled(s->to)};
    if (s->to < s->from) std::swap(s->from, s->to);
  }
  if (b < a) std::swap(a, b);
  const DoubleDouble ax = two_sum(a.to.x, -a.from.x), ay = two_sum(a.to.y, -a.from.y);
  const DoubleDouble bx = two_sum(b.to.x, -b.from.x), by = two_sum(b.to.y, -b.from.y);
  const DoubleDouble gap_x = two_sum(b.from.x, -a.from.x), gap_y = two_sum(b.from.y, -a.from.y);
  const DoubleDouble share = (gap_x * by - gap_y * bx) / (ax * by - ay * bx);
  const auto coordinate = [&](double Point::*axis, DoubleDouble length) {
    const double value = (DoubleDouble{a.from.*axis} + share * length).high;
    // What is left when the terms cancel is noise, and the true value most likely zero.
    const bool cancelled = std::abs(value) < 0x1p-90 * std::abs(a.from.*axis);
    const auto [low, high] = std::minmax(b.from.*axis, b.to.*axis);
    return std::clamp(cancelled ? 0.0 : value, low, high);
  };
  return grid.unscaled({coordinate(&Point::x, ax), coordinate(&Point::y, ay)});
}

}  // namespace overlace::detail
