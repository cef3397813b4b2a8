#include "kernel/circles.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <optional>

#include "kernel/double_double.hpp"
#include "kernel/exact.hpp"

namespace overlace::detail {
namespace {

// The largest power of two of which a value other than zero is a multiple.
double lowest_digit(double value) {
  const auto bits = std::bit_cast<std::uint64_t>(std::abs(value));
  const bool power_of_two = bits << 12 == 0;
  return power_of_two ? std::abs(value) : std::abs(value) - std::bit_cast<double>(bits & (bits - 1));
}

// The sign of a sum of at most 12 products of `degree` differences each, if pairs of doubles tell it.
// They also prove a zero: the sum is a multiple of the differences' common unit to that degree, so
// nothing lies between zero and that. This settles gridded points.
template <std::size_t count, class Sum>
std::optional<int> sign_in_pairs(const std::array<DoubleDouble, count>& differences, int degree,
                                 const Sum& sum) {
  double largest = 0, unit = 0x1p200;
  for (const DoubleDouble& difference : differences) {
    largest = std::max(largest, std::abs(difference.high));
    if (difference.high != 0)
      unit = std::min(unit, lowest_digit(difference.low != 0 ? difference.low : difference.high));
  }
  if (!(largest < 0x1p200 && unit > 0x1p-200)) return std::nullopt;
  double error = 0x1p-94, step = 1;
  for (int i = 0; i < degree; ++i) error *= largest, step *= unit;
  const double value = sum(differences).high;
  if (std::abs(value) > error) return value > 0 ? 1 : -1;
  if (step > 2 * error) return 0;
  return std::nullopt;
}

template <class Number>
Number lifted_determinant(const std::array<Number, 6>& differences) {
  const auto& [ax, ay, bx, by, cx, cy] = differences;
  return (ax * ax + ay * ay) * (bx * cy - by * cx) + (bx * bx + by * by) * (cx * ay - cy * ax) +
         (cx * cx + cy * cy) * (ax * by - ay * bx);
}

template <class Number>
Number difference_of_squares(const std::array<Number, 4>& differences) {
  const auto& [ux, uy, vx, vy] = differences;
  return (ux * ux + uy * uy) - (vx * vx + vy * vy);
}

// Whether ab and cd are the diagonals of an upright rectangle: a grid's cell, whatever its step.
bool span_rectangle(Point a, Point b, Point c, Point d) {
  const Point one{a.x, b.y}, other{b.x, a.y};
  return (c == one && d == other) || (c == other && d == one);
}

}  // namespace

int exact_in_circle(Point a, Point b, Point c, Point d) {
  if (span_rectangle(a, b, c, d) || span_rectangle(a, c, b, d) || span_rectangle(b, c, a, d)) return 0;
  const std::array differences{two_sum(a.x, -d.x), two_sum(a.y, -d.y), two_sum(b.x, -d.x),
                               two_sum(b.y, -d.y), two_sum(c.x, -d.x), two_sum(c.y, -d.y)};
  if (const auto sign = sign_in_pairs(differences, 4, lifted_determinant<DoubleDouble>)) return *sign;
  const Exact x = d.x, y = d.y;
  return lifted_determinant<Exact>({a.x - x, a.y - y, b.x - x, b.y - y, c.x - x, c.y - y}).sign();
}

int exact_compare_lengths(Point a, Point b, Point c, Point d) {
  const std::array differences{two_sum(b.x, -a.x), two_sum(b.y, -a.y), two_sum(d.x, -c.x),
                               two_sum(d.y, -c.y)};
  // Most ties are between segments that extend equally far along each axis.
  const auto alike = [&](int i, int j) {
    const DoubleDouble u = differences[i], v = differences[j];
    return (u.high == v.high && u.low == v.low) || (u.high == -v.high && u.low == -v.low);
  };
  if ((alike(0, 2) && alike(1, 3)) || (alike(0, 3) && alike(1, 2))) return 0;
  if (const auto sign = sign_in_pairs(differences, 2, difference_of_squares<DoubleDouble>)) return *sign;
  return difference_of_squares<Exact>(
             {Exact(b.x) - a.x, Exact(b.y) - a.y, Exact(d.x) - c.x, Exact(d.y) - c.y})
      .sign();
}

Point circumcentre(Point a, Point b, Point c) {
  // Doubles will do from a corner whose angle is not near 0 or 180 degrees.
  for (int corner = 0; corner < 3; ++corner, std::swap(a, b), std::swap(b, c)) {
    const double ux = b.x - a.x, uy = b.y - a.y, vx = c.x - a.x, vy = c.y - a.y;
    const double uu = ux * ux + uy * uy, vv = vx * vx + vy * vy, cross = ux * vy - uy * vx;
    if (std::min(uu, vv) > 0x1p-400 && std::max(uu, vv) < 0x1p400 && cross * cross > 0x1p-8 * uu * vv)
      return {a.x + (vy * uu - uy * vv) / (2 * cross), a.y + (ux * vv - vx * uu) / (2 * cross)};
  }
  const Exact ux = Exact(b.x) - a.x, uy = Exact(b.y) - a.y, vx = Exact(c.x) - a.x, vy = Exact(c.y) - a.y;
  const Exact uu = ux * ux + uy * uy, vv = vx * vx + vy * vy, divisor = (ux * vy - uy * vx) * 2;
  return {quotient(divisor * a.x + vy * uu - uy * vv, divisor),
          quotient(divisor * a.y + ux * vv - vx * uu, divisor)};
}

}  // namespace overlace::detail
