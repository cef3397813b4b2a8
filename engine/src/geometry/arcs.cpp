#include "geometry/arcs.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace overlace {
namespace {

constexpr double half_turn = std::numbers::pi;

// `half_sweep` is half the angle at the centre, negative for a clockwise arc; `middle` is the share of
// the arc at which `along` is 1.
double add_chords(Point from, Point to, double half_sweep, double middle, double tolerance,
                  std::vector<ArcPoint>& out) {
  if (to < from) {
    const auto first = static_cast<std::ptrdiff_t>(out.size());
    const double deviation = add_chords(to, from, -half_sweep, 1 - middle, tolerance, out);
    std::reverse(out.begin() + first, out.end());
    std::for_each(out.begin() + first, out.end(), [](ArcPoint& added) { added.along = 2 - added.along; });
    return deviation;
  }
  const Point chord{to.x - from.x, to.y - from.y};
  const double diameter = std::hypot(chord.x, chord.y) / std::abs(std::sin(half_sweep));
  const double wanted = 2 * std::ceil(std::abs(half_sweep) / chord_angle(diameter, tolerance) - 1e-9);
  const int chords = static_cast<int>(wanted < most_chords ? std::max(wanted, fewest_chords) : most_chords);
  for (int i = 1; i < chords; ++i) {
    const double share = static_cast<double>(i) / chords, angle = (share - 1) * half_sweep;
    const double scale = std::sin(share * half_sweep) / std::sin(half_sweep);
    const double cosine = scale * std::cos(angle), sine = scale * std::sin(angle);
    out.push_back(
        {{from.x + (cosine * chord.x - sine * chord.y), from.y + (sine * chord.x + cosine * chord.y)},
         share < middle ? share / middle : 1 + (share - middle) / (1 - middle)});
  }
  return diameter * std::pow(std::sin(half_sweep / chords / 2), 2);
}

// A whole circle runs anticlockwise, and `via` is opposite its start.
double add_circle(Point start, Point via, double tolerance, std::vector<ArcPoint>& out) {
  double deviation = 0;
  for (const int half : {0, 1}) {
    if (half) out.push_back({via, 1});
    const std::size_t first = out.size();
    deviation = add_chords(half ? via : start, half ? start : via, half_turn / 2, 0.5, tolerance, out);
    for (std::size_t i = first; i < out.size(); ++i) out[i].along = half + out[i].along / 2;
  }
  return deviation;
}

}  // namespace

double turn_between(Point a, Point b, Point c, Point d) {
  const Point u{b.x - a.x, b.y - a.y}, v{d.x - c.x, d.y - c.y};
  return std::atan2(u.x * v.y - u.y * v.x, u.x * v.x + u.y * v.y);
}

// A chord over the angle a lies diameter * sin^2(a / 4) from its arc.
double chord_angle(double diameter, double tolerance) {
  return tolerance > 0 ? 4 * std::asin(std::sqrt(std::min(tolerance / diameter, 0.5))) : half_turn / 180;
}

double flatten_arc(Point from, Point via, Point to, double tolerance, std::vector<ArcPoint>& out) {
  if (via == from || via == to) return 0;
  if (from == to) return add_circle(from, via, tolerance, out);
  const double turn = turn_between(from, via, via, to);
  // Rounding would move an arc that is nearly a whole circle too far.
  const double half_sweep =
      std::abs(turn) < 0.9 * half_turn ? std::round(turn / half_turn * 0x1p24) * 0x1p-24 * half_turn : turn;
  if (!(std::abs(std::sin(half_sweep)) > 1e-12)) {
    out.push_back({via, 1});
    return 0;
  }
  const double middle = std::clamp(std::abs(turn_between(to, from, to, via) / turn), 1e-9, 1 - 1e-9);
  return add_chords(from, to, half_sweep, middle, tolerance, out);
}

}  // namespace overlace
