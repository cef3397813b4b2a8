// The integer grid on which segments are noded, and the exact tests on it.
#pragma once
#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdlib>

#include "kernel/platform.hpp"
#include "overlace/geometry.hpp"

namespace overlace::detail {

// A grid point, at most 2^50 from zero, and the half-open unit square centred on it.
struct Pixel {
  std::int64_t x, y;
  friend auto operator<=>(const Pixel&, const Pixel&) = default;
};

inline std::uint64_t hash(Pixel p) {
  const std::uint64_t mixed =
      static_cast<std::uint64_t>(p.x) * 0x9e3779b97f4a7c15 ^ static_cast<std::uint64_t>(p.y);
  return (mixed ^ mixed >> 29) * 0xbf58476d1ce4e5b9;
}

struct GridSegment {
  Pixel from, to;
};

// Scales by a power of two, so that every pixel's centre is a double.
class Grid {
 public:
  // For coordinates up to this magnitude.
  explicit Grid(double magnitude) {
    // No pixel is smaller than the smallest double.
    const int exponent = magnitude < 0x1p-1024
                             ? -1024
                             : static_cast<int>(std::bit_cast<std::uint64_t>(magnitude) >> 52) - 1022;
    // The scale is kept as two factors, since tiny maps need one beyond the largest double.
    const int half = (50 - exponent) / 2;
    scale_[0] = power_of_two(half);
    scale_[1] = power_of_two(50 - exponent - half);
    step_ = 1 / scale_[0] / scale_[1];
  }

  double step() const { return step_; }
  // In pixels, not rounded.
  Point scaled(Point p) const { return {p.x * scale_[0] * scale_[1], p.y * scale_[0] * scale_[1]}; }
  Point unscaled(Point p) const {
    constexpr double most = std::numeric_limits<double>::max();
    return {std::clamp(p.x * step_, -most, most), std::clamp(p.y * step_, -most, most)};
  }
  Pixel pixel(Point p) const {
    p = scaled(p);
    return {nearest(p.x), nearest(p.y)};
  }
  Point centre(Pixel p) const { return unscaled({static_cast<double>(p.x), static_cast<double>(p.y)}); }

 private:
  static double power_of_two(int exponent) {
    return std::bit_cast<double>(std::uint64_t(exponent + 1023) << 52);
  }
  static std::int64_t nearest(double value) {
    constexpr double shift = 0x1.8p52;  // adding it leaves the rounded value in the low bits
    return std::bit_cast<std::int64_t>(value + shift) - std::bit_cast<std::int64_t>(shift);
  }

  double scale_[2], step_;
};

inline int sign(Int128 value) { return (value > 0) - (value < 0); }
inline Int128 absolute(Int128 value) { return value < 0 ? -value : value; }

// (b - a) x (d - c), and (b - a) . (d - c).
inline Int128 cross(Pixel a, Pixel b, Pixel c, Pixel d) {
  return Int128(b.x - a.x) * (d.y - c.y) - Int128(b.y - a.y) * (d.x - c.x);
}
inline Int128 dot(Pixel a, Pixel b, Pixel c, Pixel d) {
  return Int128(b.x - a.x) * (d.x - c.x) + Int128(b.y - a.y) * (d.y - c.y);
}
// Positive if p is left of the segment's line.
inline Int128 side(const GridSegment& s, Pixel p) { return cross(s.from, s.to, s.from, p); }
inline std::int64_t taxi_distance(Pixel a, Pixel b) { return std::abs(b.x - a.x) + std::abs(b.y - a.y); }

// Whether they meet in one point that is an end of neither.
inline bool properly_cross(const GridSegment& a, const GridSegment& b) {
  return sign(side(a, b.from)) * sign(side(a, b.to)) < 0 && sign(side(b, a.from)) * sign(side(b, a.to)) < 0;
}

inline bool in_box_of(const GridSegment& s, Pixel p, std::int64_t margin) {
  return p.x >= std::min(s.from.x, s.to.x) - margin && p.x <= std::max(s.from.x, s.to.x) + margin &&
         p.y >= std::min(s.from.y, s.to.y) - margin && p.y <= std::max(s.from.y, s.to.y) + margin;
}

// Whether the segment meets the closed square that extends `radius` from p on all four sides.
inline bool within(const GridSegment& s, Pixel p, std::int64_t radius) {
  return in_box_of(s, p, radius) && absolute(side(s, p)) <= Int128(radius) * taxi_distance(s.from, s.to);
}

// Whether the segment meets the half-open pixel. A line that only grazes a corner meets it if that is the
// lower left one.
inline bool meets_pixel(const GridSegment& s, Pixel p) {
  const Int128 twice = 2 * side(s, p);
  return in_box_of(s, p, 0) && (absolute(twice) < taxi_distance(s.from, s.to) ||
                                twice == (s.to.x - s.from.x) - (s.to.y - s.from.y));
}

}  // namespace overlace::detail
