#include "overlace/internal/sizes.hpp"

#include <algorithm>
#include <cmath>

namespace overlace {
namespace {

double planar_size(const Path& path) {
  if (path.kind != PathKind::line) return std::abs(signed_ring_area(path.points));
  double length = 0;
  for (std::size_t i = 1; i < path.points.size(); ++i) {
    const double dx = path.points[i].x - path.points[i - 1].x, dy = path.points[i].y - path.points[i - 1].y;
    length += std::sqrt(dx * dx + dy * dy);
  }
  return length;
}

}  // namespace

bool is_vertical(const Path& path) {
  const auto changes = [](std::span<const double> values) {
    return std::ranges::adjacent_find(values, [](double a, double b) { return std::islessgreater(a, b); }) !=
           values.end();
  };
  return path.kind == PathKind::line && (changes(path.z) || changes(path.m)) &&
         std::ranges::all_of(path.points, [&](Point point) { return point == path.points[0]; });
}

// Measured from the first point, so that large coordinates cost no digits.
double signed_ring_area(std::span<const Point> ring) {
  double twice = 0;
  const Point origin = ring[0];
  for (std::size_t i = 2; i < ring.size(); ++i) {
    twice += (ring[i - 1].x - origin.x) * (ring[i].y - origin.y) -
             (ring[i].x - origin.x) * (ring[i - 1].y - origin.y);
  }
  return twice / 2;
}

Sizes planar_sizes(const Layer& layer, FeatureIndex feature) {
  return sum_over_paths(layer, feature, planar_size);
}

void RepeatableSum::add(double term) {
  top_ = std::max(top_, only_zeros);
  if (!std::isfinite(term)) not_finite_ += static_cast<float>(term);
  if (term == 0 || !std::isfinite(term)) return;
  const auto place = static_cast<int>(std::floor(std::ilogb(term) / double{digit_bits}));
  for (; top_ < place; top_ = digits_ == decltype(digits_){} ? place : top_ + 1)
    digits_ = {0, digits_[0], digits_[1]};
  double rest = std::ldexp(term, -top_ * digit_bits);
  for (std::int64_t& digit : digits_) {
    const double whole = std::trunc(rest);
    digit += static_cast<std::int64_t>(whole);
    rest = std::ldexp(rest - whole, digit_bits);
  }
}

double RepeatableSum::value() const {
  double sum = 0;
  for (auto digit = digits_.rbegin(); digit != digits_.rend(); ++digit)
    sum = std::ldexp(sum, -digit_bits) + static_cast<double>(*digit);
  return not_finite_ == 0 ? std::ldexp(sum, top_ * digit_bits) : not_finite_;
}

}  // namespace overlace
